package vitae.model;

import java.util.OptionalInt;

/**
 * One use of a formula by another.
 *
 * @param offset -1 for {@code f(t - 1)} in a series on the same timeline, 0 for a formula given its
 *     caller's own arguments or having none; empty when it cannot be told
 * @param conditional whether it stands in a branch, boundary clause, default or function value
 */
public record Dependency(Node.Call call, OptionalInt offset, boolean conditional) {
  public Formula target() {
    return call.formula();
  }
}
