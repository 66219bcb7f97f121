package vitae.serve;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonObject;
import java.io.OutputStream;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.stream.Stream;
import vitae.eval.EvaluationException;
import vitae.eval.Session;
import vitae.model.Formula;
import vitae.model.Program;
import vitae.output.Destination;
import vitae.output.Format;
import vitae.output.Results;
import vitae.source.Diagnostic;

/** Quotes one product as {@code vitae run --format json} does. Safe to share between threads. */
final class ProductQuotes {
  /** The JSON of a quote, and the names of the warnings that {@code run} would show with it. */
  record Quoted(String json, List<String> warnings) {}

  /** A session, which keeps the tables and bases that it has built, and its warnings. */
  private record Evaluator(Session session, List<Diagnostic> warnings) {}

  private final Program program;
  private final QuoteInputs inputs;
  private final Deque<Evaluator> idle = new ConcurrentLinkedDeque<>();

  ProductQuotes(Program program) {
    this.program = program;
    this.inputs = new QuoteInputs(program);
  }

  Quoted quote(JsonObject json) {
    Map<Formula, Object> given = inputs.read(json);
    Evaluator evaluator = idle.poll();
    if (evaluator == null) {
      List<Diagnostic> warnings = new ArrayList<>();
      evaluator = new Evaluator(new Session(program, warnings::add), warnings);
    }
    Results results;
    try {
      results = Results.of(program.scope(), evaluator.session.start(given));
    } catch (EvaluationException e) {
      throw new RefusedRequestException(List.of(ReportedProblem.of(e, program.scope())));
    }
    List<String> warnings =
        Stream.concat(program.diagnostics().stream(), evaluator.warnings.stream())
            .map(warning -> requireNonNull(warning.kind()).id())
            .distinct()
            .toList();
    // A session gives each warning only once, so one that has warned is not used again.
    if (evaluator.warnings.isEmpty()) {
      idle.push(evaluator);
    }
    StringWriter text = new StringWriter();
    new Destination(Format.JSON, OutputStream.nullOutputStream(), text).write(results);
    return new Quoted(text.toString(), warnings);
  }
}
