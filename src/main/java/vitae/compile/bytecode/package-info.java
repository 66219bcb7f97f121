/** Orders the terms of a plan into fused loops, and writes them as JVM bytecode. */
@NullMarked
package vitae.compile.bytecode;

import org.jspecify.annotations.NullMarked;
