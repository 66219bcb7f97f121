package vitae.repl;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import vitae.model.Type;

/** The names by which an actuary refers to a field of a basis. */
enum BasisField {
  INTEREST("interest", "%s"),
  I("interest", "%s"),
  V("interest", "1 / (%s) - 1"),
  DELTA("interest", "exp(%s) - 1"),
  MORTALITY("mortality", "%s"),
  FRACTIONAL("fractional", "%s");
  private final String field;
  private final String conversion;

  BasisField(String field, String conversion) {
    this.field = field;
    this.conversion = conversion;
  }

  /** That of a name such as {@code interest} or {@code pricing.interest}. */
  static Optional<BasisField> named(String name) {
    String word = name.substring(name.lastIndexOf('.') + 1);
    return Stream.of(values())
        .filter(f -> f.name().toLowerCase(Locale.ROOT).equals(word))
        .findFirst();
  }

  /** The field of a basis block that holds it. */
  String field() {
    return field;
  }

  /** The expression for that field, when this has the given value. */
  String fieldValue(String value) {
    return conversion.formatted(value);
  }

  Type type() {
    return switch (this) {
      case INTEREST, I, DELTA -> Type.RATE;
      case V -> Type.NUMBER;
      case MORTALITY -> Type.Simple.MORTALITY;
      case FRACTIONAL -> Type.Simple.FRACTIONAL;
    };
  }
}
