package vitae.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import vitae.Outcome;
import vitae.Shell;

/** Runs the shell steps of the recipe that {@code init} writes. Needs curl and unzip. */
@Tag("external")
class CiRecipeTest {
  @TempDir Path folder;
  private Path repository;
  private Path zip;
  private String recipe;
  private Shell shell;

  @BeforeEach
  void init() throws IOException {
    repository = folder.resolve("my products");
    Outcome.of("init", repository).succeeded();
    recipe = Files.readString(repository.resolve(".github/workflows/vitae.yml"));
    TestPackage.write(folder.resolve("vitae-0.1.0"));
    zip = folder.resolve("vitae-0.1.0.zip");
    ToolProvider.findFirst("jar")
        .orElseThrow()
        .run(System.out, System.err, "cMf", zip.toString(), "-C", folder.toString(), "vitae-0.1.0");
    shell = TestPackage.shell(repository).with("GITHUB_PATH", folder.resolve("path"));
  }

  private Outcome install() throws Exception {
    return shell
        .with("RUNNER_TEMP", Files.createTempDirectory(folder, "runner "))
        .run(recipe.substring(recipe.indexOf("run: |") + 6, recipe.indexOf("- run: ")));
  }

  private void assertRefused(String reason) throws Exception {
    Outcome outcome = install();
    assertThat(outcome.status()).isOne();
    assertThat(outcome.out()).startsWith("::error::").contains(reason);
    assertThat(folder.resolve("path")).doesNotExist();
  }

  @Test
  void aCommittedZipIsEnough() throws Exception {
    assertRefused("Commit Vitae's zip");
    Path other = Files.writeString(repository.resolve("vitae-0.0.9.zip"), "text");
    assertRefused("is not a zip file");
    Files.copy(zip, repository.resolve(zip.getFileName()));
    assertRefused("several zips");
    Files.delete(other);
    install().succeeded();
    String steps =
        Pattern.compile("- run: (.*)")
            .matcher(recipe)
            .results()
            .map(step -> step.group(1))
            .collect(Collectors.joining("\n"));
    assertThat(shell.run("PATH=$(cat \"$GITHUB_PATH\"):$PATH\n" + steps).succeeded())
        .endsWith("2 passed, 0 failed\n");
    assertThat(repository.resolve("test-results.xml")).exists();
  }

  @Test
  void aZipAtAnAddressMustMatchItsChecksum() throws Exception {
    byte[] bytes = Files.readAllBytes(zip);
    HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    server.createContext(
        "/vitae.zip",
        exchange -> {
          exchange.sendResponseHeaders(200, bytes.length);
          exchange.getResponseBody().write(bytes);
          exchange.close();
        });
    server.start();
    try {
      String address = "http://127.0.0.1:" + server.getAddress().getPort();
      shell.with("no_proxy", "127.0.0.1").with("VITAE_URL", address + "/vitae.zip?a=1&b=2");
      assertRefused("Set the Actions variable VITAE_SHA256");
      shell.with("VITAE_SHA256", "0".repeat(64));
      assertRefused("but VITAE_SHA256 is 000");
      // PowerShell's Get-FileHash prints capitals.
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(bytes);
      shell.with("VITAE_SHA256", HexFormat.of().withUpperCase().formatHex(digest) + "\r\n");
      shell.with("VITAE_URL", address + "/absent.zip");
      assertRefused("cannot be fetched");
      shell.with("VITAE_URL", address + "/vitae.zip?a=1&b=2");
      install().succeeded();
      assertThat(Path.of(Files.readString(folder.resolve("path")).strip(), "vitae")).isExecutable();
    } finally {
      server.stop(0);
    }
  }

  @Test
  void aCheckoutOfTheSourceNeedsNoZip() throws Exception {
    shell.with("VITAE_REPOSITORY", "owner/vitae");
    install().succeeded();
    assertThat(folder.resolve("path")).content().endsWith("my products/.tools/vitae/bin\n");
  }
}
