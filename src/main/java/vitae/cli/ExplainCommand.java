package vitae.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import vitae.check.Checker;
import vitae.model.Formula;
import vitae.model.Program;
import vitae.tools.explain.Explanation;

/** {@code vitae explain}. */
@Command(
    name = "explain",
    description = "Unfolds a value into the formulas, table cells and bases behind it.",
    footer = "Example: vitae explain whole_life.vitae -e 'net_reserve(10)' --depth 3")
final class ExplainCommand extends Subcommand {
  @Parameters(paramLabel = "FILE", description = "A product file.")
  private Path file = Path.of("");

  @Mixin private ProductOptions options = new ProductOptions();
  @Mixin private PolicyOptions policies = new PolicyOptions();
  @Mixin private ExpressionOptions expressions = new ExpressionOptions();

  @Option(
      names = "--depth",
      paramLabel = "N",
      description = "Opens everything to this depth, recursions too.")
  private @Nullable Integer depth;

  @Option(names = "--format", paramLabel = "FORMAT", description = "text or json.")
  private TextOrJson format = TextOrJson.TEXT;

  @Override
  public Integer call() throws IOException {
    if (depth != null && depth < 0) {
      throw new UsageException("--depth is " + depth, "give 0 or more");
    }
    Program program = Checker.check(policies.within(options.request(file, expressions.texts)));
    if (!console.accepts(program)) {
      return 1;
    }
    options.warnOfUnusedData(console);
    options.noteChosenProduct(console, program);
    // With no file to pick it from, --policy names a policy to open within the totals of a book.
    String opened = policies.file == null && !program.books().isEmpty() ? policies.id : null;
    Map<Formula, Object> inputs = opened == null ? policies.picked(console, program) : Map.of();
    int levels = depth == null ? Explanation.USUAL_DEPTH : depth;
    List<Explanation> explanations = new ArrayList<>();
    for (Formula formula : program.expressions()) {
      Explanation explanation = Explanation.of(program, inputs, formula, opened, console::show);
      console
          .out()
          .print(format == TextOrJson.JSON ? explanation.json(levels) : explanation.text(levels));
      explanations.add(explanation);
    }
    explanations.forEach(Explanation::requireNamedPolicy);
    return 0;
  }
}
