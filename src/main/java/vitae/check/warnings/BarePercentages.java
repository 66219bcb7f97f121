package vitae.check.warnings;

import static vitae.check.warnings.WrittenArithmetic.is;
import static vitae.check.warnings.WrittenArithmetic.isLiteral;
import static vitae.check.warnings.WrittenArithmetic.isProduct;
import static vitae.check.warnings.WrittenArithmetic.isSum;
import static vitae.check.warnings.WrittenArithmetic.left;
import static vitae.check.warnings.WrittenArithmetic.multipliers;
import static vitae.check.warnings.WrittenArithmetic.right;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import vitae.data.Table;
import vitae.model.Argument;
import vitae.model.Arguments;
import vitae.model.Construction;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.Type;
import vitae.source.Diagnostic;
import vitae.source.Numbers;
import vitae.source.Span;
import vitae.source.WarningKind;

/**
 * Finds a literal that is probably a percentage without its sign: {@code lapse: rate = 5}, {@code S
 * * (1 + 4)}, or one row among percentages. {@link RateScale} covers the interest of a basis.
 */
final class BarePercentages {
  /** A smaller rate may be a multiple, such as 2 for 200% of a table. */
  private static final double LEAST_RATE = 3;

  /** The same for the multiple in {@code scaled} and the extra in {@code rated}. */
  private static final double LEAST_LOADING = 20;

  /** A growth between 1 and this may be a factor, as 1.03 is for 3%. */
  private static final double HIGHEST_FACTOR = 1.2;

  /** The most nodes of a formula that is searched for a scale at each of its calls. */
  private static final int SHORT_FORMULA = 100;

  /** Counts of periods, and the like, which may multiply a probability. */
  private static final Set<Double> COUNTS = Set.of(24.0, 26.0, 30.0, 52.0, 100.0, 360.0, 365.0);

  private static final double HIGHEST_LOADING = 400;

  private static final Set<Double> SCALES =
      Set.of(100.0, 1000.0, 1200.0, 10_000.0, 12_000.0, 0.01, 0.001, 0.0001);

  private static final Pattern IN_THOUSANDS = Pattern.compile("thousands|units");

  private final Map<Span, Diagnostic> warnings = new LinkedHashMap<>();

  /** The formulas that are divided by 100 or 1000 somewhere, or are inputs with a range. */
  private final Set<Formula> onOwnScale = new HashSet<>();

  /** The formulas that may rightly be above 1: rates per 1000, and forces. */
  private final Set<Formula> mayBeLarge = new HashSet<>();

  /** The formulas that another one calls. */
  private final Set<Formula> used = new HashSet<>();

  private BarePercentages() {}

  static Collection<Diagnostic> warnings(Collection<Formula> formulas) {
    BarePercentages search = new BarePercentages();
    Map<Formula, List<Node>> nodes = new LinkedHashMap<>();
    for (Formula formula : formulas) {
      if (!formula.span().source().isStandard()) {
        nodes.put(formula, formula.definition().nodes().toList());
      }
      formula.dependencies().forEach(use -> search.used.add(use.target()));
      if (formula.input() != null && formula.input().high() != null) {
        search.onOwnScale.add(formula);
      }
    }
    nodes.forEach(search::findScales);
    search.findLargeRates(formulas);
    nodes.forEach(
        (formula, within) -> {
          search.checkDeclaration(formula);
          within.forEach(node -> search.check(node));
        });
    return search.warnings.values();
  }

  private void findScales(Formula formula, List<Node> nodes) {
    for (Node node : nodes) {
      if (isScaled(node)) {
        addFactors(node, 0);
        onOwnScale.add(formula);
      }
    }
  }

  /** Notes the rates that reach a scale, or a force of transition, through other formulas. */
  private void findLargeRates(Collection<Formula> formulas) {
    Deque<Node> open = new ArrayDeque<>();
    for (Formula formula : formulas) {
      formula.definition().nodes().filter(BarePercentages::takesLargeRates).forEach(open::add);
    }
    for (Node node = open.poll(); node != null; node = open.poll()) {
      if (node instanceof Node.Call call
          && !call.type().is(Type.Unit.MONEY)
          && mayBeLarge.add(call.formula())) {
        call.formula().definition().clauses().forEach(clause -> open.add(clause.body()));
      }
      if (!(isSum(node) && isLiteral(left(node), "1"))) {
        open.addAll(node.children());
      }
    }
  }

  private static boolean takesLargeRates(Node node) {
    if (node instanceof Node.Make make) {
      return make.construction() instanceof Construction.StateModel;
    }
    if (node instanceof Node.Call call) {
      return !call.arguments().isEmpty() && hasScale(call.formula());
    }
    return isScaled(node) || is(node, Operator.EXP);
  }

  private static boolean hasScale(Formula formula) {
    return formula.treeSize().nodes() < SHORT_FORMULA
        && formula.definition().timeline() == null
        && formula.definition().nodes().anyMatch(BarePercentages::isScaled);
  }

  private static boolean isScaled(Node node) {
    return isProduct(node)
        && (node.children().stream().anyMatch(BarePercentages::holdsScale)
            || (is(node, Operator.DIVIDE) && isScale(named(right(node)))));
  }

  /**
   * Whether a factor is a scale, or something in hundreds or thousands such as {@code S / 1000}.
   */
  private static boolean holdsScale(Node factor) {
    if (factor instanceof Node.Call call && IN_THOUSANDS.matcher(call.formula().name()).find()) {
      return true;
    }
    Node value = named(factor);
    return (isScale(value) && !(factor instanceof Node.Call && factor.type().is(Type.Unit.MONEY)))
        || (isProduct(value) && value.children().stream().anyMatch(BarePercentages::isScale));
  }

  private static boolean isScale(Node node) {
    return node instanceof Node.Constant constant && SCALES.contains(constant.value());
  }

  private void addFactors(Node node, int depth) {
    if (node instanceof Node.Call call && call.formula().type().is(Type.Unit.RATE)) {
      onOwnScale.add(call.formula());
    } else if (depth < 8) {
      node.children().forEach(child -> addFactors(child, depth + 1));
    }
  }

  /** The definition of a name that has one clause and no parameters; any other node as it is. */
  private static Node named(Node node) {
    Node value = node;
    if (node instanceof Node.Call call
        && call.arguments().isEmpty()
        && call.formula().definition().clauses().size() == 1) {
      value = call.formula().definition().clauses().get(0).body();
    }
    return value instanceof Node.Declared declared ? declared.value() : value;
  }

  /** The value of a literal that is written with no sign of scale, and read as written; or NaN. */
  private static double bare(Node node) {
    return node instanceof Node.Constant literal
            && literal.type() instanceof Type.Quantity
            && literal.span().text().replace("_", "").matches("\\d+(\\.\\d+)?")
            && Double.parseDouble(literal.span().text().replace("_", "")) == literal.value()
        ? literal.value()
        : Double.NaN;
  }

  private void checkDeclaration(Formula formula) {
    List<Node> values = new ArrayList<>();
    for (Formula.Clause clause : formula.definition().clauses()) {
      addChoices(clause.body(), values);
    }
    if (values.size() > 1) {
      checkAmongPercentages(values);
    }
    if (formula.origin() == Formula.Origin.DECLARATION
        && formula.type().is(Type.Unit.RATE)
        && formula.definition().parameters().isEmpty()
        && !onOwnScale.contains(formula)) {
      values.forEach(value -> checkRate(value, LEAST_RATE));
    }
    if (formula.origin() == Formula.Origin.DECLARATION
        && !formula.isScaled()
        && !onOwnScale.contains(formula)
        && !mayBeLarge.contains(formula)) {
      values.forEach(value -> checkValue(formula, value, values.size() == 1));
    }
  }

  /** One of the values of a formula, which is {@code alone} if there is no other. */
  private void checkValue(Formula formula, Node value, boolean alone) {
    boolean rate = formula.type().is(Type.Unit.RATE);
    if (rate && alone) {
      // What is stated per year or month is no multiple. A series of 1 may be a certainty.
      boolean single = formula.definition().parameters().isEmpty();
      checkRate(value, !hasPeriod(formula) ? LEAST_RATE : single ? 1 : Math.nextUp(1.0));
    }
    if (rate && used.contains(formula)) {
      checkTable(formula, value);
    }
    if (rate && isSum(value) && value.descendants().anyMatch(BarePercentages::isPercentage)) {
      checkRate(left(value), LEAST_RATE);
    }
    if (rate || formula.type().is(Type.Unit.PROBABILITY)) {
      checkLoading(multipliers(value), LEAST_LOADING, HIGHEST_LOADING);
    }
  }

  /** A rate that passes on the plain numbers of a table, which are percentages or per 1000. */
  private void checkTable(Formula formula, Node value) {
    if (!(value instanceof Node.Call call
        && !call.type().is(Type.Unit.RATE)
        && !call.formula().isScaled()
        && call.formula().definition().clauses().size() == 1
        && call.formula().definition().clauses().get(0).body() instanceof Node.Lookup lookup)) {
      return;
    }
    for (Table.Cell cell : lookup.table().cells()) {
      Double x = cell.value();
      if (x != null && x >= LEAST_LOADING) {
        warnings.putIfAbsent(
            value.span(),
            Diagnostic.warning(
                WarningKind.PER_THOUSAND,
                value.span(),
                "the %s in row %s of %s makes `%s` a rate of %s"
                    .formatted(
                        Numbers.exact(x),
                        cell.line(),
                        lookup.table().name(),
                        formula.name(),
                        RateScale.percent(x)),
                "if its figures are per 1000 or percentages, write `per 1000` or `per 100`"
                    + " after the file's name"));
        return;
      }
    }
  }

  private static boolean hasPeriod(Formula formula) {
    return formula.statedType() instanceof Type.Quantity stated && stated.per() != null;
  }

  private static boolean isPercentage(Node node) {
    return node instanceof Node.Constant && node.span().text().endsWith("%");
  }

  /** {@code 120 * q(x)}, where the 120 cannot be the benefit. */
  private void checkLoading(List<Node> factors, double least, double most) {
    if (factors.stream()
        .anyMatch(f -> f.type().is(Type.Unit.PROBABILITY) && !(f instanceof Node.Constant))) {
      for (Node factor : factors) {
        if (bare(factor) <= most && !COUNTS.contains(bare(factor))) {
          checkRate(factor, least);
        }
      }
    }
  }

  /** A margin, floor or cap on a rate, as in {@code max(earned - 2, 1.5)}. */
  private void checkMargin(Node rate, Node margin) {
    boolean periodic =
        rate.type().is(Type.Unit.RATE)
            && baseRate(rate) instanceof Node.Call call
            && hasPeriod(call.formula())
            && !call.formula().isScaled()
            && !onOwnScale.contains(call.formula())
            && !mayBeLarge.contains(call.formula());
    if (periodic && bare(margin) > 1) {
      report(margin, ", beside the rate `" + rate.span().text() + "`");
    }
  }

  /** The rate to which margins are added. */
  private static Node baseRate(Node rate) {
    return isSum(rate) ? baseRate(left(rate)) : rate;
  }

  private void checkOperands(Node.Operation operation) {
    List<Node> operands = operation.operands();
    boolean limit = is(operation, Operator.MIN) || is(operation, Operator.MAX);
    if (limit || isSum(operation)) {
      checkMargin(operands.get(0), operands.get(1));
    }
    if (limit) {
      checkMargin(operands.get(1), operands.get(0));
    }
    if (is(operation, Operator.MIN) && isLiteral(operands.get(1), "1")) {
      checkLoading(multipliers(operands.get(0)), LEAST_LOADING, HIGHEST_LOADING);
    } else if (is(operation, Operator.MULTIPLY)) {
      List<Node> factors = multipliers(operation);
      if (factors.stream()
          .anyMatch(
              f ->
                  f.type().is(Type.Unit.MONEY)
                      && f instanceof Node.Call call
                      && !hasPeriod(call.formula()))) {
        // Other numbers may count payments, as in `36 * instalment * q(x)`.
        checkLoading(factors, 105, 175);
      }
    } else if (is(operation, Operator.ADD)
        && operands.get(0) instanceof Node.Constant
        && operands.get(1) instanceof Node.Operation share
        && is(share, Operator.MULTIPLY)
        && isLiteral(left(share), "1")
        && share.type().is(Type.Unit.MONEY)) {
      // Nobody multiplies by 1, as in `48 + 1 * premium`.
      report(left(share), " in `" + operation.span().text() + "`");
    }
  }

  private static void addChoices(Node node, List<Node> values) {
    if (node instanceof Node.If choice) {
      addChoices(choice.yes(), values);
      addChoices(choice.no(), values);
    } else if (node instanceof Node.Schedule schedule) {
      schedule.rows().forEach(row -> addChoices(row.value(), values));
    } else if (node instanceof Node.Declared declared) {
      addChoices(declared.value(), values);
    } else {
      values.add(node);
    }
  }

  private void checkAmongPercentages(List<Node> values) {
    double highest = Double.NEGATIVE_INFINITY;
    for (Node value : values) {
      if (value instanceof Node.Constant literal && value.span().text().endsWith("%")) {
        highest = Math.max(highest, Math.abs(literal.value()));
      }
    }
    for (Node value : highest < 0 ? List.<Node>of() : values) {
      double x = bare(value);
      // A lone 1 is often a certainty, such as the lapse of every policy at its end.
      boolean far =
          x > 10 * highest && (x > 1 || (x < 1 && highest > 0 && (x >= 0.25 || x > 30 * highest)));
      if (far || (x >= 2 && highest < 1)) {
        report(value, ", beside values of at most " + RateScale.percent(highest));
      }
    }
  }

  private void check(Node node) {
    if (node instanceof Node.Call call && !onOwnScale.contains(call.formula())) {
      List<Formula.Parameter> parameters = call.formula().definition().parameters();
      for (int k = 0; k < call.arguments().size(); k++) {
        if (parameters.get(k).type().is(Type.Unit.RATE)) {
          checkRate(call.arguments().get(k), LEAST_RATE);
        }
      }
    } else if (node instanceof Node.NewPolicy policy) {
      policy.inputs().entrySet().stream()
          .filter(given -> given.getKey().type().is(Type.Unit.RATE))
          .filter(given -> !onOwnScale.contains(given.getKey()))
          .forEach(given -> checkRate(given.getValue(), LEAST_RATE));
    } else if (node instanceof Node.Actuarial function) {
      checkGrowth(function.arguments());
    } else if (node instanceof Node.Make make) {
      if (make.construction() instanceof Construction.ModelValue<Node> value) {
        checkGrowth(value.arguments());
      } else if (make.construction() instanceof Construction.Scaled<Node> scaled) {
        checkRate(named(scaled.multiple()), LEAST_LOADING);
      } else if (make.construction() instanceof Construction.Rated<Node> rated) {
        checkRate(named(rated.extra()), LEAST_LOADING);
      }
    } else if (node instanceof Node.Operation operation) {
      checkFactors(operation);
      checkOperands(operation);
    }
  }

  private void checkGrowth(Arguments<Node> arguments) {
    Node growth = arguments.get(Argument.GROWTH);
    if (growth == null) {
      return;
    }
    Node value = named(growth);
    double x = bare(value);
    if (x > 1 && x < HIGHEST_FACTOR) {
      warnings.putIfAbsent(
          value.span(),
          Diagnostic.warning(
              WarningKind.MISSING_PERCENT,
              value.span(),
              "`%s` is growth of %s a year".formatted(value.span().text(), RateScale.percent(x)),
              "to multiply by %s each year, write `%s`; for %1$s%%, write `%1$s%%`"
                  .formatted(value.span().text(), RateScale.percent(x - 1))));
    } else {
      checkRate(value, 1);
    }
  }

  private void checkRate(Node value, double least) {
    if (bare(value) >= least) {
      report(value, "");
    }
  }

  /** {@code 1 + r} or {@code 1 - r}, where it is compounded or applied to an amount. */
  private void checkFactors(Node.Operation operation) {
    List<Node> operands = operation.operands();
    if (is(operation, Operator.POWER)) {
      checkFactor(left(operation), !(right(operation) instanceof Node.Constant), false);
    } else if (isProduct(operation)) {
      for (int k = 0; k < 2; k++) {
        Node other = operands.get(1 - k);
        boolean money = other.type().is(Type.Unit.MONEY);
        boolean series = other instanceof Node.Call call && !call.arguments().isEmpty();
        checkFactor(operands.get(k), false, money || series);
        if (money && is(operands.get(k), Operator.POWER)) {
          checkFactor(left(operands.get(k)), true, true);
        }
      }
    }
  }

  private void checkFactor(Node sum, boolean compounded, boolean applied) {
    if (!isSum(sum) || bare(left(sum)) != 1) {
      return;
    }
    Node rate = right(sum);
    boolean decrement = is(sum, Operator.SUBTRACT);
    if (rate instanceof Node.Call call
        && (onOwnScale.contains(call.formula())
            || !(rate.type().is(Type.Unit.RATE)
                || rate.type().is(Type.Unit.NUMBER)
                || rate.type().equals(Type.LITERAL)))) {
      return;
    }
    // `1 + k` for a named k may count something, unless it is compounded.
    if ((compounded || (applied && (decrement || rate instanceof Node.Constant)))
        && (bare(named(rate)) >= 2 || (bare(named(rate)) > 1 && (compounded || decrement)))) {
      report(named(rate), " in `" + sum.span().text() + "`");
    }
  }

  private void report(Node literal, String context) {
    Span span = literal.span();
    String text = span.text();
    String percent = RateScale.percent(bare(literal));
    warnings.putIfAbsent(
        span,
        Diagnostic.warning(
                WarningKind.MISSING_PERCENT,
                span,
                "`%s` is %s%s".formatted(text, percent, context),
                "for %s%%, write `%1$s%%`; if %s is meant, write `%2$s`".formatted(text, percent))
            .withFix("Write " + text + "%", span, text + "%"));
  }
}
