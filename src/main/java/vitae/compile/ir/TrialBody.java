package vitae.compile.ir;

import org.jspecify.annotations.Nullable;
import vitae.eval.Roots;

/**
 * The function of a search: a root finding or, if {@code roots} is null, an integration.
 *
 * @param jumps for an integral whose body may jump, the call in which the interpreter finds where.
 *     Its arguments are the last operands of the search
 */
public record TrialBody(
    LoopVariable unknown, IrNode body, @Nullable Roots roots, @Nullable FallbackCall jumps) {}
