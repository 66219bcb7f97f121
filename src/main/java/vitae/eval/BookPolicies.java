package vitae.eval;

import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import vitae.check.dependencies.Reachable;
import vitae.life.LeastRecentlyUsed;
import vitae.model.Formula;
import vitae.model.Product;
import vitae.model.Program;

/**
 * The policies that a session keeps, with their values: those of books that are held, and those
 * that rest on a book, such as a fund or a group, which every policy that calls one shares.
 */
final class BookPolicies {
  private static final int MOST_SHARED = 2000;

  /** How many values the policies of held books may keep, unless their book feeds back. */
  private static final long MOST_VALUES = 2_000_000;

  private final Program program;
  private final CallStack stack;
  private final Map<Product, Boolean> restsOnBook = new HashMap<>();
  private final Map<List<Object>, Policy> shared = new LeastRecentlyUsed<>(MOST_SHARED);
  private final Map<Variant, IdentityHashMap<BookRow, Policy>> kept = new HashMap<>();
  private long values;

  /** What, besides its row, makes a policy of a book what it is. */
  private record Variant(boolean quiet, @Nullable Object scenario) {}

  /** How long the policy of a row is kept. */
  enum Keeping {
    NEVER,
    WHILE_THERE_IS_ROOM,
    ALWAYS
  }

  BookPolicies(Program program, CallStack stack) {
    this.program = program;
    this.stack = stack;
  }

  /** Does some work with the policy of a row, under a scenario of paths if one is given. */
  <T> T with(
      BookRow row,
      boolean quiet,
      @Nullable Object scenario,
      Keeping keeping,
      Function<Policy, T> work) {
    IdentityHashMap<BookRow, Policy> policies = kept(new Variant(quiet, scenario));
    Policy known = keeping == Keeping.NEVER ? null : policies.get(row);
    Policy policy =
        known != null ? known : new Policy(stack, row.product(), inputs(row, scenario), quiet);
    if (keeping == Keeping.ALWAYS) {
      policies.put(row, policy);
      policy.isPinned = true;
    }
    long before = known == null ? 0 : policy.size();
    T result = work.apply(policy);
    if (keeping == Keeping.WHILE_THERE_IS_ROOM && !policy.isPinned) {
      values += policy.size() - before;
      if (values <= MOST_VALUES) {
        policies.putIfAbsent(row, policy);
      } else {
        values -= policy.size();
        policies.remove(row, policy);
      }
    }
    return result;
  }

  /** Scenarios are run one after another, so the policies of an earlier one are let go. */
  private IdentityHashMap<BookRow, Policy> kept(Variant variant) {
    Object scenario = variant.scenario();
    if (scenario != null
        && !scenario.equals("")
        && !kept.containsKey(variant)
        && kept.keySet()
            .removeIf(old -> old.scenario() != null && !scenario.equals(old.scenario()))) {
      values = 0;
    }
    return kept.computeIfAbsent(variant, v -> new IdentityHashMap<>());
  }

  private static Map<Formula, Object> inputs(BookRow row, @Nullable Object scenario) {
    Formula input = scenario == null ? null : row.product().scenarioInput();
    if (scenario == null || input == null) {
      return row.inputs();
    }
    Map<Formula, Object> inputs = new HashMap<>(row.inputs());
    inputs.put(input, scenario);
    return inputs;
  }

  /** Whether the policies of a product use a book, and are not themselves those of one. */
  boolean isShared(Product product) {
    return restsOnBook.computeIfAbsent(product, this::restsOnBook);
  }

  private boolean restsOnBook(Product product) {
    var needed = Reachable.from(product.formulas());
    return !program.isOfBook(product)
        && program.books().stream()
            .flatMap(book -> book.uses().stream())
            .anyMatch(use -> needed.contains(use.formula()));
  }

  /** The one policy of a {@link #isShared} product that has these inputs; a new one is checked. */
  Policy shared(
      Product product,
      Map<Formula, Object> inputs,
      boolean quiet,
      @Nullable Consumer<Policy> check) {
    List<Object> key = List.of(product, inputs, quiet, check == null);
    Policy policy = shared.get(key);
    if (policy != null) {
      return policy;
    }
    policy = new Policy(stack, product, inputs, quiet);
    // Its requirements may need policies that call it.
    shared.put(key, policy);
    boolean sound = false;
    try {
      if (check != null) {
        check.accept(policy);
      }
      sound = true;
      return policy;
    } finally {
      if (!sound) {
        shared.remove(key);
      }
    }
  }
}
