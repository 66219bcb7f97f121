package vitae.api;

import java.time.LocalDate;
import java.util.List;
import vitae.model.Formula;
import vitae.model.Type;

/**
 * An input or an output of a product.
 *
 * @param name as the product writes it
 * @param kind the Java values that it takes or gives
 * @param type its type in the product, such as {@code money}, {@code age} or the name of an enum
 * @param choices the names of an enum's values, and otherwise empty
 * @param isRequired whether it is an input with no default
 * @param isSeries whether it is an output with a value for each step of a timeline
 * @param doc its {@code ##} comment; may be empty
 */
public record Field(
    String name,
    Kind kind,
    String type,
    List<String> choices,
    boolean isRequired,
    boolean isSeries,
    String doc) {
  /** How a value is held in Java. */
  public enum Kind {
    /** Any finite {@link Number} in, and a {@link Double} out. A rate of 5% is 0.05. */
    NUMBER,
    /** A {@link Boolean}. */
    BOOLEAN,
    /** A {@link LocalDate}. */
    DATE,
    /** The value's name, as a {@link String}. An input also takes a Java enum of that name. */
    ENUM,
    /** A {@link String}. */
    TEXT
  }

  static Field of(String name, Formula formula, boolean required) {
    Type type = formula.type();

    return new Field(
        name,
        switch (type.kind()) {
          case NUMBER -> Kind.NUMBER;
          case BOOLEAN -> Kind.BOOLEAN;
          case DATE -> Kind.DATE;
          case ENUM -> Kind.ENUM;
          case TEXT -> Kind.TEXT;
          case OBJECT -> throw new IllegalArgumentException("`" + name + "` is not a scalar");
        },
        type.toString(),
        type instanceof Type.Choice choice ? List.copyOf(choice.values()) : List.of(),
        required,
        formula.definition().timeline() != null,
        formula.doc());
  }

  /** Refuses to read this as a value of another kind. */
  <T> T cast(Object value, Class<T> wanted) {
    if (!wanted.isInstance(value)) {
      throw new IllegalArgumentException(
          "`%s` is of type %s, and gives a %s, not a %s"
              .formatted(name, type, value.getClass().getSimpleName(), wanted.getSimpleName()));
    }
    return wanted.cast(value);
  }
}
