/**
 * Plain actuarial mathematics, which knows nothing of the language. Start at {@link
 * vitae.life.Basis}.
 *
 * <p>Rates come from the caller's functions, which are called only for the ages that a value needs.
 * Whatever they throw passes through and leaves the caches valid. Objects cache what they have
 * worked out, so each is for one thread at a time.
 */
@NullMarked
package vitae.life;

import org.jspecify.annotations.NullMarked;
