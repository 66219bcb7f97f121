package vitae.model;

import org.jspecify.annotations.Nullable;
import vitae.source.Span;

/** The period in a type as it is written. Two are equal if their periods are, wherever written. */
public record StatedPeriod(Period period, Span span) {
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof StatedPeriod stated && stated.period == period;
  }

  @Override
  public int hashCode() {
    return period.inYear();
  }
}
