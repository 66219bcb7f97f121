package vitae.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.book.PolicyFile;
import vitae.data.DataException;
import vitae.model.Formula;
import vitae.model.Product;
import vitae.model.Program;
import vitae.source.Diagnostic;
import vitae.source.Source;
import vitae.source.Spelling;
import vitae.syntax.Syntax;

/**
 * Finds the values of a policy that options such as {@code --group-by} name. Each is an output, a
 * formula, an input or an expression.
 */
final class NamedValues {
  /** Checks the product with further expressions. */
  @FunctionalInterface
  interface Check {
    Program with(List<String> expressions) throws IOException;
  }

  /** Why each text that has the form of an expression is none. It may still name a column. */
  private final Map<String, Diagnostic> faults = new HashMap<>();

  /** Those of the texts that are sound expressions, and that the program must be checked with. */
  List<String> expressions(Program program, List<String> texts, Check check) throws IOException {
    List<String> sound = new ArrayList<>();
    for (String text : texts) {
      boolean name = text.matches("[\\p{L}_][\\p{L}\\d_]*");
      if (program.hasErrors()
          || (name && !program.semantics().names().containsKey(text))
          || find(program, text) != null
          || Syntax.parseExpression(new Source(text, Path.of(""), text), new ArrayList<>())
              == null) {
        continue;
      }
      check.with(List.of(text)).errors().stream()
          .findFirst()
          .ifPresentOrElse(fault -> faults.put(text, fault), () -> sound.add(text));
    }
    return sound;
  }

  /** The scalar or series that a text names in the program's scope; a scalar if there are both. */
  static @Nullable Formula find(Program program, String text) {
    Product product = program.scope();
    List<Formula> found =
        Stream.of(
                product.outputs().stream()
                    .filter(output -> output.name().equals(text))
                    .map(Product.Output::formula),
                declared(product).filter(formula -> formula.name().equals(text)),
                program.expressions().stream()
                    .filter(formula -> formula.span().source().text().equals(text)))
            .flatMap(formulas -> formulas)
            .toList();
    return found.stream()
        .filter(formula -> formula.definition().timeline() == null)
        .findFirst()
        .orElse(found.isEmpty() ? null : found.get(0));
  }

  /** The inputs, scalars and series that a product declares. */
  static Stream<Formula> declared(Product product) {
    return product.formulas().stream()
        .filter(formula -> formula.origin() == Formula.Origin.DECLARATION)
        .filter(
            formula ->
                formula.definition().parameters().isEmpty()
                    || formula.definition().timeline() != null);
  }

  /** Why a text is no expression, if it looks like one. */
  @Nullable DataException fault(String option, String text) {
    Diagnostic fault = faults.get(text);
    return fault == null
        ? null
        : new DataException("in `" + option + " " + text + "`: " + fault.message(), fault.help());
  }

  /**
   * For each program, the formula of each name to group by. It is null for a column of the file,
   * which comes first, and for a value that only other products have.
   */
  List<List<@Nullable Formula>> groups(
      List<Program> programs, PolicyFile file, List<String> names) {
    List<List<@Nullable Formula>> groups = new ArrayList<>();
    programs.forEach(program -> groups.add(new ArrayList<>()));
    for (int k = 0; k < names.size(); k++) {
      String name = names.get(k);
      boolean column = file.hasGroupColumn(k);
      if (!column && programs.stream().map(own -> find(own, name)).allMatch(Objects::isNull)) {
        refuse(programs.get(0).scope(), file, name);
      }
      for (int product = 0; product < programs.size(); product++) {
        groups.get(product).add(column ? null : scalar(find(programs.get(product), name), name));
      }
    }
    return groups;
  }

  private static @Nullable Formula scalar(@Nullable Formula formula, String name) {
    if (formula != null && formula.definition().timeline() != null) {
      throw new DataException(
          "`" + name + "` is a series, so it cannot name a policy's group",
          "choose a step, as in `--group-by \"" + name + "(1) > 0\"`");
    } else if (formula != null && !formula.type().isScalar()) {
      throw new DataException(
          "`" + name + "` is " + formula.type().description() + ", which cannot name a group",
          "group by a number, date, boolean, enum or text");
    }
    return formula;
  }

  private void refuse(Product product, PolicyFile file, String name) {
    try {
      file.requireColumn(name);
    } catch (DataException missing) {
      DataException fault = fault("--group-by", name);
      List<String> known =
          Stream.concat(
                  product.outputs().stream().map(Product.Output::name),
                  declared(product).map(Formula::name))
              .toList();
      throw new DataException(
          missing.getMessage()
              + (fault == null
                  ? ", and `" + product.name() + "` has no such value"
                  : "; and " + fault.getMessage()),
          fault != null
              ? fault.remedy() + "\n  help: " + missing.remedy()
              : name.contains(",")
                  ? "to group by several things, repeat --group-by for each"
                  : Spelling.suggest(name, known, missing.remedy()));
    }
  }
}
