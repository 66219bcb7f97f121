package vitae.compile.bytecode;

import java.util.Comparator;
import java.util.List;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import vitae.compile.bytecode.ClassAssembler.Local;
import vitae.compile.ir.IrNode;

/**
 * Emits the lookup of one memoised node. A small key space is indexed directly, with 0 for an empty
 * entry. A larger one is hashed, and each entry has a tag that holds its keys.
 */
final class MemoLookupEmitter {
  /** The hash's multiplier for each key. Consecutive values of the first key are adjacent. */
  private static final int[] STRIDES = {1, 131, 9_241, 40_503, 25_717, 52_501};

  private final ClassAssembler out;
  private final ExpressionEmitter expressions;
  private final List<IrNode> keys;
  private final KernelResources.Region region;
  private final Local index;

  MemoLookupEmitter(
      ClassAssembler out, ExpressionEmitter expressions, KernelResources resources, IrNode node) {
    this.out = out;
    this.expressions = expressions;
    this.keys =
        node.memoKeys().keysIfWorthwhile().stream()
            .sorted(
                Comparator.comparingInt((IrNode key) -> -key.level()).thenComparingInt(IrNode::id))
            .toList();
    this.region = resources.table(node, keys);
    this.index = out.local(true);
  }

  /** Finds the entry, and jumps on a hit if {@code filled}, or else on a miss. */
  void jumpIf(boolean filled, Label target) {
    if (region.tagged()) {
      hashedIndex();
    } else {
      directIndex();
    }
    out.store(index);
    entry(0);
    out.op(Opcodes.LALOAD);
    if (region.tagged()) {
      tag();
    } else {
      out.op(Opcodes.LCONST_0);
    }
    out.op(Opcodes.LCMP);
    out.jump(filled == region.tagged() ? Opcodes.IFEQ : Opcodes.IFNE, target);
  }

  void fill(Local value) {
    entry(region.tagged() ? 1 : 0);
    out.load(value);
    out.call(RuntimeOperations.class, "entry", "(D)J");
    out.op(Opcodes.LASTORE);
    if (region.tagged()) {
      entry(0);
      tag();
      out.op(Opcodes.LASTORE);
    }
  }

  void push() {
    entry(region.tagged() ? 1 : 0);
    out.op(Opcodes.LALOAD);
    out.call(Double.class, "longBitsToDouble", "(J)D");
  }

  private void directIndex() {
    long start = region.start();
    int shift = 0;
    out.integer(0);
    for (IrNode key : keys) {
      expressions.push(key, true);
      out.integer(shift);
      out.op(Opcodes.ISHL, Opcodes.IADD);
      start -= key.bounds().low() << shift;
      shift += key.bounds().bits();
    }
    out.integer(start);
    out.op(Opcodes.IADD);
  }

  private void hashedIndex() {
    out.integer(0);
    for (int k = 0; k < keys.size(); k++) {
      expressions.push(keys.get(k), true);
      out.integer(STRIDES[k]);
      out.op(Opcodes.IMUL, Opcodes.IADD);
    }
    out.integer(region.entries() - 1L);
    out.op(Opcodes.IAND, Opcodes.ICONST_1, Opcodes.ISHL);
    out.integer(region.start());
    out.op(Opcodes.IADD);
  }

  /** Pushes the keys packed into a long, which is never 0. */
  private void tag() {
    long offset = 1;
    int shift = 0;
    out.op(Opcodes.LCONST_0);
    for (IrNode key : keys) {
      expressions.push(key, true);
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
    out.load(index);
    out.integer(part);
    out.op(Opcodes.IADD);
    // The mask changes no index, and lets the JIT compiler leave out its check of the bounds.
    out.tables();
    out.op(Opcodes.ARRAYLENGTH, Opcodes.ICONST_1, Opcodes.ISUB, Opcodes.IAND);
  }
}
