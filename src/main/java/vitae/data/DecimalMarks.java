package vitae.data;

import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The decimal marks shown by a sheet's unambiguous cells, gathered once for all its columns. */
final class DecimalMarks {
  /** A column's mark, and the row that shows it. */
  record Proof(ReadOptions.Mark mark, long line) {}

  private final SheetReader sheet;
  private final Map<Integer, Proof> first = new HashMap<>();
  private final Map<ReadOptions.Mark, BitSet> columns = new EnumMap<>(ReadOptions.Mark.class);
  private boolean surveyed;

  DecimalMarks(SheetReader sheet) {
    this.sheet = sheet;
    sheet.sample().forEach(this::see);
  }

  private void see(Row row) {
    for (int k = 0; k < row.cells().size(); k++) {
      String text = row.cell(k);
      FormattedNumber found =
          row.exact().get(k) || (text.indexOf('.') < 0 && text.indexOf(',') < 0)
              ? null
              : FormattedNumber.of(text);
      ReadOptions.Mark mark = found == null ? null : found.mark();
      if (mark != null) {
        first.putIfAbsent(k, new Proof(mark, row.line()));
        columns.computeIfAbsent(mark, m -> new BitSet()).set(k);
      }
    }
  }

  /** Reads on beyond the first rows, until this column has a proof. */
  void survey(int column) {
    surveyed =
        surveyed
            || !sheet.survey(
                row -> {
                  see(row);
                  return first.containsKey(column);
                });
  }

  @Nullable Proof of(int column) {
    return first.get(column);
  }

  /** The marks that are proved in any of the chosen columns. */
  Set<ReadOptions.Mark> among(IntPredicate chosen) {
    return columns.entrySet().stream()
        .filter(proved -> proved.getValue().stream().anyMatch(chosen))
        .map(Map.Entry::getKey)
        .collect(Collectors.toSet());
  }
}
