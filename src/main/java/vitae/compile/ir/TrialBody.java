package vitae.compile.ir;

import org.jspecify.annotations.Nullable;
import vitae.eval.Roots;

/**
 * A body that is tried at values of an unknown: for a root, or with no {@code roots} for an
 * integral.
 */
public record TrialBody(LoopVariable unknown, IrNode body, @Nullable Roots roots) {}
