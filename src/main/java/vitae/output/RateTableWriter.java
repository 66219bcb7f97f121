package vitae.output;

import java.util.List;

/** Writes the tables of a rate book one after another, each in one piece or more. */
interface RateTableWriter {
  void start(RateTable table);

  /** A cell is a Double or text; an empty text is a blank. */
  void write(RateTable table, List<List<Object>> rows);

  void finish(List<RateBookWriter.Fact> facts);
}
