package vitae.tools.report;

import java.util.LinkedHashMap;
import java.util.Map;
import vitae.eval.Policy;
import vitae.model.Program;
import vitae.syntax.StatementLocator;

/** The parts of the technical note that define a product, for a page that shows them alone. */
public final class TypesetFormulas {
  private TypesetFormulas() {}

  /** The markup of each section by its title, for the styles of {@code report.css}. */
  public static Map<String, String> sections(Program program, Policy policy) {
    StatementLocator locator = new StatementLocator();
    ReportContents contents = new ReportContents(program, locator);
    ProductDescription description =
        new ProductDescription(
            program, locator, contents, new SpecimenPolicy(program, contents, policy));
    Map<String, String> sections = new LinkedHashMap<>();
    sections.put("Formulas", description.formulas());
    sections.put("Bases", description.bases());
    sections.put("Schedules and tables", description.schedules());
    sections.put("Notation", description.notation());
    sections.values().removeIf(String::isBlank);
    return sections;
  }
}
