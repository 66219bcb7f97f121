package vitae.compile.bytecode;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import vitae.compile.ir.IrNode;
import vitae.compile.ir.LoopBody;
import vitae.compile.ir.LoopVariable;
import vitae.compile.ir.Recurrence;

/** Emits one fused loop. */
final class LoopEmitter {
  private static final int LONGEST_STRIDE = 12;
  private static final int MOST_LANES = 4;

  /** About how many carried values fit in the registers, beside those that a step works on. */
  private static final int MOST_CARRIED = 24;

  private final ClassAssembler out;
  private final ExpressionEmitter expressions;
  private final StatementEmitter statements;
  private final List<IrNode> results;
  private final LoopVariable range;
  private final LoopBody body;
  private final Set<Recurrence> stored;

  /** The recurrences whose latest value is used, and not only their buffer. */
  private final Set<Recurrence> read;

  private final List<CarriedExpression> expressionsCarried;
  private final List<Period> periods = new ArrayList<>();
  private final CodePlacement placement;
  private final List<EarlyConditions.Condition> early;
  private final SettledSteps settled;

  /** The keys of the variables that change from step to step. */
  private final List<Object> state = new ArrayList<>();

  /**
   * Nodes that are invariant while a quotient, such as {@code t div 12}, stays the same. The
   * variable under this key holds the step at which the quotient next changes.
   */
  private record Period(IrNode quotient, Set<IrNode> nodes, CodePlacement placement) {}

  /** The key of the variable that holds a node's value through its period, or for the next step. */
  private record Hoisted(IrNode node) {}

  LoopEmitter(
      ClassAssembler out,
      ExpressionEmitter expressions,
      StatementEmitter statements,
      List<IrNode> results) {
    this.out = out;
    this.expressions = expressions;
    this.statements = statements;
    this.results = results;
    List<Recurrence> wanted = results.stream().map(node -> (Recurrence) node.detail()).toList();
    this.range = wanted.get(0).range();
    this.body = LoopBody.of(range, wanted, List.of());
    this.stored = new LinkedHashSet<>(body.recalled());
    this.read = new HashSet<>(body.lagged());
    List<IrNode> roots =
        Stream.concat(
                body.carried().stream().map(Recurrence::next), Stream.ofNullable(range.until()))
            .toList();
    Set<IrNode> hoisted = new HashSet<>();
    this.expressionsCarried = CarriedExpression.of(range, roots);
    for (CarriedExpression carried : expressionsCarried) {
      hoisted.add(carried.node());
      carried.previous().forEach(node -> read.remove((Recurrence) node.detail()));
    }
    for (IrNode node : results) {
      (node.kind() == IrNode.Kind.LAST ? read : stored).add((Recurrence) node.detail());
    }
    PeriodicInvariants.of(range.level(), roots)
        .forEach(
            (quotient, nodes) -> {
              hoisted.addAll(nodes);
              List<IrNode> needed = new ArrayList<>(nodes);
              needed.addAll(List.of(quotient, quotient.operand(0)));
              periods.add(
                  new Period(quotient, nodes, new CodePlacement(range.level(), Set.of(), needed)));
            });
    this.placement = new CodePlacement(range.level(), hoisted, roots);
    this.early = EarlyConditions.of(range, roots, stride());
    this.settled = SettledSteps.of(early, body.carried().stream().filter(read::contains).toList());
  }

  private void pushBounds() {
    range.bounds().forEach(bound -> expressions.push(bound, true));
  }

  void write() {
    declareResults();
    expressions.nested(
        () -> {
          open();
          complete();
        });
  }

  /** The node that stands for the loop in its {@link CodePlacement}. */
  IrNode result() {
    return results.get(0);
  }

  void declareResults() {
    results.forEach(node -> expressions.declare(node, false));
  }

  /** Readies the buffers and the state for the first step. */
  void open() {
    if (range.isCharged()) {
      out.self();
      pushBounds();
      out.invoke(ClassAssembler.KERNEL, "chargeSteps", "(II)Z");
      out.require();
    }
    out.each(
        stored,
        recurrence -> {
          out.buffer(recurrence);
          pushBounds();
          out.invoke(ClassAssembler.BUFFER, "open", "(II)V");
        });
    out.each(
        body.carried().stream().filter(read::contains).toList(),
        recurrence -> {
          expressions.push(recurrence.start(), false);
          start(recurrence, false);
        });
    out.each(
        expressionsCarried,
        carried -> {
          if (carried.first() == null) {
            pushLater(carried, Recurrence::start);
          } else {
            expressions.push(carried.first(), false);
          }
          start(new Hoisted(carried.node()), false);
        });
    expressions.push(range.bounds().get(range.isBackward() ? 1 : 0), true);
    start(range, true);
    for (Period period : periods) {
      out.load(expressions.local(range));
      start(period, true);
      for (IrNode node : period.nodes()) {
        out.op(node.isWhole() ? Opcodes.ICONST_0 : Opcodes.DCONST_0);
        start(new Hoisted(node), node.isWhole());
      }
    }
  }

  /** Takes the steps that are left, and stores the results. */
  void complete() {
    steps();
    // A column's values are in its buffer, and its own value only has to be finite.
    out.each(
        results,
        result -> {
          if (result.kind() == IrNode.Kind.LAST) {
            out.load(expressions.local(result.detail()));
          } else {
            out.op(Opcodes.DCONST_0);
          }
          out.store(expressions.local(result));
        });
  }

  private void start(Object key, boolean isInt) {
    out.store(expressions.declare(key, isInt));
    state.add(key);
  }

  /** Pushes the value that an expression has once its recurrences have these values. */
  private void pushLater(CarriedExpression carried, Function<Recurrence, IrNode> values) {
    expressions.nested(
        () -> {
          for (IrNode previous : carried.previous()) {
            expressions.push(values.apply((Recurrence) previous.detail()), false);
            out.store(expressions.declare(previous, false));
          }
          if (carried.first() == null) {
            // It is bound to its value at this step, so it must be worked out afresh.
            expressions.compute(carried.later());
          } else {
            expressions.push(carried.later(), false);
          }
        });
  }

  private IrNode end() {
    return range.bounds().get(range.isBackward() ? 0 : 1);
  }

  private Stream<CodePlacement> placements() {
    return Stream.concat(Stream.of(placement), periods.stream().map(Period::placement));
  }

  /** Whether it is short enough to keep its state in registers. */
  private boolean isSmall() {
    int hoisted = periods.stream().mapToInt(period -> 1 + period.nodes().size()).sum();
    return placements().allMatch(part -> part.size() <= StatementEmitter.MAX_INLINE_NODES)
        && body.carried().size() + hoisted < ClassAssembler.MAX_STATEMENTS;
  }

  /** Whether it is small and contains no other loop. */
  private boolean isSmallLeaf() {
    return isSmall() && placements().allMatch(part -> part.fused.isEmpty());
  }

  /**
   * For how many policies its steps can be interleaved: fewer as their state fills the registers.
   */
  int lanes() {
    if (!isSmallLeaf() || range.until() != null || placement.alwaysCallsOut()) {
      return 1;
    }
    int carried = Math.max(1, read.size() + expressionsCarried.size());
    return Math.max(2, Math.min(MOST_LANES, MOST_CARRIED / carried));
  }

  private void steps() {
    boolean hasFastPath = isSmallLeaf() && placements().anyMatch(part -> !part.misses.isEmpty());
    Label again = new Label();
    Label done = new Label();
    out.label(again);
    if (hasFastPath) {
      leaveIfPast(done);
      out.outline(new FastPathEmitter(out, expressions, this)::runSingle);
    }
    leaveIfPast(done);
    step(isSmall() && !hasFastPath, periods, () -> {});
    IrNode until = range.until();
    if (until != null) {
      stopIf(until, done);
    }
    advance();
    out.jump(Opcodes.GOTO, again);
    out.label(done);
  }

  List<IrNode> bounds() {
    return range.bounds();
  }

  List<Object> state() {
    return state;
  }

  void pushStepsLeft() {
    expressions.push(end(), true);
    out.load(expressions.local(range));
    out.op(Opcodes.ISUB, range.isBackward() ? Opcodes.INEG : Opcodes.NOP);
    out.op(Opcodes.ICONST_1, Opcodes.IADD);
  }

  /** Runs a step, or exits without running it on a memo table miss or when {@code until} holds. */
  void stepOrExit(Label exit) {
    statements.exitingOnMiss(exit, () -> step(true, periods, () -> leaveIfLast(exit)));
    advance();
  }

  /**
   * The most steps that interleaved policies take between two looks at their ends: those of the
   * first period, if it is short, and else 1.
   */
  int stride() {
    int length = periods.isEmpty() ? 1 : (int) periods.get(0).quotient().operand(1).constant();
    return length <= LONGEST_STRIDE ? length : 1;
  }

  /** Works out what is held through a stride of several steps, or exits on a memo table miss. */
  void startStrideOrExit(Label exit) {
    statements.exitingOnMiss(exit, () -> expressions.nested(() -> recompute(periods.get(0))));
  }

  /** Pushes the steps that are left of the stride that has been started. */
  void pushStepsInStride() {
    out.load(expressions.local(periods.get(0)));
    out.load(expressions.local(range));
    out.op(Opcodes.ISUB, range.isBackward() ? Opcodes.INEG : Opcodes.NOP);
  }

  /** Jumps unless each of the {@link EarlyConditions} has the value that it will keep. */
  void jumpIfEarly(Label target) {
    for (EarlyConditions.Condition condition : early) {
      expressions.push(range.isBackward() ? condition.limit() : condition.counter(), true);
      expressions.push(range.isBackward() ? condition.counter() : condition.limit(), true);
      out.jump(condition.inclusive() ? Opcodes.IF_ICMPLT : Opcodes.IF_ICMPLE, target);
    }
  }

  /** Emits steps that come after those at which {@link #jumpIfEarly} jumps. */
  void settledSteps(Runnable steps) {
    expressions.assuming(settled, steps);
  }

  /** Exits if {@link #settledSteps} may have passed over an error. */
  void exitOnError(Label exit) {
    for (Recurrence witness : settled.witnesses()) {
      out.load(expressions.local(witness));
      out.call(RuntimeOperations.class, "finite", "(D)Z");
      out.jump(Opcodes.IFEQ, exit);
    }
  }

  /** Like {@link #stepOrExit}, within a stride that has been started. */
  void stepInStrideOrExit(Label exit) {
    List<Period> checked = periods.subList(stride() > 1 ? 1 : 0, periods.size());
    statements.exitingOnMiss(exit, () -> step(true, checked, () -> {}));
    advance();
  }

  private void leaveIfLast(Label exit) {
    IrNode until = range.until();
    if (until != null) {
      expressions.push(until, false);
      out.op(Opcodes.DCONST_0, Opcodes.DCMPL);
      out.jump(Opcodes.IFNE, exit);
    }
  }

  void leaveIfPast(Label done) {
    out.load(expressions.local(range));
    expressions.push(end(), true);
    out.jump(range.isBackward() ? Opcodes.IF_ICMPLT : Opcodes.IF_ICMPGT, done);
  }

  private void advance() {
    out.load(expressions.local(range));
    out.integer(range.isBackward() ? -1 : 1);
    out.op(Opcodes.IADD);
    out.store(expressions.local(range));
  }

  /** One step. {@code checked} are the periods that may start at it. */
  private void step(boolean inline, List<Period> checked, Runnable beforeUpdate) {
    Consumer<Runnable> emit = inline ? Runnable::run : out::outline;
    for (Period period : checked) {
      Label current = new Label();
      out.load(expressions.local(range));
      out.load(expressions.local(period));
      out.jump(Opcodes.IF_ICMPNE, current);
      expressions.nested(() -> emit.accept(() -> recompute(period)));
      out.label(current);
    }
    periods.forEach(
        period ->
            period
                .nodes()
                .forEach(node -> expressions.bind(node, expressions.local(new Hoisted(node)))));
    emit.accept(
        () -> {
          out.each(
              expressionsCarried,
              carried -> {
                out.load(expressions.local(new Hoisted(carried.node())));
                out.store(expressions.declare(carried.node(), false));
              });
          statements.write(placement);
          beforeUpdate.run();
          out.each(body.carried(), this::carry);
          out.each(
              expressionsCarried,
              carried -> {
                pushLater(carried, Recurrence::next);
                out.store(expressions.local(new Hoisted(carried.node())));
              });
        });
  }

  private void carry(Recurrence recurrence) {
    if (stored.contains(recurrence)) {
      out.buffer(recurrence);
      out.load(expressions.local(range));
      expressions.push(recurrence.next(), false);
      out.invoke(ClassAssembler.BUFFER, "set", "(ID)V");
    }
    if (read.contains(recurrence)) {
      expressions.push(recurrence.next(), false);
      out.store(expressions.local(recurrence));
    }
  }

  private void recompute(Period period) {
    statements.write(period.placement());
    out.each(
        period.nodes(),
        node -> {
          expressions.push(node, node.isWhole());
          out.store(expressions.local(new Hoisted(node)));
        });
    // The period's first step is step - (dividend - quotient * length).
    IrNode quotient = period.quotient();
    out.load(expressions.local(range));
    expressions.push(quotient.operand(0), true);
    out.op(Opcodes.ISUB);
    expressions.push(quotient, true);
    expressions.push(quotient.operand(1), true);
    out.op(Opcodes.IMUL, Opcodes.IADD);
    out.integer(range.isBackward() ? -1 : (long) quotient.operand(1).constant());
    out.op(Opcodes.IADD);
    out.store(expressions.local(period));
  }

  /**
   * Ends the loop if {@code until} holds. An error in it is ignored at the timeline's last step.
   */
  private void stopIf(IrNode until, Label done) {
    Label proceed = new Label();
    expressions.push(until, false);
    out.op(Opcodes.DCONST_0, Opcodes.DCMPL);
    out.jump(Opcodes.IFEQ, proceed);
    out.load(expressions.local(range));
    expressions.push(end(), true);
    out.jump(Opcodes.IF_ICMPEQ, done);
    expressions.push(until, false);
    out.call(RuntimeOperations.class, "finite", "(D)Z");
    out.require();
    out.jump(Opcodes.GOTO, done);
    out.label(proceed);
  }
}
