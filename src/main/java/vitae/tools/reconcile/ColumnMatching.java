package vitae.tools.reconcile;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import vitae.data.DataException;
import vitae.data.SheetReader;
import vitae.model.Product;
import vitae.output.OutputSelection;
import vitae.source.Spelling;

/**
 * Which columns of the old results are compared with which outputs.
 *
 * @param otherColumns the columns that are not compared, each with the reason
 * @param otherOutputs the scalar outputs that have no column
 */
public record ColumnMatching(
    List<ComparedOutput> compared, Map<String, String> otherColumns, List<String> otherOutputs) {

  /** Pairs the values in {@code matches} with their columns, and the other outputs by name. */
  static ColumnMatching of(
      SheetReader sheet,
      Product product,
      Map<Product.Output, String> matches,
      Function<Product.Output, Tolerance> tolerances) {
    List<String> header = sheet.header();
    Map<Product.Output, Integer> chosen = new LinkedHashMap<>();
    matches.forEach((output, column) -> chosen.put(output, sheet.column(column)));
    if (chosen.containsValue(sheet.firstColumn())) {
      throw new DataException(
          "`%s` is the first column of %s, so it is the id"
              .formatted(header.get(sheet.firstColumn()), sheet.name()),
          "put the policies' ids in the first column, and --match one of the others");
    }
    List<Product.Output> scalars = OutputSelection.ofRows(product).singles();
    List<String> names = scalars.stream().map(Product.Output::name).toList();
    List<String> unmatched = new ArrayList<>();
    for (int column : sheet.otherColumns(List.of(sheet.firstColumn()))) {
      int output = SheetReader.position(names, header.get(column));
      if (chosen.containsValue(column)) {
        continue;
      }
      if (output < 0 || matches.containsKey(scalars.get(output))) {
        unmatched.add(header.get(column));
      } else {
        chosen.put(scalars.get(output), sheet.column(header.get(column)));
      }
    }
    List<String> otherOutputs =
        scalars.stream().filter(o -> !chosen.containsKey(o)).map(Product.Output::name).toList();
    Map<String, String> otherColumns = new LinkedHashMap<>();
    unmatched.forEach(column -> otherColumns.put(column, reason(column, product, otherOutputs)));
    if (chosen.isEmpty()) {
      throw nothingToCompare(sheet, product, otherColumns, names);
    }
    List<ComparedOutput> compared = new ArrayList<>();
    chosen.forEach(
        (output, column) ->
            compared.add(
                new ComparedOutput(
                    output.name(),
                    output.formula(),
                    header.get(column),
                    tolerances.apply(output))));
    return new ColumnMatching(compared, otherColumns, otherOutputs);
  }

  private static String reason(String column, Product product, List<String> freeOutputs) {
    String folded = SheetReader.fold(column);
    for (Product.Output output : product.outputs()) {
      if (SheetReader.fold(output.name()).equals(folded)) {
        return output.formula().definition().timeline() == null
            ? "`" + output.name() + "` is compared with another column"
            : "a series; choose a step, as in " + option(output.formula().name() + "(1)", column);
      }
    }
    if (product.inputs().stream()
        .anyMatch(input -> SheetReader.fold(input.formula().name()).equals(folded))) {
      return "an input";
    }
    return Spelling.nearest(column, freeOutputs)
        .map(near -> "no output has this name; did you mean " + option(near, column) + "?")
        .orElse("no output has this name");
  }

  private static String option(String output, String column) {
    return "--match " + ShellWords.quote(output + "=" + column);
  }

  private static DataException nothingToCompare(
      SheetReader sheet, Product product, Map<String, String> columns, List<String> outputs) {
    StringBuilder message =
        new StringBuilder(
            "no column of %s matches an output of `%s`, so nothing can be compared\n  `%s`: the id"
                .formatted(sheet.name(), product.name(), sheet.header().get(sheet.firstColumn())));
    columns.forEach((column, why) -> message.append("\n  `" + column + "`: " + why));
    return new DataException(
        message.toString(),
        "pair them with `--match output=column`"
            + (outputs.isEmpty() ? "" : "; the outputs are " + String.join(", ", outputs)));
  }
}
