package vitae.compile.bytecode;

import java.util.Comparator;
import java.util.List;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import vitae.compile.bytecode.ClassAssembler.Local;
import vitae.compile.ir.IrNode;

/**
 * Writes the use of one table. Where the keys have few enough values, each has an entry to itself,
 * which is 0 until it is filled. Otherwise they share the entries, and a tag says whose each is.
 */
final class MemoLookupEmitter {
  /**
   * What each key adds to the place in a shared table: neighbouring values of the first lie side by
   * side.
   */
  private static final int[] STRIDES = {1, 131, 9_241, 40_503, 25_717, 52_501};

  private final ClassAssembler out;
  private final ExpressionEmitter operands;
  private final List<IrNode> keys;
  private final KernelResources.Room room;
  private final Local place;

  MemoLookupEmitter(
      ClassAssembler out, ExpressionEmitter operands, KernelResources fittings, IrNode term) {
    this.out = out;
    this.operands = operands;
    this.keys =
        term.tabulation().keysIfWorthwhile().stream()
            .sorted(
                Comparator.comparingInt((IrNode key) -> -key.level()).thenComparingInt(IrNode::id))
            .toList();
    this.room = fittings.table(term, keys);
    this.place = out.local(true);
  }

  /**
   * Finds the entry, and jumps if it has the value or, with {@code filled} false, if it has not.
   */
  void jumpIf(boolean filled, Label target) {
    if (room.tagged()) {
      sharedPlace();
    } else {
      ownPlace();
    }
    out.store(place);
    entry(0);
    out.op(Opcodes.LALOAD);
    if (room.tagged()) {
      tag();
    } else {
      out.op(Opcodes.LCONST_0);
    }
    out.op(Opcodes.LCMP);
    out.jump(filled == room.tagged() ? Opcodes.IFEQ : Opcodes.IFNE, target);
  }

  void fill(Local value) {
    entry(room.tagged() ? 1 : 0);
    out.load(value);
    out.call(RuntimeOperations.class, "entry", "(D)J");
    out.op(Opcodes.LASTORE);
    if (room.tagged()) {
      entry(0);
      tag();
      out.op(Opcodes.LASTORE);
    }
  }

  void push() {
    entry(room.tagged() ? 1 : 0);
    out.op(Opcodes.LALOAD);
    out.call(Double.class, "longBitsToDouble", "(J)D");
  }

  private void ownPlace() {
    long start = room.start();
    int shift = 0;
    out.integer(0);
    for (IrNode key : keys) {
      operands.push(key, true);
      out.integer(shift);
      out.op(Opcodes.ISHL, Opcodes.IADD);
      start -= key.bounds().low() << shift;
      shift += key.bounds().bits();
    }
    out.integer(start);
    out.op(Opcodes.IADD);
  }

  private void sharedPlace() {
    out.integer(0);
    for (int k = 0; k < keys.size(); k++) {
      operands.push(keys.get(k), true);
      out.integer(STRIDES[k]);
      out.op(Opcodes.IMUL, Opcodes.IADD);
    }
    out.integer(room.entries() - 1L);
    out.op(Opcodes.IAND, Opcodes.ICONST_1, Opcodes.ISHL);
    out.integer(room.start());
    out.op(Opcodes.IADD);
  }

  /** The keys packed into a number that says what a place holds. It is never 0. */
  private void tag() {
    long offset = 1;
    int shift = 0;
    out.op(Opcodes.LCONST_0);
    for (IrNode key : keys) {
      operands.push(key, true);
      out.op(Opcodes.I2L);
      out.integer(shift);
      out.op(Opcodes.LSHL, Opcodes.LADD);
      offset -= key.bounds().low() << shift;
      shift += key.bounds().bits();
    }
    out.code().visitLdcInsn(offset);
    out.op(Opcodes.LADD);
  }

  private void entry(int part) {
    out.tables();
    out.load(place);
    out.integer(part);
    out.op(Opcodes.IADD);
  }
}
