package vitae.eval;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import vitae.life.LeastRecentlyUsed;
import vitae.model.Book;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Product;
import vitae.model.Program;
import vitae.source.Diagnostic;

/**
 * Evaluates the reductions over books for one session. Each is worked out once for the values that
 * it rests on, whichever policy asks, by the {@link BookEngine} if there is one that will.
 */
final class BookEvaluator {
  private static final int MOST_RESULTS = 100_000;

  /** A reduction that is asked for more keys than this is taken to be a join. */
  private static final int MOST_GROUPS = 250;

  /** A join that takes no more rows than this is quicker to work out again than to remember. */
  private static final int FEW_ROWS = 4;

  /** What is known of one reduction. Compared by identity. */
  private static final class Site {
    final AggregateFacts facts;
    final Set<List<Object>> groups = new HashSet<>();

    /** Null until the index of a join has been made, and if its rows cannot be compiled. */
    @Nullable CompiledJoin compiled;

    boolean wasOfferedForCompiling;

    Site(AggregateFacts facts) {
      this.facts = facts;
    }
  }

  /** Its methods are written out, since a record's own are slow until they are compiled. */
  private record Key(Site site, List<Object> context, List<Object> wanted) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Key that
          && site.equals(that.site)
          && context.equals(that.context)
          && wanted.equals(that.wanted);
    }

    @Override
    public int hashCode() {
      return 31 * (31 * site.hashCode() + context.hashCode()) + wanted.hashCode();
    }
  }

  final Program program;
  final Interpreter interpreter;
  final BookRows rows;
  final BookPolicies policies;
  final JoinWarnings joins;
  final ShortBooks shortBooks;
  final Detacher detacher = new Detacher();
  @Nullable BookEngine engine = BookEngine.inForce().orElse(null);

  /** Whether the session values the policies of a file one after another. */
  boolean valuesMany;

  /** The book whose policies an engine has the session value. */
  @Nullable Book passingOver;

  List<Formula> expected = List.of();

  /** The id of a policy that traced totals show, whatever it weighs. */
  @Nullable String openedId;

  private final IdentityHashMap<Node.Aggregate, Site> sites = new IdentityHashMap<>();

  /** Each value, or the {@link EvaluationException} that there is in its place. */
  private final Map<Key, Object> results = new LeastRecentlyUsed<>(MOST_RESULTS);

  private final Map<Key, Book> inProgress = new HashMap<>();

  BookEvaluator(Program program, Interpreter interpreter, Consumer<Diagnostic> warnings) {
    this.program = program;
    this.interpreter = interpreter;
    this.rows = new BookRows(program, warnings);
    this.policies = new BookPolicies(program, interpreter.stack);
    this.shortBooks = new ShortBooks(interpreter.stack);
    CallStack waiting = interpreter.stack.waiting;
    this.joins =
        new JoinWarnings(
            program, warnings, waiting == null ? null : waiting.interpreter.books().joins);
  }

  Object reduce(Node.Aggregate node, Frame frame) {
    Book book = requireNonNull(node.book());
    Site site =
        sites.computeIfAbsent(node, n -> new Site(AggregateFacts.of(n, frame.policy.product())));
    List<Object> wanted = wanted(node, frame);
    if (wanted == null) {
      return SetEvaluator.result(
          node, new BookTotal(node.aggregation()), frame, () -> "`" + book.name() + "`");
    }
    Key key = new Key(site, site.facts.context(frame), wanted);
    Object result = results.get(key);
    if (result == null && site.compiled != null && !frame.policy.isQuiet()) {
      List<BookRow> found = site.compiled.rows(wanted);
      result = site.compiled.value(wanted, found, frame, detacher);
      if (result != null && found.size() > FEW_ROWS) {
        keep(key, result);
      }
    }
    if (result == null) {
      boolean join = !wanted.isEmpty() && isJoin(site, book, wanted, frame);
      if (inProgress.putIfAbsent(key, book) != null) {
        throw frame.fail(
            node.span(),
            "this `%s` over `%s` depends on itself"
                .formatted(node.aggregation().symbol(), book.name()),
            "a policy may use a total of its own book from an earlier step, such as `t - 1`, or"
                + " one that does not rest on that use");
      }
      try {
        BookPass pass = new BookPass(this, node, site.facts, frame, wanted, join);
        result = interpreter.stack.apart(pass::result);
      } catch (EvaluationException e) {
        if (e.isPastLimit()) {
          throw e;
        }
        result = e;
      } finally {
        inProgress.remove(key);
      }
      keep(key, result);
      if (join) {
        offerForCompiling(site, node, book);
      }
    }
    if (result instanceof EvaluationException failure) {
      throw failure;
    }
    return result;
  }

  private void offerForCompiling(Site site, Node.Aggregate node, Book book) {
    if (engine == null || site.wasOfferedForCompiling || site.facts.followsPaths()) {
      return;
    }
    HeldBook held = HeldBook.of(book);
    BookIndex index = held.indexes.get(node.matches().stream().map(m -> m.key().span()).toList());
    // A join that is asked for few keys is not worth compiling.
    if (index != null && site.groups.size() > MOST_GROUPS) {
      site.wasOfferedForCompiling = true;
      site.compiled =
          engine
              .reducer(program, node)
              .map(reducer -> new CompiledJoin(node, held, index, reducer))
              .orElse(null);
    }
  }

  /**
   * The values that the matches want. Null if one has none, but a condition such as {@code t > 0}
   * leaves out every policy anyway.
   */
  @Nullable List<Object> wanted(Node.Aggregate node, Frame frame) {
    try {
      return interpreter.stack.trampoline(
          () -> {
            Object[] values = new Object[node.matches().size()];
            for (int k = 0; k < values.length; k++) {
              values[k] = BookIndex.key(interpreter.value(node.matches().get(k).wanted(), frame));
            }
            return List.of(values);
          });
    } catch (EvaluationException e) {
      Node filter = node.filter();
      if (e.isPastLimit()
          || filter == null
          || Node.conjuncts(filter).stream()
              .filter(condition -> !node.variable().isUsedBy(condition))
              .allMatch(condition -> interpreter.number(condition, frame) != 0)) {
        throw e;
      }
      return null;
    }
  }

  /** Whether each of many policies asks for its own rows, and not a few groups for theirs. */
  private boolean isJoin(Site site, Book book, List<Object> wanted, Frame frame) {
    if (site.groups.size() <= MOST_GROUPS) {
      site.groups.add(wanted);
    }
    Product product = frame.policy.product();
    return site.groups.size() > MOST_GROUPS
        || (valuesMany && !policies.isShared(product))
        || (valuesMany && product.equals(program.scope()) && isAlwaysKeyed(book))
        || (passingOver != null && !passingOver.equals(book))
        || (program.books().size() > 1 && isAskedByAnotherBook(book, product));
  }

  private boolean isAskedByAnotherBook(Book book, Product asking) {
    return inProgress.values().stream().anyMatch(outer -> !outer.equals(book))
        || program.books().stream()
            .anyMatch(other -> !other.equals(book) && other.type().variants().contains(asking));
  }

  private static boolean isAlwaysKeyed(Book book) {
    return book.uses().stream().noneMatch(use -> use.node().matches().isEmpty());
  }

  /** A result that rests on a policy or a function is not kept, since it would keep those too. */
  private void keep(Key key, Object result) {
    if (key.context().stream().noneMatch(BookEvaluator::holdsPolicy)) {
      results.put(key, result);
    }
  }

  private static boolean holdsPolicy(Object value) {
    return value instanceof Policy || value instanceof Closure || value instanceof Closure.Meaning;
  }
}
