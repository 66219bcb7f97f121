package vitae.compile.bytecode;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;
import org.objectweb.asm.ClassTooLargeException;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodTooLargeException;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import vitae.compile.ir.InterpreterFallback;
import vitae.compile.ir.Plan;
import vitae.compile.ir.RecursiveGroup;

/** A plan as a JVM class. Safe to share; each thread makes its own {@link Kernel}. */
public final class CompiledPlan {

  private static final String CONSTRUCTOR =
      MethodType.methodType(void.class, CompiledPlan.class, ThreadMemo.class)
          .toMethodDescriptorString();

  private final Plan plan;
  private final KernelResources resources = new KernelResources();
  private final Class<?> type;
  private int lanes;

  private CompiledPlan(Plan plan) throws IllegalAccessException {
    this.plan = plan;
    BitSet fields = new BitSet();
    write(new ClassWriter(0), fields);
    byte[] bytes = write(new ClassWriter(ClassWriter.COMPUTE_FRAMES), fields).toByteArray();
    this.type = MethodHandles.lookup().defineHiddenClass(bytes, true).lookupClass();
  }

  /** Has the JVM load and verify the assembler now, so that the first plan does not wait for it. */
  public static void loadAssembler() {
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
    writer.visit(Opcodes.V17, 0, "Empty", null, "java/lang/Object", null);
    MethodVisitor code = writer.visitMethod(0, "empty", "()V", null, null);
    code.visitInsn(Opcodes.RETURN);
    code.visitMaxs(0, 0);
    writer.toByteArray();
  }

  /** Absent if the plan is more than one JVM class can hold. */
  public static Optional<CompiledPlan> of(Plan plan) {
    try {
      return Optional.of(new CompiledPlan(plan));
    } catch (MethodTooLargeException | ClassTooLargeException e) {
      return Optional.empty();
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  public Plan plan() {
    return plan;
  }

  /** How many policies {@link Kernel#runInterleaved} takes; 1 if it has no loop to interleave. */
  public int lanes() {
    return lanes;
  }

  KernelResources resources() {
    return resources;
  }

  public Kernel kernel(InterpreterFallback fallback) {
    return kernel(new ThreadMemo(this, fallback));
  }

  Kernel kernel(ThreadMemo memo) {
    try {
      return (Kernel)
          type.getDeclaredConstructor(CompiledPlan.class, ThreadMemo.class).newInstance(this, memo);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  private ClassWriter write(ClassWriter writer, BitSet fields) {
    writer.visit(
        Opcodes.V17, Opcodes.ACC_FINAL, ClassAssembler.NAME, null, ClassAssembler.KERNEL, null);
    ClassAssembler out = new ClassAssembler(writer, fields);
    out.method(
        "<init>",
        CONSTRUCTOR,
        2,
        () -> {
          IntStream.range(0, 3).forEach(slot -> out.code().visitVarInsn(Opcodes.ALOAD, slot));
          out.code()
              .visitMethodInsn(
                  Opcodes.INVOKESPECIAL, ClassAssembler.KERNEL, "<init>", CONSTRUCTOR, false);
          out.op(Opcodes.RETURN);
        });
    lanes = new StatementEmitter(out, resources).policy(plan);
    // Each of these methods may add further searches and groups.
    for (int searches = 0, groups = 0;
        searches < resources.searches().size() || groups < resources.groups().size(); ) {
      if (searches < resources.searches().size()) {
        int number = searches++;
        out.method(
            "trial" + number, "(D)D", 2, () -> new StatementEmitter(out, resources).trial(number));
      } else {
        members(out, groups++);
      }
    }
    out.method("member", "(II)D", 2, () -> RecursionEmitter.dispatch(out, resources.groups()));
    out.method("trial", "(ID)D", 3, () -> dispatch(out));
    return writer;
  }

  private void members(ClassAssembler out, int group) {
    for (RecursiveGroup.Member member : resources.groups().get(group).members()) {
      String name = RecursionEmitter.methodName(group, member.number());
      out.method(name, "()D", 0, () -> new StatementEmitter(out, resources).member(member));
    }
  }

  private void dispatch(ClassAssembler out) {
    for (int k = 0; k < resources.searches().size(); k++) {
      Label other = new Label();
      out.code().visitVarInsn(Opcodes.ILOAD, 1);
      out.integer(k);
      out.jump(Opcodes.IF_ICMPNE, other);
      out.self();
      out.code().visitVarInsn(Opcodes.DLOAD, 2);
      out.invoke(ClassAssembler.NAME, "trial" + k, "(D)D");
      out.op(Opcodes.DRETURN);
      out.label(other);
    }
    out.code().visitLdcInsn(Double.NaN);
    out.op(Opcodes.DRETURN);
  }
}
