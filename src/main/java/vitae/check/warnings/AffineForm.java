package vitae.check.warnings;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A constant plus multiples of variables, such as {@code x + t / 12 - 1}. Immutable. */
final class AffineForm {
  static final AffineForm ZERO = of(0);

  private static final double NEGLIGIBLE = 1e-12;

  final double constant;

  /** The coefficients, none of which is zero. */
  final Map<Variable, Double> terms;

  private AffineForm(double constant, Map<Variable, Double> terms) {
    this.constant = constant + 0.0; // There is one zero.
    this.terms = terms;
  }

  static AffineForm of(double constant) {
    return new AffineForm(constant, Map.of());
  }

  static AffineForm of(Variable variable) {
    return new AffineForm(0, Map.of(variable, 1.0));
  }

  AffineForm plus(AffineForm other) {
    return plus(1, other);
  }

  /** This plus a multiple of another. */
  AffineForm plus(double multiple, AffineForm other) {
    Map<Variable, Double> sum = other.isConstant() ? terms : new LinkedHashMap<>(terms);
    for (Map.Entry<Variable, Double> term : other.terms.entrySet()) {
      double coefficient = coefficient(term.getKey()) + multiple * term.getValue();
      if (Math.abs(coefficient) < NEGLIGIBLE) {
        sum.remove(term.getKey());
      } else {
        sum.put(term.getKey(), coefficient);
      }
    }
    return new AffineForm(constant + multiple * other.constant, sum);
  }

  AffineForm minus(AffineForm other) {
    return plus(-1, other);
  }

  AffineForm times(double multiple) {
    return ZERO.plus(multiple, this);
  }

  AffineForm without(Variable variable) {
    return plus(-coefficient(variable), of(variable));
  }

  double coefficient(Variable variable) {
    return terms.getOrDefault(variable, 0.0);
  }

  boolean isConstant() {
    return terms.isEmpty();
  }

  boolean isZero() {
    return isConstant() && Math.abs(constant) < NEGLIGIBLE;
  }

  /** Whether it adds up durations, and neither takes one away nor holds an age. */
  boolean isDuration() {
    for (Map.Entry<Variable, Double> term : terms.entrySet()) {
      if (term.getValue() < 0 || term.getKey().isAge()) {
        return false;
      }
    }
    return !isConstant() || constant > NEGLIGIBLE;
  }

  /** The change for each unit of a variable; NaN if that varies. */
  double slope(Variable variable) {
    for (Variable term : terms.keySet()) {
      if (term.kind == Variable.Kind.DERIVED && term.sources.contains(variable)) {
        return Double.NaN;
      }
    }
    return coefficient(variable);
  }

  /** The inputs, parameters and steps that it depends on. */
  Set<Variable> sources() {
    Set<Variable> sources = new LinkedHashSet<>();
    for (Variable term : terms.keySet()) {
      sources.addAll(term.sources);
    }
    return sources;
  }

  boolean variesByStep() {
    return sources().stream().anyMatch(Variable::isStep);
  }

  /** Its value with inputs at their defaults and steps at their first values, or NaN. */
  double estimate() {
    double sum = constant;
    for (Map.Entry<Variable, Double> term : terms.entrySet()) {
      sum += term.getValue() * term.getKey().estimate;
    }
    return sum;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof AffineForm form
        && Double.compare(constant, form.constant) == 0
        && terms.equals(form.terms);
  }

  @Override
  public int hashCode() {
    return 31 * Double.hashCode(constant) + terms.hashCode();
  }
}
