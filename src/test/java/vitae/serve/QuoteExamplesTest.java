package vitae.serve;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import vitae.Manual;
import vitae.Shell;

/** Runs the manual's quotes from curl, Python and R. The premium is that of example SN2.3. */
@Tag("external")
class QuoteExamplesTest {
  @TempDir Path folder;
  private Served served;

  @BeforeEach
  void start() throws IOException {
    served = new Served(Path.of("products/conventional/whole_life.vitae").toAbsolutePath());
  }

  @AfterEach
  void stop() {
    served.close();
  }

  private String run(String command, String script) throws Exception {
    Files.writeString(
        folder.resolve("script"), script.replace("http://127.0.0.1:8080/", served.address()));
    return new Shell(folder).with("no_proxy", "127.0.0.1").run(command + " script").succeeded();
  }

  @Test
  void curl() throws Exception {
    assertThat(run("bash", Manual.block("docs/reference/workbench.md", "sh", getClass())))
        .contains("\"net_premium\": 1321.3")
        .endsWith(Manual.block("docs/reference/workbench.md", "text", getClass()));
  }

  @Test
  void python() throws Exception {
    assertThat(run("python3", Manual.block("docs/reference/workbench.md", "python", getClass())))
        .isEqualTo("1321.31\n");
  }

  @Test
  void r() throws Exception {
    assertThat(run("Rscript", Manual.block("docs/reference/workbench.md", "r", getClass())))
        .isEqualTo("[1] 1321.31\n[1] 14416.12\n");
  }
}
