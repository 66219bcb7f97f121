package vitae.eval;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import vitae.data.MortalityRates;
import vitae.life.Basis;
import vitae.life.FractionalRule;
import vitae.life.Interest;
import vitae.life.LifeFunction;
import vitae.life.Method;
import vitae.life.Mortality;
import vitae.life.Ode;
import vitae.life.Options;
import vitae.life.Status;
import vitae.life.Warnings;
import vitae.model.Form;
import vitae.model.Node;
import vitae.model.Type;
import vitae.source.Diagnostic;
import vitae.source.Span;

/** Hands lives, mortalities, bases and actuarial functions over to {@code vitae.life}. */
record LifeFunctionEvaluator(Interpreter evaluator, Consumer<Diagnostic> warnings) {
  /** The value of {@code x:n}. */
  private record Limited(Status status, double term) {}

  /** The evaluated parts of a node, by name. */
  record Parts(Map<String, Object> values) {
    boolean has(String name) {
      return values.containsKey(name);
    }

    <T> T get(String name, Class<T> type) {
      return type.cast(requireNonNull(values.get(name)));
    }

    double number(String name) {
      return get(name, Double.class);
    }

    double number(String name, double otherwise) {
      return has(name) ? number(name) : otherwise;
    }

    Status status() {
      return values.get("life") instanceof Limited life ? life.status() : get("life", Status.class);
    }

    double term() {
      return values.get("life") instanceof Limited life ? life.term() : number("t", Basis.NO_TERM);
    }

    /** That of the {@code basis}, or the rate {@code interest}, or none. */
    Interest interest() {
      return has("basis")
          ? get("basis", Basis.class).interest()
          : Interest.constant(number("interest", 0));
    }

    Options options() {
      return Options.of(
          number("m", 1),
          number("defer", 0),
          number("moment", 1),
          has("method")
              ? Method.valueOf(get("method", String.class).toUpperCase(Locale.ROOT))
              : Method.EXACT);
    }
  }

  private Parts parts(Map<String, Node> nodes, Frame frame) {
    Map<String, Object> values = new HashMap<>();
    new TreeMap<>(nodes).forEach((name, node) -> values.put(name, evaluator.value(node, frame)));
    return new Parts(values);
  }

  double value(Node.Actuarial node, Frame frame) {
    Object basis = evaluator.value(node.basis(), frame);
    Parts given = parts(node.arguments(), frame);
    LifeFunction function = node.function().function();
    if (!given.has("life")) {
      return ((Basis) basis).value(function);
    }
    if (basis instanceof Basis b && b.interest().isByPolicyYear() && function.needsInterest()) {
      warnOfAgeing(requireNonNull(node.arguments().get("life")));
    }
    ConditionRecorder recorder = evaluator.recorder;
    if (recorder == null) {
      return value(function, basis, given);
    }
    double value = recorder.unrecorded(() -> value(function, basis, given));
    if (function == LifeFunction.MU) {
      (basis instanceof Mortality m ? m.alone() : (Basis) basis).reportForce(given.status());
    }
    return value;
  }

  private static double value(LifeFunction function, Object basis, Parts given) {
    return 0.0
        + (basis instanceof Mortality alone
            ? alone.value(function, given.status(), given.term(), given.options())
            : ((Basis) basis).value(function, given.status(), given.term(), given.options()));
  }

  /** {@code x + t} looks like a life t years into its policy, but is only an age. */
  private void warnOfAgeing(Node life) {
    if (life instanceof Node.Make make && make.form() != Form.ULTIMATE) {
      make.children().stream()
          .filter(part -> part.type() == Type.Simple.LIFE)
          .forEach(this::warnOfAgeing);
    } else if (life instanceof Node.Make make
        && make.children().get(0) instanceof Node.Operation sum
        && varies(sum)) {
      warnings(life.span())
          .warn(
              "interest varies by policy year, and `"
                  + life.span().text()
                  + "` is only an age, so it starts in policy year 1",
              "for a life t years into its policy, write `[x]+t` or `life(x, mortality) + t`");
    }
  }

  private static boolean varies(Node node) {
    return node instanceof Node.Local
        || (node instanceof Node.Operation
            && node.children().stream().anyMatch(LifeFunctionEvaluator::varies));
  }

  Object make(Node.Make node, Frame frame) {
    Parts parts = parts(node.parts(), frame);
    ConditionRecorder recorder = evaluator.recorder;
    // The force of a transition is its formula's own value, with nothing remembered in between.
    if (recorder == null || (node.form() == Form.STATE_VALUE && node.name().equals("mu"))) {
      return make(node, parts);
    }
    Object made = recorder.unrecorded(() -> make(node, parts));
    if (node.form() == Form.ODE) {
      Closure slope = parts.get("slope", Closure.class);
      ConditionRecorder.sample(
          t -> slope.at(t, parts.number("start")), parts.number("from"), parts.number("to"));
    }
    return made;
  }

  private Object make(Node.Make node, Parts parts) {
    return switch (node.form()) {
      case ULTIMATE -> Status.aged(parts.number("age"));
      case SELECTED -> Status.selected(parts.number("age"), 0);
      case OLDER ->
          each(parts.get("life", Status.class), life -> older(life, parts.number("years")));
      case ON_MORTALITY ->
          each(
              parts.get("life", Status.class),
              life -> life.on(parts.get("mortality", Mortality.class)));
      case JOINT -> Status.joint(parts.get("left", Status.class), parts.get("right", Status.class));
      case LAST_SURVIVOR ->
          Status.lastSurvivor(parts.get("left", Status.class), parts.get("right", Status.class));
      case TERM -> new Limited(parts.get("life", Status.class), parts.number("term"));
      case MORTALITY -> mortality(builder(node, parts), parts);
      case SELECT_MORTALITY -> select(builder(node, parts), parts);
      case BASIS -> basis(parts);
      case RULE -> {
        Closure rule = parts.get("function", Closure.class);
        yield FractionalRule.of(node.name(), (s, q, i) -> rule.at(s, q, i));
      }
      case EXACT -> FractionalRule.EXACT;
      case PRESERVING -> parts.get("rule", FractionalRule.class).preserving();
      case RATED, SCALED, FLAT_EXTRA, SETBACK, IMPROVED, BLEND ->
          AdjustmentEvaluator.apply(node, parts, warnings(node.span()));
      case ODE ->
          Ode.solve(
              parts.get("slope", Closure.class)::at,
              parts.number("start"),
              parts.number("from"),
              parts.number("to"));
      case DECREMENTS -> DecrementEvaluator.make(node, parts, warnings(node.span()));
      case DECREMENT_VALUE -> 0.0 + DecrementEvaluator.value(node.name(), parts);
      case STATES -> StateModelEvaluator.make(node, parts);
      case STATE_VALUE -> {
        if (parts.interest().isByPolicyYear()) {
          warnOfAgeing(requireNonNull(node.parts().get("life")));
        }
        yield 0.0 + StateModelEvaluator.value(node, parts);
      }
    };
  }

  private static Status each(Status status, UnaryOperator<Status.Life> change) {
    if (status instanceof Status.Life life) {
      return change.apply(life);
    }
    Status.Pair pair = (Status.Pair) status;
    return new Status.Pair(each(pair.first(), change), each(pair.second(), change), pair.joint());
  }

  /**
   * The duration is kept, since it gives the policy year; only an ultimate life can grow younger.
   */
  private static Status.Life older(Status.Life life, double years) {
    double duration = life.duration() + years;
    return life.selected() || duration >= 0
        ? new Status.Life(life.age(), duration, life.selected(), life.mortality())
        : new Status.Life(life.age() + duration, 0, false, life.mortality());
  }

  Warnings warnings(Span span) {
    return (message, remedy) -> warnings.accept(Diagnostic.warning(span, message).withHelp(remedy));
  }

  private Mortality.Builder builder(Node.Make node, Parts parts) {
    return Mortality.named(node.name(), warnings(node.span())).closed(parts.has("closed"));
  }

  private static Mortality mortality(Mortality.Builder builder, Parts parts) {
    if (parts.has("first_age")) {
      builder.ages(parts.number("first_age"), parts.number("last_age"));
    }
    if (parts.has("radix")) {
      builder.radix(parts.number("radix"));
    }
    if (parts.has("radix_age")) {
      builder.radixAge(parts.number("radix_age"));
    }
    Closure given = parts.get(parts.has("q") ? "q" : parts.has("l") ? "l" : "force", Closure.class);
    return parts.has("q")
        ? builder.rates(given::at)
        : parts.has("l") ? builder.lives(given::at) : builder.force(given::at);
  }

  private static Mortality select(Mortality.Builder builder, Parts parts) {
    Mortality ultimate = parts.get("ultimate", Mortality.class);
    double period = parts.number("select_period");
    Closure given = parts.get(parts.has("q") ? "q" : "force", Closure.class);
    return parts.has("q")
        ? builder.selectRates(ultimate, period, given::at)
        : builder.selectForce(ultimate, period, given::at);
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

  private static Basis basis(Parts parts) {
    Interest interest =
        parts.has("interest")
            ? Interest.constant(parts.number("interest"))
            : parts.has("interest_by_age")
                ? Interest.byAge(parts.get("interest_by_age", Closure.class)::at)
                : parts.has("interest_by_year")
                    ? Interest.byPolicyYear(parts.get("interest_by_year", Closure.class)::at)
                    : parts.get("base", Basis.class).interest();
    Mortality mortality =
        parts.has("mortality")
            ? parts.get("mortality", Mortality.class)
            : parts.get("base", Basis.class).mortality();
    FractionalRule rule =
        parts.has("fractional")
            ? parts.get("fractional", FractionalRule.class)
            : parts.has("base") ? parts.get("base", Basis.class).rule() : FractionalRule.DEFAULT;
    return new Basis(mortality, interest, rule);
  }
}
