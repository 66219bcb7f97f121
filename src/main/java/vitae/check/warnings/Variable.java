package vitae.check.warnings;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import vitae.model.Type;

/** A number that is not known until the product runs. Compared by identity. */
final class Variable {
  /** Where a variable comes from. */
  enum Kind {
    INPUT,
    PARAMETER,
    /** The step of a timeline. */
    TIMELINE,
    /** The variable of a loop, or the parameter by which a formula recurs. */
    LOOP,
    /** A function of other variables that is not linear. */
    DERIVED
  }

  private static final int MOST_INPUTS = 24;

  final Kind kind;
  final String name;
  final Type type;

  /** An input's default or a step's first value; NaN if that is unknown. */
  final double estimate;

  /** The last value of a step. */
  final @Nullable AffineForm last;

  /**
   * The inputs, parameters and steps that it depends on. Of very many, only the steps are all kept.
   */
  final Set<Variable> sources = new LinkedHashSet<>();

  Variable(Kind kind, String name, Type type, double estimate, @Nullable AffineForm last) {
    this.kind = kind;
    this.name = name;
    this.type = type;
    this.estimate = estimate;
    this.last = last;
    if (kind != Kind.DERIVED) {
      sources.add(this);
    }
  }

  static Variable derived(Type type, Collection<Variable> from) {
    Variable derived = new Variable(Kind.DERIVED, "", type, Double.NaN, null);
    for (Variable source : from) {
      int most = source.kind == Kind.INPUT ? MOST_INPUTS : 2 * MOST_INPUTS;
      if (source.isStep() || derived.sources.size() < most) {
        derived.sources.add(source);
      }
    }
    return derived;
  }

  boolean isStep() {
    return kind == Kind.TIMELINE || kind == Kind.LOOP;
  }

  boolean isAge() {
    return type.is(Type.Unit.AGE);
  }
}
