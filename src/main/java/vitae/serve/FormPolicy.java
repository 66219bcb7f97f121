package vitae.serve;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import vitae.check.CheckRequest;
import vitae.check.Checker;
import vitae.eval.EvaluationException;
import vitae.eval.Policy;
import vitae.eval.Session;
import vitae.model.Formula;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.Type;
import vitae.source.Diagnostic;
import vitae.source.Source;
import vitae.source.Warning;
import vitae.source.WarningKind;

/** The policy that the page's form describes: a product, and the inputs that were typed. */
final class FormPolicy {
  /** Starts the name of the source of a setting, which the input's name ends. */
  private static final String FIELD = "the field ";

  private final CheckedSource file;
  private final @Nullable String product;
  private final Map<String, String> typed;
  private final Program unset;
  private final Map<String, Source> settings = new LinkedHashMap<>();
  private final Program program;

  /** A field that is blank, or whose input the file has since lost, is passed over. */
  FormPolicy(CheckedSource file, @Nullable String product, Map<String, String> typed) {
    this.file = file;
    this.product = product;
    this.typed = Map.copyOf(typed);
    this.unset = file.program(product);
    for (Product.Input input : unset.scope().inputs()) {
      Formula formula = input.formula();
      String text = typed.getOrDefault(formula.name(), "");
      if (!text.isBlank()) {
        settings.put(
            formula.name(),
            new Source(
                FIELD + formula.name(), Path.of(""), FormText.expression(formula.type(), text)));
      }
    }
    this.program = settings.isEmpty() ? unset : Checker.check(request());
  }

  CheckRequest request() {
    return file.request(product, settings);
  }

  /** The product with nothing set. It has no errors, whatever was typed. */
  Program unset() {
    return unset;
  }

  /** The product with all that was typed, or with nothing set if some of that has errors. */
  Program usable() {
    return program.hasErrors() ? unset : program;
  }

  /** The product with all that was typed; the request is refused if a field is at fault. */
  Program program() {
    return programWithout("");
  }

  /** Likewise, where one input needs no value, since the caller will give it. */
  Program programWithout(String varied) {
    List<ReportedProblem> problems = new ArrayList<>();
    program.diagnostics().stream()
        .filter(Diagnostic::isError)
        .forEach(d -> problems.add(report(d)));
    for (Product.Input input : unset.scope().inputs()) {
      String name = input.formula().name();
      if (QuoteInputs.isRequired(input.formula())
          && !settings.containsKey(name)
          && !name.equals(varied)) {
        problems.add(QuoteInputs.missing(input.formula()));
      }
    }
    if (!problems.isEmpty()) {
      throw new RefusedRequestException(problems);
    }
    return program;
  }

  /** A problem in what was typed is one of that input, and has no place in a file. */
  ReportedProblem report(Diagnostic diagnostic) {
    for (Map.Entry<String, Source> setting : settings.entrySet()) {
      if (setting.getValue().equals(diagnostic.span().source())) {
        String name = setting.getKey();
        WarningKind kind = diagnostic.kind();
        if (kind != null) {
          return ReportedProblem.of(new Warning(kind, diagnostic.message(), diagnostic.help()))
              .about(List.of(name));
        }
        boolean comma = setting.getValue().text().matches("-?[\\d.]*,[\\d.,]*%?");
        return (comma
                ? ReportedProblem.error(
                    "the comma in `" + name + "` cannot be read",
                    "write decimals after a point; only money takes commas, between its thousands")
                : ReportedProblem.error(diagnostic.message(), diagnostic.help()))
            .about(List.of(name));
      }
    }
    return ReportedProblem.of(diagnostic);
  }

  /**
   * Does some work on the policy; a failure refuses the request, and names the inputs behind it.
   */
  <T> T evaluate(Consumer<Diagnostic> warnings, Function<Policy, T> work) {
    try {
      return work.apply(new Session(program(), warnings).start());
    } catch (EvaluationException e) {
      throw new RefusedRequestException(
          List.of(
              e.refusedBy() == null
                  ? report(e.diagnostic())
                  : ReportedProblem.of(e, program.scope())));
    }
  }

  /** The text of a field for an expression. If that is its setting, it stays as it was typed. */
  String fieldText(Formula input, String expression) {
    Source setting = settings.get(input.name());
    return setting != null && setting.text().equals(expression)
        ? typed.getOrDefault(input.name(), expression)
        : FormText.typed(input.type(), expression);
  }

  /** Of numbers that seem to mean something else, and of values for inputs that have gone. */
  List<ReportedProblem> warnings() {
    List<ReportedProblem> warnings = new ArrayList<>();
    for (Product.Input input : unset.scope().inputs()) {
      String text = typed.get(input.formula().name());
      if (text != null) {
        doubt(input.formula(), List.of(text)).ifPresent(warnings::add);
      }
    }
    for (String name : new TreeSet<>(typed.keySet())) {
      if (input(name).isEmpty()) {
        warnings.add(
            ReportedProblem.of(
                new Warning(
                    WarningKind.IGNORED_OPTION,
                    "`%s` is no longer an input, so the %s that was typed for it is not used"
                        .formatted(name, typed.get(name)),
                    "if it has been renamed, type the value in its new field")));
      }
    }
    return warnings;
  }

  /** A warning for the first of these texts of an input that seems to mean something else. */
  Optional<ReportedProblem> doubt(Formula input, List<String> texts) {
    if (!(input.type() instanceof Type.Quantity)) {
      return Optional.empty();
    }
    Policy defaults = new Session(unset, warning -> {}).policy(unset.scope(), Map.of(), false);
    Double usual = FormField.valueOf(input, defaults) instanceof Double x ? x : null;
    return texts.stream()
        .map(
            text ->
                input.type().is(Type.Unit.RATE) && usual != null
                    ? FormText.fractionForPercent(input.name(), text, usual)
                    : FormText.pointForThousands(input, text, usual))
        .flatMap(Optional::stream)
        .findFirst()
        .map(warning -> ReportedProblem.of(warning).about(List.of(input.name())));
  }

  Optional<Formula> input(String name) {
    return unset.scope().inputs().stream()
        .map(Product.Input::formula)
        .filter(input -> input.name().equals(name))
        .findFirst();
  }
}
