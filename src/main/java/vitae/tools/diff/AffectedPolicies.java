package vitae.tools.diff;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import vitae.book.IdentifiedBatch;
import vitae.model.Product;
import vitae.model.Type;
import vitae.output.OutputSelection;
import vitae.output.Results.Column;

/**
 * Finds the policies whose outputs move most. The old values wait in a temporary file, so a book
 * may be of any size.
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

  public AffectedPolicies(OutputSelection old, OutputSelection now) throws IOException {
    oldOutputs = old.singles().stream().map(Product.Output::name).toList();
    newOutputs = now.singles();
    file.toFile().deleteOnExit();
  }

  /** Takes a lot of the old version. All of them come before any of the new. */
  public void remember(IdentifiedBatch policies) {
    try {
      for (int policy = 0; policy < policies.batch().size(); policy++) {
        for (int k = 0; k < oldOutputs.size(); k++) {
          out.writeDouble(
              policies.batch().failure(policy) == null
                  ? (Double) policies.batch().result(policy, k)
                  : Double.NaN);
        }
      }
      out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Takes a lot of the new version. */
  public void compare(IdentifiedBatch policies) {
    double[] before = new double[oldOutputs.size()];
    int[] positions =
        newOutputs.stream().mapToInt(output -> oldOutputs.indexOf(output.name())).toArray();
    for (int policy = 0; policy < policies.batch().size(); policy++) {
      try {
        for (int k = 0; k < before.length; k++) {
          before[k] = in.readDouble();
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      Move greatest = null;
      for (int k = 0; k < positions.length && policies.batch().failure(policy) == null; k++) {
        Move move =
            positions[k] < 0
                ? null
                : new Move(
                    policies.id(policy),
                    newOutputs.get(k),
                    before[positions[k]],
                    (Double) policies.batch().result(policy, k));
        greatest = move != null && move.size() > (greatest == null ? 0 : greatest.size()) ? move : greatest;
      }
      if (greatest != null && (largest.size() < SHOWN || greatest.size() > largest.element().size())) {
        largest.add(greatest);
        if (largest.size() > SHOWN) {
          largest.remove();
        }
      }
    }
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
        new Column("policy", Type.Simple.TEXT, moves.stream().<Object>map(Move::id).toList()),
        new Column(
            "output",
            Type.Simple.TEXT,
            moves.stream().<Object>map(move -> move.output().name()).toList()),
        new Column("old", type, moves.stream().<Object>map(Move::before).toList()),
        new Column("new", type, moves.stream().<Object>map(Move::after).toList()),
        new Column(
            "movement",
            type,
            moves.stream().<Object>map(move -> move.after() - move.before()).toList()));
  }

  @Override
  public void close() throws IOException {
    try (out;
        in) {
      Files.deleteIfExists(file);
    }
  }
}
