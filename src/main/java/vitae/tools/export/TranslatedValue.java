package vitae.tools.export;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.model.Formula;
import vitae.model.Node;

/** What a node translates to: a {@link CellFormula}, or something that no cell can hold. */
interface TranslatedValue {
  /** One of two values, by a condition that the spreadsheet decides. */
  record Choice(CellFormula condition, TranslatedValue yes, TranslatedValue no)
      implements TranslatedValue {}

  /** A function value, with the frame in which it was made. */
  record Closure(Node.Lambda lambda, TranslationFrame frame) implements TranslatedValue {}

  /** One life, {@code duration} years after selection or issue at {@code age}. */
  record Life(
      CellFormula age, CellFormula duration, boolean selected, @Nullable MortalityModel mortality)
      implements TranslatedValue {
    CellFormula attainedAge() {
      return age.plus(duration);
    }
  }

  /** The joint life, or else the last survivor. */
  record Pair(TranslatedValue first, TranslatedValue second, boolean joint)
      implements TranslatedValue {}

  /** A term, with its lives unless it is that of an annuity certain. */
  record Limited(@Nullable TranslatedValue status, CellFormula term) implements TranslatedValue {}

  /** A fractional-age rule; without a function, the force where there is one and else UDD. */
  record Rule(String name, @Nullable Closure function) implements TranslatedValue {
    static final Rule NATURAL = new Rule("exact", null);

    /**
     * Whether it is {@link #NATURAL} or the standard library's declaration of one of these rules. A
     * user's own rule of the same name is not.
     */
    boolean isAmong(List<String> standard) {
      if (function == null) {
        return true;
      }
      List<Formula> called =
          function
              .lambda()
              .descendants()
              .flatMap(node -> Stream.ofNullable(node instanceof Node.Call c ? c.formula() : null))
              .toList();
      return called.size() == 1
          && called.get(0).span().source().name().equals("std.prelude")
          && standard.contains(called.get(0).name());
    }
  }

  /** A rate of interest, or a function of age or of policy year that gives it. */
  record Interest(TranslatedValue rate, boolean byYear) {
    static final Interest NONE = new Interest(CellFormulas.ZERO, false);
  }

  /** Mortality, interest and a fractional-age rule. */
  record Basis(String name, MortalityModel mortality, Interest interest, Rule rule)
      implements TranslatedValue {}
}
