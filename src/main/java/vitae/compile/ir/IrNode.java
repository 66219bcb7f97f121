package vitae.compile.ir;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A node of the IR, which computes one number. Equal nodes are the same object, and an operand has
 * a lower id than its user. A node's level is the depth of the innermost loop that it varies in.
 */
public final class IrNode implements SymbolicValue {
  /** The operation, which also decides what {@link #detail} holds. */
  public enum Kind {
    /** A Double. */
    CONSTANT,
    /** The position of an input. */
    INPUT,
    /** A {@link LoopVariable}. */
    VARIABLE,
    /** An {@link Operator}. A comparison does not look for errors in its operands. */
    OPERATION,
    /** Whether the operand is finite. */
    FINITE,
    /** Whether both operands hold. */
    BOTH,
    /** The operand truncated to an int, and clamped to {@link IrBuilder#MAX_STEP}. */
    CLAMP,
    /** The operand, made exactly whole if its decimal value is whole. */
    SNAP,
    /** The operand if it is a probability, and else an error. */
    PROBABILITY,
    /** A condition, then the value if it holds and the value if not. */
    CHOICE,
    /** The value of a {@link Recurrence} at the step before. */
    PREVIOUS,
    /** The values of a recurrence at the steps so far. */
    PAST,
    /** The final value of a recurrence. The operands are the loop's invariant inputs. */
    LAST,
    /** The values of a recurrence at every step, with operands as for {@link #LAST}. */
    COLUMN,
    /** The value in a {@link #PAST} or {@link #COLUMN} at a step. */
    STORED,
    /** A {@link FallbackCall} of the interpreter. */
    CALL,
    /** A {@link TrialBody}. The operands are its two bounds, then its body's invariant inputs. */
    SEARCH,
    /** The first operand, remembered by the others, which are whole and decide its value. */
    MEMOISED,
    /** A {@link RecursiveGroup.Parameter}. */
    PARAMETER,
    /**
     * A call of a {@link RecursiveGroup.Member} from within its group. The operands are the
     * caller's marker, which ties it to the caller, and then the arguments.
     */
    RECALL,
    /** A call of one from outside. The operands are its arguments, context and imports. */
    RECURSION
  }

  /** The bounds of a node that is always a whole number, and is held as an int. */
  public record Whole(long low, long high) {
    static final Whole TRUTH = new Whole(0, 1);

    /** The number of bits needed to distinguish its values. */
    public int bits() {
      return Long.SIZE - Long.numberOfLeadingZeros(high - low);
    }
  }

  private final int id;
  private final Kind kind;
  private final Object detail;
  private final List<IrNode> operands;
  private final @Nullable Whole whole;
  private final Set<LoopVariable> free;
  private final int level;
  private final MemoKeys memoKeys;

  IrNode(int id, Kind kind, Object detail, List<IrNode> operands, @Nullable Whole whole) {
    this.id = id;
    this.kind = kind;
    this.detail = detail;
    this.operands = operands;
    this.whole = whole;
    Set<LoopVariable> variables = new HashSet<>();
    operands.forEach(operand -> variables.addAll(operand.free));
    if (kind == Kind.VARIABLE || kind == Kind.PREVIOUS || kind == Kind.PAST) {
      LoopVariable own =
          detail instanceof Recurrence recurrence ? recurrence.range() : (LoopVariable) detail;
      variables.add(own);
      own.bounds().forEach(bound -> variables.addAll(bound.free));
    }
    if (detail instanceof RecursiveGroup.Parameter parameter) {
      variables.add(parameter.member().group().variable());
    }
    this.free = Set.copyOf(variables);
    this.level = free.stream().mapToInt(LoopVariable::level).max().orElse(0);
    this.memoKeys = MemoKeys.of(this);
  }

  public int id() {
    return id;
  }

  public Kind kind() {
    return kind;
  }

  public Object detail() {
    return detail;
  }

  public List<IrNode> operands() {
    return operands;
  }

  public IrNode operand(int position) {
    return operands.get(position);
  }

  public boolean isWhole() {
    return whole != null;
  }

  public Whole bounds() {
    return requireNonNull(whole);
  }

  public boolean isConstant() {
    return kind == Kind.CONSTANT;
  }

  public double constant() {
    return (Double) detail;
  }

  public boolean isLoop() {
    return kind == Kind.LAST || kind == Kind.COLUMN;
  }

  boolean is(double value) {
    return isConstant() && Double.compare(constant(), value) == 0;
  }

  /** Whether it is a guard: a value if a condition holds, and else an error. */
  boolean isGuard() {
    return kind == Kind.CHOICE && operand(2).is(Double.NaN);
  }

  public MemoKeys memoKeys() {
    return memoKeys;
  }

  @Override
  public List<IrNode> parts() {
    return operands;
  }

  @Override
  public int level() {
    return level;
  }

  @Override
  public boolean mentions(LoopVariable variable) {
    return free.contains(variable);
  }
}
