package vitae.tools.reconcile;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import vitae.data.NearKeys;

/**
 * One policy's results on one side. Rows sort so that equal ids are adjacent, and ids that nearly
 * match come next to those.
 *
 * @param key the id without case, spaces or leading zeros
 * @param old whether it comes from the old results, rather than from the product
 * @param line its row in its file
 * @param group its labels in the columns that are grouped by; empty for an old row
 * @param values a Double, a String or an {@link Unreadable} for each compared output
 * @param problem why the whole row has no values; empty if it has them
 */
record ResultRow(
    String key,
    String id,
    boolean old,
    long line,
    List<String> group,
    List<Object> values,
    String problem)
    implements Comparable<ResultRow> {
  private static final int NUMBER = 0;
  private static final int TEXT = 1;
  private static final int UNREADABLE = 2;

  /** An old cell that is blank, or is not of its output's type. */
  record Unreadable(String problem) {}

  static ResultRow of(
      String id, boolean old, long line, List<String> group, List<Object> values, String problem) {
    String key = NearKeys.fold(id);
    return new ResultRow(key.equals(id) ? id : key, id, old, line, group, values, problem);
  }

  /** Shorter keys come first, which puts numeric ids in numeric order. */
  @Override
  public int compareTo(ResultRow other) {
    int order = Integer.compare(key.length(), other.key.length());
    order = order != 0 ? order : key.compareTo(other.key);
    order = order != 0 ? order : id.compareTo(other.id);
    order = order != 0 ? order : Boolean.compare(old, other.old);
    return order != 0 ? order : Long.compare(line, other.line);
  }

  /** An estimate of the bytes that it takes in memory. */
  long footprint() {
    long characters = (long) key.length() + id.length() + problem.length();
    for (String label : group) {
      characters += 24 + label.length();
    }
    for (Object value : values) {
      characters += value instanceof Double ? 14 : 32 + value.toString().length();
    }
    return 160 + 2 * characters;
  }

  void write(DataOutput out) throws IOException {
    writeText(out, id);
    out.writeBoolean(old);
    out.writeLong(line);
    out.writeInt(group.size());
    for (String label : group) {
      writeText(out, label);
    }
    out.writeInt(values.size());
    for (Object value : values) {
      if (value instanceof Double number) {
        out.writeByte(NUMBER);
        out.writeDouble(number);
      } else if (value instanceof Unreadable cell) {
        out.writeByte(UNREADABLE);
        writeText(out, cell.problem());
      } else {
        out.writeByte(TEXT);
        writeText(out, (String) value);
      }
    }
    writeText(out, problem);
  }

  static ResultRow read(DataInput in) throws IOException {
    String id = readText(in);
    boolean old = in.readBoolean();
    long line = in.readLong();
    List<String> group = new ArrayList<>(0);
    for (int left = in.readInt(); left > 0; left--) {
      group.add(readText(in));
    }
    List<Object> values = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      values.add(
          switch (in.readByte()) {
            case NUMBER -> in.readDouble();
            case TEXT -> readText(in);
            case UNREADABLE -> new Unreadable(readText(in));
            default -> throw new IOException("a temporary file is damaged");
          });
    }
    return of(id, old, line, group, values, readText(in));
  }

  private static void writeText(DataOutput out, String text) throws IOException {
    byte[] bytes = text.getBytes(UTF_8);
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  private static String readText(DataInput in) throws IOException {
    byte[] bytes = new byte[in.readInt()];
    in.readFully(bytes);
    return new String(bytes, UTF_8);
  }
}
