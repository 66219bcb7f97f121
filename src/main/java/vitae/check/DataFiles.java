package vitae.check;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.data.ColumnChoice;
import vitae.data.DataException;
import vitae.data.DataSource;
import vitae.data.MortalityRates;
import vitae.data.MortalitySpec;
import vitae.data.PublishedFigures;
import vitae.data.ReadOptions;
import vitae.data.Table;
import vitae.data.TableSpec;
import vitae.model.Book;
import vitae.model.Node;
import vitae.model.TableKeys;
import vitae.model.TestCase;
import vitae.model.Type;
import vitae.model.Type.Simple;
import vitae.source.Diagnostic;
import vitae.source.Source;
import vitae.source.Span;
import vitae.source.Storage;
import vitae.syntax.Decl;
import vitae.syntax.FileRef;

/** Reads the files that declarations name, once each, so that a bad one is found before a run. */
final class DataFiles {
  private static final List<String> TABLE_OPTIONS =
      List.of("column", "key", "across", "part", "extend", "interpolate", "otherwise", "per");
  private final @Nullable Path folder;
  private final List<Diagnostic> diagnostics;
  private final Map<List<Object>, Optional<Table>> tables = new HashMap<>();
  private final Map<FileRef, Optional<MortalityRates>> mortalities = new HashMap<>();

  private final Storage storage;

  DataFiles(@Nullable Path folder, Storage storage, List<Diagnostic> diagnostics) {
    this.storage = storage;
    this.folder = folder;
    this.diagnostics = diagnostics;
  }

  Node lookup(BindingContext context, Decl.Table decl, FormulaSymbol.Signature signature) {
    Span span = decl.head().name().span();
    FileRef file = decl.file();
    List<Node> keys = ScheduleBinder.keys(context, decl);
    if (keys.isEmpty()) {
      return BindingContext.unknown(span, Simple.ERROR);
    }
    List<Table.Key> columns =
        signature.parameters().stream().map(p -> TableKeys.of(p.name(), p.type())).toList();
    String across = value(file, "across");
    if (across != null && columns.stream().noneMatch(key -> key.name().equals(across))) {
      return context.error(
          file.span(),
          "`" + across + "` is not a key of this table",
          "`across` names the key that the column headers end in");
    }
    int declared = WrittenScale.of(context, List.of(decl));
    if (declared > 0 && file.option("per") != null) {
      return context.error(
          file.span(), "the scale of this table is given twice", "leave out one `per`");
    }
    Type type = signature.type() == null ? Type.NUMBER : signature.type();
    Type held = type.isScalar() && !(type instanceof Type.Quantity) ? type : Type.NUMBER;
    Table.Key holds = TableKeys.of(decl.name(), held);
    OtherwiseValue.record(context, file, held);
    Optional<Table> table =
        tables.computeIfAbsent(
            List.of(file, columns, holds),
            k ->
                read(file, TABLE_OPTIONS, origin -> table(origin, file, columns, holds, declared)));
    return table.isEmpty()
        ? BindingContext.unknown(span, Simple.ERROR)
        : Coercion.declare(
            context,
            new Node.Lookup(span, held, table.get(), keys),
            type,
            "a value of `" + span.text() + "`");
  }

  private Table table(
      DataSource origin, FileRef file, List<Table.Key> keys, Table.Key holds, int declaredZeros) {
    int zeros = declaredZeros + zeros(file);
    String across = value(file, "across");
    List<String> inColumns =
        keys.stream().map(Table.Key::name).filter(key -> !key.equals(across)).toList();
    TableSpec spec =
        new TableSpec(
            keys,
            across,
            part(file),
            file.option("extend") != null,
            file.option("interpolate") != null,
            columns(file, inColumns));
    return OtherwiseValue.apply(file, zeros, spec.read(origin, reading(file).per(zeros), holds));
  }

  /** The zeros of the option {@code per 1000}, or 0 without it. */
  private static int zeros(FileRef file) {
    String scale = value(file, "per");
    if (scale != null && WrittenScale.zeros(scale) == 0) {
      throw new DataException("`" + scale + "` cannot be a scale", WrittenScale.NOT_A_SCALE);
    }
    return scale == null ? 0 : WrittenScale.zeros(scale);
  }

  Node mortality(FileRef file, String name) {
    Optional<MortalityRates> rates =
        mortalities.computeIfAbsent(
            file,
            f ->
                read(
                    file,
                    List.of("column", "key", "part", "select", "ultimate", "closed", "per"),
                    origin ->
                        new MortalitySpec(
                                columns(file, List.of("age")),
                                part(file),
                                layout(file, "select"),
                                layout(file, "ultimate"))
                            .read(origin, reading(file).per(zeros(file)))));
    return rates.isEmpty()
        ? BindingContext.unknown(file.span(), Simple.ERROR)
        : new Node.MortalityFile(
            file.span(), Simple.MORTALITY, name, rates.get(), file.option("closed") != null);
  }

  /** The figures of one column, keyed by the file's first. */
  List<TestCase.Figure> figures(FileRef file) {
    return read(
            file,
            List.of("column"),
            origin ->
                PublishedFigures.read(origin, reading(file), columns(file, List.of())).stream()
                    .map(
                        figure ->
                            new TestCase.Figure(
                                figure.key(),
                                figure.value().doubleValue(),
                                TestBinder.halfUnit(figure.value())))
                    .toList())
        .orElse(List.of());
  }

  /** The options {@code column} and {@code key}; {@code keys} are those that have a column. */
  private static ColumnChoice columns(FileRef file, List<String> keys) {
    Map<String, ColumnChoice.Column> byKey = new LinkedHashMap<>();
    for (FileRef.Option option : file.options()) {
      if (option.keyword().equals("key") && !keys.isEmpty()) {
        if (!keys.contains(option.key())) {
          throw new DataException(
              "`" + option.key() + "` is not a key that has a column",
              "`key` is followed by `" + String.join("` or `", keys) + "`");
        }
        byKey.put(option.key(), column(option));
      }
    }
    FileRef.Option values = file.option("column");
    return new ColumnChoice(values == null ? null : column(values), byKey);
  }

  private static ColumnChoice.Column column(FileRef.Option option) {
    if (!option.isNumber()) {
      return ColumnChoice.Column.headed(option.value());
    }
    if (!option.value().matches("[1-9]\\d{0,4}")) {
      throw new DataException(
          "there is no column " + option.value(),
          "columns are numbered from 1; a header goes in quotes");
    }
    return ColumnChoice.Column.at(Integer.parseInt(option.value()));
  }

  private static @Nullable String value(FileRef file, String keyword) {
    FileRef.Option option = file.option(keyword);
    return option == null ? null : option.value();
  }

  private static int part(FileRef file) {
    String part = value(file, "part");
    if (part != null && !part.matches("[1-9]\\d{0,3}")) {
      throw new DataException(
          "there is no part " + part, "the tables of a file are numbered from 1");
    }
    return part == null ? 0 : Integer.parseInt(part);
  }

  private static MortalityRates.@Nullable Layout layout(FileRef file, String rates) {
    return choice(file, rates, rates + " by", MortalityRates.Layout.values());
  }

  private ReadOptions reading(FileRef file) {
    return new ReadOptions(
            value(file, "sheet"),
            choice(file, "decimal", "decimal", ReadOptions.Mark.values()),
            choice(file, "dates", "dates", ReadOptions.Order.values()),
            false,
            warning -> diagnostics.add(warning.at(file.span())))
        .within(value(file, "range"));
  }

  private static <E extends Enum<E>> @Nullable E choice(
      FileRef file, String keyword, String written, E[] choices) {
    String word = value(file, keyword);
    List<String> words =
        Arrays.stream(choices).map(choice -> choice.name().toLowerCase(Locale.ROOT)).toList();
    if (word != null && !words.contains(word)) {
      throw new DataException(
          "`" + written + "` cannot be followed by `" + word + "`",
          "write `" + written + " " + String.join("` or `" + written + " ", words) + "`");
    }
    return word == null ? null : choices[words.indexOf(word)];
  }

  /**
   * The file of a book, which need not exist yet; null once a fault is reported.
   *
   * @param given a file in place of the one that is declared
   */
  Book.@Nullable File book(Decl.Book decl, @Nullable Path given) {
    FileRef file = decl.file();
    Map<String, String> columns = new LinkedHashMap<>();
    for (FileRef.Option option : file.options()) {
      if (option.keyword().equals("key")) {
        columns.put(option.key(), option.value());
      }
    }
    return attempt(
            file,
            List.of("id", "key"),
            () -> {
              Path path = given != null || file.path().isEmpty() ? given : bookPath(file);
              ReadOptions options = reading(file).warningTo(warning -> {});
              if (given != null && !file.path().isEmpty() && !isSameForm(given, file.path())) {
                options = new ReadOptions(null, options.decimal(), options.dates(), false, w -> {});
              }
              Path onDisk = path == null ? null : storage.onDisk(path).orElse(null);
              return new Book.File(
                  file.span(), path, onDisk, storage, options, columns, value(file, "id"));
            })
        .orElse(null);
  }

  private Path bookPath(FileRef file) {
    Path written = Path.of(file.path());
    Source source = file.span().source();
    return TablePaths.find(written, source, folder, storage)
        .orElse(source.folder().resolve(written));
  }

  /** Whether two files end alike, so that the sheet and range of one may be those of the other. */
  private static boolean isSameForm(Path given, String declared) {
    String ending = declared.substring(declared.lastIndexOf('.') + 1);
    return given.toString().toLowerCase(Locale.ROOT).endsWith(ending.toLowerCase(Locale.ROOT));
  }

  private <T> Optional<T> read(FileRef file, List<String> own, Function<DataSource, T> reader) {
    return attempt(file, own, () -> reader.apply(DataSource.held(locate(file), storage)));
  }

  /** Checks the options of a file, and reports whatever fault some work on it meets. */
  private <T> Optional<T> attempt(FileRef file, List<String> own, Supplier<T> work) {
    List<String> options =
        Stream.concat(own.stream(), Stream.of("sheet", "range", "decimal", "dates")).toList();
    Set<String> seen = new HashSet<>();
    for (FileRef.Option option : file.options()) {
      if (!options.contains(option.keyword()) || !seen.add(option.keyword() + " " + option.key())) {
        diagnostics.add(
            Diagnostic.error(
                option.span(),
                "`" + option.keyword() + "` does not apply here",
                "this file takes `" + String.join("`, `", options) + "`, once at most"));
      }
    }
    try {
      return Optional.of(work.get());
    } catch (DataException e) {
      diagnostics.add(Diagnostic.error(file.span(), String.valueOf(e.getMessage()), e.remedy()));
    } catch (InvalidPathException e) {
      diagnostics.add(
          Diagnostic.error(
              file.span(), "this is not a possible file name", "check it for stray characters"));
    }
    return Optional.empty();
  }

  private Path locate(FileRef file) {
    Path written = Path.of(file.path());
    Source source = file.span().source();
    return TablePaths.find(written, source, folder, storage)
        .orElseThrow(
            () ->
                new DataException(
                    "there is no file " + source.folder().resolve(written),
                    "the path is relative to the folder of this file; `--data DIR` names a folder"
                        + " to search first"));
  }
}
