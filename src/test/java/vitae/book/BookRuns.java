package vitae.book;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import vitae.Outcome;

/** Runs books and scenarios from files that a test writes into a folder. */
record BookRuns(Path folder) {
  Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  /** The CSV results of compiled code, which must say and give just what the interpreter does. */
  Outcome both(String product, Object... options) throws IOException {
    Object[] command = {"run", file("p.vitae", product), "--format", "csv"};
    Object[] compiled = Stream.concat(Stream.of(command), Stream.of(options)).toArray();
    Outcome outcome = Outcome.of(compiled);
    assertThat(Outcome.of(Stream.concat(Stream.of(compiled), Stream.of("--plain")).toArray()))
        .isEqualTo(outcome);
    return outcome;
  }
}
