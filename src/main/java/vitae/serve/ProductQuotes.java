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
import java.util.concurrent.Executor;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.eval.EvaluationException;
import vitae.eval.LargeStack;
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

  /** About as many nanoseconds as it takes to generate code. */
  private static final long PATIENCE = 500_000_000;

  private final Program program;
  private final Executor background;
  private final QuoteInputs inputs;
  private final Deque<Evaluator> idle = new ConcurrentLinkedDeque<>();

  /**
   * The interpreter's time after which code is generated. Each warning from that code doubles it.
   */
  private long patience;

  /** The nanoseconds spent on interpreted quotes since code was last discarded. */
  private long interpreted;

  private @Nullable CompiledQuotes compiled;

  ProductQuotes(Program program) {
    this(program, PATIENCE, work -> LargeStack.thread(work).start());
  }

  /** {@code patience} is in nanoseconds, and code is generated on {@code background}. */
  ProductQuotes(Program program, long patience, Executor background) {
    this.patience = patience;
    this.background = background;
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
      results = results(given, evaluator.session);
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

  private Results results(Map<Formula, Object> given, Session session) {
    CompiledQuotes code = code();
    Results results =
        code == null ? null : code.quote(given, () -> session.start(given)).orElse(null);
    if (results == null) {
      long start = System.nanoTime();
      results = Results.of(program.scope(), session.start(given));
      count(System.nanoTime() - start);
    }
    return results;
  }

  private synchronized void count(long nanoseconds) {
    interpreted += nanoseconds;
  }

  /** Null while quotes are interpreted, as they always are if they may need totals over a book. */
  private synchronized @Nullable CompiledQuotes code() {
    if (compiled != null && compiled.hasWarned()) {
      compiled = null;
      interpreted = 0;
      patience *= 2;
    }
    if (compiled == null && interpreted >= patience && program.books().isEmpty()) {
      compiled = new CompiledQuotes(program, background);
    }
    return compiled;
  }
}
