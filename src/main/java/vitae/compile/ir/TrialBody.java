package vitae.compile.ir;

import org.jspecify.annotations.Nullable;
import vitae.eval.Roots;

/** The function of a search: a root finding or, if {@code roots} is null, an integration. */
public record TrialBody(LoopVariable unknown, IrNode body, @Nullable Roots roots) {}
