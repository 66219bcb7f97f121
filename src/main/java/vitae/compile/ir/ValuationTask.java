package vitae.compile.ir;

import java.util.List;
import vitae.model.Formula;
import vitae.model.Program;

/**
 * What is wanted of each policy.
 *
 * @param given the inputs that each policy gives, in order
 * @param scalars outputs with one value
 * @param series outputs with a value for each step
 */
public record ValuationTask(
    Program program, List<Formula> given, List<Formula> scalars, List<Formula> series) {}
