package vitae.independent;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.assertj.core.data.Offset;

/**
 * The figures that a shipped product's tests expect, read as text. The tests of this package work
 * them out again in plain Java, with no part of Vitae.
 */
final class StatedFigures {
  private final String source;

  StatedFigures(String product) throws IOException {
    source = Files.readString(Path.of("products", product));
  }

  /** The cells of each row of a shipped CSV file, below its header. */
  static List<String[]> rows(String file) throws IOException {
    return Files.readAllLines(Path.of("products", file)).stream()
        .skip(1)
        .map(line -> line.split(",", -1))
        .toList();
  }

  /** Asserts that the figure expected of the expression with this ending is right as written. */
  void confirm(String ending, double calculated) {
    Matcher stated = Pattern.compile(Pattern.quote(ending) + " [~=]= (-?[\\d_.]+)").matcher(source);
    assertThat(stated.find()).as("a figure for %s", ending).isTrue();
    BigDecimal figure = new BigDecimal(stated.group(1).replace("_", ""));
    assertThat(calculated)
        .as(ending)
        .isCloseTo(figure.doubleValue(), Offset.offset(figure.ulp().doubleValue() / 2));
  }
}
