package vitae.output;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.eval.Operations;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.Type;
import vitae.output.Results.Column;
import vitae.source.Printable;

/**
 * A column of a rate book, and how its numbers are shown. A value that is not rounded to the
 * column's decimals is shown as any other number is, so that no digit is lost.
 *
 * @param decimals those that its formula rounds to, or {@link RoundingFinder#NONE}
 */
public record RateColumn(String name, Type type, int decimals) {
  /** Stands in the cells of a policy that failed, since a blank means that it is not offered. */
  public static final String FAILED = "failed";

  /** A key with more decimals than this, such as 1/12, is shown as any other number is. */
  private static final int LONGEST_KEY = 10;

  public static RateColumn key(String name, Type type) {
    return new RateColumn(name, type, RoundingFinder.NONE);
  }

  public static RateColumn of(Program program, Product.Output output) {
    return new RateColumn(
        output.name(), output.formula().type(), RoundingFinder.decimals(program, output.formula()));
  }

  RateColumn named(String heading) {
    return new RateColumn(heading, type, decimals);
  }

  /** For a key, whose values must stay apart: with the decimals of the longest, within reason. */
  RateColumn showingAllDigitsOf(List<Object> cells) {
    int most = 0;
    for (Object cell : cells) {
      if (cell instanceof Double x) {
        most = Math.max(most, BigDecimal.valueOf(x).stripTrailingZeros().scale());
      }
    }
    boolean cents = most == 1 && type.is(Type.Unit.MONEY);
    return most > LONGEST_KEY ? this : new RateColumn(name, type, cents ? 2 : most);
  }

  /** The cell with exactly the column's decimals; null if that would change its value. */
  @Nullable BigDecimal fixed(Object cell) {
    if (decimals < 0 || !(type instanceof Type.Quantity) || !(cell instanceof Double x)) {
      return null;
    }
    double rounded = Operations.round(x, decimals, 0);
    // A sum of rounded amounts is off by a few of its last bits.
    boolean fits = Math.abs(x - rounded) <= 1e-8 / Math.pow(10, decimals) + 4 * Math.ulp(x);
    return fits ? BigDecimal.valueOf(rounded).setScale(decimals, RoundingMode.HALF_UP) : null;
  }

  /** The cells for reading, all with the same decimals. */
  public List<String> texts(List<Object> cells) {
    List<String> texts = new ArrayList<>();
    for (Object cell : cells) {
      BigDecimal fixed = fixed(cell);
      if (fixed == null && cell instanceof Double) {
        return usualTexts(cells);
      }
      texts.add(fixed == null ? text(cell) : text(fixed));
    }
    return texts;
  }

  private static String text(Object word) {
    return Printable.line(word.toString());
  }

  private String text(BigDecimal fixed) {
    if (type.is(Type.Unit.RATE)) {
      return fixed.movePointRight(2).toPlainString() + "%";
    }
    return TextTable.digits(fixed, type.is(Type.Unit.MONEY) || fixed.precision() - decimals > 4);
  }

  private List<String> usualTexts(List<Object> cells) {
    List<String> texts = new ArrayList<>(TextTable.cells(new Column(name, type, cells)));
    for (int k = 0; k < cells.size(); k++) {
      if (cells.get(k) instanceof String word) {
        texts.set(k, text(word));
      }
    }
    return texts;
  }
}
