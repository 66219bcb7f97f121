package vitae.output;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import vitae.book.GridKey;
import vitae.book.Totals;
import vitae.check.dependencies.Reachable;
import vitae.eval.EvaluationException;
import vitae.eval.Session;
import vitae.model.Formula;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.Type;
import vitae.output.RateBookWriter.Fact;
import vitae.output.provenance.Provenance;

/**
 * Collects what the reader of a workbook needs to know: what it holds and what it was made from.
 */
public final class RateBookFacts {
  private static final int VALUES_SHOWN = 12;

  private final Program program;
  private final List<Fact> facts = new ArrayList<>();

  public RateBookFacts(Program program) {
    this.program = program;
    heading("Product");
    add(program.scope().name(), program.scope().doc());
  }

  public List<Fact> list() {
    return facts;
  }

  private void heading(String title) {
    facts.add(new Fact(title, ""));
  }

  private void add(String label, String text) {
    facts.add(new Fact(label, text.isEmpty() ? "-" : text.strip().replace('\n', ' ')));
  }

  public void addOutputs(List<Product.Output> outputs) {
    heading("Outputs");
    for (Product.Output output : outputs) {
      add(
          output.name(),
          described(output.formula().type().toString(), OutputSelection.namedBy(output)));
    }
  }

  private static String described(String text, Formula formula) {
    return formula.doc().isBlank() ? text : text + ". " + formula.doc();
  }

  /** The inputs that are {@code given} but are no keys come from a file of policies. */
  public void addInputs(List<GridKey> keys, List<Formula> given) {
    heading("Inputs");
    keys.forEach(key -> add(key.name(), described(values(key), key.input())));
    for (Product.Input input : program.scope().inputs()) {
      Formula formula = input.formula();
      if (!given.contains(formula)) {
        add(formula.name(), described(fixedValue(formula, given), formula));
      } else if (keys.isEmpty()) {
        add(formula.name(), described("From the file of policies", formula));
      }
    }
  }

  private static String values(GridKey key) {
    List<Object> values = key.values();
    Type type = key.input().type();
    Stream<String> labels = values.stream().map(value -> GridKey.label(type, value));
    return values.size() <= VALUES_SHOWN
        ? labels.collect(Collectors.joining(", "))
        : String.format(
            Locale.ROOT,
            "%s, ..., %s (%,d values)",
            labels.limit(3).collect(Collectors.joining(", ")),
            GridKey.label(type, values.get(values.size() - 1)),
            values.size());
  }

  /** The value of an input that is the same in every row, or else its default as written. */
  private String fixedValue(Formula input, List<Formula> given) {
    List<Formula.Clause> clauses = input.definition().clauses();
    String written = clauses.isEmpty() ? "Not given" : clauses.get(0).body().span().text();
    boolean set = program.settings().containsKey(input);
    if (!set
        && (input.type().kind() == Type.Kind.OBJECT
            || Reachable.from(List.of(input)).stream().anyMatch(given::contains))) {
      return written;
    }
    try {
      Session session = new Session(program, warning -> {});
      Object value = session.policy(program.scope(), session.settings(), false).value(input);
      return GridKey.label(input.type(), value);
    } catch (EvaluationException unused) {
      return written;
    }
  }

  /** {@code notOffered} counts the combinations by the reason for refusing them. */
  public void addCounts(Totals totals, Map<String, Long> notOffered) {
    heading("Policies");
    add("Valued", count(totals.policies() - totals.failed()));
    notOffered.forEach((reason, count) -> add("Not offered (blank)", count(count) + ": " + reason));
    add("Failed", count(totals.failed()));
  }

  private static String count(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  public void addProvenance(Provenance provenance, Map<String, String> options) {
    heading("Made from");
    add("Vitae", provenance.version());
    if (provenance.commit() != null) {
      add("Commit checked out", provenance.commit());
    }
    options.forEach((name, value) -> add("--" + name, value));
    provenance.settings().forEach((name, value) -> add("--set", name + "=" + value));
    heading("Files, with their SHA-256");
    provenance.hashes().forEach(this::add);
  }
}
