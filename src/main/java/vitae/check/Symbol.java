package vitae.check;

import vitae.model.Timeline;
import vitae.model.Type;
import vitae.source.Span;

/** What a declared name stands for. */
sealed interface Symbol
    permits FormulaSymbol,
        Symbol.Enumeration,
        Symbol.Module,
        Symbol.TimelineName,
        Symbol.Broken,
        BookSymbol,
        ProductSymbol {
  Span span();

  /** An enum. */
  record Enumeration(Span span, Type.Choice type, String doc) implements Symbol {}

  /** A file imported with {@code as}. */
  record Module(Span span, Scope scope) implements Symbol {}

  /** A timeline. */
  record TimelineName(Span span, Timeline timeline, String doc) implements Symbol {}

  /** A name whose declaration has been reported as faulty. */
  record Broken(Span span) implements Symbol {}
}
