/** Says what a result was made from: the version, the git commit and the files. */
@NullMarked
package vitae.output.provenance;

import org.jspecify.annotations.NullMarked;
