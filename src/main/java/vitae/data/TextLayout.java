package vitae.data;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** One way of splitting a text file into rows and cells. {@link TextRows} chooses among them. */
interface TextLayout {
  /** The next row that is not empty, or null after the last. */
  @Nullable Row next() throws IOException;

  /** As {@link RowReader#borrow}. */
  default @Nullable Row borrow() throws IOException {
    return null;
  }

  /** The character between cells. */
  char separator();
}
