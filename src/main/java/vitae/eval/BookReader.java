package vitae.eval;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import vitae.model.Book;
import vitae.model.Program;
import vitae.source.Warning;

/**
 * Reads the policies of books. The package that reads policy files provides it as a service, so
 * every {@link Session} has one. A fault of a whole file is a {@code DataException}.
 */
public interface BookReader {
  /** The policies of one book, in order. */
  interface Rows extends AutoCloseable {
    /** Null after the last. */
    @Nullable BookRow next();

    /** Also gives the warnings that count the rows which were read. */
    @Override
    void close();
  }

  /** Reads the header, and no more than a few rows. */
  Rows open(Program program, Book book, Consumer<Warning> warnings);
}
