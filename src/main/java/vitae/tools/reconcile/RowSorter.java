package vitae.tools.reconcile;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import vitae.data.DataException;

/**
 * An external merge sort. Rows are held in memory up to a budget; past that they go to temporary
 * files in sorted runs, which are merged at the end.
 */
final class RowSorter implements AutoCloseable {
  private static final int MOST_OPEN_FILES = 128;
  private static final int BUFFER = 1 << 15;

  /** Receives the rows in order. */
  @FunctionalInterface
  interface Receiver {
    void accept(ResultRow row) throws IOException;
  }

  /** Sorted rows in a temporary file, which is deleted when it is closed. */
  private static final class SortedRun {
    final FileChannel file =
        FileChannel.open(Files.createTempFile("vitae", ".rows"), READ, WRITE, DELETE_ON_CLOSE);
    final DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(file), BUFFER));
    final DataInputStream in =
        new DataInputStream(new BufferedInputStream(Channels.newInputStream(file), BUFFER));
    long unread;

    SortedRun() throws IOException {}

    void add(ResultRow row) throws IOException {
      row.write(out);
      unread++;
    }

    Head next() throws IOException {
      unread--;
      return new Head(ResultRow.read(in), this);
    }
  }

  /** The least row of a run that is not yet merged. */
  private record Head(ResultRow row, SortedRun run) {}

  private final long budget;
  private final List<ResultRow> held = new ArrayList<>();
  private final List<SortedRun> runs = new ArrayList<>();
  private long heldBytes;

  /** {@code budget} is in bytes. */
  RowSorter(long budget) {
    this.budget = budget;
  }

  void add(ResultRow row) {
    held.add(row);
    heldBytes += row.footprint();
    if (heldBytes > budget) {
      try {
        spill();
      } catch (IOException e) {
        throw noRoom();
      }
    }
  }

  /** Hands over every row in order. Call it once, after the last {@link #add}. */
  void drain(Receiver receiver) {
    try {
      if (runs.isEmpty()) {
        drainHeld(receiver);
      } else {
        spill();
        merge(runs, receiver);
      }
    } catch (IOException e) {
      throw noRoom();
    }
  }

  private void drainHeld(Receiver receiver) throws IOException {
    Collections.sort(held);
    for (ResultRow row : held) {
      receiver.accept(row);
    }
    held.clear();
    heldBytes = 0;
  }

  private void spill() throws IOException {
    drainHeld(newRun()::add);
    if (runs.size() == MOST_OPEN_FILES) {
      List<SortedRun> merged = List.copyOf(runs);
      merge(merged, newRun()::add);
      runs.removeAll(merged);
    }
  }

  private SortedRun newRun() throws IOException {
    SortedRun run = new SortedRun();
    runs.add(run);
    return run;
  }

  private static void merge(List<SortedRun> sources, Receiver receiver) throws IOException {
    PriorityQueue<Head> heads = new PriorityQueue<>(Comparator.comparing(Head::row));
    for (SortedRun run : sources) {
      run.out.flush();
      run.file.position(0);
      advance(run, heads);
    }
    while (!heads.isEmpty()) {
      Head least = heads.remove();
      receiver.accept(least.row());
      advance(least.run(), heads);
    }
  }

  private static void advance(SortedRun run, PriorityQueue<Head> heads) throws IOException {
    if (run.unread > 0) {
      heads.add(run.next());
    } else {
      run.file.close();
    }
  }

  private static DataException noRoom() {
    return new DataException(
        "cannot keep temporary files in " + System.getProperty("java.io.tmpdir"),
        "make room there, or name another folder with JAVA_OPTS=-Djava.io.tmpdir=FOLDER");
  }

  @Override
  public void close() throws IOException {
    for (SortedRun run : runs) {
      run.file.close();
    }
  }
}
