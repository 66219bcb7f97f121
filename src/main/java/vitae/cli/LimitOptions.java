package vitae.cli;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.TypeConversionException;
import vitae.eval.Limits;

/** The options that raise or lower the limits of a calculation. */
final class LimitOptions {
  private static final String STEPS = "--max-steps";
  private static final String SECONDS = "--max-seconds";

  @Option(
      names = STEPS,
      paramLabel = "N",
      converter = Count.class,
      description =
          "The most steps of work for one policy or test (default: 4e8). More lifts the limit on"
              + " time.")
  @Nullable Long steps;

  @Option(
      names = SECONDS,
      paramLabel = "N",
      converter = Count.class,
      description = "The most processor time for one value (default: 15).")
  @Nullable Long seconds;

  /** Reads a whole number above 0, written as in a product file or as a refusal prints it. */
  static final class Count implements ITypeConverter<Long> {
    private static final BigDecimal LARGEST = new BigDecimal("1e18");

    @Override
    public Long convert(String text) {
      String digits = text.replace(text.matches("\\d{1,3}(,\\d{3})+") ? "," : "_", "");
      if (digits.matches("\\d+(\\.\\d+)?([eE]\\+?\\d{1,2})?")) {
        BigDecimal count = new BigDecimal(digits).stripTrailingZeros();
        if (count.signum() > 0 && count.scale() <= 0 && count.compareTo(LARGEST) <= 0) {
          return count.longValueExact();
        }
      }
      throw new TypeConversionException(
          "`" + text + "` is not a whole number from 1 to 1e18, such as 60, 2e9 or 2_000_000_000");
    }
  }

  /** The limits that a command line asks for. */
  static Limits of(ParseResult parsed) {
    Limits usual = Limits.USUAL;
    if (!parsed.hasSubcommand()) {
      return new Limits(usual.steps(), usual.seconds(), "vitae repl");
    }
    CommandSpec command = parsed.subcommand().commandSpec();
    if (command.findOption(STEPS) == null) {
      return usual;
    }
    long steps = parsed.subcommand().matchedOptionValue(STEPS, usual.steps());
    long seconds =
        parsed
            .subcommand()
            .matchedOptionValue(SECONDS, steps > usual.steps() ? Limits.UNTIMED : usual.seconds());
    return new Limits(steps, seconds, command.qualifiedName());
  }
}
