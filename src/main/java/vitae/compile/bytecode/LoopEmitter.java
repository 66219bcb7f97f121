package vitae.compile.bytecode;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import vitae.compile.ir.IrNode;
import vitae.compile.ir.LoopBody;
import vitae.compile.ir.LoopVariable;
import vitae.compile.ir.Recurrence;

/** Writes one fused loop. */
final class LoopEmitter {
  private final ClassAssembler out;
  private final ExpressionEmitter operands;
  private final StatementEmitter statements;
  private final List<IrNode> results;
  private final LoopVariable range;
  private final LoopBody body;
  private final Set<Recurrence> stored;

  /** The recurrences whose latest value is used, and not only their buffer. */
  private final Set<Recurrence> read;

  private final List<Period> periods = new ArrayList<>();
  private final CodePlacement layout;

  /** The subjects of the variables that change from step to step. */
  private final List<Object> state = new ArrayList<>();

  /**
   * Terms that are held while a quotient stays the same. Its variable is the step at which that
   * next changes.
   */
  private record Period(IrNode quotient, Set<IrNode> terms, CodePlacement layout) {}

  /** The subject of the variable that holds a term through its period. */
  private record Held(IrNode term) {}

  LoopEmitter(
      ClassAssembler out,
      ExpressionEmitter operands,
      StatementEmitter statements,
      List<IrNode> results) {
    this.out = out;
    this.operands = operands;
    this.statements = statements;
    this.results = results;
    List<Recurrence> wanted = results.stream().map(term -> (Recurrence) term.detail()).toList();
    this.range = wanted.get(0).range();
    this.body = LoopBody.of(range, wanted, List.of());
    this.stored = new LinkedHashSet<>(body.recalled());
    this.read = new HashSet<>(body.lagged());
    for (IrNode term : results) {
      (term.kind() == IrNode.Kind.LAST ? read : stored).add((Recurrence) term.detail());
    }
    List<IrNode> roots =
        Stream.concat(
                body.carried().stream().map(Recurrence::next), Stream.ofNullable(range.until()))
            .toList();
    Set<IrNode> held = new HashSet<>();
    PeriodicInvariants.of(range.level(), roots)
        .forEach(
            (quotient, terms) -> {
              held.addAll(terms);
              List<IrNode> needed = new ArrayList<>(terms);
              needed.addAll(List.of(quotient, quotient.operand(0)));
              periods.add(
                  new Period(quotient, terms, new CodePlacement(range.level(), Set.of(), needed)));
            });
    this.layout = new CodePlacement(range.level(), held, roots);
  }

  private void pushBounds() {
    range.bounds().forEach(bound -> operands.push(bound, true));
  }

  void write() {
    declareResults();
    operands.nested(
        () -> {
          open();
          complete();
        });
  }

  /** The term that stands for the loop in its layout. */
  IrNode result() {
    return results.get(0);
  }

  void declareResults() {
    results.forEach(term -> operands.declare(term, false));
  }

  /** Readies the buffers and the state for the first step. */
  void open() {
    out.self();
    pushBounds();
    out.invoke(ClassAssembler.KERNEL, "spend", "(II)Z");
    out.require();
    out.each(
        stored,
        recurrence -> {
          out.buffer(recurrence);
          pushBounds();
          out.invoke(ClassAssembler.BUFFER, "open", "(II)V");
        });
    out.each(
        body.carried(),
        recurrence -> {
          operands.push(recurrence.start(), false);
          start(recurrence, false);
        });
    operands.push(range.bounds().get(range.isBackward() ? 1 : 0), true);
    start(range, true);
    for (Period period : periods) {
      out.load(operands.local(range));
      start(period, true);
      for (IrNode term : period.terms()) {
        out.op(term.isWhole() ? Opcodes.ICONST_0 : Opcodes.DCONST_0);
        start(new Held(term), term.isWhole());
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
            out.load(operands.local(result.detail()));
          } else {
            out.op(Opcodes.DCONST_0);
          }
          out.store(operands.local(result));
        });
  }

  private void start(Object subject, boolean whole) {
    out.store(operands.declare(subject, whole));
    state.add(subject);
  }

  private IrNode end() {
    return range.bounds().get(range.isBackward() ? 0 : 1);
  }

  private Stream<CodePlacement> layouts() {
    return Stream.concat(Stream.of(layout), periods.stream().map(Period::layout));
  }

  /** Whether it is short enough to keep its state in registers. */
  private boolean isTight() {
    int held = periods.stream().mapToInt(period -> 1 + period.terms().size()).sum();
    return layouts().allMatch(part -> part.size() <= StatementEmitter.TIGHT)
        && body.carried().size() + held < ClassAssembler.MANY;
  }

  /** Whether it is tight, and holds no other loop. */
  private boolean isBare() {
    return isTight() && layouts().allMatch(part -> part.fused.isEmpty());
  }

  /** Whether two policies can take its steps abreast. */
  boolean pairs() {
    return isBare() && range.until() == null;
  }

  private void steps() {
    boolean sprints = isBare() && layouts().anyMatch(part -> !part.misses.isEmpty());
    Label again = new Label();
    Label done = new Label();
    out.label(again);
    if (sprints) {
      leaveIfPast(done);
      out.apart(new FastPathEmitter(out, operands, this)::alone);
    }
    leaveIfPast(done);
    step(isTight() && !sprints, () -> {});
    IrNode until = range.until();
    if (until != null) {
      stopIf(until, done);
    }
    advance();
    out.jump(Opcodes.GOTO, again);
    out.label(done);
  }

  List<Object> state() {
    return state;
  }

  void pushStepsLeft() {
    operands.push(end(), true);
    out.load(operands.local(range));
    out.op(Opcodes.ISUB, range.isBackward() ? Opcodes.INEG : Opcodes.NOP);
    out.op(Opcodes.ICONST_1, Opcodes.IADD);
  }

  /** Takes a step, unless a table lacks one of its values or it would end the timeline. */
  void stepOrGiveUp(Label exit) {
    statements.givingUp(exit, () -> step(true, () -> leaveIfLast(exit)));
    advance();
  }

  private void leaveIfLast(Label exit) {
    IrNode until = range.until();
    if (until != null) {
      operands.push(until, false);
      out.op(Opcodes.DCONST_0, Opcodes.DCMPL);
      out.jump(Opcodes.IFNE, exit);
    }
  }

  void leaveIfPast(Label done) {
    out.load(operands.local(range));
    operands.push(end(), true);
    out.jump(range.isBackward() ? Opcodes.IF_ICMPLT : Opcodes.IF_ICMPGT, done);
  }

  private void advance() {
    out.load(operands.local(range));
    out.integer(range.isBackward() ? -1 : 1);
    out.op(Opcodes.IADD);
    out.store(operands.local(range));
  }

  private void step(boolean inLine, Runnable beforeCarrying) {
    Consumer<Runnable> place = inLine ? Runnable::run : out::apart;
    for (Period period : periods) {
      Label current = new Label();
      out.load(operands.local(range));
      out.load(operands.local(period));
      out.jump(Opcodes.IF_ICMPNE, current);
      operands.nested(() -> place.accept(() -> renew(period)));
      out.label(current);
    }
    periods.forEach(
        period ->
            period.terms().forEach(term -> operands.bind(term, operands.local(new Held(term)))));
    place.accept(
        () -> {
          statements.write(layout);
          beforeCarrying.run();
          out.each(body.carried(), this::carry);
        });
  }

  private void carry(Recurrence recurrence) {
    if (stored.contains(recurrence)) {
      out.buffer(recurrence);
      out.load(operands.local(range));
      operands.push(recurrence.next(), false);
      out.invoke(ClassAssembler.BUFFER, "set", "(ID)V");
    }
    if (read.contains(recurrence)) {
      operands.push(recurrence.next(), false);
      out.store(operands.local(recurrence));
    }
  }

  private void renew(Period period) {
    statements.write(period.layout());
    out.each(
        period.terms(),
        term -> {
          operands.push(term, term.isWhole());
          out.store(operands.local(new Held(term)));
        });
    // The period's first step is step - (dividend - quotient * length).
    IrNode quotient = period.quotient();
    out.load(operands.local(range));
    operands.push(quotient.operand(0), true);
    out.op(Opcodes.ISUB);
    operands.push(quotient, true);
    operands.push(quotient.operand(1), true);
    out.op(Opcodes.IMUL, Opcodes.IADD);
    out.integer(range.isBackward() ? -1 : (long) quotient.operand(1).constant());
    out.op(Opcodes.IADD);
    out.store(operands.local(period));
  }

  /** The last step is never asked whether it ends the timeline. */
  private void stopIf(IrNode until, Label done) {
    Label going = new Label();
    operands.push(until, false);
    out.op(Opcodes.DCONST_0, Opcodes.DCMPL);
    out.jump(Opcodes.IFEQ, going);
    out.load(operands.local(range));
    operands.push(end(), true);
    out.jump(Opcodes.IF_ICMPEQ, done);
    operands.push(until, false);
    out.call(RuntimeOperations.class, "finite", "(D)Z");
    out.require();
    out.jump(Opcodes.GOTO, done);
    out.label(going);
  }
}
