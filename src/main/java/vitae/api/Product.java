package vitae.api;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import vitae.book.passes.PassEngine;
import vitae.compile.Batch;
import vitae.compile.PolicyFailure;
import vitae.compile.Quoter;
import vitae.compile.RateScaleMonitor;
import vitae.eval.Session;
import vitae.model.Program;
import vitae.source.Diagnostic;
import vitae.source.Numbers;

/**
 * A compiled product. Keep it, and share it between threads; there is nothing to close.
 *
 * <p>The first quote generates code for the product, which takes some tenths of a second. So does a
 * later one whose inputs need different code, such as the first to leave an input out. Each {@code
 * with} method gives a new product, so call those once and not for each quote.
 */
public final class Product {
  private final Program program;
  private final Inputs inputs;
  private final Outputs outputs;
  private final long steps;
  private final long nanoseconds;
  private final Quoter quoter;
  private final RateScaleMonitor rates;
  private final Map<List<Object>, Problem> warnings =
      Collections.synchronizedMap(new LinkedHashMap<>());

  Product(Program program) {
    this(program, name -> true, Session.USUAL_STEPS, Quoter.UNTIMED);
  }

  private Product(Program program, Predicate<String> wanted, long steps, long nanoseconds) {
    this.program = program;
    this.inputs = new Inputs(program);
    this.outputs = new Outputs(program, inputs.formulas, wanted);
    this.steps = steps;
    this.nanoseconds = nanoseconds;
    this.quoter =
        new Quoter(
            outputs.task,
            steps,
            PassEngine.local(Runtime.getRuntime().availableProcessors(), null),
            this::warn);
    this.rates = new RateScaleMonitor(outputs.task);
  }

  private void warn(Diagnostic warning) {
    warnings.putIfAbsent(List.of(warning.span(), warning.help()), Problem.of(warning));
  }

  /** Its name in the file. */
  public String name() {
    return program.scope().name();
  }

  /** The inputs that can be given. One of another type, such as a basis, keeps its default. */
  public List<Field> inputs() {
    return inputs.fields;
  }

  /** The outputs that each quote calculates: all of the product's, except any series of text. */
  public List<Field> outputs() {
    return outputs.fields;
  }

  /**
   * A product that calculates only these outputs, which may be much faster.
   *
   * @throws IllegalArgumentException if one is not among {@link #outputs}
   */
  public Product withOutputs(String... names) {
    List<String> wanted = List.of(names);
    wanted.forEach(outputs::require);
    return new Product(program, wanted::contains, steps, nanoseconds);
  }

  /**
   * A product whose quotes fail when a calculation takes more steps than this. A term of a sum is
   * about one step, and a call four; the usual limit is 400 million. Compiled code counts only its
   * loops, and each value that it asks of the interpreter is counted on its own, so this stops a
   * runaway calculation but does not bound the time; {@link #withTimeLimit} does.
   *
   * @throws IllegalArgumentException unless the limit is positive
   */
  public Product withStepLimit(long limit) {
    if (limit <= 0) {
      throw new IllegalArgumentException("the step limit must be positive, not " + limit);
    }
    return new Product(program, this::computes, limit, nanoseconds);
  }

  /**
   * A product whose quotes fail once they have run this long, not counting the generation of code.
   * Each is then handed to a pooled thread, which costs some microseconds. The call returns on
   * time, though a compiled loop may continue in the background until it ends or reaches the step
   * limit.
   *
   * @throws IllegalArgumentException unless the limit is positive
   */
  public Product withTimeLimit(Duration limit) {
    if (limit.isNegative() || limit.isZero()) {
      throw new IllegalArgumentException("the time limit must be positive, not " + limit);
    }
    return new Product(program, this::computes, steps, TimeUnit.NANOSECONDS.convert(limit));
  }

  private boolean computes(String output) {
    return outputs.fields.stream().anyMatch(field -> field.name().equals(output));
  }

  /**
   * Values one policy. Bad inputs, an unmet requirement, a value that cannot be worked out and a
   * limit that is passed all give a quote that has {@linkplain Quote#problems problems}.
   *
   * <p>To cancel it, interrupt the thread, as {@link Future#cancel} does. The interpreter stops at
   * once. Without a time limit, a compiled loop first runs to its end or to the step limit.
   *
   * @param values by the name of the input, as {@link Field.Kind} describes them; an input that is
   *     left out, or null, takes its default
   * @throws CancellationException if the thread is interrupted, and its interrupt status stays set
   */
  public Quote quote(Map<String, ? extends @Nullable Object> values) {
    Batch batch = new Batch(outputs.task, 1);
    List<Problem> problems = inputs.add(values, batch);
    if (!problems.isEmpty()) {
      return failed(List.copyOf(problems));
    }
    rates.check(batch, this::warn);
    Optional<Quoter.Valued> valued;
    try {
      valued = quoter.value(batch, nanoseconds);
    } catch (StackOverflowError e) {
      return failed(List.of(Problem.tooDeep(program.scope().span())));
    }
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("the thread was interrupted");
    }
    if (valued.isEmpty()) {
      return failed(
          List.of(
              Problem.error(
                  program.scope().span(),
                  "the calculation has not ended after " + Numbers.exact(nanoseconds / 1e6) + " ms",
                  "allow it more time, or ask for fewer outputs")));
    }
    PolicyFailure failure = valued.get().batch().failure(0);
    return failure == null
        ? new Quote(outputs, valued.get().batch(), valued.get().series(), List.of())
        : failed(List.of(Problem.of(requireNonNull(failure.diagnostic()))));
  }

  private Quote failed(List<Problem> problems) {
    return new Quote(outputs, null, List.of(), problems);
  }

  /**
   * The distinct warnings raised by its quotes so far. They are not tied to one quote, since quotes
   * share the values that they have in common.
   */
  public List<Problem> warnings() {
    return List.copyOf(warnings.values());
  }
}
