/**
 * Values a book of policies, in memory that does not grow with the book.
 *
 * <p>A {@link PolicySource} (a file, or its cross product with {@link Scenarios}) fills batches.
 * {@link BookRunner} values them on several threads, and merges their {@link Totals} in input
 * order, so the results do not depend on the number of threads.
 */
@NullMarked
package vitae.book;

import org.jspecify.annotations.NullMarked;
