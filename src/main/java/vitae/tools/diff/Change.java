package vitae.tools.diff;

import java.util.List;

/**
 * One thing whose meaning differs. A text is empty on the side that lacks it.
 *
 * @param path the file's key, then the key of each part down to this one; for a table file, its
 *     name after {@link #DATA}
 * @param cells the table cells or the policies that differ, in words
 * @param policies how many policies of a book it is a change to; otherwise 0
 */
public record Change(
    List<String> path,
    String label,
    String before,
    String after,
    List<String> cells,
    long policies) {
  /** Leads the path of a change to the policies of a book; its key and the cause follow. */
  static final String BOOK = "\0book";

  static final String DATA = "\0data";

  /** Leads the path of a change that is seen only in the checked program, and has no text. */
  static final String RESOLVED = "\0resolved";

  /** Starts the last key in the path of a change to the order of some statements. */
  static final String ORDER = "order of ";

  Change(List<String> path, String label, String before, String after, List<String> cells) {
    this(path, label, before, after, cells, 0);
  }

  boolean isOfBook() {
    return path.get(0).equals(BOOK);
  }

  /** The last key of the path. */
  String key() {
    return path.get(path.size() - 1);
  }

  public String kind() {
    return before.isEmpty() == after.isEmpty() ? "changed" : before.isEmpty() ? "added" : "removed";
  }
}
