package vitae.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import vitae.data.DataException;

/** Pieces of a table that wait in a temporary file until the tables before it are written. */
final class RowSpool implements AutoCloseable {
  private static final int NUMBER = -1;

  private final FileChannel file;
  private final DataOutputStream out;
  private final int width;
  private int pieces;

  RowSpool(int width) {
    this.width = width;
    try {
      file =
          FileChannel.open(
              Files.createTempFile("vitae", ".rows"),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    } catch (IOException e) {
      throw unusable();
    }
    out = new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(file)));
  }

  void add(List<List<Object>> rows) {
    try {
      out.writeInt(rows.size());
      for (List<Object> row : rows) {
        for (Object cell : row) {
          if (cell instanceof Double x) {
            out.writeInt(NUMBER);
            out.writeDouble(x);
          } else {
            byte[] text = cell.toString().getBytes(UTF_8);
            out.writeInt(text.length);
            out.write(text);
          }
        }
      }
      out.flush();
      pieces++;
    } catch (IOException e) {
      throw unusable();
    }
  }

  /** Gives back each piece, in order. */
  void replay(Consumer<List<List<Object>>> each) {
    try {
      DataInputStream in =
          new DataInputStream(new BufferedInputStream(Channels.newInputStream(file.position(0))));
      for (int piece = 0; piece < pieces; piece++) {
        List<List<Object>> rows = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
          rows.add(readRow(in));
        }
        each.accept(rows);
      }
    } catch (IOException e) {
      throw unusable();
    }
  }

  private List<Object> readRow(DataInputStream in) throws IOException {
    List<Object> row = new ArrayList<>(width);
    while (row.size() < width) {
      int length = in.readInt();
      row.add(length == NUMBER ? in.readDouble() : new String(in.readNBytes(length), UTF_8));
    }
    return row;
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw unusable();
    }
  }

  private static DataException unusable() {
    return new DataException(
        "the later tables cannot be kept in " + System.getProperty("java.io.tmpdir"),
        "make room in that folder, or output fewer values");
  }
}
