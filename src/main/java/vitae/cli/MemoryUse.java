package vitae.cli;

import vitae.data.DataException;
import vitae.model.Product;
import vitae.source.OutOfMemoryMessages;

/** What a run holds in memory, by which to explain that there was not enough. */
enum MemoryUse {
  /** Every step of every output, until all are written. */
  ONE_POLICY,
  /** The rows that have been read ahead, and one set of totals. */
  BOOK,
  /** A set of totals for each group. */
  GROUPS,
  /** The scenarios, and a set of totals for each. */
  SCENARIOS;

  DataException exhausted(Product product) {
    long count =
        product.outputs().stream()
            .filter(output -> output.formula().definition().timeline() != null)
            .count();
    String series = count == 0 ? "" : ", with every step of " + count + " output series";
    String fewer = count == 0 ? "" : "output fewer or shorter series, ";
    return switch (this) {
      case ONE_POLICY -> error("the results" + series, fewer);
      case BOOK ->
          error(
              "the rows that were read ahead and their results",
              "leave out columns of long text, " + fewer + "give fewer --threads, ");
      case GROUPS ->
          error(
              "the totals of each group" + series,
              "group by something with fewer values, " + fewer);
      case SCENARIOS -> error("the scenarios and their totals", "run fewer scenarios at a time, ");
    };
  }

  private static DataException error(String held, String ways) {
    return new DataException(
        OutOfMemoryMessages.ranOut() + " while holding " + held,
        ways + (ways.isEmpty() ? "" : "or ") + OutOfMemoryMessages.remedy());
  }
}
