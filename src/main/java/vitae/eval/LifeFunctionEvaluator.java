package vitae.eval;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import vitae.data.MortalityRates;
import vitae.life.Basis;
import vitae.life.FractionalRule;
import vitae.life.LifeFunction;
import vitae.life.Mortality;
import vitae.life.Warnings;
import vitae.model.Argument;
import vitae.model.Construction;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.StateFunction;
import vitae.model.Type;
import vitae.source.Diagnostic;
import vitae.source.Span;
import vitae.source.WarningKind;

/** Hands lives, mortalities, bases and actuarial functions over to {@code vitae.life}. */
record LifeFunctionEvaluator(Interpreter interpreter, Consumer<Diagnostic> warnings) {
  double value(Node.Actuarial node, Frame frame) {
    Object basis = interpreter.value(node.basis(), frame);
    ArgumentValues given =
        new ArgumentValues(node.arguments().map((label, part) -> interpreter.value(part, frame)));
    Node life = node.arguments().get(Argument.LIFE);
    LifeFunction function = node.function();
    if (life == null) {
      return ((Basis) basis).value(function, given.options());
    }
    if (basis instanceof Basis b && b.interest().isByPolicyYear() && function.needsInterest()) {
      for (Node part : node.arguments().given().values()) {
        if (!part.type().isScalar()) {
          warnOfAgeing(part);
        }
      }
    }
    ConditionRecorder recorder = interpreter.recorder;
    if (recorder == null) {
      return value(function, basis, given);
    }
    double value = recorder.unrecorded(() -> value(function, basis, given));
    if (function == LifeFunction.MU) {
      asBasis(basis).reportForce(given.status());
    }
    return value;
  }

  private static double value(LifeFunction function, Object basis, ArgumentValues given) {
    return 0.0 + asBasis(basis).value(function, given.status(), given.term(), given.options());
  }

  /**
   * The value of a basis, or of a mortality, which the checker allows where no interest is needed.
   */
  static Basis asBasis(Object value) {
    return value instanceof Mortality mortality ? mortality.alone() : (Basis) value;
  }

  /**
   * {@code x + t} looks like a life t years into its policy, but is only an age; nor has {@code :n
   * - t} any duration.
   */
  void warnOfAgeing(Node life) {
    if (!(life instanceof Node.Make make)) {
      return;
    }
    if (make.construction() instanceof Construction.Term<Node> certain && certain.life() == null) {
      if (certain.term() instanceof Node.Operation left && varies(left)) {
        warnOfPolicyYear(
            life,
            "has no life",
            "to start t years into a policy, guarantee a life annuity for its whole term, as in"
                + " `ä([x]+t : k, certain = k)`");
      }
    } else if (!(make.construction() instanceof Construction.Life<Node> single)) {
      make.children().stream()
          .filter(part -> part.type() == Type.Simple.LIFE)
          .forEach(this::warnOfAgeing);
    } else if (!single.selected() && single.age() instanceof Node.Operation sum && varies(sum)) {
      warnOfPolicyYear(
          life,
          "is only an age",
          "for a life t years into its policy, write `[x]+t` if it was selected at x, or"
              + " `life(x, mortality) + t` for ultimate rates");
    }
  }

  private void warnOfPolicyYear(Node life, String cause, String remedy) {
    String message = "interest varies by policy year, and `%s` %s, so it starts in policy year 1";
    warnings(life.span())
        .warn(WarningKind.POLICY_YEAR, message.formatted(life.span().text(), cause), remedy);
  }

  private static boolean varies(Node node) {
    return node instanceof Node.Local
        || (node instanceof Node.Operation
            && node.children().stream().anyMatch(LifeFunctionEvaluator::varies));
  }

  Object make(Node.Make node, Frame frame) {
    Construction<Object> parts =
        node.construction().map((label, part) -> interpreter.value(part, frame));
    ConstructionEvaluator maker = new ConstructionEvaluator(this, node);
    ConditionRecorder recorder = interpreter.recorder;
    // The force of a transition is not memoised, so the conditions in its formula can be recorded.
    if (recorder == null
        || (parts instanceof Construction.StateValue<Object> value
            && value.function() == StateFunction.FORCE)) {
      return parts.accept(maker);
    }
    Object made = recorder.unrecorded(() -> parts.accept(maker));
    if (parts instanceof Construction.Ode<Object> ode) {
      ConditionRecorder.sample(
          t -> ((Closure) ode.slope()).at(t, (Double) ode.start()),
          (Double) ode.from(),
          (Double) ode.to());
    }
    return made;
  }

  /** A fractional rule from a function of s, q and i. */
  static FractionalRule rule(String name, Closure function) {
    Node.Lambda lambda = function.lambda();
    FractionalRule known = known(name, lambda.body(), lambda.slots().get(0), lambda.slots().get(1));
    if (known != null) {
      return known;
    }
    FractionalRule rule = FractionalRule.of(name, function::at);
    return reads(lambda.body(), lambda.slots().get(2), true) ? rule : rule.ignoringInterest();
  }

  /** The rule, if a node has the formula of {@code udd} or {@code constant_force}, or calls it. */
  private static @Nullable FractionalRule known(String name, Node node, int s, int q) {
    if (node instanceof Node.Call call && call.policy() == null && call.arguments().size() == 3) {
      List<Formula.Clause> clauses = call.formula().definition().clauses();
      return call.formula().owner().isFiles()
              && clauses.size() == 1
              && clauses.get(0).points().isEmpty()
              && isVariable(call.arguments().get(0), s)
              && isVariable(call.arguments().get(1), q)
              && call.arguments().get(2) instanceof Node.Local
              && clauses.get(0).body() instanceof Node.Operation body
          ? known(name, body, 0, 1)
          : null;
    }
    if (takenFromOne(node) instanceof Node.Operation product
        && product.operator() == Operator.MULTIPLY
        && isVariable(product.operands().get(0), s)
        && isVariable(product.operands().get(1), q)) {
      return FractionalRule.uniform(name);
    }
    return node instanceof Node.Operation power
            && power.operator() == Operator.POWER
            && isVariable(takenFromOne(power.operands().get(0)), q)
            && isVariable(power.operands().get(1), s)
        ? FractionalRule.constantForce(name)
        : null;
  }

  /** The x of {@code 1 - x}; null for any other node. */
  private static @Nullable Node takenFromOne(Node node) {
    return node instanceof Node.Operation difference
            && difference.operator() == Operator.SUBTRACT
            && difference.operands().get(0) instanceof Node.Constant one
            && one.value() == 1
        ? difference.operands().get(1)
        : null;
  }

  private static boolean isVariable(@Nullable Node node, int slot) {
    return node instanceof Node.Local local && local.slot() == slot;
  }

  /** Whether a node may read a variable; a formula that it calls is looked into, if asked. */
  private static boolean reads(Node node, int slot, boolean lookIntoCalls) {
    if (node instanceof Node.Local local) {
      return local.slot() == slot;
    }
    if (lookIntoCalls
        && node instanceof Node.Call call
        && call.policy() == null
        && call.formula().owner().isFiles()) {
      for (int k = 0; k < call.arguments().size(); k++) {
        if (reads(call.arguments().get(k), slot, true) && readsParameter(call.formula(), k)) {
          return true;
        }
      }
      return false;
    }
    return node.children().stream().anyMatch(child -> reads(child, slot, lookIntoCalls));
  }

  private static boolean readsParameter(Formula formula, int position) {
    return formula.definition().clauses().stream()
        .anyMatch(clause -> !clause.points().isEmpty() || reads(clause.body(), position, false));
  }

  Warnings warnings(Span span) {
    return (kind, message, remedy) ->
        warnings.accept(Diagnostic.warning(kind, span, message, remedy));
  }

  Mortality table(Node.MortalityFile file) {
    MortalityRates rates = file.rates();
    Warnings sink = warnings(file.span());
    Mortality ultimate =
        Mortality.named(file.name(), sink)
            .closed(file.closed())
            .ages(rates.firstAge(), rates.lastAge())
            .table(x -> rates.ultimate((int) x));
    return rates.selectPeriod() == 0
        ? ultimate
        : Mortality.named(file.name(), sink)
            .selectRates(ultimate, rates.selectPeriod(), (x, s) -> rates.select((int) x, (int) s));
  }
}
