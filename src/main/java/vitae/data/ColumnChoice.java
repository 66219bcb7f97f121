package vitae.data;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The columns that a declaration names.
 *
 * @param values the column of values, if {@code column} gives it
 * @param keys by the name of each key, the column that {@code key} gives for it
 */
public record ColumnChoice(@Nullable Column values, Map<String, Column> keys) {
  /** Leaves every column to be found by its header. */
  public static final ColumnChoice NONE = new ColumnChoice(null, Map.of());

  /** A column by its header or, if that is null, by its position from 1. */
  public record Column(@Nullable String header, int position) {
    public static Column headed(String header) {
      return new Column(header, 0);
    }

    public static Column at(int position) {
      return new Column(null, position);
    }

    /** As it is written in a declaration. */
    String written() {
      return header == null ? String.valueOf(position) : ReadOptions.quoted(header);
    }
  }

  /** The options that make this choice, each after a space. */
  String clause() {
    StringBuilder clause = new StringBuilder(values == null ? "" : " column " + values.written());
    keys.forEach((key, column) -> clause.append(" key " + key + " = " + column.written()));
    return clause.toString();
  }
}
