package vitae.compile.bytecode;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import vitae.compile.ir.IrNode;

/** The tables, held operations and searches that compiled code uses, numbered as it is written. */
record KernelResources(Map<IrNode, Room> tables, Map<IrNode, Integer> held, List<IrNode> searches) {
  /** Past this length in all, each further table is small. */
  private static final int BUDGET = 1 << 20;

  /** The most bits in the keys of a table that has an entry for each of their values. */
  private static final int UNTAGGED = 15;

  /** A table's part of {@link Kernel#tables}. Its entries number a power of two. */
  record Room(int start, int entries, boolean tagged) {
    int length() {
      return tagged ? 2 * entries : entries;
    }
  }

  KernelResources() {
    this(new HashMap<>(), new HashMap<>(), new ArrayList<>());
  }

  int length() {
    return tables.values().stream().mapToInt(Room::length).sum();
  }

  Room table(IrNode term, Collection<IrNode> keys) {
    int bits = keys.stream().mapToInt(key -> key.bounds().bits()).sum();
    int start = length();
    boolean tagged = bits > (start > BUDGET ? 11 : UNTAGGED);
    int kept =
        !tagged ? bits : start > BUDGET || keys.size() == 1 ? 11 : keys.size() == 2 ? 14 : 16;
    return tables.computeIfAbsent(term, t -> new Room(start, 1 << kept, tagged));
  }

  /** The first of an operation's three places in {@link Kernel#held}. */
  int hold(IrNode term) {
    return 3 * held.computeIfAbsent(term, t -> held.size());
  }

  int search(IrNode term) {
    if (!searches.contains(term)) {
      searches.add(term);
    }
    return searches.indexOf(term);
  }
}
