package vitae.serve;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import vitae.check.dependencies.Reachable;
import vitae.data.DataException;
import vitae.eval.EvaluationException;
import vitae.model.Formula;
import vitae.model.Product;
import vitae.source.Diagnostic;
import vitae.source.Printable;
import vitae.source.Span;
import vitae.source.Warning;
import vitae.source.WarningKind;

/**
 * An error or a warning, as it is sent in JSON. A part that is null is left out.
 *
 * @param warning the name of a warning; null for an error
 * @param inputs the inputs that it concerns
 */
record ReportedProblem(
    String message,
    String help,
    @Nullable String warning,
    @Nullable List<String> inputs,
    @Nullable String file,
    @Nullable Integer line,
    @Nullable Integer column,
    @Nullable Excerpt excerpt,
    @Nullable List<ReportedProblem> notes) {
  private static final int LINES_AROUND = 2;
  private static final int MOST_CHARACTERS = 400;

  /** The text at fault and the lines around it, which start at {@code line}. */
  record Excerpt(int line, String before, String marked, String after) {
    static Excerpt of(Span span) {
      String text = span.source().text();
      int start = span.start();
      int lineEnd = text.indexOf('\n', start);
      int end = Math.max(start, Math.min(span.end(), lineEnd < 0 ? text.length() : lineEnd));
      end = Math.min(end, start + MOST_CHARACTERS);
      int from = start;
      int to = end;
      for (int k = 0; k <= LINES_AROUND; k++) {
        from = from < 0 ? from : text.lastIndexOf('\n', from - 1);
        int next = text.indexOf('\n', k == 0 ? to : to + 1);
        to = next < 0 ? text.length() : next;
      }
      from = Math.max(from + 1, start - MOST_CHARACTERS);
      return new Excerpt(
          span.source().lineOf(from),
          Printable.text(text.substring(from, start)),
          Printable.text(text.substring(start, end)),
          Printable.text(text.substring(end, Math.min(to, end + MOST_CHARACTERS)).stripTrailing()));
    }
  }

  /** An error that has no place in a file. */
  static ReportedProblem error(String message, String help) {
    return new ReportedProblem(message, help, null, null, null, null, null, null, null);
  }

  static ReportedProblem of(DataException failure) {
    return error(String.valueOf(failure.getMessage()), failure.remedy());
  }

  static ReportedProblem of(Warning warning) {
    return new ReportedProblem(
        warning.message(), warning.help(), warning.kind().id(), null, null, null, null, null, null);
  }

  static ReportedProblem of(Diagnostic diagnostic) {
    Span span = diagnostic.span();
    WarningKind kind = diagnostic.kind();
    List<ReportedProblem> notes =
        diagnostic.notes().stream()
            .map(note -> of(Diagnostic.error(note.span(), note.message())).withoutExcerpt())
            .toList();
    return new ReportedProblem(
        diagnostic.message(),
        diagnostic.help(),
        kind == null ? null : kind.id(),
        null,
        span.source().name(),
        span.line(),
        span.column(),
        Excerpt.of(span),
        notes.isEmpty() ? null : notes);
  }

  /** A policy's failure, which names the inputs behind a range or a requirement that refused it. */
  static ReportedProblem of(EvaluationException failure, Product product) {
    ReportedProblem problem = of(failure.diagnostic());
    Formula check = failure.refusedBy();
    if (check == null) {
      return problem;
    }
    List<Formula> inputs = product.inputs().stream().map(Product.Input::formula).toList();
    Set<Formula> used = inputs.contains(check) ? Set.of(check) : Reachable.from(List.of(check));
    return problem.about(inputs.stream().filter(used::contains).map(Formula::name).toList());
  }

  ReportedProblem about(List<String> names) {
    return new ReportedProblem(message, help, warning, names, file, line, column, excerpt, notes);
  }

  ReportedProblem withoutExcerpt() {
    return new ReportedProblem(message, help, warning, inputs, file, line, column, null, notes);
  }
}
