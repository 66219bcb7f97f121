package vitae.check.periods;

import vitae.model.StatedPeriod;
import vitae.source.Span;

/** Why a value is taken to have a period or a unit of time, and the place that shows it. */
record Evidence(Basis basis, Span span) {
  /** The kinds of evidence, from the weakest to the strongest. */
  enum Basis {
    /** A rate with no period, of which only the size is known. */
    SIZE,
    /** A name such as {@code annual_premium}. */
    NAME,
    /** Figures that rise with age as yearly death rates do. */
    DEATH_RATES,
    /** A conversion such as {@code j / 12}, which shows that j was taken to be yearly. */
    CONVERSION,
    /** A built-in function such as {@code q} or {@code v}. */
    NOTATION,
    /** A period that the standard library declares. */
    LIBRARY,
    /** An annuity, whose payments are so much a year. */
    ANNUITY,
    /** A period that the user declares. */
    STATED
  }

  static Evidence of(StatedPeriod stated) {
    Span span = stated.span();
    return new Evidence(span.source().isStandard() ? Basis.LIBRARY : Basis.STATED, span);
  }
}
