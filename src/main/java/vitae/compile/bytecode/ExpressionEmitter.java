package vitae.compile.bytecode;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import vitae.compile.bytecode.ClassAssembler.Local;
import vitae.compile.ir.FallbackCall;
import vitae.compile.ir.IrNode;
import vitae.compile.ir.Recurrence;
import vitae.eval.Operations;
import vitae.model.Operator;
import vitae.source.Decimals;

/** Emits the nodes that need no block of their own, leaving each value on the operand stack. */
final class ExpressionEmitter {
  private final ClassAssembler out;
  private final KernelResources resources;

  /** The variable that holds each node, loop counter and recurrence in scope. */
  private final Map<Object, Local> locals = new HashMap<>();

  /** What undoes each binding, the latest first. */
  private final Deque<Runnable> undo = new ArrayDeque<>();

  /** What is known in the code that is being emitted. */
  private SettledSteps settled = SettledSteps.NONE;

  ExpressionEmitter(ClassAssembler out, KernelResources resources) {
    this.out = out;
    this.resources = resources;
  }

  Local declare(Object key, boolean isInt) {
    Local local = out.local(isInt);
    bind(key, local);
    return local;
  }

  void bind(Object key, Local local) {
    Local shadowed = locals.put(key, local);
    undo.push(() -> locals.compute(key, (k, latest) -> shadowed));
  }

  Local local(Object key) {
    return requireNonNull(locals.get(key));
  }

  /** Emits statements in a scope of their own. */
  void nested(Runnable statements) {
    int mark = undo.size();
    out.scoped(statements);
    while (undo.size() > mark) {
      undo.pop().run();
    }
  }

  /** Emits statements that run only at settled steps. */
  void assuming(SettledSteps known, Runnable statements) {
    settled = known;
    statements.run();
    settled = SettledSteps.NONE;
  }

  /** Pushes a node's value, as an int or as a double. */
  void push(IrNode node, boolean isInt) {
    if (node.isConstant()) {
      if (isInt) {
        out.integer((long) node.constant());
      } else {
        out.code().visitLdcInsn(node.constant());
      }
      return;
    }
    Local local = locals.get(node);
    if (local == null) {
      compute(node);
    } else {
      out.load(local);
    }
    if (!isInt && (local == null ? node.isWhole() : local.isInt())) {
      out.op(Opcodes.I2D);
    }
  }

  private void pushAll(IrNode node, boolean isInt) {
    node.operands().forEach(operand -> push(operand, isInt));
  }

  void compute(IrNode node) {
    switch (node.kind()) {
      case INPUT -> {
        out.field("inputs", "[D");
        out.field("from", "I");
        out.integer((Integer) node.detail());
        out.op(Opcodes.IADD, Opcodes.DALOAD, node.isWhole() ? Opcodes.D2I : Opcodes.NOP);
      }
      case VARIABLE, PREVIOUS -> out.load(local(node.detail()));
      case PAST -> out.op(Opcodes.DCONST_0);
      case FINITE, BOTH -> pushBoolean(node);
      case OPERATION -> {
        if (comparison(node) >= 0) {
          pushBoolean(node);
        } else if (node.isWhole()) {
          intOperation(node, (Operator) node.detail());
        } else {
          doubleOperation(node, (Operator) node.detail());
        }
      }
      case CLAMP -> {
        pushAll(node, false);
        out.integer(node.bounds().high());
        out.call(RuntimeOperations.class, "clamp", "(DI)I");
      }
      case SNAP -> {
        pushAll(node, false);
        out.call(Decimals.class, "snap", "(D)D");
      }
      case PROBABILITY -> {
        pushAll(node, false);
        out.call(Operations.class, "probability", "(D)D");
      }
      case STORED -> {
        out.buffer((Recurrence) node.operand(0).detail());
        push(node.operand(1), true);
        out.invoke(ClassAssembler.BUFFER, "get", "(I)D");
      }
      case CALL -> {
        out.element(
            "callTables",
            "L" + ClassAssembler.MEMO_TABLE + ";",
            ((FallbackCall) node.detail()).number());
        out.op(Opcodes.DUP);
        out.code().visitFieldInsn(Opcodes.GETFIELD, ClassAssembler.MEMO_TABLE, "arguments", "[D");
        fill(node);
        out.invoke(ClassAssembler.MEMO_TABLE, "get", "()D");
      }
      case SEARCH -> {
        out.element("searchOperands", "[D", resources.search(node));
        fill(node);
        out.self();
        out.integer(resources.search(node));
        out.invoke(ClassAssembler.KERNEL, "search", "(I)D");
      }
      case MEMOISED -> push(node.operand(0), false);
      case PARAMETER, RECALL, RECURSION -> new RecursionEmitter(out, this, resources).compute(node);
      case CONSTANT, CHOICE, LAST, COLUMN ->
          throw new IllegalArgumentException(node.kind() + " is not emitted here");
    }
  }

  /** Stores a node's operands in the array on top of the stack, and pops the array. */
  private void fill(IrNode node) {
    for (int k = 0; k < node.operands().size(); k++) {
      out.op(Opcodes.DUP);
      out.integer(k);
      push(node.operand(k), false);
      out.op(Opcodes.DASTORE);
    }
    out.op(Opcodes.POP);
  }

  private void intOperation(IrNode node, Operator operator) {
    if ((operator == Operator.DIV || operator == Operator.MOD) && node.operand(1).isConstant()) {
      // A shift by a multiple of the divisor makes the dividend positive, so that the JVM's
      // division floors.
      long divisor = (long) node.operand(1).constant();
      long multiple = Math.max(0, -Math.floorDiv(node.operand(0).bounds().low(), divisor));
      push(node.operand(0), true);
      out.integer(multiple * divisor);
      out.op(Opcodes.IADD);
      out.integer(divisor);
      out.op(operator == Operator.DIV ? Opcodes.IDIV : Opcodes.IREM);
      out.integer(operator == Operator.DIV ? multiple : 0);
      out.op(Opcodes.ISUB);
      return;
    }
    pushAll(node, true);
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

  private void doubleOperation(IrNode node, Operator operator) {
    boolean adds = operator == Operator.ADD || operator == Operator.SUBTRACT;
    if (adds && settled.isZero(node.operand(1))) {
      push(node.operand(0), false);
      return;
    }
    pushAll(node, false);
    switch (operator) {
      case ADD -> out.op(Opcodes.DADD);
      case SUBTRACT -> out.op(Opcodes.DSUB);
      case MULTIPLY -> out.op(Opcodes.DMUL);
      case NEGATE -> out.op(Opcodes.DNEG);
      case DIVIDE -> {
        if (node.operand(1).isConstant() || node.operand(1).isWhole()) {
          out.op(Opcodes.DDIV);
        } else {
          out.call(RuntimeOperations.class, "divide", "(DD)D");
        }
      }
      case MIN, MAX, DIV, MOD -> out.call(RuntimeOperations.class, operator.symbol(), "(DD)D");
      case FLOOR, CEIL -> out.call(Decimals.class, operator.symbol(), "(D)D");
      case ABS, SQRT -> out.call(Math.class, operator.symbol(), "(D)D");
      case ROUND -> out.call(RuntimeOperations.class, "round", "(DDD)D");
      case YEAR_OF, MONTH_OF, DAY_OF, ADD_DAYS, ADD_MONTHS, MONTHS_BETWEEN -> {
        out.op(node.operands().size() == 1 ? Opcodes.DCONST_0 : Opcodes.NOP);
        out.integer(ThreadMemo.OPERATORS.indexOf(operator));
        out.call(RuntimeOperations.class, "uncached", "(DDI)D");
      }
      // The interpreter's own arithmetic serves every other operator.
      default -> nested(() -> cached(node, operator));
    }
  }

  /** A costly operation on the stack's operands, with an inline cache of its latest result. */
  private void cached(IrNode node, Operator operator) {
    int at = resources.cacheIndex(node);
    Local y = out.local(false);
    Local x = out.local(false);
    out.op(node.operands().size() == 1 ? Opcodes.DCONST_0 : Opcodes.NOP);
    out.store(y);
    out.store(x);
    Label changed = new Label();
    Label current = new Label();
    if (node.operands().size() > 1 && !node.operand(1).isConstant()) {
      compareCached(y, at + 1);
      out.jump(Opcodes.IFNE, changed);
    }
    compareCached(x, at);
    out.jump(Opcodes.IFEQ, current);
    out.label(changed);
    out.self();
    out.integer(at);
    out.integer(ThreadMemo.OPERATORS.indexOf(operator));
    out.load(x);
    out.load(y);
    out.invoke(ClassAssembler.KERNEL, "cache", "(IIDD)V");
    out.label(current);
    pushCached(at + 2);
  }

  private void compareCached(Local operand, int at) {
    out.load(operand);
    pushCached(at);
    out.op(Opcodes.DCMPL);
  }

  private void pushCached(int at) {
    out.field("cached", "[D");
    out.integer(at);
    out.op(Opcodes.DALOAD);
  }

  static boolean isComparison(IrNode node) {
    return comparison(node) >= 0;
  }

  /** The jump that is taken when a comparison fails, or -1 for any other node. */
  private static int comparison(IrNode node) {
    return !(node.detail() instanceof Operator operator)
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

  private void pushBoolean(IrNode condition) {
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
    Boolean holds = settled.conditions().get(condition);
    if (holds != null) {
      // The JIT compiler drops the branch that is not taken.
      out.integer(holds ? 1 : 0);
      out.jump(Opcodes.IFEQ, target);
      return;
    }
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
