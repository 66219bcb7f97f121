package vitae.book.passes;

import vitae.data.DataException;
import vitae.model.Program;

/** Carries out passes, on this machine or on others. */
public interface PassRunner {
  /**
   * Gives every policy of the book to some {@link PassValuation}, or stops once one is blocked, and
   * merges their totals.
   *
   * @throws DataException if the book cannot be read; the interpreter then reads it, and says why
   */
  PassTotals run(Program program, Pass pass);
}
