package vitae.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import vitae.check.CheckRequest;
import vitae.data.DataSource;
import vitae.model.Product;
import vitae.model.Program;
import vitae.output.provenance.Provenance;
import vitae.source.RecordingStorage;
import vitae.source.Source;
import vitae.source.SourceFiles;
import vitae.source.Storage;
import vitae.source.WarningKind;
import vitae.syntax.Syntax;

/** The options of every command that runs a product. */
final class ProductOptions {
  @Option(
      names = "--product",
      paramLabel = "NAME",
      description = "The product (default: the file's last).")
  private @Nullable String product;

  @Option(names = "--set", paramLabel = "name=value", description = "Gives an input its value.")
  private Map<String, String> settings = new LinkedHashMap<>();

  @Mixin private DataOptions data = new DataOptions();

  /** Put in force by {@link Main}, for the whole of the command. */
  @Mixin LimitOptions limits = new LimitOptions();

  /** Holds every file that the latest request has read. */
  private RecordingStorage files = new RecordingStorage(Storage.disk());

  /** Whether writing to the path would destroy a file that the product is made from. */
  boolean hasRead(Path path) {
    String target = files.identity(path);
    return Stream.concat(files.files().keySet().stream(), files.streamed().stream())
        .map(files::identity)
        .anyMatch(target::equals);
  }

  /** A further file of the latest request, which is held in memory only if it is a pipe. */
  DataSource source(Path path) {
    if (!Files.isRegularFile(path)) {
      return DataSource.held(path, files);
    }
    files.noteStreamed(path);
    return DataSource.streamed(path);
  }

  /** Refuses to write over such a file, or over the policies. */
  void protect(Path out, @Nullable Path policies) {
    if (hasRead(out)
        || (policies != null && files.identity(out).equals(files.identity(policies)))) {
      throw new UsageException(
          "--out would overwrite " + out + ", which this command reads", "name another file");
    }
  }

  /** Where the results of the latest request came from; ask once it has been checked. */
  Provenance provenance() {
    return Provenance.of(files, settings);
  }

  /** For results that do not name their product: says which it is, if there was a choice. */
  void noteChosenProduct(Console console, Program program) {
    List<String> names = program.products().stream().map(Product::name).toList();
    boolean used =
        program.expressions().isEmpty()
            || program.expressions().stream()
                .flatMap(expression -> expression.dependencies().stream())
                .anyMatch(use -> use.call().policy() == null && !use.target().owner().isFiles());
    if (product == null && program.bookScope() == null && names.size() > 1 && used) {
      console.note(
          "this is the file's last product, `%s`; --product chooses among %s"
              .formatted(program.scope().name(), String.join(", ", names)));
    }
  }

  /** Warns if the latest request, once checked, has read nothing from the folder of --data. */
  void warnOfUnusedData(Console console) {
    if (data.folder == null) {
      return;
    }
    Path folder = data.folder.toAbsolutePath().normalize();
    if (Stream.concat(files.files().keySet().stream(), files.streamed().stream())
        .noneMatch(file -> file.toAbsolutePath().normalize().startsWith(folder))) {
      console.warn(
          WarningKind.IGNORED_OPTION,
          "--data has no effect: no table was read from " + data.folder,
          "a file there is used only if it has the name that the product gives after `from`");
    }
  }

  boolean namesAPolicy() {
    return product != null || !settings.isEmpty();
  }

  CheckRequest request(@Nullable Path file, List<String> expressions) throws IOException {
    return request(file, expressions, Storage.disk());
  }

  CheckRequest request(@Nullable Path file, List<String> expressions, Storage storage)
      throws IOException {
    files = new RecordingStorage(storage);
    if (data.folder != null && !Files.isDirectory(data.folder)) {
      throw new IOException("there is no folder " + data.folder);
    }
    Path here = Path.of("");
    Map<String, Source> values = new LinkedHashMap<>();
    settings.forEach(
        (name, value) -> values.put(name.strip(), new Source("--set " + name, here, value)));
    return new CheckRequest(
        Syntax.parse(file == null ? new Source("vitae", here, "") : SourceFiles.read(file, files)),
        product,
        values,
        List.of(),
        expressions.stream().map(text -> new Source("-e", here, text)).toList(),
        data.folder,
        files,
        data.books);
  }
}
