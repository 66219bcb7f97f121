package vitae.data;

/** Takes lines of a text file straight from the splitter's buffer, so that no row is made. */
@FunctionalInterface
interface LineTaker {
  /**
   * Offered a line that has one cell for each column. The cells are overwritten afterwards.
   *
   * @return false to leave the line, which is then read as a row
   */
  boolean take(TextCells cells, long line);
}
