package vitae.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import vitae.Shell;

/** The files in {@code editors}, under Node and Neovim. Needs {@code npm ci --prefix .ci}. */
@Tag("external")
class EditorsTest {
  private static final String UNDEFINED = "`missing` is not defined";

  @TempDir Path folder;
  private Path root;
  private Path product;
  private Shell shell;

  @BeforeEach
  void install() throws IOException {
    root = TestPackage.write(folder.resolve("R&D tools (100%) ^ $x"));
    product = Files.writeString(folder.resolve("my plan.vitae"), "a = missing\n");
    Path here = Path.of("").toAbsolutePath();
    shell =
        TestPackage.shell(here)
            .with("NODE_PATH", here.resolve(".ci/node_modules"))
            .with("PATH", root.resolve("bin") + ":" + System.getenv("PATH"));
  }

  private String activate(String platform, Object setting) throws Exception {
    return shell
        .run(
            "node src/test/resources/editors/start-extension.js \"$@\"", platform, setting, product)
        .succeeded();
  }

  private void installJavaExe() throws IOException {
    Path bin = Files.createDirectories(folder.resolve("Program Files/Java/bin"));
    Files.createSymbolicLink(
        bin.resolve("java.exe"), Path.of(System.getProperty("java.home"), "bin", "java"));
    shell.with("JAVA_HOME", "\"" + bin.getParent() + "\"");
  }

  @Test
  void vsCodeShowsAnErrorOfTheFile() throws Exception {
    assertThat(activate("linux", "vitae")).startsWith("diagnostic: " + UNDEFINED);
  }

  @Test
  void onWindowsVsCodeStartsJavaAndNoLauncher() throws Exception {
    installJavaExe();
    Files.delete(root.resolve("bin/vitae"));
    assertThat(activate("win32", "vitae")).startsWith("diagnostic: " + UNDEFINED);
    assertThat(activate("win32", "\"" + root + "\"")).startsWith("diagnostic: " + UNDEFINED);
  }

  @Test
  void vsCodeSaysWhatIsMissing() throws Exception {
    assertThat(activate("win32", folder.resolve("absent")))
        .contains("Cannot find", "vitae.command");
    shell.with("JAVA_HOME", null);
    assertThat(activate("win32", "vitae")).contains("cannot find Java on the PATH");
    shell.with("JAVA_HOME", folder);
    assertThat(activate("win32", "vitae")).contains("cannot find Java in JAVA_HOME");
    assertThat(activate("linux", "vitae")).contains("Vitae did not start", "Java 17");
    installJavaExe();
    Files.delete(root.resolve("vitae.jar"));
    assertThat(activate("win32", root.resolve("bin/vitae.cmd"))).contains("Unzip the whole");
  }

  @Test
  void aBookIsHighlightedButANameThatIsSpeltAlikeIsNot() throws Exception {
    String script = "node src/test/resources/editors/highlight.js \"$1\"";
    String book = "book inforce of term by kind { A: term } from \"p.csv\" id \"no\" sheet \"S\"";
    assertThat(shell.run(script, book).succeeded().lines())
        .contains(
            "book storage.type.vitae",
            "inforce variable.other.vitae",
            "of keyword.other.vitae",
            "by keyword.other.vitae",
            "from keyword.other.vitae",
            "id keyword.other.vitae",
            "sheet keyword.other.vitae");
    assertThat(shell.run(script, "book = of * id + by").succeeded())
        .doesNotContain("storage", "keyword.other");
  }

  @Test
  void neovimShowsAnErrorOfTheFile() throws Exception {
    String lua =
        "lua vim.wait(120000, function() return #vim.diagnostic.get(0) > 0 end)"
            + " io.write(vim.bo.filetype, ' ', vim.bo.commentstring, ' ',"
            + " vim.diagnostic.get(0)[1].message)";
    assertThat(
            shell
                .with("XDG_CACHE_HOME", folder.resolve("cache"))
                .with("XDG_STATE_HOME", folder.resolve("state"))
                .run(
                    // A file in place of the launcher's cache folder saves it making an archive.
                    "mkdir \"$XDG_CACHE_HOME\"; touch \"$XDG_CACHE_HOME/vitae\"; nvim --headless"
                        + " --clean -n --cmd 'luafile editors/neovim/vitae.lua' \"$1\" -c \"$2\""
                        + " -c 'qa!'",
                    product,
                    lua)
                .succeeded())
        .startsWith("vitae # %s " + UNDEFINED);
  }
}
