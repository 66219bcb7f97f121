package vitae.compile.ir;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import vitae.compile.ir.SymbolicValue.Blankable;
import vitae.compile.ir.SymbolicValue.Conditional;
import vitae.compile.ir.SymbolicValue.Deferred;
import vitae.compile.ir.SymbolicValue.SymbolicPolicy;
import vitae.eval.EvaluationException;
import vitae.eval.NumberHash;
import vitae.eval.Policy;
import vitae.eval.Session;
import vitae.eval.UnknownTotalException;
import vitae.life.LeastRecentlyUsed;
import vitae.life.Quadrature;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.Type;
import vitae.source.Span;

/** Runs compiled code's calls to the interpreter, caching the bases it builds. For one thread. */
public final class InterpreterFallback {
  private static final int MAX_BASES = 512;

  /** The limit where dropped ones are often wanted again, as with many classes of lives. */
  private static final int MAX_REPEATED_BASES = 2048;

  private static final int MAX_POLICIES = 4;

  /** Thrown when an argument is not finite, which in compiled code marks an error. */
  private static final class Bailout extends RuntimeException {
    private static final long serialVersionUID = 1;

    Bailout() {
      super(null, null, false, false);
    }
  }

  /** The numbers that an object is made from, as a key. */
  private static final class NumbersKey {
    private final double[] values;

    NumbersKey(double[] values) {
      this.values = values;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof NumbersKey that && Arrays.equals(values, that.values);
    }

    @Override
    public int hashCode() {
      long hash = 0;
      for (double value : values) {
        hash = NumberHash.mix(hash, Double.doubleToLongBits(value));
      }
      return (int) (hash >>> 32);
    }
  }

  /** The objects built from one residual. Most calls want the same one as the call before. */
  private static final class Made {
    final LeastRecentlyUsed<NumbersKey, Object> byNumbers =
        new LeastRecentlyUsed<>(MAX_BASES, this::noteDropped);
    double[] latestNumbers = {};
    @Nullable Object latest;

    /** The hashes of some dropped keys, how many were dropped, and how many were wanted again. */
    private int[] dropped = {};

    private long drops;
    private long returns;

    void add(NumbersKey key, Object value, boolean large) {
      int hash = key.hashCode();
      returns += drops > 0 && dropped[hash & (dropped.length - 1)] == hash ? 1 : 0;
      byNumbers.holdAtMost(
          large ? MAX_POLICIES : 4 * returns > drops ? MAX_REPEATED_BASES : MAX_BASES);
      byNumbers.put(key, value);
    }

    private void noteDropped(NumbersKey key) {
      dropped = drops++ == 0 ? new int[2 * MAX_REPEATED_BASES] : dropped;
      dropped[key.hashCode() & (dropped.length - 1)] = key.hashCode();
    }
  }

  private final Session session;
  private final StringPool strings;
  private final Formula anonymous;
  private final Map<ResidualValue, Made> cache = new HashMap<>();

  /** By the number of a call: its residual, and its direct form if it is a life function. */
  private @Nullable ResidualValue[] seen = {};

  private @Nullable FallbackLifeFunction[] lifeFunctions = {};

  /** Runs the calls within {@code solve} trials, with its own cache. Null in that instance. */
  private final @Nullable InterpreterFallback forTrials;

  private boolean lackedTotal;

  /** The places of the searches that have found a second root and bailed out. */
  private final Set<Span> rivals = new HashSet<>();

  private int rivalBailouts;

  public InterpreterFallback(Program program, Session session, StringPool strings) {
    this(program, session, strings, new InterpreterFallback(program, session, strings, null));
  }

  private InterpreterFallback(
      Program program,
      Session session,
      StringPool strings,
      @Nullable InterpreterFallback forTrials) {
    this.forTrials = forTrials;
    this.session = session;
    this.strings = strings;
    Span span = program.files().span();
    this.anonymous = new Product(span, "", "", false).add(span, "", "");
  }

  /** What gives a call's {@link #answer} for any arguments. */
  public ToDoubleFunction<double[]> function(FallbackCall call) {
    return DirectLookup.of(call.residual(), strings, numbers -> answer(call, numbers));
  }

  /**
   * The call's value, or NaN on an error. Text is returned as its code, and any other object as 0.
   */
  public double answer(FallbackCall call, double[] numbers) {
    if (call.isTrial() && forTrials != null) {
      return forTrials.answer(call, numbers);
    }
    try {
      session.restart();
      FallbackLifeFunction function = lifeFunction(call);
      double direct = function == null ? Double.NaN : function.value(numbers);
      if (!Double.isNaN(direct)) {
        return direct;
      }
      Object value = make(call.residual(), numbers);
      return value instanceof Double x
          ? x
          : value instanceof String text ? strings.recode(text) : 0;
    } catch (EvaluationException | Bailout e) {
      return Double.NaN;
    } catch (UnknownTotalException e) {
      lackedTotal = true;
      return Double.NaN;
    }
  }

  /**
   * For a call of p, q or E, what gives most values in less time than a memo table, and NaN for the
   * rest. Null for any other call.
   */
  public @Nullable ToDoubleFunction<double[]> shortcut(FallbackCall call) {
    if (call.isTrial() && forTrials != null) {
      return forTrials.shortcut(call);
    }
    FallbackLifeFunction function = lifeFunction(call);
    if (function == null || !function.readsSurvival()) {
      return null;
    }
    return numbers -> {
      try {
        if (function.changeLife(numbers)) {
          session.restart();
        }
        return function.survival(numbers);
      } catch (EvaluationException | Bailout | UnknownTotalException e) {
        return Double.NaN;
      }
    };
  }

  /**
   * The value of a call of an integral, or NaN on an error. The interpreter finds where the body
   * jumps, and the compiled {@code body} gives its values in between.
   */
  public double integrate(
      FallbackCall call, double[] numbers, DoubleUnaryOperator body, double low, double high) {
    if (call.isTrial() && forTrials != null) {
      return forTrials.integrate(call, numbers, body, low, high);
    }
    try {
      session.restart();
      ResidualValue residual = call.residual();
      Node.Loop integral = (Node.Loop) ((Deferred) residual.value).node();
      List<Object> slots = slots(residual, numbers);
      Quadrature.JumpSearch jumps = policy(residual, numbers).jumps(anonymous, integral, slots);
      return Quadrature.integrate(body, jumps, low, high);
    } catch (EvaluationException | Bailout e) {
      return Double.NaN;
    } catch (UnknownTotalException e) {
      lackedTotal = true;
      return Double.NaN;
    }
  }

  /** Whether it has given NaN for want of a total over a book, which may since be known. */
  public boolean lackedTotal() {
    return lackedTotal || (forTrials != null && forTrials.lackedTotal);
  }

  private @Nullable FallbackLifeFunction lifeFunction(FallbackCall call) {
    int number = call.number();
    if (number >= seen.length) {
      seen = Arrays.copyOf(seen, 2 * number + 1);
      lifeFunctions = Arrays.copyOf(lifeFunctions, seen.length);
    }
    // One instance may serve several plans, each of which numbers its calls from 0.
    if (!call.residual().equals(seen[number])) {
      seen[number] = call.residual();
      lifeFunctions[number] = FallbackLifeFunction.of(call.residual(), this::make);
    }
    return lifeFunctions[number];
  }

  /** A number from compiled code, as the interpreter takes it. */
  static double argument(double x) {
    if (!Double.isFinite(x)) {
      throw new Bailout();
    }
    return x + 0.0;
  }

  /** Whether a {@code solve} with a second answer must bail out, for the interpreter to warn. */
  public boolean mustWarnOfRival(Span solve) {
    boolean must = rivals.add(solve) || !session.hasWarnedOfRival(solve);
    rivalBailouts += must ? 1 : 0;
    return must;
  }

  /** How often one has. The memo tables may then hold an error in place of its answer. */
  public int rivalBailouts() {
    return rivalBailouts;
  }

  private Object make(ResidualValue residual, double[] numbers) {
    if (residual.value instanceof IrNode node) {
      double x = argument(node.isConstant() ? node.constant() : numbers[0]);
      return residual.type == Type.Simple.TEXT ? strings.text((int) x) : Double.valueOf(x);
    }
    if (residual.value instanceof Conditional) {
      return part(residual, (Double) part(residual, 0, numbers) != 0 ? 1 : 2, numbers);
    }
    if (residual.value instanceof Blankable) {
      return (Double) part(residual, 0, numbers) != 0
          ? part(residual, 1, numbers)
          : Optional.empty();
    }
    Type type =
        residual.value instanceof Deferred deferred ? deferred.node().type() : Type.Simple.BASIS;
    if (type.unboxed() || type == Type.Simple.LIFE || type == Type.Simple.LIFE_WITH_TERM) {
      return build(residual, numbers);
    }
    Made made = cache.get(residual);
    if (made == null) {
      made = new Made();
      cache.put(residual, made);
    }
    if (made.latest != null && Arrays.equals(made.latestNumbers, numbers)) {
      return made.latest;
    }
    double[] own = numbers.clone();
    var key = new NumbersKey(own);
    Object value = made.byNumbers.get(key);
    if (value == null) {
      value = build(residual, numbers);
      made.add(key, value, value instanceof Policy || type instanceof Type.Function);
    }
    made.latest = value;
    made.latestNumbers = own;
    return value;
  }

  private Object part(ResidualValue residual, int position, double[] numbers) {
    return make(residual.parts.get(position), residual.numbersOf(position, numbers));
  }

  private Object build(ResidualValue residual, double[] numbers) {
    if (residual.value instanceof SymbolicPolicy holder) {
      int position = 0;
      Map<Formula, Object> inputs = new HashMap<>();
      for (Formula input : holder.given().keySet()) {
        inputs.put(input, part(residual, position++, numbers));
      }
      inputs.values().removeIf(Optional.class::isInstance);
      return forTrials == null
          ? session.trialPolicy(holder.product(), inputs, holder.checked())
          : session.policy(holder.product(), inputs, holder.checked());
    }
    List<Object> slots = slots(residual, numbers);
    return policy(residual, numbers).value(anonymous, ((Deferred) residual.value).node(), slots);
  }

  private List<Object> slots(ResidualValue residual, double[] numbers) {
    Deferred deferred = (Deferred) residual.value;
    int position = 0;
    Object[] slots = new Object[deferred.size()];
    Arrays.fill(slots, 0.0);
    for (int slot : deferred.slots().keySet()) {
      slots[slot] = part(residual, position++, numbers);
    }
    return Arrays.asList(slots);
  }

  private Policy policy(ResidualValue residual, double[] numbers) {
    return (Policy) part(residual, residual.parts.size() - 1, numbers);
  }
}
