package vitae.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import vitae.Outcome;

class BookManifestTest {
  @TempDir Path folder;

  @Test
  void theRunOfACompanyHashesEveryBookThatItIsGiven() throws Exception {
    Path file =
        Files.writeString(
            folder.resolve("main.vitae"),
            """
            product term { input face: money }
            book inforce of term from "policies.csv"
            book sold of term
            product company { cover = sum(p.face for p in inforce) + sum(p.face for p in sold) }
            """);
    String inforce = "id,face\nA,1\n";
    String sold = "id,face\nB,2\n";
    Files.writeString(folder.resolve("policies.csv"), inforce);
    Path given = Files.writeString(folder.resolve("sold.csv"), sold);
    Outcome.of("run", file, "--book", "sold=" + given, "--out", folder.resolve("out.csv"))
        .succeeded();
    assertThat(folder.resolve("out.csv.manifest.json"))
        .content()
        .contains(hash(inforce), hash(sold));
  }

  private static String hash(String text) throws Exception {
    return HexFormat.of()
        .formatHex(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)));
  }
}
