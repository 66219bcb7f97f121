package vitae.check;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import vitae.model.Period;
import vitae.model.StatedPeriod;
import vitae.model.Type;
import vitae.model.Type.Simple;
import vitae.source.Diagnostic;
import vitae.source.Span;
import vitae.source.Spelling;
import vitae.syntax.Name;
import vitae.syntax.TypeName;

/** Reads the names of types. */
final class TypeResolver {
  private static final List<Type> NAMED =
      List.of(
          Type.NUMBER,
          Type.INTEGER,
          Type.MONEY,
          Type.RATE,
          Type.PROBABILITY,
          Type.AGE,
          Type.YEARS,
          Type.MONTHS,
          Simple.BOOLEAN,
          Simple.TEXT,
          Simple.DATE,
          Simple.LIFE,
          Simple.MORTALITY,
          Simple.BASIS,
          Simple.FRACTIONAL);

  private static final List<String> NAMES = NAMED.stream().map(Type::toString).toList();

  private TypeResolver() {}

  /** Whether the type is still being inferred or follows an error, so no mismatch is reported. */
  static boolean isUnknown(Type type) {
    return type == Simple.ERROR || type == Simple.PENDING;
  }

  static Type resolve(
      CheckerState checker,
      Scope scope,
      @Nullable TypeName written,
      Type otherwise,
      Consumer<Diagnostic> errors) {
    if (written == null) {
      return otherwise;
    }
    if (written instanceof TypeName.Per per) {
      if (per.scale() != null) {
        errors.accept(WrittenScale.misplaced(per.scale()));
      }
      Type base = resolve(checker, scope, per.base(), otherwise, errors);
      return per.period() == null || isUnknown(base)
          ? base
          : withPeriod(base, per.span(), per.period(), errors);
    }
    if (written instanceof TypeName.Function function) {
      List<Type> parameters =
          function.parameters().stream()
              .map(p -> resolve(checker, scope, p, otherwise, errors))
              .toList();
      return new Type.Function(
          parameters, resolve(checker, scope, function.result(), otherwise, errors));
    }
    List<Name> path = ((TypeName.Named) written).path();
    Symbol symbol = find(checker, scope, path, Scope.ENUM);
    if (symbol instanceof Symbol.Enumeration enumeration) {
      return enumeration.type();
    }
    if (path.size() == 1 && NAMES.contains(path.get(0).text())) {
      return NAMED.get(NAMES.indexOf(path.get(0).text()));
    }
    String name = String.join(".", path.stream().map(Name::text).toList());
    List<String> names = new ArrayList<>(NAMES);
    scope.keys().stream()
        .filter(key -> key.startsWith(Scope.ENUM))
        .forEach(key -> names.add(key.substring(Scope.ENUM.length())));
    if (!(find(checker, scope, path, "") instanceof Symbol.Broken)) {
      errors.accept(
          Diagnostic.error(
              written.span(),
              "there is no type `" + name + "`",
              Spelling.suggest(name, names, "the types are " + String.join(", ", names))));
    }
    return Simple.ERROR;
  }

  private static Type withPeriod(Type base, Span span, Name word, Consumer<Diagnostic> errors) {
    if (!base.is(Type.Unit.RATE) && !base.is(Type.Unit.PROBABILITY) && !base.is(Type.Unit.MONEY)) {
      errors.accept(
          Diagnostic.error(
              span,
              base.description() + " cannot have a period",
              "a period follows `rate`, `probability` or `money`"));
      return base;
    }
    Type.Quantity quantity = (Type.Quantity) base;
    for (Period period : Period.values()) {
      if (period.toString().equals(word.text())) {
        return new Type.Quantity(
            quantity.unit(), quantity.power(), false, new StatedPeriod(period, span));
      }
    }
    errors.accept(
        Diagnostic.error(
            word.span(),
            "there is no period `" + word.text() + "`",
            "write `per year`, `per quarter` or `per month`; a scale is a number, as in `per"
                + " 1000`"));
    return base;
  }

  /** Follows import aliases to the last name of a path, which is filed under {@code prefix}. */
  static @Nullable Symbol find(CheckerState checker, Scope scope, List<Name> path, String prefix) {
    Name first = path.get(0);
    Symbol head = scope.find(path.size() == 1 ? prefix + first.text() : first.text());
    if (head != null) {
      checker.resolutions.add(first.span(), head, scope);
    }
    if (path.size() > 1 && head instanceof Symbol.Module module) {
      return find(checker, module.scope(), path.subList(1, path.size()), prefix);
    }
    return path.size() == 1 || head instanceof Symbol.Broken ? head : null;
  }
}
