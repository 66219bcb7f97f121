package vitae.compile.bytecode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import vitae.compile.bytecode.ClassAssembler.Local;
import vitae.compile.ir.IrNode;
import vitae.compile.ir.LoopBody;
import vitae.compile.ir.RecursiveGroup;
import vitae.compile.ir.RecursiveGroup.Member;
import vitae.compile.ir.RecursiveGroup.Parameter;

/** Emits the methods of a {@link RecursiveGroup}, and the uses of its {@link RecursionTable}. */
record RecursionEmitter(
    ClassAssembler out, ExpressionEmitter expressions, KernelResources resources) {
  private static final String TABLE = Type.getInternalName(RecursionTable.class);

  /** Emits {@link Kernel#member}, which picks a method by the numbers of a group and a member. */
  static void dispatch(ClassAssembler out, List<RecursiveGroup> groups) {
    for (int group = 0; group < groups.size(); group++) {
      Label other = new Label();
      out.code().visitVarInsn(Opcodes.ILOAD, 1);
      out.integer(group);
      out.jump(Opcodes.IF_ICMPNE, other);
      Label[] members = new Label[groups.get(group).members().size()];
      Arrays.setAll(members, member -> new Label());
      out.code().visitVarInsn(Opcodes.ILOAD, 2);
      out.code().visitTableSwitchInsn(0, members.length - 1, other, members);
      for (int member = 0; member < members.length; member++) {
        out.label(members[member]);
        out.self();
        out.invoke(ClassAssembler.NAME, methodName(group, member), "()D");
        out.op(Opcodes.DRETURN);
      }
      out.label(other);
    }
    out.code().visitLdcInsn(Double.NaN);
    out.op(Opcodes.DRETURN);
  }

  static String methodName(int group, int member) {
    return "group" + group + "member" + member;
  }

  /** Emits the body of a member's method. */
  void body(Member member, StatementEmitter statements) {
    RecursiveGroup group = member.group();
    List<IrNode> body = List.of(member.body());
    out.each(
        LoopBody.of(group.variable(), List.of(), body).imports(),
        node -> {
          element(group, "imports", group.imports().indexOf(node), node.isWhole());
          out.store(expressions.declare(node, node.isWhole()));
        });
    statements.write(new CodePlacement(group.variable().level(), Set.of(), body));
    expressions.push(member.body(), false);
    out.op(Opcodes.DRETURN);
  }

  /** Pushes the value of a parameter, or of a call from within or outside a recursion. */
  void compute(IrNode node) {
    if (node.detail() instanceof Parameter parameter) {
      element(parameter.member().group(), "current", parameter.position(), node.isWhole());
    } else {
      expressions.nested(() -> call(node, (Member) node.detail()));
    }
  }

  private void call(IrNode node, Member member) {
    RecursiveGroup group = member.group();
    boolean isWithin = node.kind() == IrNode.Kind.RECALL;
    List<IrNode> operands = node.operands();
    // An operand may be a call that uses the same arrays, so all are worked out first.
    List<Local> values = new ArrayList<>();
    for (IrNode operand :
        isWithin
            ? operands.subList(1, operands.size())
            : operands.subList(0, operands.size() - group.imports().size())) {
      Local value = out.local(false);
      expressions.push(operand, false);
      out.store(value);
      values.add(value);
    }
    if (!isWithin) {
      array(group, "imports");
      for (int k = 0; k < group.imports().size(); k++) {
        IrNode value = group.imports().get(k);
        set(k, () -> expressions.push(value, false));
      }
      out.op(Opcodes.POP);
    }
    int arguments = values.size() - (isWithin ? 0 : group.context().size());
    array(group, isWithin ? "wanted" : "request");
    set(0, () -> out.code().visitLdcInsn((double) member.number()));
    IntStream.range(1 + arguments, group.keyLength())
        .forEach(k -> set(k, () -> out.op(Opcodes.DCONST_0)));
    for (int k = 0; k < values.size(); k++) {
      Local value = values.get(k);
      set(k < arguments ? 1 + k : group.keyLength() + k - arguments, () -> out.load(value));
    }
    out.op(Opcodes.POP);
    table(group);
    out.invoke(TABLE, isWithin ? "recall" : "enter", "()D");
  }

  /** Sets an element of the array on top of the stack, which stays there. */
  private void set(int index, Runnable value) {
    out.op(Opcodes.DUP);
    out.integer(index);
    value.run();
    out.op(Opcodes.DASTORE);
  }

  private void element(RecursiveGroup group, String array, int index, boolean isInt) {
    array(group, array);
    out.integer(index);
    out.op(Opcodes.DALOAD, isInt ? Opcodes.D2I : Opcodes.NOP);
  }

  private void array(RecursiveGroup group, String name) {
    table(group);
    out.code().visitFieldInsn(Opcodes.GETFIELD, TABLE, name, "[D");
  }

  private void table(RecursiveGroup group) {
    out.element("recursions", "L" + TABLE + ";", resources.group(group));
  }
}
