package vitae.check;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Type;
import vitae.model.Type.Simple;
import vitae.syntax.Decl;
import vitae.syntax.Expr;

/** Binds the keys and values of a schedule. */
final class ScheduleBinder {
  private ScheduleBinder() {}

  static Node bind(
      BindingContext context, Decl.Schedule schedule, FormulaSymbol.Signature signature) {
    String name = "`" + schedule.name() + "`";
    List<Formula.Parameter> parameters = signature.parameters();
    List<Node> keys = keys(context, schedule);
    if (keys.isEmpty()) {
      schedule.rows().forEach(row -> context.withParameters().skip(row.value()));
      return BindingContext.unknown(schedule.span(), Simple.ERROR);
    }
    if (schedule.rows().isEmpty()) {
      return context.error(
          schedule.head().name().span(), name + " has no rows", "add some, as in `1..: 0`");
    }
    List<Node.Row> rows = new ArrayList<>();
    int zeros = WrittenScale.of(context, List.of(schedule));
    boolean sound = true;
    for (Decl.Row row : schedule.rows()) {
      int faults = context.diagnostics().size();
      List<Node.Key> held = new ArrayList<>();
      if (row.keys().size() != keys.size()) {
        context.error(
            row.span(),
            name
                + " has "
                + keys.size()
                + (keys.size() == 1 ? " key" : " keys")
                + ", but this row gives "
                + row.keys().size(),
            "give one for each, with `_` for any value");
        row.keys().forEach(key -> context.skip(key.low()));
      } else {
        for (int k = 0; k < keys.size(); k++) {
          held.add(key(context, row.keys().get(k), parameters.get(k)));
        }
      }
      sound &= faults == context.diagnostics().size();
      rows.add(
          new Node.Row(
              row.span(),
              held,
              row.value() instanceof Expr.MortalityFile from
                  ? mortality(context, schedule, row, from, signature.type())
                  : WrittenScale.define(
                      context.withParameters(),
                      row.value(),
                      signature.type(),
                      "a value of " + name,
                      zeros)));
    }
    Type type =
        signature.type() != null
            ? signature.type()
            : ArithmeticTypes.common(
                context, rows.stream().map(Node.Row::value).toList(), "the rows of " + name);
    Type lastKey = keys.get(keys.size() - 1).type();
    if (schedule.interpolate()
        && !(TypeResolver.isUnknown(type)
            || (type instanceof Type.Quantity && ScheduleCoverage.isOrdered(lastKey)))) {
      context.error(
          schedule.head().name().span(),
          name + " cannot interpolate",
          "its values must be numbers, and its last key a number or a date");
    }
    if (sound) {
      rows.sort(Comparator.comparingDouble(row -> row.keys().get(keys.size() - 1).low()));
      new ScheduleCoverage(context, schedule, parameters).check(rows);
    }
    return new Node.Schedule(
        schedule.head().name().span(),
        type,
        keys,
        rows,
        schedule.interpolate(),
        schedule.discrete());
  }

  /** The mortality that a row reads from a file, which is named after the row. */
  private static Node mortality(
      BindingContext context,
      Decl.Schedule schedule,
      Decl.Row row,
      Expr.MortalityFile from,
      @Nullable Type type) {
    if (type != null && type != Type.Simple.MORTALITY && !TypeResolver.isUnknown(type)) {
      return context.error(
          from.span(),
          "only a schedule of mortalities takes `from` in a row",
          "declare the file as a `table`, and look that up in this row");
    }
    String keys =
        row.keys().stream().map(key -> key.span().text()).collect(Collectors.joining(", "));
    return context.checker.data.mortality(from.file(), schedule.name() + "(" + keys + ")");
  }

  /** The parameters of a schedule or table, or none if they cannot be keys. */
  static List<Node> keys(BindingContext context, Decl.Named decl) {
    List<Node> keys = new ArrayList<>();
    var params = decl.params();
    if (params.isEmpty()) {
      context.error(
          decl.head().name().span(),
          "`" + decl.name() + "` has no keys",
          "name them in brackets, as in `" + decl.name() + "(year)`");
    }
    for (int slot = 0; slot < params.size(); slot++) {
      Node key = context.parameter(slot);
      if (TypeResolver.isUnknown(key.type())) {
        return List.of();
      }
      if (params.get(slot).point() != null || !key.type().isScalar()) {
        context.error(
            params.get(slot).span(),
            "this cannot be a key",
            "a key is a name, for a number, date, boolean, text or enum");
        return List.of();
      }
      keys.add(key);
    }
    return keys;
  }

  private static Node.Key key(BindingContext context, Decl.Key key, Formula.Parameter parameter) {
    Node low = literal(context, key.low(), parameter);
    boolean single = key.low() != null && key.low().equals(key.high());
    Node high = single ? low : literal(context, key.high(), parameter);
    if (!single && (low != null || high != null) && !ScheduleCoverage.isOrdered(parameter.type())) {
      context.error(
          key.span(),
          "`%s` is %s, which has no ranges"
              .formatted(parameter.name(), parameter.type().description()),
          "give a row for each value, or `_` for all");
    }
    double from = low instanceof Node.Constant c ? c.value() : Double.NEGATIVE_INFINITY;
    double to = high instanceof Node.Constant c ? c.value() : Double.POSITIVE_INFINITY;
    if (from > to || (from == to && key.excludesHigh())) {
      context.error(key.span(), "this range is empty", "write the lower key first");
    }
    return new Node.Key(
        from, to, key.excludesHigh(), low instanceof Node.Text text ? text.value() : null);
  }

  private static @Nullable Node literal(
      BindingContext context, @Nullable Expr expr, Formula.Parameter parameter) {
    if (expr == null) {
      return null;
    }
    Node node =
        EnumNames.key(context, expr, parameter.type(), "the key `" + parameter.name() + "`");
    node = node instanceof Node.Declared declared ? declared.value() : node;
    return node instanceof Node.Constant || node instanceof Node.Text
        ? node
        : context.error(
            expr.span(),
            "the key of a row must be written out",
            "write the value itself; for a boundary that varies, use a formula with `if`");
  }
}
