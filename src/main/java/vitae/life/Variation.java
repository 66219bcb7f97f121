package vitae.life;

/** What is certain about the way a function changes with its arguments, from most to least. */
public enum Variation {
  /** It has one value. */
  LEVEL,
  /** It changes only where one of its {@link Conditions} does. */
  STEPS,
  /** It may change anywhere. */
  ANY;

  /** That of a function made from this one and another. */
  public Variation with(Variation other) {
    return compareTo(other) >= 0 ? this : other;
  }

  /** That of a comparison or rounding of this function. */
  public Variation stepped() {
    return this == ANY ? STEPS : this;
  }
}
