package vitae.book;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.compile.PolicyFailure;
import vitae.data.DataException;
import vitae.data.DataSource;
import vitae.data.NearKeys;
import vitae.data.ReadOptions;
import vitae.data.Row;
import vitae.data.SheetReader;
import vitae.model.Aggregation;
import vitae.model.Book;
import vitae.model.Node;
import vitae.model.Product;
import vitae.source.Warning;
import vitae.source.WarningKind;

/** The file of a book, read once from top to bottom, with a {@link PolicyFile} for each product. */
public final class BookFile implements AutoCloseable {
  private static final int MOST_KINDS_KEPT = 1000;

  /** A book's bytes, and the size and time of its file when it was first opened. */
  private record Opened(DataSource source, List<Object> stamp) {}

  private final Book book;
  private final SheetReader sheet;
  private final List<Product> products;
  private final Map<Product, PolicyFile> files = new LinkedHashMap<>();
  private final PolicyFile first;
  private final Map<String, ComparedTexts> compared;

  /** Negative for a book of one product. */
  private final int kindColumn;

  private final Map<String, Product> kinds = new HashMap<>();

  /** Reads the header, as the declaration says. */
  public BookFile(Book book, Consumer<Warning> warnings) {
    this(book, book.file().options().warningTo(warnings), columns(book), Set.of(), List.of());
  }

  /** Likewise with other options. The inputs named in {@code overridden} are given elsewhere. */
  public BookFile(
      Book book,
      ReadOptions options,
      PolicyColumns columns,
      Set<String> overridden,
      List<String> groupBy) {
    this(book, source(book), options, columns, overridden, groupBy);
  }

  /** Likewise from other bytes than those of the book's own file. */
  public BookFile(
      Book book,
      DataSource source,
      ReadOptions options,
      PolicyColumns columns,
      Set<String> overridden,
      List<String> groupBy) {
    this.book = book;
    this.products = List.copyOf(book.type().variants());
    ReadOptions reading = options.warningOnce();
    List<String> inputs = products.stream().flatMap(BookFile::inputs).distinct().toList();
    Map<String, String> headers = columns.headersOf(inputs, book.name());
    List<String> read = new ArrayList<>(inputs);
    read.addAll(headers.values());
    String kind = book.column() == null ? null : headers.getOrDefault(book.column(), book.column());
    Stream.ofNullable(kind).forEach(read::add);
    List<String> wanted = new ArrayList<>(read);
    wanted.addAll(groupBy);
    Stream.ofNullable(columns.id()).forEach(wanted::add);
    sheet = new SheetReader(source, reading, wanted);
    try {
      kindColumn = kind == null ? -1 : PolicyColumns.find(sheet, kind);
      boolean hasIds = columns.id() != null || !isShared(columns.idIn(sheet), headers);
      compared = ComparedTexts.of(book, sheet, reading.warnings());
      for (Product product : products) {
        Map<String, String> own = new LinkedHashMap<>(headers);
        own.keySet().retainAll(inputs(product).toList());
        files.put(
            product,
            new PolicyFile(
                new PolicyFile.SharedSheet(sheet, read, files.isEmpty() && hasIds, compared),
                reading,
                product,
                product.inputs().stream()
                    .map(Product.Input::formula)
                    .filter(
                        input ->
                            overridden.contains(input.name())
                                || input.equals(product.scenarioInput()))
                    .collect(Collectors.toSet()),
                groupBy,
                new PolicyColumns(own, columns.id(), columns.offered())));
      }
    } catch (DataException e) {
      sheet.close();
      throw e;
    }
    first = of(products.get(0));
    if (sheet.sample().isEmpty()) {
      reading
          .warnings()
          .accept(
              new Warning(
                  WarningKind.NO_POLICIES,
                  sheet.name() + " has no policies below its header",
                  "check that it is the right file, and the right sheet",
                  book.span()));
    }
  }

  private static Stream<String> inputs(Product product) {
    return product.inputs().stream().map(input -> input.formula().name());
  }

  /** Whether rows may share the value of a column: it chooses their product, or joins them. */
  private boolean isShared(int column, Map<String, String> headers) {
    return column == kindColumn
        || book.uses().stream()
            .map(Book.Use::node)
            .filter(node -> node.aggregation() != Aggregation.FIRST)
            .flatMap(node -> node.matches().stream())
            .flatMap(match -> match.key().descendants())
            .filter(Node.Call.class::isInstance)
            .map(key -> ((Node.Call) key).formula().name())
            .filter(name -> !name.equals("id"))
            .map(name -> headers.getOrDefault(name, name))
            .anyMatch(
                header -> column >= 0 && SheetReader.position(sheet.header(), header) == column);
  }

  /** What the declaration says of the columns. */
  public static PolicyColumns columns(Book book) {
    return new PolicyColumns(book.file().columns(), book.file().id(), true);
  }

  /** The bytes of a book, which are the same each time. A pipe is held in memory. */
  public static DataSource source(Book book) {
    Book.File file = book.file();
    Path path = file.path();
    Path onDisk = file.onDisk();
    if (path == null) {
      throw new DataException(
          "the book `" + book.name() + "` has no file",
          "add `from \"policies.csv\"`, or give one with `--book " + book.name() + "=FILE`");
    } else if (!file.storage().has(path)) {
      throw new DataException(
          "there is no file " + path,
          "after `from` the path is relative to the folder of this file; `--book %s=FILE` names another"
              .formatted(book.name()));
    }
    Opened opened =
        book.shared(
            Opened.class,
            () ->
                new Opened(
                    onDisk == null
                        ? DataSource.held(path, file.storage())
                        : DataSource.streamed(onDisk),
                    stamp(onDisk)));
    if (!opened.stamp().equals(stamp(onDisk))) {
      throw new DataException(
          path + " has changed since it was first read, so its totals would not agree",
          "run again, once nothing is writing to it");
    }
    return opened.source();
  }

  private static List<Object> stamp(@Nullable Path file) {
    try {
      return file == null ? List.of() : List.of(Files.size(file), Files.getLastModifiedTime(file));
    } catch (IOException e) {
      throw new DataException(file + " is not a file that can be read", "check its permissions");
    }
  }

  /** The position of the column that chooses each row's product; negative if there is none. */
  public int kindColumn() {
    return kindColumn;
  }

  /** The products that rows can be of, in order. */
  public List<Product> products() {
    return products;
  }

  /** The columns of one product. Only for a book of one product may it be asked to fill a batch. */
  public PolicyFile of(Product product) {
    return Objects.requireNonNull(files.get(product));
  }

  /**
   * Reads the next row into the batch of its product, which must not be full, and gives that
   * product; null after the last row. A row of no known kind is a failed policy of the first.
   */
  public @Nullable Product next(Function<Product, IdentifiedBatch> batchOf) {
    Row row = first.nextRow();
    if (row == null) {
      compared.values().forEach(ComparedTexts::warnOfUnmatched);
      return null;
    }
    Product product = kindColumn < 0 ? products.get(0) : productOf(row.cell(kindColumn));
    if (product != null) {
      of(product).read(row, batchOf.apply(product));
      return product;
    }
    IdentifiedBatch rows = batchOf.apply(products.get(0));
    first.read(row, rows);
    DataException fault = unknownKind(row);
    rows.batch()
        .fail(
            rows.batch().size() - 1,
            new PolicyFailure(String.valueOf(fault.getMessage()), fault.remedy(), null));
    return products.get(0);
  }

  private DataException unknownKind(Row row) {
    try {
      sheet.requireWhole(row);
    } catch (DataException ragged) {
      return ragged;
    }
    return sheet.fault(
        row,
        kindColumn,
        "a kind of policy that `" + book.name() + "` has",
        "write one of " + String.join(", ", values()) + ", or add a case to the book");
  }

  private List<String> values() {
    return book.cases().stream().map(Book.Case::value).filter(Objects::nonNull).toList();
  }

  /** A cell is matched as a value of an enum is, and a number also without its leading zeros. */
  public @Nullable Product productOf(String cell) {
    Product known = kinds.get(cell);
    if (known != null || cell.isEmpty()) {
      return known;
    }
    List<String> values = values();
    int position = SheetReader.position(values, cell);
    String value = position >= 0 ? values.get(position) : new NearKeys(values).nearMiss(cell);
    for (Book.Case one : book.cases()) {
      known = Objects.equals(one.value(), value) ? one.product() : known;
    }
    if (known != null && kinds.size() < MOST_KINDS_KEPT) {
      kinds.put(cell, known);
    }
    return known;
  }

  /** The share that has been read, or 0 if that is not known. */
  public double progress() {
    return sheet.progress();
  }

  /** Also gives the warnings that count the rows which were read. */
  @Override
  public void close() {
    files.values().forEach(PolicyFile::report);
    sheet.close();
  }
}
