package vitae.spark;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import vitae.book.passes.LocalPassRunner;
import vitae.book.passes.Pass;
import vitae.book.passes.PassCodec;
import vitae.book.passes.PassRunner;
import vitae.book.passes.PassTotals;
import vitae.book.passes.PassValuation;
import vitae.check.dependencies.Reachable;
import vitae.data.DataException;
import vitae.model.Book;
import vitae.model.Formula;
import vitae.model.Program;
import vitae.source.Warning;

/**
 * Runs the passes over Spark's books on its executors, and those over other books on the driver.
 */
final class SparkPassRunner implements PassRunner {
  private final JavaSparkContext context;
  private final ProductBundle bundle;
  private final Map<String, SparkBook> books;
  private final PassCodec codec;
  private final PassRunner local = new LocalPassRunner(Runtime.getRuntime().availableProcessors());
  private @Nullable Broadcast<BroadcastPasses> sent;

  /** {@code program} is what {@code bundle} was packed from. */
  SparkPassRunner(
      JavaSparkContext context,
      ProductBundle bundle,
      Program program,
      Map<String, SparkBook> books) {
    this.context = context;
    this.bundle = bundle;
    this.books = books;
    this.codec = new PassCodec(program);
  }

  @Override
  public PassTotals run(Program program, Pass pass) {
    SparkBook book = books.get(pass.book().name());
    if (book == null) {
      return local.run(program, pass);
    }
    try {
      if (pass.feedsBack()) {
        throw feedback(pass.book());
      }
      List<Warning> warnings = new ArrayList<>();
      new BroadcastPasses(bundle).columns(pass.book(), book.header, warnings::add).close();
      PassTotals totals = totals(program, pass, book);
      totals.addFileWarnings(warnings);
      return totals;
    } catch (DataException e) {
      // Otherwise the interpreter would fetch the whole book, only to say the same.
      throw new Refusal(e);
    }
  }

  private static DataException feedback(Book book) {
    Formula formula =
        book.uses().stream()
            .map(Book.Use::formula)
            .filter(own -> Reachable.from(Reachable.usedBy(own).toList()).contains(own))
            .findFirst()
            .orElseThrow();
    return new DataException(
        "%s: `%s` of `%s` feeds back into the policies of `%s`, which Spark does not value"
            .formatted(formula.span(), formula.name(), formula.owner().name(), book.name()),
        "it takes a pass for each step; use `vitae run`, or let the driver read that book's file");
  }

  /** Where the policies prove to need the whole of another book, sends it and starts again. */
  private PassTotals totals(Program program, Pass pass, SparkBook book) {
    JavaPairRDD<Row, Long> rows = book.numbered();
    if (rows.getNumPartitions() == 0) {
      return new PassValuation(program, pass).totals();
    }
    Broadcast<byte[]> encoded = context.broadcast(codec.encode(pass));
    try {
      while (true) {
        sent = sent == null ? context.broadcast(new BroadcastPasses(bundle.copy())) : sent;
        BroadcastPasses.Part whole = reduce(rows, sent, encoded, book.header, book.zone);
        if (whole.lackedBook == null) {
          return codec.decode(whole.totals, PassTotals.class);
        }
        bundle.send(program, whole.lackedBook);
        sent = null;
      }
    } finally {
      encoded.unpersist();
    }
  }

  private static BroadcastPasses.Part reduce(
      JavaPairRDD<Row, Long> rows,
      Broadcast<BroadcastPasses> product,
      Broadcast<byte[]> pass,
      HeaderOnlySheet header,
      String zone) {
    return rows.mapPartitions(
            own -> List.of(product.value().value(pass.value(), header, zone, own)).iterator())
        .treeReduce((first, second) -> product.value().merge(first, second));
  }
}
