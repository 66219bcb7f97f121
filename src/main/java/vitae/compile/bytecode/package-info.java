/**
 * Generates a JVM class from the IR of a plan.
 *
 * <p>{@link CodePlacement} schedules the nodes into blocks and fuses loops; the emitters then write
 * a subclass of {@link Kernel} with ASM. Costly nodes are memoised from policy to policy, and long
 * or cold code is outlined so that the JIT compiler takes every method. The generated code throws
 * nothing: on an error it returns NaN, and the policy is deoptimised to the interpreter.
 */
@NullMarked
package vitae.compile.bytecode;

import org.jspecify.annotations.NullMarked;
