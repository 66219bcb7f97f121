package vitae.book;

import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.eval.Values;
import vitae.model.Formula;
import vitae.model.Type;
import vitae.source.Printable;

/** An input that a rate book varies, and its values in order: each a Double, or text. */
public record GridKey(Formula input, List<Object> values) {
  /** A key as it was asked for; with no {@code values}, the input's declaration gives them. */
  public record Request(String name, @Nullable String values) {}

  public String name() {
    return input.name();
  }

  /** A value of a key as a user writes it, a rate as a percentage. */
  public static String label(Type type, Object value) {
    return Printable.line(Values.written(type, value));
  }

  /** As in {@code n=10}. */
  public String setting(Object value) {
    return name() + "=" + label(input.type(), value);
  }
}
