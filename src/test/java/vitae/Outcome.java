package vitae;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import vitae.cli.Main;

/** What a {@code vitae} command line did, run in this process. */
public record Outcome(int status, String out, String err) {
  public static Outcome of(Object... arguments) {
    return typing("", arguments);
  }

  public static Outcome typing(String input, Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.run(
            new ByteArrayInputStream(input.getBytes(StandardCharsets.UTF_8)),
            new PrintWriter(out),
            new PrintWriter(err),
            Arrays.stream(arguments).map(Object::toString).toArray(String[]::new));
    return new Outcome(status, out.toString(), err.toString());
  }

  /** The standard output of a command that must have succeeded. */
  public String succeeded() {
    assertThat(status).as(out + err).isZero();
    return out;
  }
}
