package vitae.data;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** One way of splitting a text file into rows and cells. {@link TextRows} chooses among them. */
interface TextLayout {
  /** The next row that is not empty, or null after the last. */
  @Nullable Row next() throws IOException;

  /** Offers the next lines of {@code width} cells, if the layout can do so without making rows. */
  default void offer(int width, LineTaker taker) throws IOException {}

  /** The character between cells. */
  char separator();
}
