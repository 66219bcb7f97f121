/** The command line. */
@NullMarked
package vitae.cli;

import org.jspecify.annotations.NullMarked;
