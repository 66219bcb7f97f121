package vitae.tools.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import vitae.eval.Policy;
import vitae.eval.Session;
import vitae.eval.TestResult;
import vitae.model.Formula;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.TestCase;
import vitae.model.Timeline;
import vitae.output.Results;
import vitae.output.Results.Column;
import vitae.output.provenance.Provenance;
import vitae.source.Diagnostic;
import vitae.source.Span;
import vitae.syntax.Decl;
import vitae.syntax.Lexeme;
import vitae.syntax.StatementLocator;

/**
 * The technical note of one policy.
 *
 * @param failedTests how many of the file's tests the note shows to fail
 */
public record Report(String html, int failedTests) {
  /** Whatever the product file holds, the page may neither load nor run anything. */
  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en">
      <head>
      <meta charset="utf-8">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      """;

  /** Runs a program that has no errors, and its tests. Warnings are passed on, and noted. */
  public static Report of(Program program, Provenance provenance, Consumer<Diagnostic> listener) {
    List<Diagnostic> warnings = new ArrayList<>(program.diagnostics());
    Policy policy = new Session(program, listener.andThen(warnings::add)).start();
    Product product = program.scope();
    Results results = Results.of(product, policy);
    Session testing = new Session(program, listener);
    List<TestResult> tests = program.tests().stream().map(testing::run).toList();
    int failed = (int) tests.stream().filter(test -> !test.failures().isEmpty()).count();

    StatementLocator locator = new StatementLocator();
    ReportContents contents = new ReportContents(program, locator);
    ProductDescription description =
        new ProductDescription(
            program, locator, contents, new SpecimenPolicy(program, contents, policy));
    Map<String, String> sections = new LinkedHashMap<>();
    sections.put("Inputs", description.inputs(results.inputs()));
    sections.put("Bases", description.bases());
    sections.put("Schedules and tables", description.schedules());
    sections.put("Formulas", description.formulas());
    List<Decl> own = contents.ownStatements();
    sections.put(
        "Results", StatementDocs.of(own, Decl.Output.class) + results(product, results, policy));
    sections.put("Account roll-forward", accounts(product, contents, policy));
    sections.put("Tests", tests(tests));
    sections.put("Warnings", Html.each(warnings, warning -> Html.text("pre", warning.render())));
    sections.put("Notation", description.notation());
    sections.put("Provenance", provenance(product, provenance));
    sections.values().removeIf(String::isBlank);

    String total = Html.count(tests.size(), "test");
    String verdict =
        failed == 0
            ? Html.text("p class=\"passed\"", total + " passed, and none failed.")
            : Html.text("p class=\"failed\"", failed + " of " + total + " failed.");
    String opening =
        StatementDocs.opening(program.files().span().source(), own) + Html.prose(product.doc());
    return new Report(page(product, opening + (tests.isEmpty() ? "" : verdict), sections), failed);
  }

  private static String page(Product product, String opening, Map<String, String> sections) {
    StringBuilder index = new StringBuilder();
    StringBuilder body = new StringBuilder();
    sections.forEach(
        (title, content) -> {
          String id = title.toLowerCase(Locale.ROOT).replace(' ', '-');
          index.append(Html.element("li", Html.text("a href=\"#" + id + "\"", title)));
          body.append(Html.element("section id=\"" + id + "\"", Html.text("h2", title), content))
              .append('\n');
        });
    return HEAD
        + Html.text("title", product.name() + ": technical note")
        + Html.element("style", style())
        + "\n</head>\n"
        + Html.element(
            "body",
            Html.element(
                "header",
                Html.text("p class=\"kind\"", "Technical note"),
                Html.text("h1", product.name()),
                opening,
                Html.element("nav", Html.element("ol", index.toString()))),
            "\n",
            body.toString())
        + "\n</html>\n";
  }

  private static String style() {
    try (InputStream in = Objects.requireNonNull(Report.class.getResourceAsStream("report.css"))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String results(Product product, Results results, Policy policy) {
    List<String> rows = new ArrayList<>();
    for (Column value : results.values()) {
      rows.add(
          Html.row(Html.text("code", value.name()), Html.element("b", ResultTables.single(value))));
    }
    StringBuilder out =
        new StringBuilder(Html.table("facts short", List.of("Output", "Value"), rows));
    List<String> renamed =
        product.outputs().stream()
            .filter(output -> !output.name().equals(output.formula().name()))
            .map(output -> "`" + output.name() + "` is `" + output.formula().name() + "`")
            .toList();
    out.append(renamed.isEmpty() ? "" : Html.remark(String.join("; ", renamed) + "."));
    for (List<Column> table : results.tables()) {
      Column steps = table.get(0);
      Timeline timeline =
          product.timelines().stream()
              .filter(t -> t.name().equals(steps.name()))
              .findFirst()
              .orElseThrow();
      out.append(Html.element("h3", "By ", Html.text("code", steps.name())))
          .append(
              Html.element(
                  "div class=\"charts\"",
                  Html.each(table.subList(1, table.size()), series -> Chart.of(steps, series))))
          .append(ResultTables.series(table, Periods.of(product, timeline, policy)));
    }
    return out.toString();
  }

  private static String accounts(Product product, ReportContents contents, Policy policy) {
    StringBuilder out = new StringBuilder();
    for (ReportContents.Item item : contents.items()) {
      Formula balance = item.formula();
      if (item.first() instanceof Decl.Account account && balance.owner().equals(product)) {
        out.append(Html.element("h3", Html.text("code", balance.name())))
            .append(RollForward.of(balance, account, policy));
      }
    }
    return out.toString();
  }

  private static String tests(List<TestResult> tests) {
    List<String> rows = new ArrayList<>();
    for (TestResult result : tests) {
      TestCase test = result.test();
      Span whole = test.span();
      Span brace =
          Lexeme.of(whole).stream().filter(token -> token.is("{")).findFirst().orElseThrow().span();
      String source = whole.source().text().substring(brace.end(), whole.end() - 1);
      boolean passed = result.failures().isEmpty();
      String verdict =
          Html.text(
              "span class=\"" + (passed ? "passed" : "failed") + "\"",
              (passed ? "passed, " : "FAILED, ")
                  + Html.count(result.figures(), "figure")
                  + " checked");
      rows.add(
          Html.element(
              "div class=\"entry\"",
              Html.element("h4", verdict, Html.escape(test.title())),
              Html.prose(StatementDocs.above(test.span())),
              Html.text("pre", source.stripTrailing().stripIndent().strip()),
              Html.each(result.failures(), f -> Html.text("pre class=\"failed\"", f.render()))));
    }
    return rows.isEmpty() ? Html.remark("The file has no tests.") : String.join("\n", rows);
  }

  private static String provenance(Product product, Provenance provenance) {
    List<String> facts = new ArrayList<>();
    facts.add(Html.row("Product", Html.text("code", product.name())));
    facts.add(Html.row("Vitae and its standard library", Html.escape(provenance.version())));
    if (provenance.commit() != null) {
      facts.add(Html.row("Git commit checked out", Html.text("code", provenance.commit())));
    }
    provenance
        .settings()
        .forEach(
            (name, value) -> facts.add(Html.row("Set", Html.text("code", name + "=" + value))));
    List<String> files = new ArrayList<>();
    provenance
        .hashes()
        .forEach((path, hash) -> files.add(Html.row(Html.escape(path), Html.text("code", hash))));
    return Html.table("key", List.of("Made with", ""), facts)
        + Html.table("key files", List.of("File read", "SHA-256"), files);
  }
}
