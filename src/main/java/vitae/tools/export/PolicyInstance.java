package vitae.tools.export;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import vitae.model.Formula;
import vitae.model.Product;

/** The formulas of the files, of the exported policy, or of another policy that it asks about. */
final class PolicyInstance implements TranslatedValue {
  final Product product;
  final Map<Formula, TranslatedValue> given;

  /** The exported policy, if this is that policy with the {@link #given} inputs changed. */
  final @Nullable PolicyInstance base;

  /** By the formula of the first step, which is far cheaper to hash than the timeline. */
  final Map<Formula, TimelineSheet> timelines = new HashMap<>();

  /** For the formulas asked about so far, whether none of the given inputs bears on each. */
  final Map<Formula, Boolean> unaffected = new HashMap<>();

  /** Counts the other policies from 1; 0 for the files and the exported policy. */
  private final int number;

  PolicyInstance(
      Product product,
      Map<Formula, TranslatedValue> given,
      @Nullable PolicyInstance base,
      int number) {
    this.product = product;
    this.given = given;
    this.base = base;
    this.number = number;
  }

  /** Whether this is the files or the exported policy, which the interpreter can evaluate. */
  boolean isExported() {
    return number == 0;
  }

  /** The suffix of the labels of its values. */
  String suffix() {
    return isExported() ? "" : " in policy " + number;
  }
}
