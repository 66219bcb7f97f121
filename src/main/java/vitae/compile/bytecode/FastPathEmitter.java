package vitae.compile.bytecode;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
    Label aligned = new Label();
    Label alone = new Label();
    loop.pushStepsLeft();
    out.integer(loop.stride());
    out.jump(Opcodes.IF_ICMPLT, alone);
    if (loop.stride() > 1) {
      enter(1);
      Local steps = out.local(true);
      inLane(
          0,
          () -> {
            loop.startStrideOrExit(alone);
            loop.pushStepsInStride();
          });
      out.store(steps);
      out.load(steps);
      out.integer(loop.stride());
      out.jump(Opcodes.IF_ICMPEQ, aligned);
      repeat(steps, () -> inLane(0, () -> loop.stepInStrideOrExit(alone)));
      leave();
    }
    out.label(aligned);
    out.op(Opcodes.ICONST_1, Opcodes.IRETURN);
    out.label(alone);
    out.op(Opcodes.ICONST_0, Opcodes.IRETURN);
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
    List<Label> stops = Stream.generate(Label::new).limit(lanes).toList();
    enter(lanes);
    Local strides = out.local(true);
    Local steps = out.local(true);
    out.integer(Integer.MAX_VALUE);
    inEachLane(
        lane -> {
          loop.pushStepsLeft();
          out.call(Math.class, "min", "(II)I");
        });
    out.integer(loop.stride());
    out.op(Opcodes.IDIV);
    out.store(strides);
    Runnable step = () -> inEachLane(lane -> loop.stepInStrideOrExit(stops.get(lane)));
    repeat(
        strides,
        loop.stride() == 1
            ? step
            : () -> {
              inEachLane(lane -> loop.startStrideOrExit(stops.get(lane)));
              out.integer(loop.stride());
              out.store(steps);
              repeat(steps, step);
            });
    leave();
    inEachLane(
        lane -> {
          loop.pushStepsLeft();
          out.integer(loop.stride());
          out.jump(Opcodes.IF_ICMPLT, stops.get(lane));
        });
    for (int lane = 0; lane < lanes; lane++) {
      out.label(stops.get(lane));
      out.integer(lane);
      out.op(Opcodes.IRETURN);
    }
  }

  /** Runs statements while a counter, which falls by 1 each time, is positive. */
  private void repeat(Local counter, Runnable statements) {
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
