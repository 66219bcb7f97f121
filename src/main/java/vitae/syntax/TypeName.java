package vitae.syntax;

import java.util.List;
import vitae.source.Span;

/** A type as written. */
public sealed interface TypeName {
  Span span();

  /** {@code money}, {@code sex} or {@code p.sex}. */
  record Named(Span span, List<Name> path) implements TypeName {}

  /** {@code (age) -> rate}. */
  record Function(Span span, List<TypeName> parameters, TypeName result) implements TypeName {}
}
