package vitae.syntax;

import vitae.source.Span;

/** A name as written. */
public record Name(Span span, String text) {}
