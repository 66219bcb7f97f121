/** Many policies: reading them, sharing them among threads, and adding them up. */
@NullMarked
package vitae.book;

import org.jspecify.annotations.NullMarked;
