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
import vitae.source.Storage;
import vitae.source.WarningKind;
import vitae.tools.diff.PolicyExtract;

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

  private BookFile open(Console console, Book book, Set<Formula> elsewhere, List<String> groupBy) {
    Book.File given = over(book.file());
    return new BookFile(
        book,
        given
            .options()
            .warningTo(
                warning -> {
                  // Each command says for itself that there are no policies.
                  if (warning.kind() != WarningKind.NO_POLICIES) {
                    console.warn(warning);
                  }
                }),
        new PolicyColumns(given.columns(), given.id(), true),
        elsewhere.stream().map(Formula::name).collect(Collectors.toSet()),
        groupBy);
  }

  /**
   * The program working in a book that holds these options itself, for {@link #ofBookAlone} to
   * open. A file that no declaration names is made a book if {@code always}.
   */
  Program inBook(Program program, boolean always) {
    Program.BookScope scope = program.bookScope();
    if (scope != null) {
      scope.book().readFrom(over(scope.book().file()));
    } else if (always && file != null && !program.scope().isFiles()) {
      ReadOptions plain = new ReadOptions(null, null, null, true, warning -> {});
      Book.File none =
          new Book.File(program.scope().span(), null, null, Storage.disk(), plain, Map.of(), null);
      return PolicyExtract.within(program, over(none.at(file, Storage.disk())));
    }
    return program;
  }

  /** The same choice of policies, without the options for reading them. */
  PolicyOptions ofBookAlone() {
    PolicyOptions bare = new PolicyOptions();
    bare.file = file;
    bare.id = id;
    return bare;
  }

  /** The options that are given win over those of the book's declaration. */
  private Book.File over(Book.File declared) {
    Map<String, String> headers = new LinkedHashMap<>(declared.columns());
    headers.putAll(headers());
    return new Book.File(
        declared.span(),
        declared.path(),
        declared.onDisk(),
        declared.storage(),
        reading.over(declared.options()),
        headers,
        idColumn != null ? idColumn : declared.id());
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
