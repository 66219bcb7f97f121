package vitae.eval;

/** Hashes a sequence of numbers, for the tables that remember a value by its arguments. */
public final class NumberHash {
  private NumberHash() {}

  /**
   * Adds the bits of a number to a hash, whose high bits are the best mixed. Small whole numbers
   * differ only in their high bits, which this spreads.
   */
  public static long mix(long hash, long bits) {
    return (hash ^ bits ^ (bits >>> 32)) * 0x9E3779B97F4A7C15L;
  }
}
