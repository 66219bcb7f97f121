package vitae.spark;

import java.io.Serializable;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import vitae.book.BookFile;
import vitae.book.IdentifiedBatch;
import vitae.book.PolicyFile;
import vitae.book.passes.Pass;
import vitae.book.passes.PassCodec;
import vitae.book.passes.PassTotals;
import vitae.book.passes.PassValuation;
import vitae.book.passes.PolicyChunk;
import vitae.compile.Batch;
import vitae.compile.PolicyFailure;
import vitae.compile.ir.ValuationTask;
import vitae.data.ReadOptions;
import vitae.eval.LargeStackPool;
import vitae.model.Book;
import vitae.model.Product;
import vitae.model.Program;
import vitae.source.Warning;
import vitae.source.WarningKind;

/** A product whose passes run on executors. It is broadcast, so each executor checks it once. */
final class BroadcastPasses implements Serializable {
  private static final long serialVersionUID = 1;

  /** The row of the first policy, below the header. */
  private static final int FIRST_ROW = 2;

  /** The totals of some partitions, or else the path of a book that they need and lack. */
  static final class Part implements Serializable {
    private static final long serialVersionUID = 1;

    // Not a record, which Kryo cannot send.
    final byte[] totals;
    final @Nullable String lackedBook;

    Part(byte[] totals, @Nullable String lackedBook) {
      this.totals = totals;
      this.lackedBook = lackedBook;
    }
  }

  private record Prepared(Program program, PassCodec codec) {}

  private final ProductBundle bundle;
  private transient @Nullable Prepared prepared;

  BroadcastPasses(ProductBundle bundle) {
    this.bundle = bundle;
  }

  private synchronized Prepared prepared() {
    if (prepared == null) {
      Program program = bundle.unpack().program();
      prepared = new Prepared(program, new PassCodec(program));
    }
    return prepared;
  }

  /** How a book's cells are read: as the book declares, or else as the job says. */
  ReadOptions reading(Book book, Consumer<Warning> warnings) {
    ReadOptions declared = book.file().options();
    return new ReadOptions(
        null,
        declared.decimal() != null ? declared.decimal() : bundle.decimal,
        declared.dates() != null ? declared.dates() : bundle.dates,
        false,
        warnings);
  }

  /** Which columns give the inputs of each product of a book. */
  BookFile columns(Book book, HeaderOnlySheet header, Consumer<Warning> warnings) {
    Consumer<Warning> ofColumns =
        warning -> {
          if (warning.kind() != WarningKind.NO_POLICIES) {
            warnings.accept(warning);
          }
        };
    return new BookFile(
        book,
        header.source(),
        reading(book, ofColumns),
        BookFile.columns(book),
        Set.of(),
        List.of());
  }

  /** The totals of a partition. They depend on its rows alone, so a task may be run again. */
  Part value(byte[] pass, HeaderOnlySheet header, String zone, Iterator<Tuple2<Row, Long>> rows) {
    // Spark's rows are read on its own thread, and valued on one with a large stack.
    Prepared parts = LargeStackPool.call(this::prepared);
    Pass decoded = parts.codec().decode(pass, Pass.class);
    PassValuation valuation = new PassValuation(parts.program(), decoded);
    try (BookFile columns = columns(decoded.book(), header, warning -> {})) {
      Chunks chunks = new Chunks(parts.program(), decoded.book(), columns, header, zone, valuation);
      while (rows.hasNext() && !valuation.isBlocked()) {
        Tuple2<Row, Long> row = rows.next();
        chunks.add(row._1(), row._2() + FIRST_ROW);
      }
      chunks.finish();
      return new Part(parts.codec().encode(valuation.totals()), null);
    } catch (ProductBundle.BookNotSentException e) {
      return new Part(new byte[0], e.path);
    }
  }

  Part merge(Part first, Part second) {
    if (first.lackedBook != null || second.lackedBook != null) {
      return first.lackedBook != null ? first : second;
    }
    PassCodec codec = LargeStackPool.call(this::prepared).codec();
    PassTotals totals = codec.decode(first.totals, PassTotals.class);
    return new Part(
        codec.encode(totals.merge(codec.decode(second.totals, PassTotals.class))), null);
  }

  /** Gathers the rows of a partition by product, and values each chunk once it is full. */
  private final class Chunks {
    private final Program program;
    private final Book book;
    private final BookFile columns;
    private final PassValuation valuation;
    private final Map<Product, RowInputReader> readers = new HashMap<>();
    private final Map<Product, PolicyChunk> filling = new LinkedHashMap<>();

    Chunks(
        Program program,
        Book book,
        BookFile columns,
        HeaderOnlySheet header,
        String zone,
        PassValuation valuation) {
      this.program = program;
      this.book = book;
      this.columns = columns;
      this.valuation = valuation;
      ReadOptions reading = reading(book, warning -> {});
      ZoneId id = ZoneId.of(zone, ZoneId.SHORT_IDS);
      for (Product product : columns.products()) {
        readers.put(product, new RowInputReader(header, product, columns.of(product), reading, id));
      }
    }

    void add(Row row, long line) {
      Product first = columns.products().get(0);
      String kind = cell(row, columns.kindColumn());
      Product named = columns.kindColumn() < 0 ? first : columns.productOf(kind);
      Product product = named == null ? first : named;
      PolicyChunk chunk = filling.computeIfAbsent(product, this::empty);
      Batch batch = chunk.rows().batch();
      int policy = chunk.rows().add(cell(row, columns.of(product).idColumn()), line);
      if (named == null) {
        batch.fail(policy, unknownKind(kind));
      } else {
        Objects.requireNonNull(readers.get(product)).read(row, batch, policy);
      }
      if (batch.isFull()) {
        filling.remove(product);
        value(chunk);
      }
    }

    private PolicyFailure unknownKind(String kind) {
      return new PolicyFailure(
          "column `%s`: \"%s\" is not a kind of policy that `%s` has"
              .formatted(book.column(), kind, book.name()),
          "correct it, or add a case to the book",
          null);
    }

    private static String cell(Row row, int column) {
      return column < 0 ? "" : RowInputReader.trimmed(Objects.toString(row.get(column), ""));
    }

    private PolicyChunk empty(Product product) {
      PolicyFile own = columns.of(product);
      ValuationTask inputs = new ValuationTask(program, own.given(), List.of(), List.of());
      return new PolicyChunk(product, own.given(), new IdentifiedBatch(inputs, Batch.FULL));
    }

    private void value(PolicyChunk chunk) {
      LargeStackPool.call(
          () -> {
            valuation.add(chunk);
            return chunk;
          });
    }

    void finish() {
      filling.values().forEach(this::value);
    }
  }
}
