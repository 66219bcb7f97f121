package vitae.life;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** 1 in the states, or on the transitions, at these positions. */
record UnitPayment(List<Integer> positions) implements Thiele.Payment {
  static final UnitPayment NOTHING = new UnitPayment(List.of());

  @Override
  public double at(int position, double age) {
    return positions.contains(position) ? 1 : 0;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof UnitPayment that && positions.equals(that.positions);
  }

  @Override
  public int hashCode() {
    return positions.hashCode();
  }

  @Override
  public Variation variation() {
    return Variation.LEVEL;
  }
}
