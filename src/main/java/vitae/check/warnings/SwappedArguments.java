package vitae.check.warnings;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Type;
import vitae.source.Diagnostic;
import vitae.source.Fix;
import vitae.source.Span;
import vitae.source.WarningKind;

/**
 * Finds arguments that are given by position, and whose own names show them in each other's places:
 * {@code term(n, x)} for a product or formula that takes {@code x} and {@code n}.
 */
final class SwappedArguments {
  /** An argument by position, and the parameter or input that receives it. */
  private record Passed(String parameter, Node argument) {
    /** The name that the argument is written as, or ends in; empty for any other expression. */
    String name() {
      return WrittenArithmetic.name(
          argument instanceof Node.Declared declared ? declared.value() : argument);
    }
  }

  /** A call of what is declared at {@code callee}, within the formula {@code caller}. */
  private record Use(Formula caller, Span span, Span callee, String name, List<Passed> passed) {}

  private SwappedArguments() {}

  static List<Diagnostic> warnings(List<Formula> formulas) {
    List<Use> uses = new ArrayList<>();
    for (Formula formula : formulas) {
      formula.definition().nodes().forEach(node -> addUse(formula, node, uses));
    }
    // A formula that also calls it in order, as in `f(x, y) + f(y, x)`, means the exchange.
    Set<List<?>> inOrder = new HashSet<>();
    for (Use use : uses) {
      for (Passed passed : use.passed()) {
        if (passed.name().equals(passed.parameter())) {
          inOrder.add(orderKey(use, passed));
        }
      }
    }
    List<Diagnostic> warnings = new ArrayList<>();
    for (Use use : uses) {
      List<Passed> moved = misplaced(use.passed());
      if (!moved.isEmpty()
          && !moved.stream().allMatch(passed -> inOrder.contains(orderKey(use, passed)))) {
        warnings.add(warning(use, moved));
      }
    }
    return warnings;
  }

  /** Two lives take each other's places anywhere in a file; other values, within one formula. */
  private static List<?> orderKey(Use use, Passed passed) {
    Type type = passed.argument().type();
    boolean life = type.is(Type.Unit.AGE) || type == Type.Simple.LIFE;
    return List.of(life ? use.span().source() : use.caller(), use.callee(), passed.parameter());
  }

  private static void addUse(Formula caller, Node node, List<Use> uses) {
    if (node.span().source().isStandard()) {
      return;
    }
    List<Passed> passed = new ArrayList<>();
    if (node instanceof Node.Call call
        && call.arguments().size() > 1
        && !call.formula().equals(caller)) {
      Formula callee = call.formula();
      List<Formula.Parameter> parameters = callee.definition().parameters();
      for (int k = 0; k < call.arguments().size(); k++) {
        addIfByPosition(node, parameters.get(k).name(), call.arguments().get(k), passed);
      }
      uses.add(new Use(caller, node.span(), callee.span(), callee.name(), passed));
    } else if (node instanceof Node.NewPolicy policy && !policy.product().equals(caller.owner())) {
      for (Map.Entry<Formula, Node> input : policy.inputs().entrySet()) {
        addIfByPosition(node, input.getKey().name(), input.getValue(), passed);
      }
      passed.sort(Comparator.comparingInt(one -> one.argument().span().start()));
      uses.add(
          new Use(caller, node.span(), policy.product().span(), policy.product().name(), passed));
    }
  }

  private static void addIfByPosition(
      Node call, String parameter, Node argument, List<Passed> passed) {
    if (!call.span().contains(argument.span())) {
      return;
    }
    String text = call.span().source().text();
    int before = argument.span().start() - 1;
    while (before > call.span().start()
        && (text.charAt(before) == '(' || Character.isWhitespace(text.charAt(before)))) {
      before--;
    }
    if (before >= 0 && text.charAt(before) != '=') {
      passed.add(new Passed(parameter, argument));
    }
  }

  /** The arguments that would all bear their parameters' names if they changed places. */
  private static List<Passed> misplaced(List<Passed> passed) {
    List<Passed> moved = new ArrayList<>(passed);
    moved.removeIf(one -> one.name().equals(one.parameter()));
    for (int size = -1; size != moved.size(); ) {
      size = moved.size();
      List<String> names = moved.stream().map(Passed::name).toList();
      List<String> parameters = moved.stream().map(Passed::parameter).toList();
      moved.removeIf(one -> !names.contains(one.parameter()) || !parameters.contains(one.name()));
    }
    return moved;
  }

  private static Diagnostic warning(Use use, List<Passed> moved) {
    List<String> readings = new ArrayList<>();
    List<String> named = new ArrayList<>();
    List<Fix.Edit> edits = new ArrayList<>();
    for (Passed passed : moved) {
      Span place = passed.argument().span();
      readings.add("`%s` as its `%s`".formatted(place.text(), passed.parameter()));
      named.add(passed.parameter() + " = " + place.text());
      moved.stream()
          .filter(other -> other.name().equals(passed.parameter()))
          .forEach(other -> edits.add(new Fix.Edit(place, other.argument().span().text())));
    }
    return Diagnostic.warning(
            WarningKind.SWAPPED_ARGUMENTS,
            use.span(),
            "`%s` is given %s".formatted(use.name(), String.join(", and ", readings)),
            ("put the arguments in the declared order; if the exchange is meant, name them and any"
                    + " that follow: `%s`")
                .formatted(String.join(", ", named)))
        .withNote(use.callee(), "declared here")
        .withFix(new Fix("Put the arguments in order", edits));
  }
}
