package vitae.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LauncherIT {
  @Test
  void runsThroughALinkFromAnotherFolderInAPlainLocale(@TempDir Path folder)
      throws IOException, InterruptedException {
    Files.createSymbolicLink(folder.resolve("vitae"), Path.of("bin/vitae").toAbsolutePath());
    Files.writeString(
        folder.resolve("b.vitae"), "basis b { mortality = standard_ultimate; interest = 5% }");
    Files.writeString(
        folder.resolve("go"), "./vitae eval b.vitae -e 'round(b.ä(65), 4)' -e '\"ä\"'");
    ProcessBuilder builder =
        new ProcessBuilder("sh", "go")
            .directory(folder.toFile())
            .redirectError(ProcessBuilder.Redirect.INHERIT);
    builder.environment().put("LC_ALL", "C");

    Process process = builder.start();

    // Dickson, Hardy and Waters, Standard Ultimate Life Table at 5%.
    assertThat(new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
        .isEqualTo("13.5498\nä\n");
    assertThat(process.waitFor()).isZero();
  }
}
