package vitae.compile.ir;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import vitae.compile.ir.SymbolicValue.Blankable;
import vitae.compile.ir.SymbolicValue.Deferred;
import vitae.compile.ir.SymbolicValue.Either;
import vitae.compile.ir.SymbolicValue.Holder;
import vitae.eval.EvaluationException;
import vitae.eval.Policy;
import vitae.eval.Session;
import vitae.model.Formula;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.Type;
import vitae.source.Span;

/** Runs compiled code's calls to the interpreter, caching the bases it builds. For one thread. */
public final class InterpreterFallback {
  private static final int BASES_KEPT = 512;
  private static final int POLICIES_KEPT = 4;

  /** Thrown when an argument is not finite, which in compiled code marks an error. */
  private static final class Spoilt extends RuntimeException {
    private static final long serialVersionUID = 1;

    Spoilt() {
      super(null, null, false, false);
    }
  }

  private final Session session;
  private final StringPool vocabulary;
  private final Formula nameless;
  private final Map<ResidualValue, LinkedHashMap<DoubleBuffer, Object>> kept = new HashMap<>();

  /** Runs the calls within {@code solve} trials, with its own cache. Null in that instance. */
  private final @Nullable InterpreterFallback forTrials;

  public InterpreterFallback(Program program, Session session, StringPool vocabulary) {
    this(program, session, vocabulary, new InterpreterFallback(program, session, vocabulary, null));
  }

  private InterpreterFallback(
      Program program,
      Session session,
      StringPool vocabulary,
      @Nullable InterpreterFallback forTrials) {
    this.forTrials = forTrials;
    this.session = session;
    this.vocabulary = vocabulary;
    Span span = program.files().span();
    this.nameless = new Product(span, "", "", false).add(span, "", "");
  }

  /**
   * The call's value, or NaN on an error. Text is returned as its code, and any other object as 0.
   */
  public double answer(CallSite site, double[] numbers) {
    if (site.isTrial() && forTrials != null) {
      return forTrials.answer(site, numbers);
    }
    try {
      session.restart();
      Object value = make(site.recipe(), numbers);
      return value instanceof Double x
          ? x
          : value instanceof String text ? vocabulary.recode(text) : 0;
    } catch (EvaluationException | Spoilt e) {
      return Double.NaN;
    }
  }

  /** Whether the interpreter has warned that this {@code solve} has more than one answer. */
  public boolean hasWarnedOfRival(Span solve) {
    return session.hasWarnedOfRival(solve);
  }

  private Object make(ResidualValue recipe, double[] numbers) {
    if (recipe.value instanceof IrNode term) {
      double x = term.isConstant() ? term.constant() : numbers[0];
      if (!Double.isFinite(x)) {
        throw new Spoilt();
      }
      return recipe.type == Type.Simple.TEXT ? vocabulary.text((int) x) : Double.valueOf(x + 0.0);
    }
    if (recipe.value instanceof Either) {
      return part(recipe, (Double) part(recipe, 0, numbers) != 0 ? 1 : 2, numbers);
    }
    if (recipe.value instanceof Blankable) {
      return (Double) part(recipe, 0, numbers) != 0 ? part(recipe, 1, numbers) : Optional.empty();
    }
    Type type =
        recipe.value instanceof Deferred deferred ? deferred.node().type() : Type.Simple.BASIS;
    if (type.unboxed() || type == Type.Simple.LIFE || type == Type.Simple.LIFE_WITH_TERM) {
      return build(recipe, numbers);
    }
    var made = kept.computeIfAbsent(recipe, r -> new LinkedHashMap<>(16, 0.75f, true));
    var key = DoubleBuffer.wrap(numbers.clone());
    Object value = made.get(key);
    if (value == null) {
      value = build(recipe, numbers);
      made.put(key, value);
      boolean large = value instanceof Policy || type instanceof Type.Function;
      if (made.size() > (large ? POLICIES_KEPT : BASES_KEPT)) {
        made.remove(made.keySet().iterator().next());
      }
    }
    return value;
  }

  private Object part(ResidualValue recipe, int position, double[] numbers) {
    return make(recipe.parts.get(position), recipe.numbersOf(position, numbers));
  }

  private Object build(ResidualValue recipe, double[] numbers) {
    int position = 0;
    if (recipe.value instanceof Holder holder) {
      Map<Formula, Object> inputs = new HashMap<>();
      for (Formula input : holder.given().keySet()) {
        inputs.put(input, part(recipe, position++, numbers));
      }
      inputs.values().removeIf(Optional.class::isInstance);
      return forTrials == null
          ? session.trialPolicy(holder.product(), inputs, holder.checked())
          : session.policy(holder.product(), inputs, holder.checked());
    }
    Deferred deferred = (Deferred) recipe.value;
    List<Object> slots = new ArrayList<>(Collections.nCopies(deferred.size(), 0.0));
    for (int slot : deferred.slots().keySet()) {
      slots.set(slot, part(recipe, position++, numbers));
    }
    return ((Policy) part(recipe, position, numbers)).value(nameless, deferred.node(), slots);
  }
}
