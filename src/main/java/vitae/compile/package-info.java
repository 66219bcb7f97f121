/**
 * Values policies by compiled code, for books, single quotes and Spark alike.
 *
 * <p>{@link KernelCompiler} profiles the inputs, has {@code compile.ir} specialise the product to
 * that profile, and has {@code compile.bytecode} generate a class; it recompiles when a policy
 * falls outside the profile. {@link BatchValuer} runs the code. If it bails out on a policy, the
 * interpreter values that policy and gives the result or the error.
 */
@NullMarked
package vitae.compile;

import org.jspecify.annotations.NullMarked;
