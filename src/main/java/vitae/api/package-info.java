/**
 * Vitae for a Java program that embeds a product. This is the one supported surface; every other
 * package is internal.
 *
 * <p>{@link vitae.api.Vitae} compiles a file once, to a {@link vitae.api.Product} that any number
 * of threads may ask for a {@link vitae.api.Quote}. A fault in the product or in a policy's inputs
 * comes back as a {@link vitae.api.Problem}. Exceptions are for mistakes in the calling code, and
 * for an interrupt.
 */
@NullMarked
package vitae.api;

import org.jspecify.annotations.NullMarked;
