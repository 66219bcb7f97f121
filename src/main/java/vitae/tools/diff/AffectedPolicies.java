package vitae.tools.diff;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import vitae.book.IdentifiedBatch;
import vitae.model.Product;
import vitae.model.Type;
import vitae.output.OutputSelection;
import vitae.output.Results.Column;

/**
 * Finds the policies whose outputs move most. The old values wait in a temporary file, so a book
 * may be of any size; between two different files they are held in memory, by id.
 */
public final class AffectedPolicies implements AutoCloseable {
  private static final int SHOWN = 10;

  private record Move(String id, Product.Output output, double before, double after) {
    double size() {
      return Math.abs(after - before);
    }
  }

  private final Path file = Files.createTempFile("vitae", ".diff");
  private final DataOutputStream out =
      new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)));
  private final DataInputStream in =
      new DataInputStream(new BufferedInputStream(Files.newInputStream(file)));
  private final PriorityQueue<Move> largest =
      new PriorityQueue<>(Comparator.comparingDouble(Move::size));
  private final List<String> oldOutputs;
  private final List<Product.Output> newOutputs;

  /** Null where both versions read the same rows. A repeated id has no values. */
  private final @Nullable Map<String, double[]> byId;

  public AffectedPolicies(OutputSelection old, OutputSelection now, boolean filesDiffer)
      throws IOException {
    byId = filesDiffer ? new HashMap<>() : null;
    oldOutputs = old.singles().stream().map(Product.Output::name).toList();
    newOutputs = now.singles();
    file.toFile().deleteOnExit();
  }

  /**
   * Stores a batch of the old version's results. Call it for every batch before {@link #compare}.
   */
  public void remember(IdentifiedBatch policies) {
    try {
      for (int policy = 0; policy < policies.batch().size(); policy++) {
        double[] values = new double[oldOutputs.size()];
        for (int k = 0; k < values.length; k++) {
          values[k] =
              policies.batch().failure(policy) == null
                  ? policies.batch().number(policy, k)
                  : Double.NaN;
          if (byId == null) {
            out.writeDouble(values[k]);
          }
        }
        if (byId != null && byId.put(policies.id(policy), values) != null) {
          Arrays.fill(values, Double.NaN);
        }
      }
      out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Compares a batch of the new version's results with the stored ones. */
  public void compare(IdentifiedBatch policies) {
    int[] positions =
        newOutputs.stream().mapToInt(output -> oldOutputs.indexOf(output.name())).toArray();
    for (int policy = 0; policy < policies.batch().size(); policy++) {
      double[] before = byId == null ? nextStored() : byId.remove(policies.id(policy));
      if (before == null) {
        continue;
      }
      Move greatest = null;
      for (int k = 0; k < positions.length && policies.batch().failure(policy) == null; k++) {
        if (positions[k] >= 0) {
          double after = policies.batch().number(policy, k);
          Move move = new Move(policies.id(policy), newOutputs.get(k), before[positions[k]], after);
          greatest = move.size() > (greatest == null ? 0 : greatest.size()) ? move : greatest;
        }
      }
      if (greatest != null
          && (largest.size() < SHOWN || greatest.size() > largest.element().size())) {
        largest.add(greatest);
        if (largest.size() > SHOWN) {
          largest.remove();
        }
      }
    }
  }

  private double[] nextStored() {
    double[] values = new double[oldOutputs.size()];
    try {
      for (int k = 0; k < values.length; k++) {
        values[k] = in.readDouble();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return values;
  }

  /** A row for each of those policies, with the output that moves most. */
  public List<Column> table() {
    List<Move> moves =
        largest.stream()
            .sorted(Comparator.comparingDouble(Move::size).reversed().thenComparing(Move::id))
            .toList();
    Type type =
        moves.stream().allMatch(move -> move.output().formula().type().is(Type.Unit.MONEY))
            ? Type.MONEY
            : Type.NUMBER;
    return List.of(
        column("policy", Type.Simple.TEXT, moves, Move::id),
        column("output", Type.Simple.TEXT, moves, move -> move.output().name()),
        column("old", type, moves, Move::before),
        column("new", type, moves, Move::after),
        column("movement", type, moves, move -> move.after() - move.before()));
  }

  private static Column column(
      String name, Type type, List<Move> moves, Function<Move, Object> cell) {
    return new Column(name, type, moves.stream().map(cell).toList());
  }

  @Override
  public void close() throws IOException {
    try (out;
        in) {
      Files.deleteIfExists(file);
    }
  }
}
