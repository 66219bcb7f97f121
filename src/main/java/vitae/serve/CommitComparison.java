package vitae.serve;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import vitae.check.CheckRequest;
import vitae.check.Checker;
import vitae.data.DataException;
import vitae.eval.EvaluationException;
import vitae.eval.Policy;
import vitae.eval.Session;
import vitae.model.Book;
import vitae.model.Program;
import vitae.output.Results;
import vitae.output.provenance.Head;
import vitae.source.Diagnostic;
import vitae.source.RecordingStorage;
import vitae.source.Source;
import vitae.source.SourceFiles;
import vitae.source.Storage;
import vitae.source.UnusableFileException;
import vitae.syntax.Parsed;
import vitae.syntax.Syntax;
import vitae.tools.diff.Attribution;
import vitae.tools.diff.Changes;
import vitae.tools.diff.DiffReport;
import vitae.tools.diff.OutputValue;
import vitae.tools.diff.ProductVersion;
import vitae.tools.diff.VersionSource;

/**
 * What has moved in the form's policy since the last commit, as {@code vitae diff} finds it.
 *
 * @param commit the start of its name; null if nothing can be compared, as the notes then say
 * @param diff the JSON of {@code vitae diff}
 * @param types the type of each figure in it
 */
record CommitComparison(
    @Nullable String commit,
    @Nullable JsonObject diff,
    Map<String, String> types,
    List<String> notes) {
  private static final int NAME_LENGTH = 7;

  /**
   * A revision's files, at paths that start at the served folder. Outside it, what may be read is
   * read as it is today, and so is a file of {@code --book} that is not in the revision.
   */
  private record Committed(ReadableFiles today, Storage revision) implements Storage {
    private boolean isFromRevision(Path path) {
      return Path.of(identity(path)).startsWith(today.root())
          && (!today.books().containsValue(path) || revision.has(path));
    }

    @Override
    public boolean has(Path path) {
      return isFromRevision(path) ? revision.has(today.root().resolve(path)) : today.has(path);
    }

    @Override
    public byte[] read(Path path, int most) throws IOException {
      return isFromRevision(path)
          ? revision.read(today.root().resolve(path), most)
          : today.read(path, most);
    }

    @Override
    public Optional<Path> onDisk(Path path) {
      return isFromRevision(path) ? Optional.empty() : today.onDisk(path);
    }

    @Override
    public String identity(Path path) {
      return revision.identity(today.root().resolve(path));
    }
  }

  static CommitComparison of(ReadableFiles files, FormPolicy form) {
    String commit = Head.commit(files.root()).orElse(null);
    if (commit == null) {
      return none("The folder is not in a git repository that has a commit.");
    }
    try {
      return compare(files, commit, form);
    } catch (IOException e) {
      throw new DataException(
          UnusableFileException.problem(e),
          UnusableFileException.remedy(e, "see whether `git status` works in the folder"));
    }
  }

  private static CommitComparison none(String... notes) {
    return new CommitComparison(null, null, Map.of(), List.of(notes));
  }

  private static CommitComparison compare(ReadableFiles files, String commit, FormPolicy form)
      throws IOException {
    CheckRequest request = form.request();
    Path file = Path.of(request.file().source().name());
    VersionSource revision = VersionSource.of(commit + ":", files.root().resolve(file).toString());
    VersionSource committed =
        new VersionSource("HEAD", file, new Committed(files, revision.storage()));
    if (!committed.storage().has(file)) {
      return none(file + " is not in the last commit.");
    }
    Path data = files.data();
    Program whole = version(committed, null, Map.of(), data, Map.of()).program();
    String product = request.product();
    if (whole.hasErrors()) {
      Diagnostic error = whole.diagnostics().stream().filter(Diagnostic::isError).toList().get(0);
      return none(
          "In the last commit, the file has errors.", error.span() + ": " + error.message());
    } else if (product != null
        && whole.products().stream().noneMatch(known -> known.name().equals(product))) {
      return none("The product `" + product + "` is not in the last commit.");
    }
    // An input that is new has no setting in the old version.
    Map<String, Source> settings = new LinkedHashMap<>(request.settings());
    settings.keySet().retainAll(inputs(whole, product));
    Map<String, Path> books = new HashMap<>(request.books());
    books.keySet().retainAll(whole.books().stream().map(Book::name).toList());
    ProductVersion old = version(committed, product, settings, data, books);
    Map<String, OutputValue> after =
        form.evaluate(w -> {}, policy -> figures(form.program(), policy));
    Optional<Map<String, OutputValue>> before = figures(old.program());
    if (before.isEmpty()) {
      return none("As it was last committed, the product cannot value this policy.");
    }
    ProductVersion now =
        version(
            new VersionSource("", file, request.storage()),
            product,
            request.settings(),
            data,
            request.books());
    Attribution attribution =
        Attribution.of(new Changes(old, now), before.get(), after, CommitComparison::figures);
    JsonObject diff =
        JsonParser.parseString(new DiffReport(attribution, List.of(), true).json())
            .getAsJsonObject();
    Map<String, String> types = new HashMap<>();
    for (Map<String, OutputValue> side : List.of(before.get(), after)) {
      side.forEach((name, figure) -> types.put(name, figure.type().toString()));
    }
    List<String> notes = new ArrayList<>(revision.notes());
    request.settings().keySet().stream()
        .filter(name -> !settings.containsKey(name))
        .map(
            "The last commit has no input `%s`, so what is typed for it counts as movement."
                ::formatted)
        .forEach(notes::add);
    return new CommitComparison(commit.substring(0, NAME_LENGTH), diff, types, notes);
  }

  private static List<String> inputs(Program program, @Nullable String product) {
    return program.products().stream()
        .filter(known -> known.name().equals(product))
        .flatMap(known -> known.inputs().stream())
        .map(input -> input.formula().name())
        .toList();
  }

  private static ProductVersion version(
      VersionSource side,
      @Nullable String product,
      Map<String, Source> settings,
      @Nullable Path data,
      Map<String, Path> books)
      throws IOException {
    Storage storage = new RecordingStorage(side.storage());
    Parsed file = Syntax.parse(SourceFiles.read(side.file(), storage));
    CheckRequest request =
        new CheckRequest(file, product, settings, List.of(), List.of(), data, storage, books);
    return new ProductVersion(side, request, Checker.check(request));
  }

  /** Absent for a version that cannot be run. */
  private static Optional<Map<String, OutputValue>> figures(Program program) {
    try {
      return program.hasErrors()
          ? Optional.empty()
          : Optional.of(figures(program, new Session(program, warning -> {}).start()));
    } catch (EvaluationException | DataException cannotBeRun) {
      return Optional.empty();
    }
  }

  private static Map<String, OutputValue> figures(Program program, Policy policy) {
    Results results = Results.of(program.scope(), policy);
    return OutputValue.of(results.values(), results.tables());
  }
}
