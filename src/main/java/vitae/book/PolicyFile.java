package vitae.book;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.check.warnings.RateScale;
import vitae.compile.Batch;
import vitae.compile.PolicyFailure;
import vitae.data.DataException;
import vitae.data.DataSource;
import vitae.data.ReadOptions;
import vitae.data.RepeatedIds;
import vitae.data.Row;
import vitae.data.SheetReader;
import vitae.eval.Values;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.TableKeys;
import vitae.model.Type;
import vitae.source.Decimals;
import vitae.source.Span;
import vitae.source.Warning;
import vitae.source.WarningKind;

/**
 * A file with a row for each policy and a column for each input. {@link PolicyColumns} finds the
 * column of ids.
 */
public final class PolicyFile implements PolicySource, AutoCloseable {
  /** How an input is read; {@code numbers} is null for text, and {@code texts} for most. */
  private record Field(
      int column,
      boolean needed,
      @Nullable ToDoubleFunction<Row> numbers,
      @Nullable ComparedTexts texts) {}

  /** From here on, two whole numbers may be read as the same. */
  private static final double INEXACT = 0x1p53;

  /** In place of the column of a group that the file does not have. Its labels are empty. */
  private static final int NO_COLUMN = -2;

  /**
   * A file whose rows may be of several products.
   *
   * @param columns the headers that are read for any of them
   * @param checksIds whether this reader of it looks for repeated ids
   * @param compared by the names of their inputs; null unless the file is that of a book
   */
  record SharedSheet(
      SheetReader sheet,
      List<String> columns,
      boolean checksIds,
      @Nullable Map<String, ComparedTexts> compared) {}

  private final SheetReader sheet;
  private final int idColumn;
  private final GarbledText garbled;
  private final @Nullable Map<String, ComparedTexts> compared;
  private final List<Formula> given = new ArrayList<>();
  private final List<Field> fields = new ArrayList<>();
  private final List<Integer> groupColumns = new ArrayList<>();
  private final List<RateColumnReader> rates = new ArrayList<>();
  private final Consumer<Warning> warnings;
  private final boolean ofScenarios;
  private final ReadOptions reading;

  /** Whether the user can give --column. */
  private final boolean takesOptions;

  /** Null where ids may repeat. */
  private final @Nullable RepeatedIds repeats;

  /** Reads the header. The inputs in {@code overridden} take their values from elsewhere. */
  public PolicyFile(
      DataSource origin,
      ReadOptions reading,
      Product product,
      Set<Formula> overridden,
      List<String> groupBy) {
    this(origin, reading, product, overridden, groupBy, PolicyColumns.BY_NAME);
  }

  /** Likewise, with the columns that the user has named. */
  public PolicyFile(
      DataSource origin,
      ReadOptions reading,
      Product product,
      Set<Formula> overridden,
      List<String> groupBy,
      PolicyColumns columns) {
    this(
        open(origin, reading, product, groupBy, columns),
        reading,
        product,
        overridden,
        groupBy,
        columns);
  }

  /** For one product of a book. */
  PolicyFile(
      SharedSheet shared,
      ReadOptions reading,
      Product product,
      Set<Formula> overridden,
      List<String> groupBy,
      PolicyColumns columns) {
    this(shared, reading, product, overridden, groupBy, columns, false);
  }

  /** With {@code ofScenarios}, the rows are scenarios, and any cell may be empty. */
  PolicyFile(
      DataSource origin,
      ReadOptions reading,
      Product product,
      Set<Formula> overridden,
      List<String> groupBy,
      boolean ofScenarios) {
    this(
        open(origin, reading, product, groupBy, PolicyColumns.BY_NAME),
        reading,
        product,
        overridden,
        groupBy,
        PolicyColumns.BY_NAME,
        ofScenarios);
  }

  private PolicyFile(
      SharedSheet shared,
      ReadOptions reading,
      Product product,
      Set<Formula> overridden,
      List<String> groupBy,
      PolicyColumns columns,
      boolean ofScenarios) {
    this.warnings = reading.warnings();
    this.ofScenarios = ofScenarios;
    this.takesOptions = columns.offered();
    Map<Formula, RateScale> scales = RateScale.of(product);
    List<Formula> inputs = product.inputs().stream().map(Product.Input::formula).toList();
    List<String> names = inputs.stream().map(Formula::name).toList();
    Map<String, String> headers = columns.headersOf(names, product.name());
    this.reading = reading;
    sheet = shared.sheet();
    compared = shared.compared();
    idColumn = columns.idIn(sheet);
    garbled = new GarbledText(sheet, warnings);
    Map<String, Integer> named = new HashMap<>();
    headers.forEach((input, header) -> named.put(input, PolicyColumns.find(sheet, header)));
    for (String group : groupBy) {
      int input = SheetReader.position(names, group);
      Integer column = input < 0 ? null : named.get(names.get(input));
      groupColumns.add(
          column != null ? column : sheet.has(group) ? sheet.column(group) : NO_COLUMN);
    }
    List<String> unused =
        IntStream.range(0, sheet.header().size())
            .filter(column -> !named.containsValue(column))
            .mapToObj(sheet.header()::get)
            .filter(name -> !name.isEmpty() && SheetReader.position(names, name) < 0)
            .filter(name -> SheetReader.position(shared.columns(), name) < 0)
            .toList();
    for (Formula input : inputs) {
      Integer column = named.get(input.name());
      boolean present =
          column != null
              || sheet.header().stream()
                  .anyMatch(name -> SheetReader.position(names, name) == inputs.indexOf(input));
      boolean needed = input.definition().clauses().isEmpty();
      if (overridden.contains(input)) {
        if (present) {
          warn(
              "the column `%s` of %s is not read, since that input is given elsewhere"
                  .formatted(headers.getOrDefault(input.name(), input.name()), sheet.name()),
              "leave it out of --set and --scenarios to use the column",
              input.span());
        }
      } else if (present || needed) {
        add(
            input,
            column == null ? columnOf(input, unused) : column,
            needed && !ofScenarios,
            scales.get(input));
      } else {
        warnOfNearMiss(input, unused);
      }
    }
    boolean hasIds = shared.checksIds() && (columns.id() != null || holdsIds());
    repeats = hasIds ? new RepeatedIds(sheet, idColumn) : null;
    if (shared.checksIds() && !hasIds && takesOptions) {
      warnOfLikelierId(unused, product);
    }
    if (!ofScenarios) {
      unused.stream()
          .filter(column -> SheetReader.position(groupBy, column) < 0 && !column.equals(idName()))
          .forEach(column -> warnOfFixedValue(column, product));
    }
    if (given.isEmpty() && !overridden.containsAll(inputs)) {
      warn(
          "no column of " + sheet.name() + " is an input of `" + product.name() + "`",
          "its inputs are "
              + inputs.stream()
                  .filter(input -> !overridden.contains(input))
                  .map(Formula::name)
                  .collect(Collectors.joining(", ")),
          product.span());
    }
  }

  private static SharedSheet open(
      DataSource origin,
      ReadOptions reading,
      Product product,
      List<String> groupBy,
      PolicyColumns columns) {
    List<String> names = product.inputs().stream().map(input -> input.formula().name()).toList();
    Collection<String> headers = columns.headersOf(names, product.name()).values();
    List<String> wanted =
        Stream.of(names, groupBy, headers, Stream.ofNullable(columns.id()).toList())
            .flatMap(Collection::stream)
            .toList();
    return new SharedSheet(new SheetReader(origin, reading, wanted), List.of(), true, null);
  }

  /** What reads an input from a column, on the command line or in the declaration of a book. */
  private String columnOption(Formula input, String header) {
    return reading.flags()
        ? PolicyColumns.option(input.name(), header)
        : "`column " + input.name() + " = " + ReadOptions.quoted(header) + "`";
  }

  private void warn(String message, String help, Span subject) {
    warnings.accept(new Warning(WarningKind.UNUSED_COLUMN, message, help, subject));
  }

  /** False where the first column is an input or a group, as in a file of ages and sexes. */
  private boolean holdsIds() {
    return !ofScenarios
        && idColumn != PolicyColumns.ROW_NUMBER
        && (SimilarNames.namesIds(idName())
            || (!groupColumns.contains(idColumn)
                && fields.stream().noneMatch(field -> field.column() == idColumn)));
  }

  private void warnOfLikelierId(List<String> unused, Product product) {
    unused.stream()
        .filter(SimilarNames::namesIds)
        .findFirst()
        .ifPresent(
            column ->
                warn(
                    "the policies of %s are named by its first column, `%s`, not by `%s`"
                        .formatted(sheet.name(), idName(), column),
                    "if that holds the ids, add "
                        + reading.option("id", ReadOptions.quoted(column)),
                    product.span()));
  }

  /** The column of an input's name. If there is none, the error shows how to name another. */
  private int columnOf(Formula input, List<String> unused) {
    try {
      return sheet.column(input.name());
    } catch (DataException missing) {
      if (sheet.has(input.name()) || !takesOptions) {
        throw missing;
      }
      String likely =
          unused.stream()
              .filter(header -> SimilarNames.resembles(header, input.name()))
              .findFirst()
              .orElse("HEADER");
      throw new DataException(
          String.valueOf(missing.getMessage()),
          missing.remedy()
              + (missing.remedy().endsWith("?") ? " To" : "; to")
              + " read it from a column of another name, add "
              + columnOption(input, likely));
    }
  }

  private void add(Formula input, int column, boolean needed, @Nullable RateScale scale) {
    boolean text = input.type() == Type.Simple.TEXT;
    if (!text && !input.type().unboxed()) {
      throw new DataException(
          "the input `%s` is a %s, which no cell of %s can give"
              .formatted(input.name(), input.type(), sheet.name()),
          "make the input a number, text or enum, and build the " + input.type() + " from it");
    }
    given.add(input);
    ToDoubleFunction<Row> reader = text ? null : numbers(input, column, scale);
    boolean whole = input.type().is(Type.Unit.INTEGER);
    if (reader == null || !(whole || input.type().is(Type.Unit.PROBABILITY))) {
      fields.add(
          new Field(column, needed, reader, compared == null ? null : compared.get(input.name())));
      return;
    }
    fields.add(
        new Field(
            column,
            needed,
            row -> {
              double given = reader.applyAsDouble(row);
              double x = whole ? Decimals.snap(given) : given;
              if (whole ? x != Math.rint(x) : (x < 0 || x > 1)) {
                throw sheet.fault(
                    row,
                    column,
                    whole ? "a whole number" : "a probability",
                    whole ? "correct it" : "keep it within 0..1; for a percentage, add `%`");
              } else if (compared != null && Math.abs(x) >= INEXACT) {
                throw sheet.fault(
                    row,
                    column,
                    "a whole number that can be held exactly",
                    "for so long a policy number, declare the input `text`");
              }
              return x;
            },
            null));
  }

  private ToDoubleFunction<Row> numbers(Formula input, int column, @Nullable RateScale scale) {
    ToDoubleFunction<Row> reader = sheet.reader(column, TableKeys.of(input.name(), input.type()));
    if (scale == null) {
      return reader;
    }
    RateColumnReader watched = new RateColumnReader(reader, column, scale);
    rates.add(watched);
    return watched;
  }

  /** Warns of a column named after a hard-coded value, which the column does not override. */
  private void warnOfFixedValue(String column, Product product) {
    for (Formula formula : product.formulas()) {
      if (formula.definition().parameters().isEmpty()
          && writtenDefault(formula) != null
          && SheetReader.fold(formula.name()).equals(SheetReader.fold(column))) {
        warn(
            "the column `%s` of %s is not read, since `%s` is fixed at %s"
                .formatted(column, sheet.name(), formula.name(), formula.span()),
            "to take it from the column, declare it with `input`",
            formula.span());
        return;
      }
    }
  }

  private void warnOfNearMiss(Formula input, List<String> unused) {
    for (String column : unused) {
      if (SimilarNames.resembles(column, input.name())) {
        warn(
            "the column `%s` of %s is not read, and the input `%s` takes its default"
                .formatted(column, sheet.name(), input.name()),
            "if they are the same thing, rename the column `"
                + input.name()
                + "`"
                + (takesOptions ? ", or add " + columnOption(input, column) : ""),
            input.span());
      }
    }
  }

  /** The inputs that it has columns for. */
  public List<Formula> given() {
    return given;
  }

  /** The position of the column of each of those inputs. */
  public List<Integer> columns() {
    return fields.stream().map(Field::column).toList();
  }

  /** The position of the column of ids; negative if the policies go by their rows. */
  public int idColumn() {
    return idColumn;
  }

  /** The name of its column of ids. */
  public String idName() {
    return idColumn == PolicyColumns.ROW_NUMBER ? "row" : sheet.header().get(idColumn);
  }

  /** Whether the file has a column for the name at this position among those to group by. */
  public boolean hasGroupColumn(int position) {
    return groupColumns.get(position) != NO_COLUMN;
  }

  /** Throws unless the file has a column of this name. */
  public void requireColumn(String name) {
    sheet.column(name);
  }

  @Override
  public void fill(IdentifiedBatch rows) {
    while (!rows.batch().isFull()) {
      Row row = nextRow();
      if (row == null) {
        return;
      }
      read(row, rows);
    }
  }

  /** Null after the last. The next call may overwrite the row. */
  @Nullable Row nextRow() {
    Row row = sheet.borrow();
    if (row != null && repeats != null) {
      repeats.see(row);
    }
    return row;
  }

  private String id(Row row) {
    return idColumn == PolicyColumns.ROW_NUMBER ? Long.toString(row.line()) : row.cell(idColumn);
  }

  /** Adds the policy of a row to a batch. */
  void read(Row row, IdentifiedBatch rows) {
    Batch batch = rows.batch();
    int policy =
        idColumn == PolicyColumns.ROW_NUMBER
            ? rows.add(id(row), row.line())
            : rows.add(row, idColumn);
    int k = -1;
    try {
      sheet.requireWhole(row);
      for (k = 0; k < fields.size(); k++) {
        Field field = fields.get(k);
        if (row.isEmpty(field.column())) {
          if (field.needed()) {
            throw sheet.fault(
                row, field.column(), "a value", "fill it in, or give the input a default");
          }
        } else if (field.numbers() == null) {
          String text = sheet.text(row, field.column());
          garbled.see(row, field.column(), text);
          if (field.texts() != null) {
            field.texts().see(row, field.column(), text);
          }
          batch.set(policy, k, text);
        } else {
          batch.set(policy, k, field.numbers().applyAsDouble(row));
        }
      }
    } catch (DataException e) {
      if (!e.isOfOneRow()) {
        throw e;
      }
      batch.fail(
          policy,
          new PolicyFailure(
              String.valueOf(e.getMessage()),
              e.remedy(),
              null,
              List.of(k, e.remedy()),
              false,
              null));
    }
    if (!groupColumns.isEmpty()) {
      rows.join(groupColumns.stream().map(column -> label(row, column, batch, policy)).toList());
    }
  }

  /** An input is grouped by its value, so that {@code m} and {@code M} are one group. */
  private String label(Row row, int column, Batch batch, int policy) {
    for (int k = 0; k < fields.size(); k++) {
      Object value =
          fields.get(k).column() != column
              ? null
              : row.isEmpty(column) ? writtenDefault(given.get(k)) : batch.input(policy, k);
      if (value != null) {
        return Values.text(given.get(k).type(), value);
      }
    }
    return column == NO_COLUMN ? "" : row.cell(column);
  }

  /** Null unless the default is a literal, and so is the same for every policy. */
  private static @Nullable Object writtenDefault(Formula input) {
    List<Formula.Clause> clauses = input.definition().clauses();
    Node body = clauses.isEmpty() ? null : clauses.get(0).body();
    Node bare = body instanceof Node.Declared declared ? declared.value() : body;
    return bare instanceof Node.Constant constant
        ? Double.valueOf(constant.value())
        : bare instanceof Node.Text text ? text.value() : null;
  }

  /** The inputs of the one policy with this id. */
  public Map<Formula, Object> pick(String id, Program program) {
    IdentifiedBatch rows = IdentifiedBatch.ofInputs(program, given, 1);
    pick(id, rows);
    return rows.inputs(0);
  }

  /** Adds the one policy with this id to an empty batch. */
  void pick(String id, IdentifiedBatch rows) {
    for (Row row = sheet.next(); row != null; row = sheet.next()) {
      if (id(row).equals(id)) {
        if (rows.batch().size() > 0) {
          throw new DataException(
              "%s has the %s %s twice, in rows %s and %s"
                  .formatted(sheet.name(), idName(), id, rows.line(0), row.line()),
              "give each policy an id of its own");
        }
        read(row, rows);
      }
    }
    if (rows.batch().size() == 0) {
      throw new DataException(
          sheet.name() + " has no policy whose " + idName() + " is " + id,
          "give the id as that column has it, with any leading zeros, or name another column with"
              + " `--id COLUMN`");
    }
  }

  @Override
  public String describe(IdentifiedBatch rows, int policy) {
    String id = rows.id(policy).replaceAll("\\p{Cntrl}", " ");
    return "policy %s (%s, row %s)".formatted(id, sheet.name(), rows.line(policy));
  }

  @Override
  public double progress() {
    return sheet.progress();
  }

  /** Gives the warnings that count the rows which were read. */
  void report() {
    rates.forEach(
        column -> column.report(sheet.name(), ofScenarios ? "scenarios" : "policies", warnings));
    if (repeats != null) {
      repeats.report();
    }
  }

  /** Also gives the warnings of {@link #report}. */
  @Override
  public void close() {
    report();
    sheet.close();
  }
}
