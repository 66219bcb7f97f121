package vitae.data;

import static java.util.Objects.requireNonNull;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import vitae.source.WarningKind;

/**
 * Warns of ids that occur more than once in a column, in bounded memory.
 *
 * <p>While the ids ascend none can repeat, so only the latest is kept. At the first that does not,
 * the earlier rows are read again, and from then on a 64-bit hash of each id is kept. When the
 * table of hashes is full, later ids are still compared with it and with the row before.
 */
public final class RepeatedIds {
  private static final int MOST_SLOTS = 1 << 23;

  private final SheetReader sheet;
  private final int column;
  private final int mostSlots;

  /** The latest id, while they ascend. */
  private char[] previous = {};

  /** An open-addressed set in which 0 is a free slot; null while the ids ascend. */
  private long @Nullable [] hashes;

  private int held;
  private long latestHash;
  private long repeats;
  private String firstRepeat = "";

  /** Takes at most 64 MB, and at most a sixteenth of the heap. */
  public RepeatedIds(SheetReader sheet, int column) {
    this(sheet, column, (int) Math.min(MOST_SLOTS, Runtime.getRuntime().maxMemory() / 16 / 8));
  }

  RepeatedIds(SheetReader sheet, int column, int mostSlots) {
    this.sheet = sheet;
    this.column = column;
    this.mostSlots = mostSlots;
    // A pipe cannot be read again.
    hashes = sheet.canBeReread() ? null : new long[16];
  }

  /** Call it with each row in turn. */
  public void see(Row row) {
    if (row.isEmpty(column)) {
      return;
    }
    if (hashes == null) {
      if (ascends(row)) {
        return;
      }
      hashes = new long[16];
      rereadAbove(row);
    }
    if (!add(row) && repeats++ == 0) {
      firstRepeat = row.cell(column).replaceAll("\\p{Cntrl}", " ") + " again in row " + row.line();
    }
  }

  /** Orders ids by length and then by character, so that P9 comes before P10. */
  private boolean ascends(Row row) {
    int length = row.length(column);
    int order = length - previous.length;
    previous = order == 0 ? previous : new char[length];
    for (int k = 0; k < length; k++) {
      char c = row.charAt(column, k);
      order = order == 0 ? c - previous[k] : order;
      previous[k] = c;
    }
    return order > 0;
  }

  private void rereadAbove(Row row) {
    Predicate<Row> reached =
        earlier -> {
          if (earlier.line() < row.line() && !earlier.isEmpty(column)) {
            add(earlier);
          }
          return earlier.line() >= row.line();
        };
    if (sheet.sample().stream().noneMatch(reached)) {
      sheet.survey(reached);
    }
  }

  /** False if the row's id is known to have been added before. */
  private boolean add(Row row) {
    long hash = hash(row.cell(column));
    long[] table = requireNonNull(hashes);
    int slot = slot(table, hash);
    boolean known = hash == latestHash || table[slot] == hash;
    latestHash = hash;
    if (!known && held < table.length / 4 * 3) {
      table[slot] = hash;
      if (++held == table.length / 4 * 3 && 2 * table.length <= mostSlots) {
        hashes = doubled(table);
      }
    }
    return !known;
  }

  private static long[] doubled(long[] table) {
    long[] larger = new long[2 * table.length];
    for (long hash : table) {
      if (hash != 0) {
        larger[slot(larger, hash)] = hash;
      }
    }
    return larger;
  }

  /** The slot that holds a hash, or the free one where it belongs. */
  private static int slot(long[] table, long hash) {
    int slot = (int) (hash >>> (1 + Long.numberOfLeadingZeros(table.length)));
    while (table[slot] != 0 && table[slot] != hash) {
      slot = (slot + 1) & (table.length - 1);
    }
    return slot;
  }

  /** Never 0. */
  private static long hash(String id) {
    long hash = id.length();
    for (int k = 0; k < id.length(); k++) {
      hash = (hash ^ (hash >>> 29) ^ ((long) id.charAt(k) << 8)) * 0x9E3779B97F4A7C15L;
    }
    return hash | 1;
  }

  /** Gives the warning, if there were repeats among the rows seen. */
  public void report() {
    if (repeats > 0) {
      sheet.warn(
          WarningKind.REPEATED_ID,
          "%s has the %s %s%s; each row is valued as a policy of its own"
              .formatted(
                  sheet.name(),
                  sheet.header().get(column),
                  firstRepeat,
                  repeats == 1 ? "" : ", the first of " + repeats + " repeated ids"),
          "remove any row that is a copy; if another column holds the ids, name it with "
              + sheet.options().option("id", sheet.options().flags() ? "COLUMN" : "\"COLUMN\""));
    }
  }
}
