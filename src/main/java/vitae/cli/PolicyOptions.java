package vitae.cli;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import vitae.book.BookFile;
import vitae.book.BookSource;
import vitae.book.PolicyColumns;
import vitae.book.PolicyFile;
import vitae.check.CheckRequest;
import vitae.check.Checker;
import vitae.data.DataException;
import vitae.data.DataSource;
import vitae.data.ReadOptions;
import vitae.model.Book;
import vitae.model.Formula;
import vitae.model.Program;
import vitae.source.Spelling;
import vitae.source.WarningKind;

/** The options that name a file of policies. */
final class PolicyOptions {
  @Option(
      names = "--policies",
      paramLabel = "FILE",
      description =
          "A text, Excel, Parquet or model point file with a row for each policy; or a book's"
              + " name.")
  @Nullable Path file;

  @Option(names = "--policy", paramLabel = "ID", description = "One of those policies, by its id.")
  @Nullable String id;

  @Option(
      names = "--id",
      paramLabel = "COLUMN",
      description = "The column of the policies' ids, if it is not the first.")
  private @Nullable String idColumn;

  @Option(
      names = "--column",
      paramLabel = "INPUT=HEADER",
      description = "Reads an input from a column of another name. May be repeated.")
  private List<String> columns = new ArrayList<>();

  @Mixin ReadingOptions reading = new ReadingOptions();

  /** The options for reading that were given, by name, as a manifest records them. */
  Map<String, String> given() {
    Map<String, String> given = reading.given();
    if (idColumn != null) {
      given.put("id", idColumn);
    }
    if (id != null) {
      given.put("policy", id);
    }
    headers().forEach((input, header) -> given.put("column " + input, header));
    return given;
  }

  /** Where there is a file of policies too, --range is a block of that one. */
  ReadOptions readingOfScenarios(Console console) {
    return file == null ? reading.reading(console) : reading.reading(console).within(null);
  }

  private Map<String, String> headers() {
    Map<String, String> headers = new LinkedHashMap<>();
    for (String column : columns) {
      String[] parts = column.split("=", 2);
      if (parts.length < 2 || parts[0].isBlank() || parts[1].isBlank()) {
        throw new UsageException(
            "`--column " + column + "` does not give an input and a header",
            "write it as in `--column \"sum_assured=Basic Sum Assured\"`");
      }
      if (headers.put(parts[0].strip(), parts[1].strip()) != null) {
        throw new UsageException(
            "--column gives `" + parts[0].strip() + "` twice", "give each input one column");
      }
    }
    return headers;
  }

  /** A file wins over a book of the same name. */
  private boolean mayNameBook() {
    return file != null && (!Files.exists(file) || Files.isDirectory(file));
  }

  /**
   * Makes a request work in the book that --policies names, if it names one. With --policy, it
   * works in the product of that policy.
   */
  CheckRequest within(CheckRequest request) {
    if (!mayNameBook()) {
      return request;
    }
    CheckRequest.BookChoice all = new CheckRequest.BookChoice(String.valueOf(file), null);
    if (id == null && request.product() == null) {
      return request.in(all);
    }
    Program program =
        Checker.check(
            new CheckRequest(
                request.file(),
                null,
                Map.of(),
                List.of(),
                List.of(),
                request.data(),
                request.storage(),
                request.books(),
                all));
    List<Program> programs = program.perProduct();
    if (program.bookScope() == null) {
      return request;
    } else if (request.product() != null && !request.product().equals(program.productName())) {
      throw new UsageException(
          "the book `%s` says which product each policy is of".formatted(file),
          "leave out --product, or give --policies the file itself");
    } else if (id == null || programs.size() == 1) {
      return request.in(all);
    }
    Set<Formula> inputs = new HashSet<>();
    programs.forEach(own -> own.scope().inputs().forEach(input -> inputs.add(input.formula())));
    try (BookSource book = open(Console.silent(), program, inputs, List.of())) {
      return request.in(new CheckRequest.BookChoice(all.name(), book.productOf(id, programs)));
    }
  }

  /** The file that the policies are read from. */
  Path path(Program program) {
    Program.BookScope scope = program.bookScope();
    return scope == null ? requireNonNull(file) : BookFile.source(scope.book()).path();
  }

  /** The inputs in {@code overridden}, and those that were set, are not read. */
  BookSource open(Console console, Program program, Set<Formula> overridden, List<String> groupBy) {
    Program.BookScope book = program.bookScope();
    if (book == null && mayNameBook() && !program.books().isEmpty()) {
      List<String> names = program.books().stream().map(Book::name).toList();
      throw new DataException(
          "there is no file " + file + ", and no book of that name",
          Spelling.suggest(
              String.valueOf(file),
              names,
              "check the path; the books are " + String.join(", ", names)));
    } else if (program.scope().isFiles()) {
      throw new DataException(
          program.scope().name() + " has no complete product to give the policies to",
          "declare one, as in `product name { input x: age ... }`");
    }
    Set<Formula> elsewhere = new HashSet<>(overridden);
    program.perProduct().forEach(own -> elsewhere.addAll(own.settings().keySet()));
    if (book != null) {
      return new BookSource(open(console, book.book(), elsewhere, groupBy), book.programs());
    }
    return new BookSource(
        new PolicyFile(
            DataSource.streamed(requireNonNull(file)),
            reading.reading(console),
            program.scope(),
            elsewhere,
            groupBy,
            new PolicyColumns(headers(), idColumn, true)));
  }

  /** The options that are given win over those of the book's declaration. */
  private BookFile open(Console console, Book book, Set<Formula> elsewhere, List<String> groupBy) {
    Map<String, String> headers = new LinkedHashMap<>(book.file().columns());
    headers.putAll(headers());
    return new BookFile(
        book,
        reading
            .over(book.file().options())
            .warningTo(
                warning -> {
                  // Each command says for itself that there are no policies.
                  if (warning.kind() != WarningKind.NO_POLICIES) {
                    console.warn(warning);
                  }
                }),
        new PolicyColumns(headers, idColumn != null ? idColumn : book.file().id(), true),
        elsewhere.stream().map(Formula::name).collect(Collectors.toSet()),
        groupBy);
  }

  /** The inputs of the policy that was picked; none if there is no file. */
  Map<Formula, Object> picked(Console console, Program program) {
    if ((file == null) != (id == null)) {
      throw new UsageException(
          "--policy and --policies go together here", "write `--policies FILE --policy ID`");
    }
    if (id == null) {
      return Map.of();
    }
    try (BookSource policies = open(console, program, Set.of(), List.of())) {
      return policies.file().pick(id, program);
    }
  }
}
