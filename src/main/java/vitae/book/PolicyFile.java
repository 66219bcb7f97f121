package vitae.book;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.check.warnings.RateScale;
import vitae.compile.Batch;
import vitae.compile.PolicyFailure;
import vitae.data.DataException;
import vitae.data.DataSource;
import vitae.data.ReadOptions;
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
import vitae.source.Spelling;
import vitae.source.Warning;
import vitae.source.WarningKind;

/**
 * A file with a row for each policy and a column for each input. Its first column is the policy's
 * id.
 */
public final class PolicyFile implements PolicySource, AutoCloseable {
  /** How an input is read; {@code numbers} is null for text. */
  private record Field(int column, boolean needed, @Nullable ToDoubleFunction<Row> numbers) {}

  private final SheetReader sheet;
  private final int idColumn;
  private final List<Formula> given = new ArrayList<>();
  private final List<Field> fields = new ArrayList<>();
  private final List<Integer> groupColumns = new ArrayList<>();
  private final List<RateColumnReader> rates = new ArrayList<>();
  private final Consumer<Warning> warnings;
  private final boolean ofScenarios;

  /** Reads the header. The inputs in {@code overridden} take their values from elsewhere. */
  public PolicyFile(
      DataSource origin,
      ReadOptions reading,
      Product product,
      Set<Formula> overridden,
      List<String> groupBy) {
    this(origin, reading, product, overridden, groupBy, false);
  }

  /** With {@code ofScenarios}, the rows are scenarios, and any cell may be empty. */
  PolicyFile(
      DataSource origin,
      ReadOptions reading,
      Product product,
      Set<Formula> overridden,
      List<String> groupBy,
      boolean ofScenarios) {
    this.warnings = reading.warnings();
    this.ofScenarios = ofScenarios;
    Map<Formula, RateScale> scales = RateScale.of(product);
    List<Formula> inputs = product.inputs().stream().map(Product.Input::formula).toList();
    List<String> names = inputs.stream().map(Formula::name).toList();
    sheet =
        new SheetReader(origin, reading, Stream.concat(names.stream(), groupBy.stream()).toList());
    idColumn = sheet.firstColumn();
    groupBy.forEach(name -> groupColumns.add(sheet.column(name)));
    List<String> unused =
        sheet.header().stream()
            .filter(name -> !name.isEmpty() && SheetReader.position(names, name) < 0)
            .toList();
    for (Formula input : inputs) {
      boolean present =
          sheet.header().stream()
              .anyMatch(name -> SheetReader.position(names, name) == inputs.indexOf(input));
      boolean needed = input.definition().clauses().isEmpty();
      if (overridden.contains(input)) {
        if (present) {
          warn(
              "the column `%s` of %s is not read, since that input is given elsewhere"
                  .formatted(input.name(), sheet.name()),
              "leave it out of --set and --scenarios to use the column",
              input.span());
        }
      } else if (present || needed) {
        add(input, needed && !ofScenarios, scales.get(input));
      } else {
        warnOfNearMiss(input, unused);
      }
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

  private void warn(String message, String help, Span subject) {
    warnings.accept(new Warning(WarningKind.UNUSED_COLUMN, message, help, subject));
  }

  private void add(Formula input, boolean needed, @Nullable RateScale scale) {
    int column = sheet.column(input.name());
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
      fields.add(new Field(column, needed, reader));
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
              }
              return x;
            }));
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
    String name = SheetReader.fold(input.name());
    for (String column : unused) {
      String folded = SheetReader.fold(column);
      boolean extended =
          name.length() > 3
              && folded.length() > 3
              && (folded.startsWith(name) || name.startsWith(folded));
      if (extended || folded.equals(name) || Spelling.nearest(name, List.of(folded)).isPresent()) {
        warn(
            "the column `%s` of %s is not read, and the input `%s` takes its default"
                .formatted(column, sheet.name(), input.name()),
            "if they are the same thing, rename the column `" + input.name() + "`",
            input.span());
      }
    }
  }

  /** The inputs that it has columns for. */
  public List<Formula> given() {
    return given;
  }

  /** The name of its first column. */
  public String idName() {
    return sheet.header().get(idColumn);
  }

  @Override
  public void fill(IdentifiedBatch rows) {
    while (!rows.batch().isFull()) {
      Row row = sheet.next();
      if (row == null) {
        return;
      }
      read(row, rows);
    }
  }

  private void read(Row row, IdentifiedBatch rows) {
    Batch batch = rows.batch();
    int policy = rows.add(row, idColumn);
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
          batch.set(policy, k, row.cell(field.column()));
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
    return row.cell(column);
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
    for (Row row = sheet.next(); row != null; row = sheet.next()) {
      if (row.cell(idColumn).equals(id)) {
        if (rows.batch().isFull()) {
          throw new DataException(
              "%s has the %s %s twice, in rows %s and %s"
                  .formatted(sheet.name(), idName(), id, rows.line(0), row.line()),
              "give each policy an id of its own");
        }
        read(row, rows);
      }
    }
    if (!rows.batch().isFull()) {
      throw new DataException(
          sheet.name() + " has no policy whose " + idName() + " is " + id,
          "give the id as the first column has it, with any leading zeros");
    }
    return rows.inputs(0);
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

  /** Also gives the warnings that count the rows which were read. */
  @Override
  public void close() {
    rates.forEach(
        column -> column.report(sheet.name(), ofScenarios ? "scenarios" : "policies", warnings));
    sheet.close();
  }
}
