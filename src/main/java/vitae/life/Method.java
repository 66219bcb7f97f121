package vitae.life;

import java.util.Locale;

/** How an m-thly or continuous value is found. */
public enum Method {
  /** From the basis's own fractional-age rule. */
  EXACT,
  /** Woolhouse's formula to three terms, with the basis's own force of mortality. */
  WOOLHOUSE,
  /** Woolhouse's formula to two terms. */
  WOOLHOUSE2,
  /** From the yearly value: by alpha(m) and beta(m), or by i / i(m). */
  UDD,
  /** Claims paid (m - 1) / 2m of a year early. */
  CLAIMS_ACCELERATION;

  /** The name as an actuary writes it, such as {@code claims_acceleration}. */
  public String symbol() {
    return name().toLowerCase(Locale.ROOT);
  }
}
