package vitae.book;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import vitae.data.DataException;
import vitae.data.SheetReader;
import vitae.source.Spelling;

/**
 * What the user says of a policy file's columns. Each is given by its header, or by its position
 * from 1.
 *
 * @param inputs the column of each input whose header is not its name
 * @param id the column of the ids; null for the usual one
 * @param offered whether the user has options for these, so that a message may suggest them
 */
public record PolicyColumns(Map<String, String> inputs, @Nullable String id, boolean offered) {
  /** Each input is read from the column of its name. */
  static final PolicyColumns BY_NAME = new PolicyColumns(Map.of(), null, false);

  /** In place of a column of ids: each policy goes by the number of its row. */
  static final int ROW_NUMBER = -1;

  /** The option that reads an input from a column, as a message shows it. */
  static String option(String input, String header) {
    String value = input + "=" + header;
    return "`--column " + (value.matches("[\\w=.-]+") ? value : '"' + value + '"') + "`";
  }

  /** The position of the column with this header, or failing that with this number. */
  static int find(SheetReader sheet, String column) {
    int number =
        column.matches("[1-9]\\d{0,4}") && !sheet.has(column) ? Integer.parseInt(column) : 0;
    return number > 0 && number <= sheet.header().size() ? number - 1 : sheet.column(column);
  }

  /** The named columns under the inputs' own spelling, refusing a name that is no input's. */
  Map<String, String> headersOf(List<String> names, String product) {
    Map<String, String> headers = new LinkedHashMap<>();
    inputs.forEach(
        (input, header) -> {
          int position = SheetReader.position(names, input);
          if (position < 0) {
            throw new DataException(
                "`%s` has no input `%s`, which %s names"
                    .formatted(product, input, option(input, header)),
                SheetReader.position(names, header) >= 0
                    ? "put the input first: " + option(header, input)
                    : Spelling.suggest(input, names, "its inputs are " + String.join(", ", names)));
          }
          headers.put(names.get(position), header);
        });
    return headers;
  }

  /**
   * The column of ids, which is usually the first. Prophet's first is {@code SPCODE}, which many
   * policies share, so there it is the policy number, or else {@link #ROW_NUMBER}.
   */
  int idIn(SheetReader sheet) {
    if (id != null) {
      return find(sheet, id);
    }
    List<String> header = sheet.header();
    if (!sheet.isProphet() || SheetReader.position(header, "SPCODE") != sheet.firstColumn()) {
      return sheet.firstColumn();
    }
    return header.stream()
        .filter(SimilarNames::namesIds)
        .findFirst()
        .map(header::indexOf)
        .orElse(ROW_NUMBER);
  }
}
