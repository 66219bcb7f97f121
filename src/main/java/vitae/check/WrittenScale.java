package vitae.check;

import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.Type;
import vitae.source.Decimals;
import vitae.source.Diagnostic;
import vitae.syntax.Decl;
import vitae.syntax.Expr;
import vitae.syntax.Name;
import vitae.syntax.TypeName;

/**
 * The {@code per 1000} of a schedule, table or formula. It says how the figures of that one
 * declaration are written. They are divided as they are read, so it is no part of the value's type
 * and is not inherited. An input cannot have one, since its figures are written elsewhere.
 */
final class WrittenScale {
  static final String NOT_A_SCALE = "write a power of ten, as in `per 100` or `per 1000`";

  private WrittenScale() {}

  /** The number of zeros in a power of ten from 10 up, or 0 for any other text. */
  static int zeros(String written) {
    String digits = written.replace("_", "");
    return digits.matches("10{1,9}") ? digits.length() - 1 : 0;
  }

  /** The declared type, less its scale where the declaration may have one. */
  static @Nullable TypeName typeOfValue(Decl.Named decl) {
    boolean holdsFigures =
        decl instanceof Decl.Schedule || decl instanceof Decl.Table || decl instanceof Decl.Formula;
    return holdsFigures && decl.type() instanceof TypeName.Per per
        ? new TypeName.Per(per.span(), per.base(), null, per.period())
        : decl.type();
  }

  static Diagnostic misplaced(Name scale) {
    return Diagnostic.error(
        scale.span(),
        "`per %s` goes with the figures of a schedule, table or formula, and this value is given elsewhere"
            .formatted(scale.text()),
        "leave it out, and give the value with its sign: `2.5‰` is 2.5 per 1000");
  }

  /**
   * The zeros of the scale that the statements of one name declare, or 0 if they declare none. It
   * also records on the formula that it has one.
   */
  static int of(BindingContext context, List<? extends Decl.Named> statements) {
    for (Decl.Named decl : statements) {
      if (decl instanceof Decl.Table table && table.file().option("per") != null) {
        context.entry.formula.declareScaled();
      }
      if (decl.type() instanceof TypeName.Per per && per.scale() != null) {
        context.entry.formula.declareScaled();
        Name scale = per.scale();
        String base = per.base().span().text();
        if (zeros(scale.text()) == 0) {
          context.error(scale.span(), "`" + scale.text() + "` cannot be a scale", NOT_A_SCALE);
        } else if (!List.of("rate", "probability", "number").contains(base)) {
          context.error(
              per.span(),
              "`" + base + "` cannot have a scale",
              "an amount for each %s of another is a rate: write `rate per %s`"
                  .formatted(scale.text(), scale.text()));
        }
        return zeros(scale.text());
      }
    }
    return 0;
  }

  /** Binds a value of a declaration whose scale has so many zeros. */
  static Node define(
      BindingContext context, Expr value, @Nullable Type type, String what, int zeros) {
    return zeros == 0 || type == null
        ? context.define(value, type, what)
        : Coercion.declare(context, scaled(context, context.bind(value), zeros), type, what);
  }

  private static Node scaled(BindingContext context, Node value, int zeros) {
    String scale = "1" + "0".repeat(zeros);
    if (TypeResolver.isUnknown(value.type())) {
      return value;
    } else if (value instanceof Node.If choice) {
      return new Node.If(
          choice.span(),
          choice.type(),
          choice.condition(),
          scaled(context, choice.yes(), zeros),
          scaled(context, choice.no(), zeros));
    } else if (!(value.type() instanceof Type.Quantity quantity)) {
      return value;
    } else if (!quantity.flexible() || !ArithmeticTypes.isLiteral(value)) {
      // It may be a rate already, which must not be divided a second time.
      return context.error(
          value.span(),
          "only figures can be given per " + scale + ", and this may be a rate already",
          "write the figure with no `%` or `‰`; or leave out `per "
              + scale
              + "`, and divide each figure by "
              + scale);
    } else if (value instanceof Node.Constant figure) {
      return new Node.Constant(figure.span(), Type.RATE, Decimals.shifted(figure.value(), zeros));
    }
    Node divisor = new Node.Constant(value.span(), Type.LITERAL, Math.pow(10, zeros));
    return new Node.Operation(value.span(), Type.RATE, Operator.DIVIDE, List.of(value, divisor));
  }
}
