package vitae.eval;

import java.util.Arrays;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import vitae.data.DataException;
import vitae.life.Basis;
import vitae.life.Conditions;
import vitae.life.LifeException;
import vitae.life.LifeFunction;
import vitae.life.Options;
import vitae.life.Status;
import vitae.life.Variation;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.source.Decimals;

/**
 * A function of numbers as {@link Specializer} leaves it: a tree of operations on registers, the
 * first of which hold the arguments. It gives the interpreter's values to the last bit, and reports
 * the same conditions on its arguments, but makes no frames for its arithmetic and calls.
 */
record SpecializedFunction(Code body, int registers) {
  /**
   * NaN where the function has no value; the interpreter can then say why.
   *
   * @param conditions where to report the conditions met, during a probe
   */
  double at(double[] arguments, @Nullable Conditions conditions) {
    return body.run(
        registers <= arguments.length ? arguments : Arrays.copyOf(arguments, registers),
        conditions);
  }

  Variation variation() {
    return body.variation();
  }

  /** A part of the function. Its value is finite, or else NaN, on which all that holds it stops. */
  sealed interface Code {
    double run(double[] registers, @Nullable Conditions conditions);

    Variation variation();
  }

  /** A number known in advance. */
  record Literal(double value) implements Code {
    @Override
    public double run(double[] registers, @Nullable Conditions conditions) {
      return value;
    }

    @Override
    public Variation variation() {
      return Variation.LEVEL;
    }
  }

  /** An argument of the function, or of a call within it. */
  record Register(int index, Variation variation) implements Code {
    @Override
    public double run(double[] registers, @Nullable Conditions conditions) {
      return registers[index];
    }
  }

  /** Works out an argument into its register, and then the body of the call. */
  record Binding(int index, Code argument, Code body, Variation variation) implements Code {
    @Override
    public double run(double[] registers, @Nullable Conditions conditions) {
      registers[index] = argument.run(registers, conditions);
      return Double.isNaN(registers[index]) ? Double.NaN : body.run(registers, conditions);
    }
  }

  /** An operator; one with a single operand has 0 for the second. */
  record Arithmetic(Operator operator, Code left, Code right, Variation variation) implements Code {
    @Override
    public double run(double[] registers, @Nullable Conditions conditions) {
      double x = left.run(registers, conditions);
      double y = Double.isNaN(x) ? x : right.run(registers, conditions);
      if (Double.isNaN(y)) {
        return y;
      }
      if (conditions != null && variation != Variation.LEVEL) {
        ConditionRecorder.report(conditions, operator, x, y);
      }
      return apply(x, y);
    }

    private double apply(double x, double y) {
      double result = Operations.unchecked(operator, x, y);
      return Double.isFinite(result) ? result + 0.0 : Double.NaN;
    }
  }

  /** A costly operator on operands that change in steps, which keeps its latest result. */
  static final class Repeated implements Code {
    private final Arithmetic operation;
    private double left = Double.NaN;
    private double right = Double.NaN;
    private double result;

    Repeated(Arithmetic operation) {
      this.operation = operation;
    }

    @Override
    public double run(double[] registers, @Nullable Conditions conditions) {
      if (conditions != null) {
        return operation.run(registers, conditions);
      }
      double x = operation.left().run(registers, null);
      double y = Double.isNaN(x) ? x : operation.right().run(registers, null);
      if (x != left || y != right) {
        result = Double.isNaN(y) ? y : operation.apply(x, y);
        left = x;
        right = y;
      }
      return result;
    }

    @Override
    public Variation variation() {
      return operation.variation();
    }
  }

  /** A table or schedule on keys that change in steps, which keeps its latest result. */
  static final class RepeatedLookup implements Code {
    private final Closure function;
    private final Node body;
    private final Frame frame;
    private final int[] slots;
    private final Code[] keys;
    private final double[] latest;
    private double result = Double.NaN;

    /** The keys fill these slots of the frame in which the body is interpreted. */
    RepeatedLookup(Closure function, Node body, Frame frame, int[] slots, Code[] keys) {
      this.function = function;
      this.body = body;
      this.frame = frame;
      this.slots = slots;
      this.keys = keys;
      latest = new double[keys.length];
    }

    @Override
    public double run(double[] registers, @Nullable Conditions conditions) {
      boolean same = conditions == null && !Double.isNaN(result);
      for (int k = 0; same && k < keys.length; k++) {
        same = keys[k].run(registers, null) == latest[k];
      }
      if (same) {
        return result;
      }
      Frame inner = frame.copy();
      for (int k = 0; k < keys.length; k++) {
        inner.numbers[slots[k]] = keys[k].run(registers, null);
      }
      Interpreter interpreter = function.interpreter();
      DoubleSupplier value =
          () -> interpreter.stack.within(frame.policy, () -> interpreter.number(body, inner));
      double found =
          conditions == null
              ? orNaN(value)
              : ConditionRecorder.probe(interpreter, conditions, value);
      for (int k = 0; k < keys.length; k++) {
        latest[k] = keys[k].run(registers, null);
      }
      result = found;
      return found;
    }

    @Override
    public Variation variation() {
      return Variation.ANY;
    }
  }

  /** An {@code if}. */
  record Branch(Code condition, Code yes, Code no, Variation variation) implements Code {
    @Override
    public double run(double[] registers, @Nullable Conditions conditions) {
      double holds = condition.run(registers, conditions);
      return Double.isNaN(holds) ? holds : (holds != 0 ? yes : no).run(registers, conditions);
    }
  }

  /** A value that is declared to be a probability, or else a whole number. */
  record Checked(Code value, boolean probability, Variation variation) implements Code {
    @Override
    public double run(double[] registers, @Nullable Conditions conditions) {
      double x = value.run(registers, conditions);
      if (probability || Double.isNaN(x)) {
        return Operations.probability(x);
      }
      double whole = Decimals.snap(x);
      return whole == Math.rint(whole) ? whole : Double.NaN;
    }
  }

  /**
   * {@code mu(x)}, {@code q(x)} or {@code p(x)} on a basis or mortality that does not depend on the
   * arguments.
   */
  static final class MortalityRate implements Code {
    private final Interpreter interpreter;
    private final Node.Actuarial call;
    private final Frame frame;
    private final Code age;
    private @Nullable Basis evaluated;

    MortalityRate(Interpreter interpreter, Node.Actuarial call, Frame frame, Code age) {
      this.interpreter = interpreter;
      this.call = call;
      this.frame = frame;
      this.age = age;
    }

    @Override
    public double run(double[] registers, @Nullable Conditions conditions) {
      try {
        if (evaluated == null) {
          evaluated = Conditions.unrecorded(this::evaluate);
        }
        double x = age.run(registers, conditions);
        double rate = Double.isNaN(x) ? x : rate(evaluated, x, conditions);
        return Double.isFinite(rate) ? rate + 0.0 : Double.NaN;
      } catch (LifeException | DataException e) {
        return Double.NaN;
      } catch (EvaluationException e) {
        return noValue(e);
      }
    }

    private double rate(Basis basis, double x, @Nullable Conditions conditions) {
      if (call.function() == LifeFunction.MU) {
        return basis.force(x, conditions);
      }
      return conditions == null
          ? basis.value(call.function(), Status.aged(x), Basis.NO_TERM, Options.NONE)
          : Conditions.unrecorded(() -> rate(basis, x, null));
    }

    private Basis evaluate() {
      return LifeFunctionEvaluator.asBasis(
          interpreter.stack.within(
              frame.policy, () -> interpreter.value(call.basis(), frame.copy())));
    }

    @Override
    public Variation variation() {
      return age.variation();
    }
  }

  /** A part that does not depend on the arguments, worked out when it is first needed. */
  static final class Invariant implements Code {
    private final Code code;
    private double value = Double.NaN;

    Invariant(Code code) {
      this.code = code;
    }

    @Override
    public double run(double[] registers, @Nullable Conditions conditions) {
      if (Double.isNaN(value)) {
        value =
            conditions == null
                ? code.run(registers, null)
                : Conditions.unrecorded(() -> orNaN(() -> code.run(registers, null)));
      }
      return value;
    }

    @Override
    public Variation variation() {
      return Variation.LEVEL;
    }
  }

  /**
   * A part that is left to the interpreter, in a copy of the frame with the arguments in place.
   *
   * @param inlined whether it stands in a call that has no frame, so that its error would not name
   *     that call
   */
  record Interpreted(Closure function, Node node, Frame frame, boolean inlined, Variation variation)
      implements Code {
    @Override
    public double run(double[] registers, @Nullable Conditions conditions) {
      if (conditions != null) {
        return ConditionRecorder.probe(function.interpreter(), conditions, () -> value(registers));
      }
      return inlined ? orNaN(() -> value(registers)) : value(registers);
    }

    private double value(double[] registers) {
      Frame inner = frame.copy();
      for (int k = 0; !inlined && k < function.lambda().slots().size(); k++) {
        inner.numbers[function.lambda().slots().get(k)] = registers[k];
      }
      Interpreter interpreter = function.interpreter();
      return interpreter.stack.within(frame.policy, () -> interpreter.number(node, inner));
    }
  }

  private static double orNaN(DoubleSupplier value) {
    try {
      return value.getAsDouble();
    } catch (EvaluationException e) {
      return noValue(e);
    }
  }

  private static double noValue(EvaluationException e) {
    if (e.isPastLimit()) {
      throw e;
    }
    return Double.NaN;
  }
}
