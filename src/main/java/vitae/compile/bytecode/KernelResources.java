package vitae.compile.bytecode;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import vitae.compile.ir.IrNode;
import vitae.compile.ir.RecursiveGroup;

/**
 * The memo tables, inline caches, searches and recursions of a kernel, numbered as its code is
 * emitted.
 */
record KernelResources(
    Map<IrNode, Region> tables,
    Map<IrNode, Integer> cached,
    List<IrNode> searches,
    List<RecursiveGroup> groups) {
  /** Once the tables total this many longs, each further table is small. */
  private static final int BUDGET = 1 << 20;

  /** The most key bits for a directly indexed table. Larger ones are hashed and tagged. */
  private static final int UNTAGGED = 15;

  /** A table's part of {@link Kernel#tables}. Its entries number a power of two. */
  record Region(int start, int entries, boolean tagged) {
    int length() {
      return tagged ? 2 * entries : entries;
    }
  }

  KernelResources() {
    this(new HashMap<>(), new HashMap<>(), new ArrayList<>(), new ArrayList<>());
  }

  int length() {
    return tables.values().stream().mapToInt(Region::length).sum();
  }

  Region table(IrNode node, Collection<IrNode> keys) {
    int bits = keys.stream().mapToInt(key -> key.bounds().bits()).sum();
    int start = length();
    boolean tagged = bits > (start > BUDGET ? 11 : UNTAGGED);
    int indexBits =
        !tagged ? bits : start > BUDGET || keys.size() == 1 ? 11 : keys.size() == 2 ? 14 : 16;
    return tables.computeIfAbsent(node, t -> new Region(start, 1 << indexBits, tagged));
  }

  /** The index in {@link Kernel#cached} of an operation's two operands and result. */
  int cacheIndex(IrNode node) {
    return 3 * cached.computeIfAbsent(node, t -> cached.size());
  }

  int search(IrNode node) {
    return number(searches, node);
  }

  int group(RecursiveGroup group) {
    return number(groups, group);
  }

  private static <T> int number(List<T> numbered, T item) {
    if (!numbered.contains(item)) {
      numbered.add(item);
    }
    return numbered.indexOf(item);
  }
}
