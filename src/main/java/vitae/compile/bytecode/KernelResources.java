package vitae.compile.bytecode;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import vitae.compile.ir.IrNode;

/** The tables, held operations and searches that compiled code uses, numbered as it is written. */
record KernelResources(
    Map<IrNode, Region> tables, Map<IrNode, Integer> cached, List<IrNode> searches) {
  /** Past this length in all, each further table is small. */
  private static final int BUDGET = 1 << 20;

  /** The most bits in the keys of a table that has an entry for each of their values. */
  private static final int UNTAGGED = 15;

  /** A table's part of {@link Kernel#tables}. Its entries number a power of two. */
  record Region(int start, int entries, boolean tagged) {
    int length() {
      return tagged ? 2 * entries : entries;
    }
  }

  KernelResources() {
    this(new HashMap<>(), new HashMap<>(), new ArrayList<>());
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

  /** The first of an operation's three places in {@link Kernel#cached}. */
  int cacheIndex(IrNode node) {
    return 3 * cached.computeIfAbsent(node, t -> cached.size());
  }

  int search(IrNode node) {
    if (!searches.contains(node)) {
      searches.add(node);
    }
    return searches.indexOf(node);
  }
}
