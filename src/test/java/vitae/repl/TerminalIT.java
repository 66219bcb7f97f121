package vitae.repl;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Types at {@code bin/vitae} in a tmux server of its own. */
@Tag("external")
class TerminalIT {
  private static final String ESCAPE = "\u001b[";
  private static final int MOST_POLLS = 1200;

  @TempDir Path folder;

  private String tmux(String... arguments) throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of("tmux", "-u", "-f", "/dev/null", "-S", folder.resolve("socket").toString()));
    command.addAll(List.of(arguments));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    process.waitFor();
    return out;
  }

  private void start(String noColor) throws IOException, InterruptedException {
    tmux(
        "new-session",
        "-d",
        "-x",
        "100",
        "-y",
        "60",
        "-c",
        Path.of("").toAbsolutePath().toString(),
        "env",
        "HOME=" + folder,
        "NO_COLOR=" + noColor,
        "sh",
        "-c",
        "trap : INT; bin/vitae; echo status $?; read line");
    await("vitae>");
  }

  @AfterEach
  void stop() throws IOException, InterruptedException {
    tmux("kill-server");
  }

  private void type(String keys, String awaited) throws IOException, InterruptedException {
    tmux("send-keys", "-l", keys);
    await(awaited);
  }

  private void await(String text) throws IOException, InterruptedException {
    for (int poll = 0; poll < MOST_POLLS && !tmux("capture-pane", "-p").contains(text); poll++) {
      Thread.sleep(50);
    }
    assertThat(tmux("capture-pane", "-p")).contains(text);
  }

  @Test
  void completesColoursPlotsAndSurvivesCtrlC() throws Exception {
    start("");
    type(
        ":lo\tproducts/conventional/whole_life.\t\r",
        "loaded products/conventional/whole_life.vitae");
    type(":set sum_\t = 1000\r", ":set sum_insured = 1000");
    // Hardy, Dickson and Waters, example SN2.3: 1321.31 for 100,000.
    type("round(net_pre\t, 2)\r", "\n13.21\n");
    type("pricing.eb\t(50)", "pricing.ebar(50)");
    assertThat(tmux("capture-pane", "-p", "-e"))
        .contains(ESCAPE + "35m:set", ESCAPE + "36m1000", ESCAPE + "33mebar");
    type("\u0003:plot net_res\t\r", "└──");
    type("f(k) = if k > 0\r", "...>");
    type("then 11 else 2\rf(1) * 3\r", "\n33\n");
    type("\u001bOA + 1\r", "\n34\n");
    type("sum(sum(sqrt(j + k) for j in 1..9000) for k in 1..1e6)\r", "1..1e6)\n");
    // The line is on the screen a moment before its calculation starts.
    Thread.sleep(1000);
    type("\u0003", "stopped");
    type("f(1) * 4\r", "\n44\n");
    type("\u0004", "status 0");
    assertThat(folder.resolve(".vitae_history")).content().contains("f(1) * 4");
  }

  @Test
  void noColorLeavesEntriesAndListsUncoloured() throws Exception {
    start("1");
    type("if 1 > 0 then standard_\t", "standard_ultimate");
    assertThat(tmux("capture-pane", "-p", "-e"))
        .doesNotContainPattern("\u001b\\[(\\d+;)*(3|4|9|10)[0-8][;m]");
  }
}
