package vitae.model;

import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.source.Span;

/**
 * The whole steps from {@code low} to {@code high} (formulas with no parameters), ending early with
 * the first step at which the series {@code until} holds. {@code slot} numbers it in its product.
 */
public record Timeline(
    Span span,
    String name,
    Type type,
    int slot,
    Formula low,
    Formula high,
    @Nullable Formula until) {
  /** The formulas that decide its steps. */
  public List<Formula> formulas() {
    return until == null ? List.of(low, high) : List.of(low, high, until);
  }
}
