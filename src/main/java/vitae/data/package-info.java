/** Readers and writers of table files. Knows nothing of the language. */
@NullMarked
package vitae.data;

import org.jspecify.annotations.NullMarked;
