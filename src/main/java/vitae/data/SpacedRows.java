package vitae.data;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of a text file whose cells are separated by spaces. A title is a row of one cell. */
record SpacedRows(TextLines lines, SpacedColumns columns) implements TextLayout {

  @Override
  public @Nullable Row next() throws IOException {
    for (String line = lines.next(); line != null; line = lines.next()) {
      if (!TextLines.isRuleOrBlank(line)) {
        return new Row(
            lines.number(),
            lines.number() < columns.headerLine() ? List.of(Row.trim(line)) : columns.split(line),
            Row.ALL_TEXT);
      }
    }
    return null;
  }

  @Override
  public char separator() {
    return ' ';
  }
}
