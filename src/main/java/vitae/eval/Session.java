package vitae.eval;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import vitae.check.dependencies.Reachable;
import vitae.model.Book;
import vitae.model.Formula;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.TestCase;
import vitae.model.Type;
import vitae.source.Diagnostic;
import vitae.source.Span;

/** Runs a program that has no errors. Its policies share the bases of the files. For one thread. */
public final class Session {
  /** The most steps for a policy or test, unless {@link Limits} or {@link #allow} say otherwise. */
  public static final long USUAL_STEPS = Limits.USUAL.steps();

  private long mostSteps = Limits.inForce().steps();
  private final Program program;
  private final Interpreter interpreter;

  /** Each distinct warning is passed on once, unless the checker gave it or a comment allows it. */
  public Session(Program program, Consumer<Diagnostic> warnings) {
    Set<Diagnostic> seen = new HashSet<>();
    Consumer<Diagnostic> once =
        warning -> {
          if (seen.add(warning)
              && !isKnown(program, warning)
              && !program.allowances().allow(warning)) {
            warnings.accept(warning);
          }
        };
    this.program = program;
    this.interpreter = new Interpreter(program, once);
    CompiledTier tier = CompiledTier.inForce().orElse(null);
    if (tier != null) {
      interpreter.stack.handOverTo(new Handover(tier, program, interpreter.stack, seen, once));
    }
  }

  /** From now on, hands no work to the {@link CompiledTier}. */
  public void interpretOnly() {
    interpreter.stack.handOverTo(null);
  }

  /** From now on, offers the reductions over books to this engine, or to none. */
  public void useEngine(@Nullable BookEngine engine) {
    interpreter.books().engine = engine;
  }

  /** Says which formulas will be asked for, so that the totals they need can share passes. */
  public void expect(List<Formula> formulas) {
    if (!program.books().isEmpty()) {
      interpreter.books().expected = formulas;
    }
  }

  /** Says that it will value the policies of a file, each of which may join a book. */
  public void valueMany() {
    interpreter.books().valuesMany = true;
  }

  Interpreter interpreter() {
    return interpreter;
  }

  /**
   * Says that the outputs of some products have been worked out for every policy of a file, by any
   * sessions of the program, so that the rows which none of them joined can draw a warning.
   */
  public void valuedAll(Collection<Product> products) {
    if (!program.books().isEmpty()) {
      List<Formula> outputs =
          products.stream()
              .flatMap(product -> product.outputs().stream())
              .map(Product.Output::formula)
              .toList();
      interpreter.books().joins.valuedAll(products, Reachable.from(outputs));
    }
  }

  /** Makes this the fallback of compiled code that works for another session, within its time. */
  void serve(CallStack waiting, long steps) {
    interpretOnly();
    allow(steps);
    interpreter.stack.serve(waiting);
  }

  private static boolean isKnown(Program program, Diagnostic warning) {
    return program.diagnostics().stream()
        .anyMatch(d -> d.span().equals(warning.span()) && d.message().equals(warning.message()));
  }

  /** A policy of the program's scope, with its settings. */
  public Policy start() {
    return start(Map.of());
  }

  /** Likewise, with further inputs, each a Double or a String. A setting wins over one of these. */
  public Policy start(Map<Formula, Object> given) {
    restart();
    if (program.scope().isFiles()) {
      return interpreter.files;
    }
    Map<Formula, Object> inputs = new HashMap<>(given);
    inputs.putAll(settings());
    if (!given.isEmpty() && !program.books().isEmpty()) {
      interpreter.books().valuesMany = true;
    } else if (interpreter.isShared(program.scope())) {
      return interpreter
          .books()
          .policies
          .shared(program.scope(), inputs, false, policy -> policy.check(null));
    }
    return policy(program.scope(), inputs, true);
  }

  /** The values of the inputs that were set. */
  public Map<Formula, Object> settings() {
    Map<Formula, Object> values = new HashMap<>();
    program.settings().forEach((input, value) -> values.put(input, interpreter.files.value(value)));
    return values;
  }

  /**
   * A policy of any product with just these inputs, whose ranges and requirements may go unchecked.
   */
  public Policy policy(Product product, Map<Formula, Object> inputs, boolean checked) {
    Policy policy =
        product.isFiles() ? interpreter.files : new Policy(interpreter.stack, product, inputs);
    return checked ? policy.check(null) : policy;
  }

  /**
   * Likewise for a trial of {@code solve}: it gives no warnings, and later policies still give
   * theirs.
   */
  public Policy trialPolicy(Product product, Map<Formula, Object> inputs, boolean checked) {
    Policy policy =
        product.isFiles()
            ? interpreter.files.quietCopy()
            : new Policy(interpreter.stack, product, inputs, true);
    return checked ? policy.check(null) : policy;
  }

  /** Whether the {@code solve} at this place has warned that it saw more than one answer. */
  public boolean hasWarnedOfRival(Span solve) {
    return interpreter.solver.hasWarned(solve);
  }

  /**
   * Sets the most steps that each policy or test may take from now on, and starts counting afresh.
   */
  public void allow(long steps) {
    mostSteps = steps;
    restart();
  }

  /** Keeps what {@link TraceStep} needs; call it before anything is evaluated. */
  public void trace() {
    interpreter.trace();
    interpretOnly();
  }

  /** Has each traced total show the policy with this id, besides those that weigh most. */
  public void openPolicy(String id) {
    interpreter.books().openedId = id;
  }

  /** Starts the count of steps afresh. */
  public void restart() {
    interpreter.stack.allow(mostSteps);
    interpreter.repeated.clear();
  }

  /**
   * Builds each mortality and basis declared outside a product, and reads the header of each book
   * that has a file, so that a bad one is refused.
   */
  public void verify() {
    for (Formula formula : program.files().formulas()) {
      if (formula.definition().parameters().isEmpty()
          && (formula.type() == Type.Simple.BASIS || formula.type() == Type.Simple.MORTALITY)) {
        interpreter.files.value(formula);
      }
    }
    for (Book book : program.books()) {
      if (book.file().path() != null) {
        interpreter.books().rows.verify(book);
      }
    }
  }

  public TestResult run(TestCase test) {
    restart();
    return TestRun.of(interpreter, test);
  }
}
