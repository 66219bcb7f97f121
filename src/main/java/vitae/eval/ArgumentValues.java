package vitae.eval;

import static java.util.Objects.requireNonNull;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import vitae.life.Basis;
import vitae.life.Interest;
import vitae.life.Method;
import vitae.life.Options;
import vitae.life.Status;
import vitae.model.Argument;
import vitae.model.Arguments;

/** The evaluated arguments of an actuarial function, as {@code vitae.life} takes them. */
record ArgumentValues(Arguments<Object> arguments) {
  /** The value of {@code x:n}. */
  record LifeWithTerm(Status status, double term) {}

  private double number(Argument argument, double otherwise) {
    return arguments.get(argument) instanceof Double given ? given : otherwise;
  }

  Status status() {
    Object life = requireNonNull(arguments.get(Argument.LIFE));
    return life instanceof LifeWithTerm limited ? limited.status() : (Status) life;
  }

  double term() {
    return arguments.get(Argument.LIFE) instanceof LifeWithTerm life
        ? life.term()
        : number(Argument.T, Basis.NO_TERM);
  }

  /** That of the basis, or the given rate, or none. */
  Interest interest() {
    return arguments.get(Argument.BASIS) instanceof Basis basis
        ? basis.interest()
        : Interest.constant(number(Argument.INTEREST, 0));
  }

  Options options() {
    return Options.of(
            number(Argument.M, 1),
            number(Argument.DEFER, 0),
            number(Argument.MOMENT, 1),
            Objects.requireNonNullElse(arguments.method(), Method.EXACT))
        .with(number(Argument.CERTAIN, 0), number(Argument.GROWTH, 0), order());
  }

  private Options.@Nullable Order order() {
    if (arguments.get(Argument.BEFORE) instanceof Status other) {
      return new Options.Order(other, true);
    }
    return arguments.get(Argument.AFTER) instanceof Status other
        ? new Options.Order(other, false)
        : null;
  }
}
