package vitae.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import vitae.Outcome;

/** What reaches Vitae from a shell: piped expressions, Windows' arguments, and no arguments. */
class ShellInputTest {
  private static Outcome piped(byte[] bytes) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.run(
            new ByteArrayInputStream(bytes), new PrintWriter(out), new PrintWriter(err), "eval");
    return new Outcome(status, out.toString(), err.toString());
  }

  @ParameterizedTest
  @CsvSource({"UTF-8,false", "UTF-8,true", "UTF-16LE,true", "UTF-16LE,false", "UTF-16BE,true"})
  void evalReadsALineAtATime(String encoding, boolean mark) throws IOException {
    String text = (mark ? "\uFEFF" : "") + "2^10\r\n\r\n  # a note\r\n\"ä & 5%\" # text\r\n3 * 4";
    assertThat(piped(text.getBytes(encoding)).succeeded()).isEqualTo("1024\nä & 5%\n12\n");
  }

  @Test
  void anErrorNamesItsLine() {
    Outcome outcome = Outcome.typing("1\n\n2 + absent\n3 +\n", "eval");
    assertThat(outcome.status()).isOne();
    assertThat(outcome.out()).isEmpty();
    assertThat(outcome.err()).contains("stdin:3:5: error", "2 + absent", "stdin:4:");
    assertThat(Outcome.typing("1\n1 / 0\n", "eval").err()).contains("stdin:2:");
  }

  @Test
  void inputThatIsEmptyOrNotTextIsRefused() {
    assertThat(piped(new byte[0]).status()).isEqualTo(2);
    assertThat(piped(new byte[] {'1', (byte) 0x84}).err()).contains("not UTF-8 or UTF-16");
    assertThat(piped(new byte[2 << 20]).err()).contains("larger than 1 MB");
  }

  @Test
  void withAnOptionStandardInputIsLeftAlone() {
    assertThat(Outcome.typing("1\n", "eval", "-e", "2").succeeded()).isEqualTo("2\n");
  }

  @Test
  void powerShellsArgumentsArriveWhole() {
    String[] marker = {WindowsArguments.FROM_ENVIRONMENT};
    List<String> typed = List.of("eval", "-e", "\"ä\" == \"%x% & ^\\\"", "");
    Map<String, String> environment =
        Map.of(WindowsArguments.ARGUMENTS, "\u001F" + String.join("\u001F", typed));
    assertThat(WindowsArguments.asTyped(marker, environment::get)).containsExactlyElementsOf(typed);
    assertThat(WindowsArguments.asTyped(marker, name -> null)).isEmpty();
  }

  private static String[] throughCmd(String typed, String received) {
    String line = "cmd.exe /c \"\"C:\\My Tools\\bin\\vitae.cmd\" eval -e " + typed + "\"";
    return WindowsArguments.asTyped(
        new String[] {"eval", "-e", received}, Map.of(WindowsArguments.CMD_LINE, line)::get);
  }

  @Test
  void aCaretThatCmdDroppedIsAnError() {
    assertThatThrownBy(() -> throughCmd("1.05^10", "1.0510"))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining("dropped the ^ from `1.05^10`");
    assertThat(throughCmd("\"1.05^10\"", "1.05^10")).endsWith("1.05^10");
    assertThat(throughCmd("1.05^^^^10", "1.05^10")).endsWith("1.05^10");
    assertThat(throughCmd("1^^^<2", "1<2")).endsWith("1<2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"bin/vitae.cmd", "bin/vitae.ps1"})
  void theWindowsLaunchersGiveJavaTheSameOptions(String launcher) throws IOException {
    assertThat(javaOptions(launcher)).isNotEmpty().isEqualTo(javaOptions("bin/vitae"));
    assertThat(javaOptions("bin/vitae"))
        .startsWith(javaOptions("editors/vscode/server.js").toArray(String[]::new));
    assertThat(Files.readString(Path.of(launcher))).isASCII();
  }

  /** Leaves out those for the archive of classes, which only {@code bin/vitae} makes. */
  private static List<String> javaOptions(String file) throws IOException {
    return Pattern.compile("-X(?!X:Shared|X:Dump|share)[\\w:=+-]+")
        .matcher(Files.readString(Path.of(file)))
        .results()
        .map(option -> option.group())
        .toList();
  }

  @Test
  void theCurrentFolderIsTheDefault(@TempDir Path folder) throws Exception {
    Path root = TestPackage.write(folder.resolve("package"));
    Outcome.of("init", folder.resolve("products/life")).succeeded();
    Outcome outcome =
        TestPackage.shell(folder.resolve("products"))
            .run("\"$1\" fmt --check; \"$1\" check; \"$1\" test", root.resolve("bin/vitae"));
    assertThat(outcome.succeeded()).endsWith("2 passed, 0 failed\n");
    assertThat(outcome.err()).isEqualTo("0 files to format\n1 file checked\n");
  }
}
