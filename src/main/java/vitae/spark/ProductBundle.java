package vitae.spark;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.book.BookFile;
import vitae.book.Scenarios;
import vitae.check.CheckRequest;
import vitae.check.Checker;
import vitae.data.DataException;
import vitae.data.DataSource;
import vitae.data.ReadOptions;
import vitae.model.Book;
import vitae.model.Formula;
import vitae.model.Program;
import vitae.output.OutputSelection;
import vitae.source.Diagnostic;
import vitae.source.RecordingStorage;
import vitae.source.Source;
import vitae.source.SourceFiles;
import vitae.source.Storage;
import vitae.syntax.AllowComments;
import vitae.syntax.Parsed;
import vitae.syntax.Syntax;

/**
 * What to value, with the bytes of every file that it is made from. The driver fills it from its
 * disk; an executor checks the product again from these bytes alone.
 */
final class ProductBundle implements Serializable {
  private static final long serialVersionUID = 1;

  final LinkedHashMap<String, String> settings = new LinkedHashMap<>();

  /** The header of each input whose column is not of its name. */
  final LinkedHashMap<String, String> columns = new LinkedHashMap<>();

  /** The books whose rows Spark gives. Each stands as a file of its own name. */
  final HashSet<String> sparkBooks = new HashSet<>();

  @Nullable String id;
  @Nullable String product;
  @Nullable String data;
  @Nullable String scenarios;
  ReadOptions.@Nullable Mark decimal;
  ReadOptions.@Nullable Order dates;

  private final String file;
  private final HashMap<String, byte[]> files = new HashMap<>();
  private final HashMap<String, String> identities = new HashMap<>();

  /** The path of each book, whether or not its bytes are among the files. */
  private final HashSet<String> books = new HashSet<>();

  /** Says, on an executor, that a book must be held in memory and has not been sent. */
  static final class BookNotSentException extends RuntimeException {
    private static final long serialVersionUID = 1;

    final String path;

    BookNotSentException(String path) {
      super("the book at " + path + " was not sent to the executors");
      this.path = path;
    }
  }

  /** A checked product, and for each scenario by name, the inputs that it gives. */
  record Unpacked(
      Program program, Map<String, Map<Formula, Object>> scenarios, Set<Formula> overridden) {}

  /** The shipped files. */
  private final class BundledFiles implements Storage {
    @Override
    public boolean has(Path path) {
      return files.containsKey(key(path)) || books.contains(key(path));
    }

    @Override
    public byte[] read(Path path, int most) throws IOException {
      byte[] bytes = files.get(key(path));
      if (bytes == null && books.contains(key(path))) {
        throw new BookNotSentException(key(path));
      } else if (bytes == null) {
        throw new IOException(path + " was not sent to the executors");
      }
      return bytes;
    }

    @Override
    public boolean isRemote(Path path) {
      return !files.containsKey(key(path));
    }

    @Override
    public String identity(Path path) {
      return identities.getOrDefault(key(path), key(path));
    }
  }

  ProductBundle(Path file) {
    this.file = file.toString();
  }

  /** An independent copy. */
  ProductBundle copy() {
    ProductBundle copy = new ProductBundle(Path.of(file));
    copy.settings.putAll(settings);
    copy.files.putAll(files);
    copy.identities.putAll(identities);
    copy.columns.putAll(columns);
    copy.sparkBooks.addAll(sparkBooks);
    copy.books.addAll(books);
    copy.id = id;
    copy.product = product;
    copy.data = data;
    copy.scenarios = scenarios;
    copy.decimal = decimal;
    copy.dates = dates;
    return copy;
  }

  private static String key(Path path) {
    return path.normalize().toString();
  }

  ReadOptions reading(Consumer<String> warnings) {
    return new ReadOptions(
        null,
        decimal,
        dates,
        true,
        warning -> {
          if (!AllowComments.allow(warning)) {
            warnings.accept(warning.render());
          }
        });
  }

  /** On the driver: reads the files, and checks the product. */
  Unpacked pack(Storage storage, Consumer<String> warnings) {
    if (data != null && !Files.isDirectory(Path.of(data))) {
      throw new DataException("there is no folder " + data, "check the path");
    }
    RecordingStorage recording = new RecordingStorage(storage);
    Unpacked unpacked = check(recording, warnings);
    files.clear();
    recording.files().forEach((path, bytes) -> files.put(key(path), bytes));
    recording.files().keySet().forEach(path -> identities.put(key(path), recording.identity(path)));
    books.clear();
    for (Book book : unpacked.program().books()) {
      Stream.ofNullable(book.file().path()).filter(storage::has).forEach(at -> books.add(key(at)));
    }
    return unpacked;
  }

  /** On the driver: adds the whole of a book, for each executor to hold. */
  void send(Book book) {
    Path path = book.file().path();
    if (path == null || !books.contains(key(path))) {
      BookFile.source(book); // Says what is missing.
      return;
    }
    try {
      byte[] bytes = book.file().storage().read(path, SparkBook.MOST_HELD_BYTES);
      if (bytes.length > SparkBook.MOST_HELD_BYTES) {
        throw SparkBook.tooLargeToHold(book.name());
      }
      files.put(key(path), bytes);
    } catch (IOException e) {
      throw new DataException(String.valueOf(e.getMessage()), "check the path");
    }
  }

  /** Likewise for the book that an executor has asked for. */
  void send(Program program, String path) {
    program.books().stream()
        .filter(book -> book.file().path() != null && key(book.file().path()).equals(path))
        .forEach(this::send);
  }

  /** Refuses a file with no product, for work that gives it policies. */
  void requireProduct(Program program) {
    if (program.scope().isFiles()) {
      throw new DataException(
          file + " has no complete product to give the policies to",
          "declare one, as in `product name { input x: age ... }`");
    }
  }

  /** On an executor. */
  Unpacked unpack() {
    return check(new BundledFiles(), warning -> {});
  }

  private Unpacked check(Storage storage, Consumer<String> warnings) {
    Program program = Checker.check(request(storage));
    if (program.hasErrors()) {
      throw new Refusal(
          program.diagnostics().stream().map(Diagnostic::render).collect(Collectors.joining()));
    }
    program.diagnostics().forEach(warning -> warnings.accept(warning.render()));
    if (scenarios == null) {
      return new Unpacked(program, Map.of("", Map.of()), program.settings().keySet());
    }
    Scenarios cases =
        new Scenarios(
            DataSource.held(Path.of(scenarios), storage),
            reading(warnings),
            program,
            own -> OutputSelection.ofRows(own.scope()).task(own, List.of()).scalars());
    Set<Formula> overridden = new HashSet<>(cases.alwaysGiven());
    overridden.addAll(program.settings().keySet());
    return new Unpacked(program, inputsOf(cases), overridden);
  }

  private CheckRequest request(Storage storage) {
    Map<String, Source> values = new LinkedHashMap<>();
    settings.forEach(
        (name, value) -> values.put(name.strip(), new Source("--set " + name, Path.of(""), value)));
    try {
      Parsed parsed = Syntax.parse(SourceFiles.read(Path.of(file), storage));
      return new CheckRequest(
          parsed,
          product,
          values,
          List.of(),
          List.of(),
          data == null ? null : Path.of(data),
          storage,
          sparkBooks.stream().collect(Collectors.toMap(name -> name, name -> Path.of(name))));
    } catch (IOException e) {
      throw new DataException(String.valueOf(e.getMessage()), "check the path");
    }
  }

  private static Map<String, Map<Formula, Object>> inputsOf(Scenarios cases) {
    Map<String, Map<Formula, Object>> inputs = new LinkedHashMap<>();
    cases.names().forEach(name -> inputs.put(name, cases.settings(0, inputs.size())));
    return inputs;
  }
}
