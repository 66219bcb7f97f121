/**
 * The workbench: a page and a quote API over HTTP, on loopback. It reads only inside one folder,
 * and writes nothing. The page is in the resources of this package.
 */
@NullMarked
package vitae.serve;

import org.jspecify.annotations.NullMarked;
