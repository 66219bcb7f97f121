package vitae.bench.libraries;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.Repository;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import vitae.data.DataSource;
import vitae.data.ReadOptions;
import vitae.data.Row;
import vitae.data.SheetReader;
import vitae.data.Table;
import vitae.output.provenance.Git;
import vitae.output.provenance.Head;

/** Reading a book of policies, and the commit that its manifest names. */
public class ReadingBenchmark extends Comparison {
  private static final List<String> HEADER =
      List.of("id", "x", "term", "face", "rate", "born", "sex", "plan");

  /** A file of 20,000 policies, and its rows. */
  @State(Scope.Thread)
  public static class Book {
    private byte[] bytes;
    private SheetReader sheet;
    private final List<Row> rows = new ArrayList<>();

    @Setup
    public void make() {
      Random random = new Random(1);
      StringBuilder text = new StringBuilder(String.join(",", HEADER)).append('\n');
      for (int k = 0; k < 20_000; k++) {
        text.append('P').append(k).append(',');
        text.append(20 + k % 45).append(',').append(5 + k % 30).append(',');
        text.append(random.nextInt(100_000_000) / 100.0).append(',');
        text.append((100 + random.nextInt(500)) / 10_000.0).append(',');
        text.append(LocalDate.ofEpochDay(random.nextInt(12_000))).append(",F,level\n");
      }
      bytes = text.toString().getBytes(UTF_8);
      sheet = open();
      sheet.forEach(rows::add);
    }

    SheetReader open() {
      return new SheetReader(
          new DataSource(Path.of("book.csv"), bytes),
          new ReadOptions(null, null, null, true, warning -> {}),
          HEADER);
    }

    double sum(ToDoubleFunction<Row> cell) {
      return rows.stream().mapToDouble(cell).sum();
    }
  }

  /** {@code UnquotedLineSplitter} or FastCSV, as far as the whole numbers of two columns. */
  @Benchmark
  public double splitting(Book book) throws IOException {
    double sum = 0;
    if (library) {
      try (CsvReader<CsvRecord> lines =
          CsvReader.builder().ofCsvRecord(new ByteArrayInputStream(book.bytes))) {
        lines.skipLines(1);
        for (CsvRecord line : lines) {
          sum += Integer.parseInt(line.getField(1)) + Integer.parseInt(line.getField(2));
        }
      }
      return sum;
    }
    try (SheetReader sheet = book.open()) {
      ToDoubleFunction<Row> age = sheet.reader(1, Table.Key.number("x"));
      ToDoubleFunction<Row> term = sheet.reader(2, Table.Key.number("term"));
      for (Row row = sheet.borrow(); row != null; row = sheet.borrow()) {
        sum += age.applyAsDouble(row) + term.applyAsDouble(row);
      }
    }
    return sum;
  }

  /** {@code PlainDecimal} or {@link Double#parseDouble}. */
  @Benchmark
  public double decimals(Book book) {
    return book.sum(
        library
            ? row -> Double.parseDouble(row.cells().get(3))
            : book.sheet.reader(3, Table.Key.number("face")));
  }

  /** {@code PaddedDate} or {@link LocalDate#parse}. */
  @Benchmark
  public double dates(Book book) {
    return book.sum(
        library
            ? row -> (double) LocalDate.parse(row.cell(5)).toEpochDay()
            : book.sheet.reader(5, new Table.Key("born", Table.Kind.DATE, List.of())));
  }

  /** {@link Head} or JGit, once in a new process, as in a run that writes a manifest. */
  @Benchmark
  @BenchmarkMode(Mode.SingleShotTime)
  @Warmup(iterations = 0)
  @Measurement(iterations = 1)
  public Object commit() throws IOException {
    Path file = Path.of("pom.xml");
    if (!library) {
      return Head.commit(file);
    }
    try (Repository repository = Git.around(file).orElse(null)) {
      return repository == null ? Optional.empty() : repository.resolve(Constants.HEAD);
    }
  }
}
