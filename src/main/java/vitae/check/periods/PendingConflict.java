package vitae.check.periods;

import vitae.source.Span;

/**
 * A product that is wrong as it stands, but that a later factor may put right, as {@code * 12} does
 * for {@code monthly * ä(x)}. It is reported if none ever does.
 *
 * @param subject the rate or amount, as the factors so far have left it
 * @param count the annuity or length of time that it is multiplied by, if the form has one
 */
record PendingConflict(Form form, Span span, Operand subject, Measure count) {
  /** What was multiplied. */
  enum Form {
    /** A regular amount or a rate, by an annuity or a length of time. */
    PRODUCT,
    /** A regular amount, added up over steps. */
    SUM,
    /** A rate with no period by a length of time, which matters only in {@code exp}. */
    EXPONENT,
    /** Money by figures per 1000. */
    TOO_LARGE,
    /** Figures that are declared per 1000, by a thousandth. */
    TOO_SMALL
  }

  boolean isOfScale() {
    return form == Form.TOO_LARGE || form == Form.TOO_SMALL;
  }
}
