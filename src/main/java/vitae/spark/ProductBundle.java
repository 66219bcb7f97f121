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
import org.jspecify.annotations.Nullable;
import vitae.book.Scenarios;
import vitae.check.CheckRequest;
import vitae.check.Checker;
import vitae.data.DataException;
import vitae.data.DataSource;
import vitae.data.ReadOptions;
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
  @Nullable String product;
  @Nullable String data;
  @Nullable String scenarios;
  ReadOptions.@Nullable Mark decimal;
  ReadOptions.@Nullable Order dates;

  private final String file;
  private final HashMap<String, byte[]> files = new HashMap<>();
  private final HashMap<String, String> identities = new HashMap<>();

  /** A checked product, and for each scenario by name, the inputs that it gives. */
  record Unpacked(
      Program program, Map<String, Map<Formula, Object>> scenarios, Set<Formula> overridden) {}

  /** The shipped files. */
  private final class BundledFiles implements Storage {
    @Override
    public boolean has(Path path) {
      return files.containsKey(key(path));
    }

    @Override
    public byte[] read(Path path, int most) throws IOException {
      byte[] bytes = files.get(key(path));
      if (bytes == null) {
        throw new IOException(path + " was not sent to the executors");
      }
      return bytes;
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
  Unpacked pack(Consumer<String> warnings) {
    if (data != null && !Files.isDirectory(Path.of(data))) {
      throw new DataException("there is no folder " + data, "check the path");
    }
    RecordingStorage recording = new RecordingStorage(Storage.disk());
    Unpacked unpacked = check(recording, warnings);
    files.clear();
    recording.files().forEach((path, bytes) -> files.put(key(path), bytes));
    recording.files().keySet().forEach(path -> identities.put(key(path), recording.identity(path)));
    return unpacked;
  }

  /** On an executor. */
  Unpacked unpack() {
    return check(new BundledFiles(), warning -> {});
  }

  private Unpacked check(Storage storage, Consumer<String> warnings) {
    CheckRequest request = request(storage);
    Program program = Checker.check(request);
    if (program.hasErrors()) {
      throw new Refusal(
          program.diagnostics().stream().map(Diagnostic::render).collect(Collectors.joining()));
    }
    program.diagnostics().forEach(warning -> warnings.accept(warning.render()));
    if (program.scope().isFiles()) {
      throw new DataException(
          file + " has no complete product to give the policies to",
          "declare one, as in `product name { input x: age ... }`");
    }
    if (scenarios == null) {
      return new Unpacked(program, Map.of("", Map.of()), program.settings().keySet());
    }
    Scenarios cases =
        new Scenarios(
            DataSource.held(Path.of(scenarios), storage),
            reading(warnings),
            request,
            program,
            own -> OutputSelection.ofRows(own.scope()).task(own, List.of()).scalars());
    Program varied = cases.program();
    Set<Formula> overridden = new HashSet<>(cases.alwaysGiven());
    overridden.addAll(varied.settings().keySet());
    return new Unpacked(varied, inputsOf(cases), overridden);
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
          storage);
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
