package vitae.eval;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import vitae.life.MarkovModel;
import vitae.model.Formula;
import vitae.model.Node;

/**
 * Gives one model of states to all the policies whose forces are certain to be the same, in
 * compiled code and in the interpreter, and bounds the memory that the models' solutions take.
 */
final class SharedModels {
  private static final int MOST_MODELS = 512;

  /** So many of the latest models keep their solutions, whether or not they are used again. */
  private static final int MOST_NEW = 4;

  /** Each thread has its own models, and all of them together may take a quarter of the heap. */
  private static final long MOST_BYTES =
      Math.max(
          100_000_000,
          Runtime.getRuntime().maxMemory() / (4L * Runtime.getRuntime().availableProcessors()));

  /** A model holds the policy that first made it, with all of that policy's values. */
  private final SoftCache<List<Object>, MarkovModel> byMeaning = new SoftCache<>(MOST_MODELS);

  private final IdentityHashMap<Node.Lambda, Captures> captures = new IdentityHashMap<>();

  /** The models that hold solutions and have never lost any, the latest first. */
  private final Deque<MarkovModel> firstUsed = new ArrayDeque<>();

  /** Those that were wanted again after losing theirs, the least recently used first. */
  private final Set<MarkovModel> usedAgain = new LinkedHashSet<>();

  private final Set<MarkovModel> emptied = Collections.newSetFromMap(new WeakHashMap<>());
  private @Nullable MarkovModel latest;

  /** The model with these forces, which {@code maker} makes if there is none. */
  MarkovModel withForces(Collection<Object> forces, Supplier<MarkovModel> maker) {
    List<Object> meaning = new ArrayList<>();
    for (Object force : forces) {
      addMeaning(meaning, (Closure) force);
    }
    MarkovModel model = meaning.isEmpty() ? null : byMeaning.get(meaning);
    if (model == null) {
      model = maker.get();
      byMeaning.put(meaning, model);
    }
    return model;
  }

  /** A policy counts only through the inputs that the force can read. */
  private void addMeaning(List<Object> meaning, Closure force) {
    Closure.Meaning own = force.meaning();
    Policy policy = own.policy();
    Captures read = captures.get(own.lambda());
    if (read == null && !policy.product().isFiles()) {
      read = Captures.of(own.lambda());
      captures.put(own.lambda(), read);
    }
    meaning.add(own.captured());
    if (read == null || read.usesThis() || policy.holdsInputs()) {
      meaning.add(own);
      return;
    }
    meaning.add(
        new Closure.Meaning(own.lambda(), force.interpreter().files, own.trial(), List.of()));
    meaning.add(policy.product());
    meaning.add(policy.isQuiet());
    for (Formula formula : read.formulas()) {
      meaning.add(policy.given(formula));
    }
  }

  /** Notes that a model is about to be solved, and frees the solutions of others if need be. */
  void use(MarkovModel model) {
    if (model.equals(latest)) {
      return;
    }
    latest = model;
    if (emptied.contains(model)) {
      usedAgain.remove(model);
      usedAgain.add(model);
      long bytes = 0;
      for (MarkovModel held : usedAgain) {
        bytes += held.bytesHeld();
      }
      for (var held = usedAgain.iterator();
          (bytes > MOST_BYTES && usedAgain.size() > 1) || usedAgain.size() > MOST_MODELS; ) {
        MarkovModel oldest = held.next();
        held.remove();
        bytes -= oldest.bytesHeld();
        oldest.forgetSolutions();
      }
    } else {
      firstUsed.remove(model);
      firstUsed.addFirst(model);
      if (firstUsed.size() > MOST_NEW) {
        MarkovModel oldest = firstUsed.removeLast();
        oldest.forgetSolutions();
        emptied.add(oldest);
      }
    }
  }
}
