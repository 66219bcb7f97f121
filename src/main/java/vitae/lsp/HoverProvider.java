package vitae.lsp;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import vitae.check.CheckRequest;
import vitae.check.Checker;
import vitae.eval.EvaluationException;
import vitae.eval.LargeStackPool;
import vitae.eval.Policy;
import vitae.eval.Session;
import vitae.eval.Values;
import vitae.model.Declaration;
import vitae.model.Formula;
import vitae.model.Program;
import vitae.model.Reference;
import vitae.model.Timeline;
import vitae.source.Source;
import vitae.source.Span;
import vitae.syntax.Decl;
import vitae.syntax.Name;
import vitae.syntax.Parsed;

/** Describes a name: its type, its help, and its value for the default policy. */
final class HoverProvider {
  private static final int STEPS_SHOWN = 5;

  private HoverProvider() {}

  /** Markdown, or empty where nothing is known. */
  static String describe(CheckedFile file, Reference name) {
    Declaration declaration = name.declaration();
    if (declaration == null) {
      return "";
    }
    if (declaration.kind() == Declaration.Kind.BUILT_IN) {
      return block(declaration.help());
    }
    String value =
        expression(file, name, declaration)
            .map(text -> checkAt(file, name.span(), text))
            .filter(program -> !program.hasErrors())
            .map(program -> value(program, program.expressions().get(0)))
            .orElse("");
    return Stream.of(block(declaration.signature()), plain(declaration.doc()), value)
        .filter(part -> !part.isEmpty())
        .collect(Collectors.joining("\n\n"));
  }

  /** The text that gives the name's value outside its formula; none if that needs a local. */
  private static Optional<String> expression(
      CheckedFile file, Reference name, Declaration declaration) {
    Span written = name.expression();
    if (declaration.formula() == null) {
      return Optional.empty();
    }
    if (written == null || written.equals(name.span())) {
      // A named argument refers to an input of another policy.
      boolean argument =
          written == null
              && declaration.kind() == Declaration.Kind.INPUT
              && !name.span().equals(declaration.span());
      return argument ? Optional.empty() : Optional.of(declaration.name());
    }
    boolean usesLocal =
        file.semantics().references().stream()
            .filter(part -> written.contains(part.span()) && part.expression() != null)
            .map(Reference::declaration)
            .anyMatch(part -> part != null && part.kind() == Declaration.Kind.LOCAL);
    return usesLocal ? Optional.empty() : Optional.of(written.text());
  }

  /** Checks an expression in the product that holds a place. A test or file is made into one. */
  private static Program checkAt(CheckedFile file, Span place, String expression) {
    Parsed parsed = file.request().file();
    List<Decl> statements = new ArrayList<>(parsed.declarations());
    Decl block =
        statements.stream().filter(decl -> decl.span().contains(place)).findFirst().orElse(null);
    statements.removeIf(Decl.Test.class::isInstance);
    String product = block instanceof Decl.Product own ? own.name() : "this place";
    if (!(block instanceof Decl.Product)) {
      List<Decl> members =
          block instanceof Decl.Test test
              ? test.members().stream()
                  .filter(d -> d instanceof Decl.Named || d instanceof Decl.Using)
                  .toList()
              : List.of();
      statements.add(
          new Decl.Product(
              place, new Decl.Head(new Name(place, product), "", false), List.of(), members));
    }
    return Checker.check(
        new CheckRequest(
            new Parsed(parsed.source(), statements, parsed.diagnostics()),
            product,
            Map.of(),
            List.of(),
            List.of(new Source("hover", parsed.source().folder(), expression)),
            null,
            file.request().storage()));
  }

  private static String value(Program program, Formula formula) {
    if (!formula.type().isScalar()) {
      return "";
    }
    try {
      return LargeStackPool.call(
              () -> block(figures(new Session(program, warning -> {}).start(), formula)),
              DocumentService.TIME_LIMIT)
          .orElse("Its value takes too long to work out here.");
    } catch (EvaluationException e) {
      return plain("No value: " + e.diagnostic().message());
    }
  }

  /** A scalar, or the first steps of a series and its last. */
  private static String figures(Policy policy, Formula formula) {
    Timeline timeline = formula.definition().timeline();
    if (timeline == null) {
      return "= " + Values.text(formula.type(), policy.value(formula));
    }
    int first = policy.first(timeline);
    int last = policy.last(timeline);
    List<String> lines = new ArrayList<>();
    for (int t = first; t <= last; t++) {
      if (t < first + STEPS_SHOWN || t == last) {
        lines.add(
            timeline.name()
                + " = "
                + t
                + ": "
                + Values.text(formula.type(), policy.value(formula, t)));
      } else if (t == first + STEPS_SHOWN) {
        lines.add("...");
      }
    }
    return String.join("\n", lines);
  }

  /** Fenced by more backticks than the text holds, so that it cannot end the block. */
  private static String block(String text) {
    String fence = "`".repeat(3 + (int) text.chars().filter(c -> c == '`').count());
    return text.isEmpty() ? "" : fence + "vitae\n" + text + "\n" + fence;
  }

  /** Keeps a user's words from being read as links, images, HTML or emphasis; code spans stay. */
  private static String plain(String text) {
    return Pattern.compile("(?<!`)`[^`\n]+`(?!`)|([\\\\`*_\\[\\]<>#~|&])")
        .matcher(text)
        .replaceAll(m -> m.group(1) == null ? "$0" : "\\\\$1");
  }
}
