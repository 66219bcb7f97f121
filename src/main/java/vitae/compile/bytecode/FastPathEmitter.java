package vitae.compile.bytecode;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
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

  /** The body of {@link Kernel#align}. */
  void align() {
    Label again = new Label();
    Label stop = new Label();
    Label alone = new Label();
    enter(1);
    out.label(again);
    inLane(
        0,
        () -> {
          leaveIfShort(stop);
          if (loop.stride() == 1) {
            loop.stepInStrideOrExit(alone);
          } else {
            loop.startStrideOrExit(alone);
            loop.pushStepsInStride();
            repeat(() -> expressions.nested(() -> loop.stepInStrideOrExit(alone)));
          }
        });
    inLane(0, () -> loop.jumpIfEarly(again));
    out.label(stop);
    leave();
    leaveIfShort(alone);
    out.op(Opcodes.ICONST_1, Opcodes.IRETURN);
    out.label(alone);
    out.op(Opcodes.ICONST_0, Opcodes.IRETURN);
  }

  private void leaveIfShort(Label target) {
    loop.pushStepsLeft();
    out.integer(loop.stride());
    out.jump(Opcodes.IF_ICMPLT, target);
  }

  /**
   * The body of {@link Kernel#runInterleaved}. A miss in any lane discards the progress of all:
   * that is rare, and a loop with one normal exit is much faster.
   */
  void runInterleaved(int lanes) {
    // Slot 1 holds the array until it is given to the kernel of lane 1.
    for (int lane = lanes - 1; lane > 0; lane--) {
      out.code().visitVarInsn(Opcodes.ALOAD, 1);
      out.integer(lane);
      out.op(Opcodes.AALOAD);
      out.code().visitTypeInsn(Opcodes.CHECKCAST, ClassAssembler.NAME);
      out.code().visitVarInsn(Opcodes.ASTORE, lane);
    }
    Label missed = new Label();
    enter(lanes);
    out.integer(Integer.MAX_VALUE);
    inEachLane(
        lane -> {
          loop.pushStepsLeft();
          out.call(Math.class, "min", "(II)I");
        });
    out.integer(loop.stride());
    out.op(Opcodes.IDIV);
    Runnable step = () -> inEachLane(lane -> loop.stepInStrideOrExit(missed));
    Runnable stride =
        () -> {
          inEachLane(lane -> loop.startStrideOrExit(missed));
          repeatStride(step);
        };
    loop.settledSteps(() -> repeat(loop.stride() == 1 ? step : stride));
    inEachLane(lane -> loop.exitOnError(missed));
    leave();
    out.label(missed);
    out.op(Opcodes.RETURN);
  }

  /**
   * Runs statements once for each step of a stride. The count is a bit that is shifted out, since
   * the JIT compiler would rebuild each lane's step from an ordinary counter, at every step.
   */
  private void repeatStride(Runnable statements) {
    Label again = new Label();
    Local bit = out.local(true);
    out.integer(1L << (loop.stride() - 1));
    out.store(bit);
    out.label(again);
    statements.run();
    out.load(bit);
    out.op(Opcodes.ICONST_1, Opcodes.IUSHR, Opcodes.DUP);
    out.store(bit);
    out.jump(Opcodes.IFNE, again);
  }

  /** Pops a count, and runs statements so many times. */
  private void repeat(Runnable statements) {
    Local counter = out.local(true);
    out.store(counter);
    Label again = new Label();
    Label done = new Label();
    out.label(again);
    out.load(counter);
    out.jump(Opcodes.IFLE, done);
    statements.run();
    out.load(counter);
    out.op(Opcodes.ICONST_1, Opcodes.ISUB);
    out.store(counter);
    out.jump(Opcodes.GOTO, again);
    out.label(done);
  }

  private void inEachLane(IntConsumer statements) {
    IntStream.range(0, copies.size()).forEach(lane -> inLane(lane, () -> statements.accept(lane)));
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
