package vitae.cli;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import picocli.CommandLine.Option;
import vitae.model.Formula;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.Type;
import vitae.output.OutputSelection;
import vitae.source.Spelling;
import vitae.tools.reconcile.ComparedOutput;
import vitae.tools.reconcile.Tolerance;

/** The options of {@code reconcile} that say what is compared, and how closely. */
final class ComparisonOptions {
  /** The key of the tolerance that names no output. */
  private static final String ANY_OUTPUT = "";

  /** An absolute tolerance above this hides real differences between rates. */
  private static final double WIDE_FOR_A_RATE = 1e-4;

  @Option(
      names = "--match",
      paramLabel = "output=column",
      description =
          "Compares an output, or an expression such as 'reserve(10)', with a column of another"
              + " name; may be repeated.")
  private List<String> matches = new ArrayList<>();

  @Option(
      names = "--within",
      paramLabel = "[output=]LIMIT",
      description =
          "The largest difference that agrees: an amount, as 0.01, or a share of the old value, as"
              + " 0.1%%; may be repeated (default: 0.01 for money, 0.0001%% for other numbers).")
  private List<String> limits = new ArrayList<>();

  /** The columns given with --match, by output or expression. */
  private Map<String, String> columns() {
    Map<String, String> columns = new LinkedHashMap<>();
    for (String match : matches) {
      int at = separator(match);
      String value = match.substring(0, Math.max(0, at)).strip();
      String column = match.substring(at + 1).strip();
      if (value.isEmpty() || column.isEmpty()) {
        throw new UsageException(
            "`--match " + match + "` does not pair an output with a column",
            "write the output first, as in `--match premium=PREM`");
      }
      if (columns.put(value, column) != null) {
        throw new UsageException("--match names `" + value + "` twice", "give it one column");
      }
    }
    return columns;
  }

  /** The position of the first {@code =} outside brackets, or -1. */
  private static int separator(String match) {
    int depth = 0;
    for (int k = 0; k < match.length(); k++) {
      char c = match.charAt(k);
      depth += c == '(' ? 1 : c == ')' ? -1 : 0;
      if (c == '=' && depth == 0) {
        return k;
      }
    }
    return -1;
  }

  /** The product; for a mixed book, one with the inputs and outputs of all its products. */
  static Product comparedProduct(Program program) {
    if (program.perProduct().size() == 1) {
      return program.scope();
    }
    Product all = new Product(program.scope().span(), program.productName(), "", false);
    Set<List<Object>> seen = new HashSet<>();
    for (Program own : program.perProduct()) {
      all.inputs().addAll(own.scope().inputs());
      own.scope().outputs().stream()
          .filter(o -> seen.add(List.of(o.name(), o.formula().definition().timeline() == null)))
          .forEach(all.outputs()::add);
    }
    return all;
  }

  /** What --match names besides scalar outputs, to be checked as expressions in the product. */
  List<String> expressions(Program program) {
    List<String> outputs =
        OutputSelection.ofRows(comparedProduct(program)).singles().stream()
            .map(Product.Output::name)
            .toList();
    List<String> others =
        columns().keySet().stream().filter(name -> !outputs.contains(name)).toList();
    for (String name : others) {
      if (name.matches("[\\p{L}_][\\p{L}\\d_]*")
          && !program.semantics().names().containsKey(name)) {
        throw new UsageException(
            "--match names `%s`, which is not an output of `%s`"
                .formatted(name, program.scope().name()),
            Spelling.suggest(
                name,
                outputs,
                "write the output before the column; the outputs are "
                    + String.join(", ", outputs)));
      }
    }
    return others;
  }

  /** The column of each matched value. The program was checked with {@link #expressions}. */
  Map<Product.Output, String> matches(Program program) {
    Map<Product.Output, String> matched = new LinkedHashMap<>();
    List<Product.Output> scalars = OutputSelection.ofRows(comparedProduct(program)).singles();
    List<String> expressions = expressions(program);
    columns()
        .forEach(
            (name, column) ->
                matched.put(
                    scalars.stream()
                        .filter(output -> output.name().equals(name))
                        .findFirst()
                        .orElseGet(
                            () ->
                                scalar(name, program.expressions().get(expressions.indexOf(name)))),
                    column));
    return matched;
  }

  private static Product.Output scalar(String expression, Formula formula) {
    boolean fitsACell = formula.type().unboxed() || formula.type() == Type.Simple.TEXT;
    if (formula.definition().timeline() != null || !fitsACell) {
      throw new UsageException(
          "`" + expression + "` is not a scalar, so no cell can be compared with it",
          "for a series, choose a step, as in `--match 'reserve(10)=column'`");
    }
    return new Product.Output(expression, formula);
  }

  private Map<String, Tolerance> given() {
    Map<String, Tolerance> given = new HashMap<>();
    for (String limit : limits) {
      int at = limit.lastIndexOf('=');
      Tolerance tolerance =
          Tolerance.parse(limit.substring(at + 1))
              .orElseThrow(
                  () ->
                      new UsageException(
                          "`--within " + limit + "` is not a tolerance",
                          "give an amount, as 0.01, or a share of the old value, as 0.1%"));
      given.merge(limit.substring(0, Math.max(0, at)).strip(), tolerance, Tolerance::or);
    }
    return given;
  }

  /** An output's own tolerance, else the general one, else the default. */
  Function<Product.Output, Tolerance> tolerances() {
    Map<String, Tolerance> given = given();
    return output ->
        given.getOrDefault(
            output.name(),
            given.getOrDefault(ANY_OUTPUT, Tolerance.usual(output.formula().type())));
  }

  /** Refuses a tolerance for what is not compared, and notes one too wide for a rate. */
  void checkTolerances(List<ComparedOutput> compared, Console console) {
    Map<String, Tolerance> given = given();
    List<ComparedOutput> numbers = compared.stream().filter(ComparedOutput::isNumber).toList();
    List<String> names = numbers.stream().map(ComparedOutput::name).toList();
    for (String name : given.keySet()) {
      if (!name.equals(ANY_OUTPUT) && !names.contains(name)) {
        throw new UsageException(
            "--within names `" + name + "`, which is not a number that is compared",
            Spelling.suggest(name, names, "the numbers compared are: " + String.join(", ", names)));
      }
    }
    for (ComparedOutput output : numbers) {
      if ((output.type().is(Type.Unit.RATE) || output.type().is(Type.Unit.PROBABILITY))
          && !given.containsKey(output.name())
          && output.tolerance().absolute().doubleValue() > WIDE_FOR_A_RATE) {
        console.note(
            "`%s` is a %s, for which a tolerance of %s is wide; give it its own, as in `--within %1$s=1e-6`"
                .formatted(output.name(), output.type(), output.tolerance()));
      }
    }
  }
}
