package vitae.tools.export;

import vitae.source.Decimals;

/** Keys for MATCH, which in Excel compares every bit where Vitae compares decimal values. */
final class DecimalKeys {
  private DecimalKeys() {}

  /** The key, rounded to 15 digits if arithmetic on fractions may have gone into it. */
  static CellFormula among(CellRange keys, CellFormula key) {
    if (key.isError() || isExact(key) || !keys.numbers().allMatch(DecimalKeys::hasFifteenDigits)) {
      return key;
    }
    return CellFormulas.strict(
        "ROUND(%s,14-INT(LOG10(MAX(ABS(%s),1E-9))))",
        Decimals.of(key.number()).doubleValue(), key, key);
  }

  private static boolean hasFifteenDigits(double x) {
    return Math.abs(x) < 1e15 && Decimals.of(x).doubleValue() == x;
  }

  /** Whether it is a sum of typed inputs and whole numbers. */
  private static boolean isExact(CellFormula key) {
    if (key.isError()) {
      return true;
    }
    return hasFifteenDigits(key.number())
        && Affine.of(key).multiples().keySet().stream().allMatch(DecimalKeys::isExactPart);
  }

  private static boolean isExactPart(CellFormula part) {
    if (part instanceof Cell cell) {
      return cell.look == Cell.Look.INPUT && cell.content().isLiteral();
    }
    return switch (part.template()) {
      case "INT(%s)" -> true;
      case "MIN(%s,%s)", "MAX(%s,%s)" -> part.operands().stream().allMatch(DecimalKeys::isExact);
      default -> false;
    };
  }
}
