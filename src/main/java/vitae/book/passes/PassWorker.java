package vitae.book.passes;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import vitae.compile.TermCompiler;
import vitae.compile.TermValuer;
import vitae.compile.TermValuer.TermResult;
import vitae.compile.bytecode.SeriesBuffer;
import vitae.eval.BookRow;
import vitae.eval.DetachedSession;
import vitae.eval.EvaluationException;
import vitae.eval.ExactSum;
import vitae.model.Type;
import vitae.source.Diagnostic;

/**
 * Adds policies to the totals of a pass by compiled code, or by the interpreter where that gives no
 * value. For one thread at a time.
 */
final class PassWorker {
  /** How many policies of a chunk are asked what they lack, once the pass is blocked. */
  private static final int MOST_LACKING = 256;

  final PassTotals totals;
  private final PassValuation valuation;
  private final DetachedSession interpreter;
  private final Map<TermCompiler, TermValuer> valuers = new HashMap<>();

  /** For each request that has no keys, its only group, which saves a search for each policy. */
  private final @Nullable GroupTotals[] ungrouped;

  private boolean compiledCodeWarned;

  /** The chunk in hand, the last step of each request for it, and the policy in hand. */
  private @Nullable PolicyChunk chunk;

  private int[] lastSteps = {};
  private int policy;
  private long line;
  private @Nullable BookRow row;

  PassWorker(PassValuation valuation) {
    this.valuation = valuation;
    this.totals = new PassTotals(valuation.pass);
    this.ungrouped = new GroupTotals[valuation.pass.requests.size()];
    for (int k = 0; k < ungrouped.length; k++) {
      RequestTotals own = totals.requests.get(k);
      ungrouped[k] = own.request.node().matches().isEmpty() ? own.group(List.of()) : null;
    }
    this.interpreter = session(warning -> totals.noteWarning(warning, row()));
  }

  private DetachedSession session(Consumer<Diagnostic> warnings) {
    return new DetachedSession(
        valuation.program, valuation.answers, valuation.pass.book(), warnings);
  }

  void add(PolicyChunk policies, List<CompiledRequests> code, int[] last) {
    chunk = policies;
    lastSteps = last;
    totals.policies += policies.size();
    code.forEach(part -> add(policies, part));
    totals.noteOldest(policies);
  }

  private void add(PolicyChunk policies, CompiledRequests part) {
    TermValuer valuer =
        valuers.computeIfAbsent(
            part.compiler,
            compiler ->
                new TermValuer(compiler, session(w -> compiledCodeWarned = true).session()));
    double[] parameters = part.parameters(lastSteps);
    boolean[] valued = new boolean[policies.size()];
    compiledCodeWarned = false;
    valuer.value(
        policies.rows().batch(),
        parameters,
        position -> {
          valued[position] = true;
          turnTo(position);
          for (int k = 0; k < part.positions.length; k++) {
            addCompiled(part.positions[k], valuer.result(k));
          }
        });
    for (int position = 0; position < valued.length; position++) {
      if (!valued[position]) {
        turnTo(position);
        for (int request : part.positions) {
          interpret(request);
        }
      }
    }
    if (compiledCodeWarned && totals.hasRoomForWarnings()) {
      noteWarnings(policies, part, parameters);
    }
  }

  /** Runs the code afresh, one policy at a time, to see which of them it warns of. */
  private void noteWarnings(PolicyChunk policies, CompiledRequests part, double[] parameters) {
    List<Diagnostic> raised = new ArrayList<>();
    new TermValuer(part.compiler, session(raised::add).session())
        .runInOrder(
            policies.rows().batch(),
            parameters,
            position -> {
              raised.forEach(warning -> totals.noteWarning(warning, policies.row(position)));
              raised.clear();
            });
  }

  private void turnTo(int position) {
    policy = position;
    line = requireNonNull(chunk).rows().line(position);
    row = null;
  }

  private BookRow row() {
    if (row == null) {
      row = requireNonNull(chunk).row(policy);
    }
    return row;
  }

  private void addCompiled(int request, TermResult result) {
    List<Object> keys = result.keys;
    if (keys == null) {
      interpret(request);
      return;
    }
    GroupTotals group = result.taken ? group(request, keys) : null;
    if (group == null) {
      return;
    }
    TotalRequest wanted = totals.requests.get(request).request;
    SeriesBuffer filter = result.filter;
    boolean isText = wanted.node().body().type() == Type.Simple.TEXT;
    StepContributions ranked = totals.contributions;
    String id = ranked == null ? "" : requireNonNull(chunk).rows().id(policy);
    for (int step = wanted.low(); step <= lastSteps[request]; step++) {
      if (filter == null && !isText && ranked == null) {
        step = group.addWhileSound(result.values, step, lastSteps[request], line);
        if (step <= lastSteps[request]) {
          interpret(request, keys, group, step);
        }
      } else if (filter == null || filter.get(step) != 0) {
        double x = result.values.get(step);
        if (!(Math.abs(x) < ExactSum.LARGE)) {
          interpret(request, keys, group, step);
        } else if (ranked != null) {
          ranked
              .at(step)
              .add(isText ? result.text(x) : Double.valueOf(x + 0.0), line, id, this::row);
        } else if (isText) {
          group.add(step, result.text(x), line);
        } else {
          group.addWhileSound(result.values, step, step, line);
        }
      }
    }
  }

  /** The totals of a group; null if they are not wanted. */
  private @Nullable GroupTotals group(int request, List<Object> keys) {
    if (ungrouped[request] != null) {
      return ungrouped[request];
    }
    RequestTotals own = totals.requests.get(request);
    List<Object> wanted = own.request.wanted();
    if (lastSteps[request] < own.request.low() || (wanted != null && !wanted.equals(keys))) {
      return null;
    }
    GroupTotals group = own.group(keys);
    if (own.hasTooManyGroups()) {
      endAt(request, own.request.low() - 1);
    }
    return group;
  }

  private void endAt(int request, int step) {
    valuation.endAt(request, step);
    lastSteps[request] = step;
  }

  /** Adds the policy in hand at every step. */
  private void interpret(int request) {
    RequestTotals own = totals.requests.get(request);
    if (lastSteps[request] < own.request.low() || own.hasFailedBefore(line)) {
      return;
    } else if (row().fault() != null) {
      own.failEveryGroup(row());
      return;
    }
    List<Object> keys;
    try {
      keys = interpreter.keys(own.request.node(), row());
    } catch (EvaluationException e) {
      own.failEveryGroup(row());
      return;
    } catch (KnownTotalsEngine.Lacking e) {
      block(request, own.request.low(), e.request);
      return;
    }
    GroupTotals group = group(request, keys);
    for (int step = own.request.low(); group != null && step <= lastSteps[request]; step++) {
      interpret(request, keys, group, step);
    }
  }

  private void interpret(int request, List<Object> keys, GroupTotals group, int step) {
    RequestTotals own = totals.requests.get(request);
    BookRow failure = group.failure(step);
    if ((failure != null && failure.line() < line) || own.hasFailedBefore(line)) {
      return;
    }
    try {
      Object value = interpreter.term(own.request.at(keys, step), row());
      if (value != null && totals.contributions != null) {
        totals.contributions.at(step).add(value, line, row().id(), this::row);
      } else if (value != null) {
        group.add(step, value instanceof Double x ? Double.valueOf(x + 0.0) : value, line);
      }
    } catch (EvaluationException e) {
      group.fail(step, row());
      if (e.isPastLimit()) {
        // Each later step would take as long to fail.
        endAt(request, step);
      }
    } catch (KnownTotalsEngine.Lacking e) {
      block(request, step, e.request);
    }
  }

  /** Drops a request from a step on, since the policy in hand lacks another total. */
  private void block(int request, int step, TotalRequest lacking) {
    if (request == 0 && step == valuation.pass.neededStep && totals.lacking.size() < MOST_LACKING) {
      // The rest of the chunk goes on, since its policies may each lack a different total.
      totals.lacking.put(line, lacking);
      valuation.endAt(request, step - 1);
      lastSteps[request] = step;
    } else {
      endAt(request, step - 1);
    }
  }
}
