package vitae.compile.bytecode;

import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import vitae.compile.bytecode.ClassAssembler.Local;

/**
 * Emits the fast paths of a small innermost loop, which work on a copy of its state and exit on a
 * memo table miss. They make almost no calls, so the JIT compiler keeps that copy in registers.
 */
final class FastPathEmitter {
  private final ClassAssembler out;
  private final ExpressionEmitter expressions;
  private final LoopEmitter loop;

  /** For each lane (one of the policies in progress), its copy of the loop's state. */
  private final List<List<Local>> copies = new ArrayList<>();

  FastPathEmitter(ClassAssembler out, ExpressionEmitter expressions, LoopEmitter loop) {
    this.out = out;
    this.expressions = expressions;
    this.loop = loop;
  }

  /** Runs one policy until the loop ends or a step misses. The slow path then runs that step. */
  void runSingle() {
    Label again = new Label();
    Label exit = new Label();
    enter(1);
    out.label(again);
    inLane(
        0,
        () -> {
          loop.leaveIfPast(exit);
          loop.stepOrExit(exit);
        });
    out.jump(Opcodes.GOTO, again);
    out.label(exit);
    leave();
  }

  /**
   * The body of {@link Kernel#runInterleaved}. A miss in either lane discards the progress of both:
   * that is rare, and a loop with one normal exit is much faster.
   */
  void runInterleaved() {
    Label again = new Label();
    Label exit = new Label();
    Label firstStops = new Label();
    Label secondStops = new Label();
    out.code().visitVarInsn(Opcodes.ALOAD, 1);
    out.code().visitTypeInsn(Opcodes.CHECKCAST, ClassAssembler.NAME);
    out.code().visitVarInsn(Opcodes.ASTORE, 1);
    enter(2);
    Local left = out.local(true);
    inLane(0, loop::pushStepsLeft);
    inLane(1, loop::pushStepsLeft);
    out.call(Math.class, "min", "(II)I");
    out.store(left);
    out.label(again);
    out.load(left);
    out.jump(Opcodes.IFLE, exit);
    inLane(0, () -> loop.stepOrExit(firstStops));
    inLane(1, () -> loop.stepOrExit(secondStops));
    out.load(left);
    out.op(Opcodes.ICONST_1, Opcodes.ISUB);
    out.store(left);
    out.jump(Opcodes.GOTO, again);
    out.label(exit);
    leave();
    loop.pushStepsLeft();
    out.jump(Opcodes.IFGT, secondStops);
    out.label(firstStops);
    out.op(Opcodes.ICONST_1, Opcodes.IRETURN);
    out.label(secondStops);
    out.op(Opcodes.ICONST_0, Opcodes.IRETURN);
  }

  private List<Local> state() {
    return loop.state().stream().map(expressions::local).toList();
  }

  private void enter(int lanes) {
    for (int lane = 0; lane < lanes; lane++) {
      copies.add(state().stream().map(local -> out.local(local.isInt())).toList());
      copy(lane, state(), copies.get(lane));
    }
  }

  private void leave() {
    for (int lane = 0; lane < copies.size(); lane++) {
      copy(lane, copies.get(lane), state());
    }
  }

  private void copy(int lane, List<Local> from, List<Local> to) {
    out.inLane(
        lane,
        () -> {
          for (int k = 0; k < from.size(); k++) {
            out.load(from.get(k));
            out.store(to.get(k));
          }
        });
  }

  private void inLane(int lane, Runnable statements) {
    expressions.nested(
        () -> {
          for (int k = 0; k < loop.state().size(); k++) {
            expressions.bind(loop.state().get(k), copies.get(lane).get(k));
          }
          out.inLane(lane, statements);
        });
  }
}
