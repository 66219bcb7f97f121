package vitae.tools.diff;

import java.util.List;

/**
 * One thing whose meaning differs. A text is empty on the side that lacks it.
 *
 * @param path the file's key, then the key of each part down to this one; for a table file, its
 *     name after {@link #DATA}
 * @param cells the table cells that differ, in words
 */
public record Change(
    List<String> path, String label, String before, String after, List<String> cells) {
  static final String DATA = "\0data";

  /** Leads the path of a change that is seen only in the checked program, and has no text. */
  static final String RESOLVED = "\0resolved";

  /** Starts the last key in the path of a change to the order of some statements. */
  static final String ORDER = "order of ";

  /** The last key of the path. */
  String key() {
    return path.get(path.size() - 1);
  }

  public String kind() {
    return before.isEmpty() == after.isEmpty() ? "changed" : before.isEmpty() ? "added" : "removed";
  }
}
