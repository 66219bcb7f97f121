package vitae.serve;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.book.passes.PassEngine;
import vitae.compile.Batch;
import vitae.compile.Quoter;
import vitae.compile.ir.ValuationTask;
import vitae.eval.Limits;
import vitae.eval.Policy;
import vitae.model.Formula;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.Timeline;
import vitae.output.Results;

/**
 * Quotes by compiled code, for as long as none of them warns. Compiled code remembers values from
 * quote to quote, so it cannot tell which later quotes deserve the same warning. Safe to share.
 */
final class CompiledQuotes {
  /** A compiled loop cannot be interrupted, so longer work is left to the interpreter. */
  private static final long MOST_STEPS = 50_000_000;

  private final Product product;
  private final ValuationTask task;
  private final Quoter quoter;
  private final Executor background;
  private final AtomicBoolean compiling = new AtomicBoolean();
  private volatile boolean warned;

  /** Code is generated on {@code background}, so that no quote waits for it. */
  CompiledQuotes(Program program, Executor background) {
    this.product = program.scope();
    this.background = background;
    List<Formula> inputs =
        product.inputs().stream()
            .map(Product.Input::formula)
            .filter(input -> input.type().isScalar())
            .toList();
    List<Formula> outputs = product.outputs().stream().map(Product.Output::formula).toList();
    this.task =
        new ValuationTask(
            program,
            inputs,
            Stream.concat(inputs.stream(), outputs.stream())
                .filter(formula -> !isSeries(formula) && formula.type().isScalar())
                .toList(),
            outputs.stream()
                .filter(formula -> isSeries(formula) && formula.type().unboxed())
                .toList());
    long steps = Math.min(MOST_STEPS, Limits.inForce().steps());
    this.quoter = new Quoter(task, steps, PassEngine.local(1, null), warning -> warned = true);
  }

  private static boolean isSeries(Formula formula) {
    return formula.definition().timeline() != null;
  }

  /** Whether a quote has warned, after which it gives no more. */
  boolean hasWarned() {
    return warned;
  }

  /**
   * Absent if the interpreter must give the quote: there is no code for it yet, or it fails or may
   * warn.
   *
   * @param interpreted the same policy, for what compiled code does not give, such as a basis
   */
  Optional<Results> quote(Map<Formula, Object> given, Supplier<Policy> interpreted) {
    Batch batch = new Batch(task, 1);
    batch.add();
    given.forEach((input, value) -> batch.set(0, task.given().indexOf(input), value));
    if (!quoter.hasCodeFor(batch)) {
      if (compiling.compareAndSet(false, true)) {
        background.execute(() -> compile(batch));
      }
      return Optional.empty();
    }
    return quoter
        .value(batch, Quoter.UNTIMED)
        .filter(valued -> valued.batch().failure(0) == null && !warned)
        .map(valued -> Results.of(product, new Values(valued, interpreted)));
  }

  private void compile(Batch batch) {
    quoter.compileFor(batch);
    compiling.set(false);
  }

  /** The values of one quote. */
  private final class Values implements Results.Cells {
    private final Quoter.Valued valued;
    private final Supplier<Policy> interpreted;
    private Results.@Nullable Cells others;

    Values(Quoter.Valued valued, Supplier<Policy> interpreted) {
      this.valued = valued;
      this.interpreted = interpreted;
    }

    private Results.Cells others() {
      others = others == null ? Results.Cells.of(interpreted.get()) : others;
      return others;
    }

    @Override
    public List<Object> steps(Timeline timeline) {
      for (int k = 0; k < task.series().size(); k++) {
        if (timeline.equals(task.series().get(k).definition().timeline())) {
          Quoter.SeriesValues series = valued.series().get(k);
          return IntStream.range(series.first(), series.first() + series.values().length)
              .<Object>mapToObj(t -> (double) t)
              .toList();
        }
      }
      return others().steps(timeline);
    }

    @Override
    public List<Object> values(Formula formula) {
      int position = (isSeries(formula) ? task.series() : task.scalars()).indexOf(formula);
      if (position < 0) {
        return others().values(formula);
      }
      return isSeries(formula)
          ? Arrays.stream(valued.series().get(position).values()).<Object>mapToObj(x -> x).toList()
          : List.of(valued.batch().result(0, position));
    }
  }
}
