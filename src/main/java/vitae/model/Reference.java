package vitae.model;

import org.jspecify.annotations.Nullable;
import vitae.source.Span;

/**
 * A name as it is written somewhere, in a declaration or a use; or a whole import statement.
 *
 * @param declaration what it refers to; null if it is not defined
 * @param expression the expression that ends in it, such as {@code policy.fund}; null if it is not
 *     used as an expression
 */
public record Reference(Span span, @Nullable Declaration declaration, @Nullable Span expression) {}
