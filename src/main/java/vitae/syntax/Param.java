package vitae.syntax;

import org.jspecify.annotations.Nullable;
import vitae.source.Span;

/** {@code x}, {@code x: age}, or in a boundary clause {@code t = n} or a bare {@code 0}. */
public record Param(
    Span span, @Nullable Name name, @Nullable TypeName type, @Nullable Expr point) {}
