package vitae.eval;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import vitae.eval.Detached.BoundNode;
import vitae.eval.Detached.GivenInputs;
import vitae.model.Book;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.Slots;
import vitae.source.Diagnostic;
import vitae.source.Span;

/**
 * Evaluates {@link Detached} nodes that hold no placeholder, each within the limits for one policy.
 * Its errors lack the formulas around the node, and so are not for showing. For one thread.
 */
public final class DetachedSession {
  private static final int MOST_POLICIES = 1000;

  private final Session session;
  private final Interpreter interpreter;
  private final Formula anonymous;
  private final Map<GivenInputs, Policy> policies = new HashMap<>();
  private final IdentityHashMap<Node, Integer> frameSizes = new IdentityHashMap<>();

  /** The latest row and its policy, which keeps its values from one step to the next. */
  private @Nullable BookRow latestRow;

  private @Nullable Policy latestPolicy;

  /** {@code book} is the one whose policies it values, if it does. */
  public DetachedSession(
      Program program, BookEngine engine, @Nullable Book book, Consumer<Diagnostic> warnings) {
    session = new Session(program, warnings);
    session.interpretOnly();
    session.useEngine(engine);
    session.valueMany();
    interpreter = session.interpreter();
    interpreter.books().passingOver = book;
    Span span = program.files().span();
    anonymous = new Product(span, "", "", false).add(span, "", "");
  }

  public Session session() {
    return session;
  }

  /** A Double, a String, or a list of them for a set. */
  public Object value(BoundNode bound) {
    return run(() -> attach(bound));
  }

  /** The keys of a row in the matches of a reduction. */
  public List<Object> keys(Node.Aggregate node, BookRow row) {
    Frame frame = new Frame(anonymous, interpreter.files, node.span(), frameSize(node));
    frame.set(node.variable().slot(), new Policy(interpreter.stack, row.product(), row.inputs()));
    return run(
        () ->
            node.matches().stream()
                .map(match -> BookIndex.key(interpreter.value(match.key(), frame)))
                .toList());
  }

  /** The body of a reduction for a row whose keys match; null if the filter leaves it out. */
  @SuppressWarnings("ReferenceEquality") // Comparing the inputs would cost more than it saves.
  public @Nullable Object term(BoundNode reduction, BookRow row) {
    Node.Aggregate node = (Node.Aggregate) reduction.node();
    if (row != latestRow) {
      latestRow = row;
      latestPolicy = new Policy(interpreter.stack, row.product(), row.inputs());
    }
    Policy policy = requireNonNull(latestPolicy);
    Frame frame = run(() -> frame(reduction));
    frame.set(node.variable().slot(), policy);
    Node filter = node.filter();
    if (!policy.isChecked()) {
      run(() -> policy.check(null));
    }
    return filter != null && run(() -> interpreter.number(filter, frame)) == 0
        ? null
        : run(() -> interpreter.value(node.body(), frame));
  }

  private <T> T run(Supplier<T> work) {
    session.restart();
    return interpreter.stack.trampoline(work);
  }

  private Object attach(Object value) {
    if (value instanceof GivenInputs policy) {
      return policy(policy);
    } else if (value instanceof BoundNode bound) {
      Frame frame = frame(bound);
      return interpreter.stack.trampoline(() -> interpreter.value(bound.node(), frame));
    }
    return value;
  }

  private Frame frame(BoundNode bound) {
    Node node = bound.node();
    Frame frame =
        new Frame(anonymous, policy(bound.environment().policy()), node.span(), frameSize(node));
    bound.environment().slots().forEach((slot, value) -> frame.set(slot, attach(value)));
    frame.trial = bound.environment().trial();
    return frame;
  }

  private int frameSize(Node node) {
    return frameSizes.computeIfAbsent(node, Slots::needed);
  }

  private Policy policy(GivenInputs detached) {
    Policy policy = detached.product().isFiles() ? interpreter.files : policies.get(detached);
    if (policy == null) {
      Map<Formula, Object> inputs = new HashMap<>(detached.given());
      inputs.replaceAll((input, value) -> attach(value));
      GivenInputs original = detached.original();
      policy = new Policy(interpreter.stack, detached.product(), inputs);
      policy.restore(detached.checked(), original == null ? null : policy(original));
      if (policies.size() == MOST_POLICIES) {
        policies.clear();
      }
      policies.put(detached, policy);
    }
    return policy;
  }
}
