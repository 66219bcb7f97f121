package vitae.compile.bytecode;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import vitae.compile.ir.Recurrence;

/**
 * Emits the methods of one class and allocates their variables. A variable that several methods use
 * must be a field, so the class is emitted twice: the first pass only finds those variables.
 */
final class ClassAssembler {
  static final String NAME = Kernel.class.getPackageName().replace('.', '/') + "/Valuation";
  static final String KERNEL = Type.getInternalName(Kernel.class);
  static final String BUFFER = Type.getInternalName(SeriesBuffer.class);
  static final String MEMO_TABLE = Type.getInternalName(MemoTable.class);

  static final int MAX_STATEMENTS = 48;

  /** A variable of the generated code: an int or a double, in a slot of the method that made it. */
  record Local(int number, boolean isInt, int method, int slot) {
    private String descriptor() {
      return isInt ? "I" : "D";
    }
  }

  private final ClassWriter writer;
  private final BitSet fields;
  private final BitSet declared = new BitSet();

  /** For each method that is inside {@link #outlineCold}, the variables to copy for the callee. */
  private final Map<Integer, Set<Local>> copies = new HashMap<>();

  private @Nullable MethodVisitor code;
  private int methods;
  private int method;
  private int localCount;

  /** The slot of the kernel that {@link #self} loads: 0, or another lane's when interleaving. */
  private int lane;

  /** The first slot that is free. */
  private int nextSlot;

  /** {@code fields} holds the numbers of the variables known to be shared, and is added to. */
  ClassAssembler(ClassWriter writer, BitSet fields) {
    this.writer = writer;
    this.fields = fields;
  }

  MethodVisitor code() {
    return requireNonNull(code);
  }

  /** Emits a method whose parameters take so many slots, then resumes the enclosing method. */
  void method(String name, String descriptor, int parameters, Runnable body) {
    MethodVisitor outer = code;
    int outerMethod = method;
    int outerFree = nextSlot;
    code = writer.visitMethod(Opcodes.ACC_PUBLIC, name, descriptor, null, null);
    method = ++methods;
    nextSlot = 1 + parameters;
    body.run();
    code().visitMaxs(0, 0);
    code = outer;
    method = outerMethod;
    nextSlot = outerFree;
  }

  /** Moves statements into a method of their own, since the JIT compiler skips long methods. */
  void outline(Runnable statements) {
    outline(statements, Set.of());
  }

  /**
   * Outlines rarely run statements. They read copies, so the caller's variables stay in registers.
   */
  void outlineCold(Runnable statements) {
    Set<Local> copied = new LinkedHashSet<>();
    copies.put(method, copied);
    outline(statements, copied);
    copies.remove(method);
  }

  private void outline(Runnable statements, Set<Local> copied) {
    String name = "part" + methods;
    method(
        name,
        "()D",
        0,
        () -> {
          statements.run();
          op(Opcodes.DCONST_0, Opcodes.DRETURN);
        });
    for (Local local : copied) {
      self();
      load(local);
      field(Opcodes.PUTFIELD, local);
    }
    self();
    invoke(NAME, name, "()D");
    call(RuntimeOperations.class, "finite", "(D)Z");
    require();
  }

  /** Emits a short statement for each item, in several methods if there are many. */
  <T> void each(Collection<T> items, Consumer<T> statement) {
    List<T> list = List.copyOf(items);
    if (list.size() <= MAX_STATEMENTS) {
      list.forEach(statement);
      return;
    }
    for (int from = 0; from < list.size(); from += MAX_STATEMENTS) {
      List<T> part = list.subList(from, Math.min(list.size(), from + MAX_STATEMENTS));
      outline(() -> part.forEach(statement));
    }
  }

  /** Emits statements, then frees the slots of their variables. */
  void scoped(Runnable statements) {
    int slot = nextSlot;
    statements.run();
    nextSlot = slot;
  }

  Local local(boolean isInt) {
    Local local = new Local(localCount++, isInt, method, nextSlot);
    nextSlot += isInt ? 1 : 2;
    return local;
  }

  private void field(int opcode, Local local) {
    if (!declared.get(local.number())) {
      declared.set(local.number());
      writer.visitField(0, "v" + local.number(), local.descriptor(), null, null);
    }
    code().visitFieldInsn(opcode, NAME, "v" + local.number(), local.descriptor());
  }

  private boolean isField(Local local) {
    if (local.method() != method) {
      fields.set(local.number());
    }
    return fields.get(local.number());
  }

  void load(Local local) {
    Set<Local> copied =
        local.method() == method || fields.get(local.number()) ? null : copies.get(local.method());
    if (copied != null) {
      copied.add(local);
    }
    if (copied != null || isField(local)) {
      self();
      field(Opcodes.GETFIELD, local);
    } else {
      code().visitVarInsn(local.isInt() ? Opcodes.ILOAD : Opcodes.DLOAD, local.slot());
    }
  }

  void store(Local local) {
    if (isField(local)) {
      self();
      op(local.isInt() ? Opcodes.DUP_X1 : Opcodes.DUP_X2, Opcodes.POP);
      field(Opcodes.PUTFIELD, local);
    } else {
      code().visitVarInsn(local.isInt() ? Opcodes.ISTORE : Opcodes.DSTORE, local.slot());
    }
  }

  void op(int... opcodes) {
    for (int opcode : opcodes) {
      if (opcode != Opcodes.NOP) {
        code().visitInsn(opcode);
      }
    }
  }

  void integer(long value) {
    if (value >= -1 && value <= 5) {
      op(Opcodes.ICONST_0 + (int) value);
    } else {
      code().visitLdcInsn((int) value);
    }
  }

  /** Emits statements that work on the kernel in a slot: 0 for this one, or a parameter. */
  void inLane(int slot, Runnable statements) {
    lane = slot;
    statements.run();
    lane = 0;
  }

  void self() {
    code().visitVarInsn(Opcodes.ALOAD, lane);
  }

  /** Loads {@link Kernel#tables}, which interleaved kernels share. */
  void tables() {
    code().visitVarInsn(Opcodes.ALOAD, 0);
    code().visitFieldInsn(Opcodes.GETFIELD, KERNEL, "tables", "[J");
  }

  /** Loads a field of {@link Kernel}. */
  void field(String name, String descriptor) {
    self();
    code().visitFieldInsn(Opcodes.GETFIELD, KERNEL, name, descriptor);
  }

  /** Loads an element of an object array in a field of {@link Kernel}. */
  void element(String name, String descriptor, int index) {
    field(name, "[" + descriptor);
    integer(index);
    op(Opcodes.AALOAD);
  }

  void buffer(Recurrence recurrence) {
    element("buffers", "L" + BUFFER + ";", recurrence.number());
  }

  void invoke(String owner, String name, String descriptor) {
    code().visitMethodInsn(Opcodes.INVOKEVIRTUAL, owner, name, descriptor, false);
  }

  void call(Class<?> owner, String name, String descriptor) {
    code()
        .visitMethodInsn(
            Opcodes.INVOKESTATIC, Type.getInternalName(owner), name, descriptor, false);
  }

  void jump(int opcode, Label target) {
    code().visitJumpInsn(opcode, target);
  }

  void label(Label label) {
    code().visitLabel(label);
  }

  /** Returns NaN from the generated method unless the boolean on the stack is true. */
  void require() {
    Label ok = new Label();
    jump(Opcodes.IFNE, ok);
    code().visitLdcInsn(Double.NaN);
    op(Opcodes.DRETURN);
    label(ok);
  }
}
