package vitae.compile.ir;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.compile.ir.IrNode.Kind;
import vitae.compile.ir.IrNode.Whole;
import vitae.compile.ir.RecursiveGroup.Member;
import vitae.compile.ir.RecursiveGroup.Parameter;
import vitae.compile.ir.SymbolicValue.SymbolicPolicy;
import vitae.model.Formula;
import vitae.model.Operator;
import vitae.model.Timeline;
import vitae.model.Type;

/**
 * Lowers a recursion of any shape to a {@link RecursiveGroup}.
 *
 * <p>The frame of a member's body holds a marker, which any function value or loop that may recur
 * keeps. So a call is known to be within the recursion by its frame alone, and whatever leads to it
 * depends on the group's variable.
 */
final class GroupLowering {
  private static final int MAX_MEMBERS = 400;
  private static final int MAX_NESTED = 12;
  private static final int LARGEST_STRIDE = 1 << 12;
  private static final Whole ANY_STEP = new Whole(-IrBuilder.MAX_STEP, IrBuilder.MAX_STEP);

  /** What a member knows of one argument: its value if it is no scalar, or its bounds if whole. */
  private record Known(@Nullable SymbolicValue object, @Nullable Whole bounds) {}

  /** What a member is compiled for. */
  private record Signature(
      Formula formula, SymbolicPolicy policy, List<Known> arguments, boolean isTrial) {
    List<SymbolicValue> context() {
      List<SymbolicValue> context = new ArrayList<>(List.of(policy));
      for (Known argument : arguments) {
        if (argument.object() != null) {
          context.add(argument.object());
        }
      }
      return context;
    }

    int level() {
      return context().stream().mapToInt(SymbolicValue::level).max().orElse(0);
    }
  }

  /** A group that is being lowered, and those of its members that have no body yet. */
  private record OpenGroup(
      Set<Formula> formulas,
      boolean isTrial,
      Map<Signature, Member> members,
      Deque<Signature> undefined) {}

  private final PartialEvaluator evaluator;
  private final IrBuilder ir;
  private final Map<RecursiveGroup, OpenGroup> open = new HashMap<>();
  private final Map<Signature, Member> entries = new HashMap<>();

  GroupLowering(PartialEvaluator evaluator) {
    this.evaluator = evaluator;
    this.ir = evaluator.ir;
  }

  /** Whether a value is the marker of a member, which is the first part of its key. */
  static boolean isMarker(SymbolicValue value) {
    return value instanceof IrNode node
        && node.detail() instanceof Parameter parameter
        && parameter.position() == 0;
  }

  /**
   * A call from a member's body to a formula of the same group, in a context that does not vary
   * from call to call; null for any other call.
   */
  @Nullable IrNode within(
      Formula formula, SymbolicPolicy policy, List<SymbolicValue> arguments, SymbolicFrame caller) {
    IrNode marker = formula.isRecursive() ? caller.marker() : null;
    if (marker == null) {
      return null;
    }
    RecursiveGroup group = ((Parameter) marker.detail()).member().group();
    OpenGroup state = open.get(group);
    if (state == null || !state.formulas().contains(formula) || !formula.type().isScalar()) {
      return null;
    }
    Signature signature = signature(formula, policy, arguments, state.isTrial());
    List<IrNode> key = scalars(formula, arguments);
    int level = group.variable().level();
    if (signature.level() >= level) {
      return null;
    }
    if (key.stream().anyMatch(argument -> evaluator.calls.isTrial(argument, level + 1))) {
      throw new NotCompilableException("it calls itself with the unknown of its own `solve`");
    }
    key.add(0, marker);
    return ir.make(Kind.RECALL, member(group, state, signature), key, null);
  }

  /** A call from outside the recursion, of a formula whose values are scalars. */
  IrNode enter(Formula formula, SymbolicPolicy policy, List<SymbolicValue> arguments) {
    List<IrNode> operands = new ArrayList<>(scalars(formula, arguments));
    boolean isTrial =
        Stream.concat(Stream.of(policy), arguments.stream())
            .anyMatch(value -> evaluator.calls.isTrial(value, 0));
    Signature signature = signature(formula, policy, arguments, isTrial);
    Member member = entries.get(signature);
    member = member == null ? lower(signature) : member;
    operands.addAll(member.group().context());
    operands.addAll(member.group().imports());
    return ir.make(Kind.RECURSION, member, operands, null);
  }

  private Member lower(Signature entry) {
    if (open.size() > MAX_NESTED) {
      throw new NotCompilableException(
          "it calls itself with a policy, basis or function that varies");
    }
    List<IrNode> context =
        entry.context().stream()
            .flatMap(value -> evaluator.calls.leaves(value).stream())
            .distinct()
            .toList();
    RecursiveGroup group = new RecursiveGroup(entry.level() + 1, context);
    if (entry.isTrial()) {
      evaluator.calls.addUnknown(group.variable());
    }
    OpenGroup state =
        new OpenGroup(
            evaluator.reach.recursion(entry.formula()),
            entry.isTrial(),
            new HashMap<>(),
            new ArrayDeque<>());
    open.put(group, state);
    Member first = member(group, state, entry);
    while (!state.undefined().isEmpty()) {
      Signature next = state.undefined().poll();
      Member member = member(group, state, next);
      member.define(evaluator.inliner.withFreshCallStack(() -> body(member, next)));
    }
    open.remove(group);
    group.close();
    state
        .members()
        .forEach(
            (signature, member) -> {
              if (signature.context().equals(entry.context())) {
                entries.putIfAbsent(signature, member);
              }
            });
    return first;
  }

  private static Member member(RecursiveGroup group, OpenGroup state, Signature signature) {
    Member member = state.members().get(signature);
    if (member == null) {
      if (group.members().size() == MAX_MEMBERS) {
        throw new NotCompilableException("its recursion has too many formulas");
      }
      member =
          group.add((int) signature.arguments().stream().filter(a -> a.object() == null).count());
      state.members().put(signature, member);
      state.undefined().add(signature);
    }
    return member;
  }

  private IrNode body(Member member, Signature signature) {
    List<SymbolicValue> arguments = new ArrayList<>();
    int position = 1;
    for (Known known : signature.arguments()) {
      arguments.add(
          known.object() != null ? known.object() : parameter(member, position++, known.bounds()));
    }
    Formula formula = signature.formula();
    SymbolicPolicy policy = signature.policy();
    IrNode marker = parameter(member, 0, null);
    try {
      Timeline timeline = formula.definition().timeline();
      IrNode general =
          timeline == null
              ? ir.yes
              : evaluator.timelines.holds(
                  evaluator.timelines.of(timeline, policy), (IrNode) arguments.get(0));
      return (IrNode)
          evaluator.inliner.clauses(
              formula,
              policy,
              arguments,
              general,
              (node, frame) -> evaluator.value(node, frame.marked(marker)));
    } catch (NotCompilableException e) {
      throw e.in(formula);
    }
  }

  private IrNode parameter(Member member, int position, @Nullable Whole bounds) {
    return ir.make(Kind.PARAMETER, new Parameter(member, position), List.of(), bounds);
  }

  private static Signature signature(
      Formula formula, SymbolicPolicy policy, List<SymbolicValue> arguments, boolean isTrial) {
    List<Known> known = new ArrayList<>();
    for (Formula.Parameter parameter : formula.definition().parameters()) {
      SymbolicValue argument = arguments.get(known.size());
      known.add(
          parameter.type().isScalar()
              ? new Known(null, bounds(parameter.type(), (IrNode) argument))
              : new Known(argument, null));
    }
    return new Signature(formula, policy, known, isTrial);
  }

  /** The bounds of the parameter that takes an argument, or null if it is held as a double. */
  private static @Nullable Whole bounds(Type type, IrNode argument) {
    if (!IrBuilder.isGuardedInt(argument) || (type instanceof Type.Quantity q && q.power() != 0)) {
      return null;
    }
    Whole own = IrBuilder.unguarded(argument).bounds();
    // An argument that grows by much at each call is an amount, and might outgrow an int.
    Object operator = IrBuilder.unguarded(argument).detail();
    if ((operator == Operator.ADD || operator == Operator.MULTIPLY)
        && own.high() > IrBuilder.MAX_STEP + LARGEST_STRIDE) {
      return null;
    }
    return type instanceof Type.Choice choice
            && own.low() >= 0
            && own.high() < choice.values().size()
        ? new Whole(0, choice.values().size() - 1L)
        : ANY_STEP;
  }

  /** The arguments that are part of the key. One that is outside its bounds is an error. */
  private List<IrNode> scalars(Formula formula, List<SymbolicValue> arguments) {
    List<IrNode> scalars = new ArrayList<>();
    for (int k = 0; k < arguments.size(); k++) {
      Type type = formula.definition().parameters().get(k).type();
      if (type.isScalar()) {
        IrNode argument = (IrNode) arguments.get(k);
        scalars.add(
            bounds(type, argument) == null ? argument : evaluator.simplifier.step(argument));
      }
    }
    return scalars;
  }
}
