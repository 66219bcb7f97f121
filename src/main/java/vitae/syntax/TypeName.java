package vitae.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.source.Span;

/** A type as written. */
public sealed interface TypeName {
  Span span();

  /** {@code money}, {@code sex} or {@code p.sex}. */
  record Named(Span span, List<Name> path) implements TypeName {}

  /**
   * {@code rate per month}, {@code rate per 1000} or {@code rate per 1000 per month}.
   *
   * @param scale the number as it is written
   */
  record Per(Span span, Named base, @Nullable Name scale, @Nullable Name period)
      implements TypeName {}

  /** {@code (age) -> rate}. */
  record Function(Span span, List<TypeName> parameters, TypeName result) implements TypeName {}
}
