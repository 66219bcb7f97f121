package vitae.eval;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import vitae.data.MortalityRates;
import vitae.eval.TraceStep.Working;
import vitae.life.Basis;
import vitae.life.FractionalRule;
import vitae.life.LifeException;
import vitae.life.LifeFunction;
import vitae.life.Mortality;
import vitae.life.Options;
import vitae.life.Status;
import vitae.model.Argument;
import vitae.model.Arguments;
import vitae.model.Construction;
import vitae.model.Node;
import vitae.model.Notation;
import vitae.model.Type;
import vitae.source.Numbers;

/**
 * The steps of an actuarial function: its basis, and the death rate of each year that it covers.
 */
record LifeFunctionTracer(Interpreter interpreter) {
  private static final int MOST_YEARS = 130;

  /** The node that made a mortality, and its frame. */
  record Origin(Node node, Frame frame) {}

  private Object value(Node node, Frame frame) {
    return interpreter.stack.trampoline(() -> interpreter.value(node, frame));
  }

  TraceStep function(Node.Actuarial node, Frame frame, Object result) {
    Arguments<Object> given = node.arguments().map((name, part) -> value(part, frame));
    ArgumentValues parts = new ArgumentValues(given);
    List<String> arguments = new ArrayList<>();
    for (String name : Notation.declaration(node.function()).names()) {
      Object value = name.equals("method") ? null : given.get(Argument.named(name));
      if (value instanceof Double) {
        arguments.add(name + " = " + Values.text(Type.NUMBER, value));
      } else if (value != null && !name.equals("life")) {
        arguments.add(name + " = " + Values.text(Type.Simple.LIFE, value));
      } else if (value != null) {
        arguments.add(
            Values.text(Type.Simple.LIFE, parts.status())
                + (value instanceof Status ? "" : ":" + Numbers.exact(parts.term())));
      }
    }
    if (given.method() != null) {
      arguments.add("method = " + given.method().symbol());
    }
    String label =
        node.function().symbol()
            + (arguments.isEmpty() ? "" : "(" + String.join(", ", arguments) + ")");
    Object basis = value(node.basis(), frame);
    return new TraceStep(
        label,
        node.type(),
        result,
        List.of(label, basis),
        node.span(),
        node.span(),
        () -> {
          List<TraceStep> steps = new ArrayList<>(Tracer.partsOf(interpreter, node.basis(), frame));
          Mortality mortality = basis instanceof Basis b ? b.mortality() : (Mortality) basis;
          if (!node.function().isInterest()) {
            boolean oneYear =
                EnumSet.of(
                            LifeFunction.Q,
                            LifeFunction.P,
                            LifeFunction.MU,
                            LifeFunction.C,
                            LifeFunction.L,
                            LifeFunction.D)
                        .contains(node.function())
                    && parts.term() == Basis.NO_TERM;
            double years = parts.options().defer() + (oneYear ? 1 : parts.term());
            rates(parts.status(), mortality, years, steps);
            Options.Order order = parts.options().order();
            if (order != null) {
              rates(order.other(), mortality, years, steps);
            }
          }
          return new Working("", "", assumptions(basis, mortality, parts.options()), steps);
        });
  }

  private static String assumptions(Object basis, Mortality mortality, Options options) {
    String interest =
        !(basis instanceof Basis b)
            ? ""
            : ", interest "
                + (b.interest().isConstant()
                    ? new BigDecimal(b.value(LifeFunction.I) * 100, new MathContext(12))
                            .stripTrailingZeros()
                            .toPlainString()
                        + "%"
                    : b.interest().isByPolicyYear() ? "by policy year" : "by age");
    FractionalRule rule = basis instanceof Basis b ? b.rule() : FractionalRule.DEFAULT;
    return "mortality "
        + mortality.name()
        + interest
        + ", fractional "
        + (rule.equals(FractionalRule.DEFAULT) ? "udd (exact for a force)" : rule.name())
        + ", method "
        + options.method().symbol();
  }

  private void rates(Status status, Mortality usual, double years, List<TraceStep> into) {
    if (!(status instanceof Status.Life life)) {
      status.parts().forEach(part -> rates(part, usual, years, into));
      return;
    }
    double birthday = Math.floor(life.attainedAge());
    for (int k = 0; k < MOST_YEARS && birthday + k < life.attainedAge() + years - 1e-9; k++) {
      Optional<TraceStep> rate =
          rate(
              life.mortality() == null ? usual : life.mortality(),
              life.selected()
                  ? Status.selected(life.age(), Math.max(0, birthday + k - life.age()))
                  : Status.aged(birthday + k));
      rate.ifPresent(into::add);
      if (rate.isEmpty() || rate.get().value().equals(1.0)) {
        return;
      }
    }
  }

  /** Absent where the mortality has no rate, which the function then cannot have needed. */
  private Optional<TraceStep> rate(Mortality mortality, Status.Life life) {
    try {
      double q = mortality.value(LifeFunction.Q, life, Basis.NO_TERM, Options.NONE);
      return Optional.of(
          new TraceStep(
              mortality.name() + ".q(" + Values.text(Type.Simple.LIFE, life) + ")",
              Type.PROBABILITY,
              q,
              List.of(mortality, life),
              mortality,
              null,
              () -> derivation(mortality, life)));
    } catch (LifeException | EvaluationException e) {
      return Optional.empty();
    }
  }

  private Working derivation(Mortality mortality, Status.Life life) {
    Origin origin = interpreter.origin(mortality);
    if (origin == null) {
      return Working.noting("");
    }
    if (origin.node() instanceof Node.MortalityFile file) {
      MortalityRates rates = file.rates();
      return Working.noting(
          life.attainedAge() > rates.lastAge()
              ? "past the end of " + rates.name() + ", which is closed here"
              : rates.name()
                  + (life.selected() && life.duration() < rates.selectPeriod()
                      ? " at issue age %s, policy year %s"
                          .formatted(Numbers.exact(life.age()), Numbers.exact(life.duration() + 1))
                      : " at age " + Numbers.exact(life.attainedAge())));
    }
    Construction<Node> made = ((Node.Make) origin.node()).construction();
    Frame frame = origin.frame();
    if (made instanceof Construction.SelectMortality<Node> select) {
      return life.selected() && life.duration() < (Double) value(select.selectPeriod(), frame)
          ? byFormula(select.kind(), select.rates(), frame, List.of(life.age(), life.duration()))
          : derivation(
              (Mortality) value(select.ultimate(), frame), Status.aged(life.attainedAge()));
    }
    if (made instanceof Construction.UltimateMortality<Node> ultimate) {
      return byFormula(ultimate.kind(), ultimate.rates(), frame, List.of(life.attainedAge()));
    }
    double back =
        made instanceof Construction.Setback<Node> setback
            ? (Double) value(setback.years(), frame)
            : 0;
    List<TraceStep> bases =
        made.parts().stream()
            .filter(part -> part.type() == Type.Simple.MORTALITY && life.age() >= back)
            .flatMap(
                part ->
                    rate(
                        (Mortality) value(part, frame),
                        new Status.Life(life.age() - back, life.duration(), life.selected(), null))
                        .stream())
            .toList();
    return new Working("", "", "by " + origin.node().span().text(), bases);
  }

  private Working byFormula(
      Construction.RateKind kind, Node rates, Frame frame, List<Double> arguments) {
    boolean isForce = kind == Construction.RateKind.FORCE;
    Node.Lambda formula = (Node.Lambda) rates;
    Frame inner = frame.copy();
    IntStream.range(0, arguments.size())
        .forEach(k -> inner.set(formula.slots().get(k), arguments.get(k)));
    String note =
        (isForce ? "by integrating `" : "from `")
            + formula.span().text().replaceAll("\\s+", " ")
            + "`";
    try {
      return new Working(
          "", "", note, isForce ? List.of() : Tracer.partsOf(interpreter, formula.body(), inner));
    } catch (EvaluationException pastItsLastAge) {
      return Working.noting("past the last age, where the table is closed");
    }
  }
}
