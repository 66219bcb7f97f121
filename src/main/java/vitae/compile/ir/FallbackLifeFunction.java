package vitae.compile.ir;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import vitae.compile.ir.SymbolicValue.Conditional;
import vitae.compile.ir.SymbolicValue.Deferred;
import vitae.life.Basis;
import vitae.life.FractionalRule;
import vitae.life.Interest;
import vitae.life.LifeException;
import vitae.life.LifeFunction;
import vitae.life.Method;
import vitae.life.Mortality;
import vitae.life.Options;
import vitae.life.Status;
import vitae.life.SurvivalReader;
import vitae.model.Argument;
import vitae.model.Arguments;
import vitae.model.Construction;
import vitae.model.Node;
import vitae.model.Type;

/**
 * A call of an actuarial function that goes from compiled code's numbers straight to {@code
 * vitae.life}. Its lives and options are taken apart once, and the interpreter only makes the
 * mortalities and rules. For one thread.
 */
final class FallbackLifeFunction {
  /** A node of a deferred expression, whose variables are the parts of {@code owner}. */
  private record Part(Node node, ResidualValue owner) {
    Part child(Node child) {
      return new Part(child, owner);
    }

    /** The value of the variable that this is, or that it adds 0 to; else null. */
    @Nullable ResidualValue variable() {
      Node read = node instanceof Node.Operation sum ? sum.operands().get(0) : node;
      if (!(read instanceof Node.Local local)) {
        return null;
      }
      List<Integer> slots = new ArrayList<>(((Deferred) owner.value).slots().keySet());
      return owner.parts.get(slots.indexOf(local.slot()));
    }

    /** The expression that makes a life or a basis, looking through a variable that holds it. */
    Part definition() {
      ResidualValue held = variable();
      return held != null && held.value instanceof Deferred made && made.node() instanceof Node.Make
          ? new Part(made.node(), held)
          : this;
    }

    @Nullable Construction<Node> construction() {
      return node instanceof Node.Make make ? make.construction() : null;
    }
  }

  /** An object that is held until the numbers that it is made from change. */
  private final class Held implements Function<double[], Object> {
    private final int[] positions;
    private final double[] madeFrom;
    private final Function<double[], Object> maker;
    private @Nullable Object value;

    Held(ResidualValue residual, Function<double[], Object> maker) {
      this.positions = positions(residual);
      this.madeFrom = new double[positions.length];
      this.maker = maker;
    }

    @Override
    public Object apply(double[] numbers) {
      for (int k = 0; k < positions.length; k++) {
        if (madeFrom[k] != numbers[positions[k]]) {
          madeFrom[k] = numbers[positions[k]];
          value = null;
        }
      }
      if (value == null) {
        value = maker.apply(numbers);
      }
      return value;
    }
  }

  /** One of the numbers of the call, or a constant if its position is negative. */
  private record Operand(int position, double constant) {
    double of(double[] numbers) {
      return InterpreterFallback.argument(position < 0 ? constant : numbers[position]);
    }
  }

  private final List<IrNode> leaves;
  private final BiFunction<ResidualValue, double[], Object> interpreter;
  private final LifeFunction function;
  private final Function<double[], Object> basis;
  private final Function<double[], Status> status;
  private final @Nullable Operand term;
  private final Function<double[], Options> options;

  /** Whether every part has a form that is known here. */
  private boolean complete = true;

  private boolean hasOptions;

  /** Whether some option differs between calls. */
  private boolean varyingOptions;

  private @Nullable Options latestOptions;

  /**
   * Whether the interpreter has had a call on interest by policy year. It warns of how the lives
   * are written, which is the same for every call.
   */
  private boolean seenByPolicyYear;

  /** Whether the call is of p, q or E, with no options. */
  private final boolean readsSurvival;

  /** The positions of the numbers that the life and the basis are made from. */
  private final int[] lifePositions;

  /** Those numbers in the latest call of {@link #survival}, and what was made from them. */
  private final double[] lifeNumbers;

  private @Nullable Status latestStatus;
  private @Nullable SurvivalReader reader;

  private FallbackLifeFunction(
      ResidualValue call,
      Node.Actuarial node,
      BiFunction<ResidualValue, double[], Object> interpreter) {
    this.leaves = call.leaves;
    this.interpreter = interpreter;
    this.function = node.function();
    Part whole = new Part(node, call);
    this.basis = basis(whole.child(node.basis()));
    Part life = whole.child(requireNonNull(node.arguments().get(Argument.LIFE))).definition();
    if (life.construction() instanceof Construction.Term<Node> limited) {
      Node lives = limited.life();
      this.status = lives == null ? numbers -> new Status.Certain() : status(life.child(lives));
      this.term = number(life.child(limited.term()));
    } else {
      Node period = node.arguments().get(Argument.T);
      this.status = status(life);
      this.term = period == null ? null : number(whole.child(period));
    }
    this.options = options(whole, node.arguments());
    this.readsSurvival =
        SurvivalReader.serves(function) && !hasOptions && node.arguments().method() == null;
    // The number of the term may be that of the life too, as in `p(x + t, t)`.
    int period =
        term != null && term.position >= 0 && uses(call, leaves.get(term.position)) == 1
            ? term.position
            : -1;
    this.lifePositions = IntStream.range(0, leaves.size()).filter(k -> k != period).toArray();
    this.lifeNumbers = new double[lifePositions.length];
  }

  /**
   * Null unless the call is of an actuarial function of a life.
   *
   * @param interpreter makes an object from the numbers of its own leaves
   */
  static @Nullable FallbackLifeFunction of(
      ResidualValue call, BiFunction<ResidualValue, double[], Object> interpreter) {
    if (call.value instanceof Deferred deferred
        && deferred.node() instanceof Node.Actuarial node
        && node.arguments().get(Argument.LIFE) != null) {
      FallbackLifeFunction direct = new FallbackLifeFunction(call, node, interpreter);
      return direct.complete ? direct : null;
    }
    return null;
  }

  /** The value; or NaN to leave the call to the interpreter, which has the errors and warnings. */
  double value(double[] numbers) {
    try {
      Basis on = basis(numbers);
      Status lives = status.apply(numbers);
      double years = term == null ? Basis.NO_TERM : term.of(numbers);
      Options chosen =
          varyingOptions || latestOptions == null ? options.apply(numbers) : latestOptions;
      latestOptions = chosen;
      double value = 0.0 + on.value(function, lives, years, chosen);
      if (!seenByPolicyYear && on.interest().isByPolicyYear()) {
        seenByPolicyYear = true;
        return Double.NaN;
      }
      return value;
    } catch (LifeException e) {
      return Double.NaN;
    }
  }

  boolean readsSurvival() {
    return readsSurvival;
  }

  /** Drops the survival function that is held if it is of another life; true if none is left. */
  boolean changeLife(double[] numbers) {
    for (int k = 0; k < lifePositions.length; k++) {
      if (lifeNumbers[k] != numbers[lifePositions[k]]) {
        lifeNumbers[k] = numbers[lifePositions[k]];
        latestStatus = null;
        reader = null;
      }
    }
    return reader == null;
  }

  /**
   * The value of a call that {@link #readsSurvival}, if that takes less time than looking it up;
   * else NaN. Call {@link #changeLife} first.
   */
  double survival(double[] numbers) {
    try {
      if (latestStatus == null) {
        latestStatus = status.apply(numbers);
      }
      double years = term == null ? 1 : term.of(numbers);
      if (!SurvivalReader.serves(function, latestStatus, years)) {
        return Double.NaN;
      }
      if (reader == null) {
        Basis on = basis(numbers);
        if (!seenByPolicyYear && on.interest().isByPolicyYear()) {
          return Double.NaN;
        }
        reader = new SurvivalReader(on, function, latestStatus);
      }
      return 0.0 + reader.value(years);
    } catch (LifeException e) {
      return Double.NaN;
    }
  }

  private Basis basis(double[] numbers) {
    Object given = basis.apply(numbers);
    return given instanceof Mortality alone ? alone.alone() : (Basis) given;
  }

  /** In how many places a value has this leaf. */
  private static int uses(ResidualValue value, IrNode leaf) {
    return value.value.equals(leaf)
        ? 1
        : value.parts.stream()
            .filter(part -> part.leaves.contains(leaf))
            .mapToInt(part -> uses(part, leaf))
            .sum();
  }

  private Operand number(Part part) {
    ResidualValue variable = part.variable();
    if (variable == null || !(variable.value instanceof IrNode node)) {
      complete = false;
      return new Operand(-1, Double.NaN);
    }
    return new Operand(leaves.indexOf(node), node.isConstant() ? node.constant() : 0);
  }

  /** A basis at one rate of interest is made here, since each policy may have its own rate. */
  private Function<double[], Object> basis(Part written) {
    Function<double[], Object> interpreted = held(written);
    ResidualValue whole = written.variable();
    Part part = written.definition();
    int validAt = -1;
    // A basis with arguments, as `at(r)`, is guarded against an error in them.
    if (whole != null
        && whole.value instanceof Conditional guard
        && guard.no() instanceof IrNode
        && guard.yes() instanceof Deferred guarded) {
      part = new Part(guarded.node(), whole.parts.get(1));
      validAt = leaves.indexOf(guard.condition());
    }
    if (whole == null
        || !(part.construction() instanceof Construction.Basis<Node> made)
        || made.interest() == null
        || made.interestKind() != Construction.InterestKind.CONSTANT
        || part.owner().leaves.isEmpty()) {
      return interpreted;
    }
    Operand valid = new Operand(validAt, 1);
    Operand rate = number(part.child(made.interest()));
    Function<double[], ? extends @Nullable Object> base = optional(part, made.base());
    Function<double[], ? extends @Nullable Object> mortality = optional(part, made.mortality());
    Function<double[], ? extends @Nullable Object> rule = optional(part, made.fractional());
    return new Held(
        whole,
        numbers ->
            valid.of(numbers) == 0
                ? interpreted.apply(numbers)
                : Basis.of(
                    (Basis) base.apply(numbers),
                    (Mortality) mortality.apply(numbers),
                    Interest.constant(rate.of(numbers)),
                    (FractionalRule) rule.apply(numbers)));
  }

  private Function<double[], ? extends @Nullable Object> optional(
      Part owner, @Nullable Node given) {
    return given == null ? numbers -> null : held(owner.child(given));
  }

  private Function<double[], Status> status(Part written) {
    Part part = written.definition();
    Construction<Node> made = part.construction();
    if (made instanceof Construction.Life<Node> life) {
      Operand age = number(part.child(life.age()));
      return numbers -> new Status.Life(age.of(numbers), 0, life.selected(), null);
    }
    if (made instanceof Construction.Older<Node> older) {
      Function<double[], Status> lives = status(part.child(older.life()));
      Operand years = number(part.child(older.years()));
      return numbers -> lives.apply(numbers).older(years.of(numbers));
    }
    if (made instanceof Construction.Pair<Node> pair) {
      Function<double[], Status> left = status(part.child(pair.left()));
      Function<double[], Status> right = status(part.child(pair.right()));
      return numbers -> new Status.Pair(left.apply(numbers), right.apply(numbers), pair.joint());
    }
    if (made instanceof Construction.OnMortality<Node> own) {
      Function<double[], Status> lives = status(part.child(own.life()));
      Function<double[], Object> table = held(part.child(own.mortality()));
      return numbers -> lives.apply(numbers).mapLives(x -> x.on((Mortality) table.apply(numbers)));
    }
    complete &= written.node().type() == Type.Simple.LIFE;
    Function<double[], Object> other = held(written);
    return numbers -> (Status) other.apply(numbers);
  }

  private Function<double[], Object> held(Part part) {
    ResidualValue variable = part.variable();
    complete &= variable != null;
    ResidualValue residual = variable == null ? part.owner() : variable;
    int[] positions = positions(residual);
    return new Held(
        residual,
        numbers -> {
          double[] own = new double[positions.length];
          Arrays.setAll(own, k -> numbers[positions[k]]);
          return interpreter.apply(residual, own);
        });
  }

  /** Where each leaf of a part stands among the numbers of the call. */
  private int[] positions(ResidualValue part) {
    return part.leaves.stream().mapToInt(leaves::indexOf).toArray();
  }

  private Function<double[], Options> options(Part call, Arguments<Node> given) {
    Operand m = option(call, given.get(Argument.M), 1);
    Operand defer = option(call, given.get(Argument.DEFER), 0);
    Operand moment = option(call, given.get(Argument.MOMENT), 1);
    Operand certain = option(call, given.get(Argument.CERTAIN), 0);
    Operand growth = option(call, given.get(Argument.GROWTH), 0);
    Method method = given.method() == null ? Method.EXACT : given.method();
    Node before = given.get(Argument.BEFORE);
    Node second = before == null ? given.get(Argument.AFTER) : before;
    Function<double[], Status> other = second == null ? null : status(call.child(second));
    varyingOptions |= other != null;
    hasOptions |= other != null;
    return numbers ->
        Options.of(m.of(numbers), defer.of(numbers), moment.of(numbers), method)
            .with(
                certain.of(numbers),
                growth.of(numbers),
                other == null ? null : new Options.Order(other.apply(numbers), before != null));
  }

  private Operand option(Part call, @Nullable Node given, double otherwise) {
    if (given == null) {
      return new Operand(-1, otherwise);
    }
    hasOptions = true;
    ResidualValue variable = call.child(given).variable();
    varyingOptions |= variable != null && !variable.leaves.isEmpty();
    return number(call.child(given));
  }
}
