package vitae.compile.bytecode;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import vitae.compile.bytecode.ClassAssembler.Local;
import vitae.compile.ir.CallSite;
import vitae.compile.ir.IrNode;
import vitae.compile.ir.Recurrence;
import vitae.eval.Operations;
import vitae.model.Operator;
import vitae.source.Decimals;

/** Writes the terms that need no branch of their own, leaving each on the operand stack. */
final class ExpressionEmitter {
  private final ClassAssembler out;
  private final KernelResources fittings;

  /** The variable of each term, step and recurrence that has been worked out. */
  private final Map<Object, Local> locals = new HashMap<>();

  /** What undoes each binding, the latest first. */
  private final Deque<Runnable> bound = new ArrayDeque<>();

  ExpressionEmitter(ClassAssembler out, KernelResources fittings) {
    this.out = out;
    this.fittings = fittings;
  }

  Local declare(Object subject, boolean whole) {
    Local local = out.local(whole);
    bind(subject, local);
    return local;
  }

  void bind(Object subject, Local local) {
    Local hidden = locals.put(subject, local);
    bound.push(() -> locals.compute(subject, (key, latest) -> hidden));
  }

  Local local(Object subject) {
    return requireNonNull(locals.get(subject));
  }

  /** Writes statements whose variables are forgotten afterwards. */
  void nested(Runnable statements) {
    int before = bound.size();
    out.scoped(statements);
    while (bound.size() > before) {
      bound.pop().run();
    }
  }

  /** As an int if {@code whole}, and else as a double. */
  void push(IrNode term, boolean whole) {
    if (term.isConstant()) {
      if (whole) {
        out.integer((long) term.constant());
      } else {
        out.code().visitLdcInsn(term.constant());
      }
      return;
    }
    Local local = locals.get(term);
    if (local == null) {
      compute(term);
    } else {
      out.load(local);
    }
    if (term.isWhole() && !whole) {
      out.op(Opcodes.I2D);
    }
  }

  private void pushAll(IrNode term, boolean whole) {
    term.operands().forEach(operand -> push(operand, whole));
  }

  void compute(IrNode term) {
    switch (term.kind()) {
      case INPUT -> {
        out.field("inputs", "[D");
        out.field("from", "I");
        out.integer((Integer) term.detail());
        out.op(Opcodes.IADD, Opcodes.DALOAD, term.isWhole() ? Opcodes.D2I : Opcodes.NOP);
      }
      case VARIABLE, PREVIOUS -> out.load(local(term.detail()));
      case PAST -> out.op(Opcodes.DCONST_0);
      case FINITE, BOTH -> truth(term);
      case OPERATION -> {
        if (comparison(term) >= 0) {
          truth(term);
        } else if (term.isWhole()) {
          whole(term, (Operator) term.detail());
        } else {
          real(term, (Operator) term.detail());
        }
      }
      case CLAMP -> {
        pushAll(term, false);
        out.integer(term.bounds().high());
        out.call(RuntimeOperations.class, "clamp", "(DI)I");
      }
      case SNAP -> {
        pushAll(term, false);
        out.call(Decimals.class, "snap", "(D)D");
      }
      case PROBABILITY -> {
        pushAll(term, false);
        out.call(Operations.class, "probability", "(D)D");
      }
      case STORED -> {
        out.buffer((Recurrence) term.operand(0).detail());
        push(term.operand(1), true);
        out.invoke(ClassAssembler.BUFFER, "get", "(I)D");
      }
      case CALL -> {
        out.element(
            "answers", "L" + ClassAssembler.ANSWERS + ";", ((CallSite) term.detail()).number());
        out.op(Opcodes.DUP);
        out.code().visitFieldInsn(Opcodes.GETFIELD, ClassAssembler.ANSWERS, "arguments", "[D");
        fill(term);
        out.invoke(ClassAssembler.ANSWERS, "get", "()D");
      }
      case SEARCH -> {
        out.element("imports", "[D", fittings.search(term));
        fill(term);
        out.self();
        out.integer(fittings.search(term));
        out.invoke(ClassAssembler.KERNEL, "search", "(I)D");
      }
      case CONSTANT, CHOICE, LAST, COLUMN ->
          throw new IllegalArgumentException(term.kind() + " is not emitted here");
    }
  }

  /** Puts a term's operands in the array on the stack, and takes the array off. */
  private void fill(IrNode term) {
    for (int k = 0; k < term.operands().size(); k++) {
      out.op(Opcodes.DUP);
      out.integer(k);
      push(term.operand(k), false);
      out.op(Opcodes.DASTORE);
    }
    out.op(Opcodes.POP);
  }

  private void whole(IrNode term, Operator operator) {
    if ((operator == Operator.DIV || operator == Operator.MOD) && term.operand(1).isConstant()) {
      // A shift by a multiple of the divisor makes the dividend positive, so that the JVM's
      // division floors.
      long divisor = (long) term.operand(1).constant();
      long multiple = Math.max(0, -Math.floorDiv(term.operand(0).bounds().low(), divisor));
      push(term.operand(0), true);
      out.integer(multiple * divisor);
      out.op(Opcodes.IADD);
      out.integer(divisor);
      out.op(operator == Operator.DIV ? Opcodes.IDIV : Opcodes.IREM);
      out.integer(operator == Operator.DIV ? multiple : 0);
      out.op(Opcodes.ISUB);
      return;
    }
    pushAll(term, true);
    switch (operator) {
      case ADD -> out.op(Opcodes.IADD);
      case SUBTRACT -> out.op(Opcodes.ISUB);
      case MULTIPLY -> out.op(Opcodes.IMUL);
      case NEGATE -> out.op(Opcodes.INEG);
      case DIV -> out.call(Math.class, "floorDiv", "(II)I");
      case MOD -> out.call(Math.class, "floorMod", "(II)I");
      case MIN, MAX -> out.call(Math.class, operator.symbol(), "(II)I");
      case ABS -> out.call(Math.class, "abs", "(I)I");
      default -> throw new IllegalArgumentException(operator + " has no int form");
    }
  }

  private void real(IrNode term, Operator operator) {
    pushAll(term, false);
    switch (operator) {
      case ADD -> out.op(Opcodes.DADD);
      case SUBTRACT -> out.op(Opcodes.DSUB);
      case MULTIPLY -> out.op(Opcodes.DMUL);
      case NEGATE -> out.op(Opcodes.DNEG);
      case DIVIDE -> {
        if (term.operand(1).isConstant() || term.operand(1).isWhole()) {
          out.op(Opcodes.DDIV);
        } else {
          out.call(RuntimeOperations.class, "divide", "(DD)D");
        }
      }
      case MIN, MAX, DIV, MOD -> out.call(RuntimeOperations.class, operator.symbol(), "(DD)D");
      case FLOOR, CEIL -> out.call(Decimals.class, operator.symbol(), "(D)D");
      case ABS, SQRT -> out.call(Math.class, operator.symbol(), "(D)D");
      case ROUND -> out.call(RuntimeOperations.class, "round", "(DDD)D");
      // The interpreter's own arithmetic serves every other operator.
      default -> nested(() -> held(term, operator));
    }
  }

  /** A costly operation on the stack's operands, whose result is held until they change. */
  private void held(IrNode term, Operator operator) {
    int at = fittings.hold(term);
    Local y = out.local(false);
    Local x = out.local(false);
    out.op(term.operands().size() == 1 ? Opcodes.DCONST_0 : Opcodes.NOP);
    out.store(y);
    out.store(x);
    Label changed = new Label();
    Label current = new Label();
    if (term.operands().size() > 1 && !term.operand(1).isConstant()) {
      compareHeld(y, at + 1);
      out.jump(Opcodes.IFNE, changed);
    }
    compareHeld(x, at);
    out.jump(Opcodes.IFEQ, current);
    out.label(changed);
    out.self();
    out.integer(at);
    out.integer(ThreadMemo.OPERATORS.indexOf(operator));
    out.load(x);
    out.load(y);
    out.invoke(ClassAssembler.KERNEL, "hold", "(IIDD)V");
    out.label(current);
    pushHeld(at + 2);
  }

  private void compareHeld(Local operand, int at) {
    out.load(operand);
    pushHeld(at);
    out.op(Opcodes.DCMPL);
  }

  private void pushHeld(int at) {
    out.field("held", "[D");
    out.integer(at);
    out.op(Opcodes.DALOAD);
  }

  /** The jump that is taken when a comparison fails, or -1 for any other term. */
  private static int comparison(IrNode term) {
    return !(term.detail() instanceof Operator operator)
        ? -1
        : switch (operator) {
          case EQUAL -> Opcodes.IFNE;
          case NOT_EQUAL -> Opcodes.IFEQ;
          case LESS -> Opcodes.IFGE;
          case AT_MOST -> Opcodes.IFGT;
          case GREATER -> Opcodes.IFLE;
          case AT_LEAST -> Opcodes.IFLT;
          default -> -1;
        };
  }

  private void truth(IrNode condition) {
    Label fails = new Label();
    Label done = new Label();
    test(condition, fails);
    out.integer(1);
    out.jump(Opcodes.GOTO, done);
    out.label(fails);
    out.integer(0);
    out.label(done);
  }

  void jumpUnless(IrNode condition, Label target) {
    boolean direct =
        condition.kind() == IrNode.Kind.BOTH
            || condition.kind() == IrNode.Kind.FINITE
            || comparison(condition) >= 0;
    if (direct && !locals.containsKey(condition)) {
      test(condition, target);
    } else {
      push(condition, true);
      out.jump(Opcodes.IFEQ, target);
    }
  }

  private void test(IrNode condition, Label fails) {
    if (condition.kind() == IrNode.Kind.BOTH) {
      condition.operands().forEach(part -> jumpUnless(part, fails));
    } else if (condition.kind() == IrNode.Kind.FINITE) {
      pushAll(condition, false);
      out.call(RuntimeOperations.class, "finite", "(D)Z");
      out.jump(Opcodes.IFEQ, fails);
    } else if (condition.operands().stream().allMatch(IrNode::isWhole)) {
      pushAll(condition, true);
      out.jump(comparison(condition) + Opcodes.IF_ICMPEQ - Opcodes.IFEQ, fails);
    } else {
      pushAll(condition, false);
      out.op(Opcodes.DCMPL);
      out.jump(comparison(condition), fails);
    }
  }
}
