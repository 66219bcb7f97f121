package vitae.output;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import vitae.output.Results.Column;

/**
 * Tables for reading. The first rows set the widths, and a later cell that needs more room takes
 * it.
 */
final class TextTableWriter implements TableWriter {
  private final Consumer<String> out;
  private List<Column> header = List.of();
  private final List<Integer> widths = new ArrayList<>();

  TextTableWriter(Consumer<String> out) {
    this.out = out;
  }

  @Override
  public void start(String name, List<Column> columns) {
    finish();
    out.accept(header.isEmpty() ? "" : "\n");
    header = columns;
    widths.clear();
  }

  @Override
  public Runnable prepare(List<Column> rows) {
    List<List<String>> cells = rows.stream().map(TextTable::cells).toList();
    return () -> write(cells);
  }

  private void write(List<List<String>> cells) {
    StringBuilder text = new StringBuilder();
    if (widths.isEmpty()) {
      for (int k = 0; k < header.size(); k++) {
        widths.add(Math.max(header.get(k).name().length(), TextTable.width(cells.get(k))));
      }
      addLine(text, k -> header.get(k).name());
      addLine(text, k -> "-".repeat(widths.get(k)));
    }
    for (int row = 0; row < cells.get(0).size(); row++) {
      int at = row;
      addLine(text, k -> cells.get(k).get(at));
    }
    out.accept(text.toString());
  }

  private void addLine(StringBuilder text, IntFunction<String> cells) {
    for (int k = 0; k < widths.size(); k++) {
      String cell = cells.apply(k);
      text.append(" ".repeat(2 + Math.max(0, widths.get(k) - cell.length()))).append(cell);
    }
    text.append('\n');
  }

  @Override
  public void finish() {
    if (widths.isEmpty() && !header.isEmpty()) {
      write(Collections.nCopies(header.size(), List.of()));
    }
  }
}
