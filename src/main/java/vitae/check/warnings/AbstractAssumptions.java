package vitae.check.warnings;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.check.warnings.AbstractValue.Amount;
import vitae.check.warnings.AbstractValue.Assumption;
import vitae.check.warnings.AbstractValue.Interest;
import vitae.check.warnings.AbstractValue.Life;
import vitae.check.warnings.AbstractValue.Lives;
import vitae.model.Construction;
import vitae.model.Node;
import vitae.model.Type;

/** Makes the abstract values of lives, mortalities and bases from those of their parts. */
final class AbstractAssumptions {
  private static final int MOST_LIVES = 16;

  private AbstractAssumptions() {}

  /** Null if nothing is known of what the node makes. */
  static @Nullable AbstractValue make(Node.Make node, Construction<AbstractValue> made) {
    if (made instanceof Construction.Life<AbstractValue> life && life.age() instanceof Amount age) {
      Life one = new Life(node, age.form(), AffineForm.ZERO, life.selected(), null);
      return new Lives(List.of(List.of(one)), true, false, null, null);
    } else if (made instanceof Construction.Older<AbstractValue> older
        && older.life() instanceof Lives lives
        && older.years() instanceof Amount years) {
      return lives.map(
          l ->
              new Life(
                  l.node(),
                  l.start(),
                  l.duration().plus(years.form()),
                  l.selected(),
                  l.mortality()));
    } else if (made instanceof Construction.OnMortality<AbstractValue> own
        && own.life() instanceof Lives lives) {
      Assumption mortality = assumption(own.mortality());
      return lives.map(l -> new Life(l.node(), l.start(), l.duration(), l.selected(), mortality));
    } else if (made instanceof Construction.Pair<AbstractValue> pair
        && pair.left() instanceof Lives left
        && pair.right() instanceof Lives right) {
      return join(left, right, pair.joint(), left.chosen() || right.chosen(), node);
    } else if (made instanceof Construction.AtLeast<AbstractValue> some) {
      List<Life> all = new ArrayList<>();
      for (AbstractValue part : some.lives()) {
        all.addAll(part instanceof Lives lives ? lives.all() : List.of());
      }
      return all.isEmpty() || all.size() > MOST_LIVES
          ? null
          : new Lives(List.of(all), false, false, null, null);
    } else if (made instanceof Construction.Term<AbstractValue> term
        && node.construction() instanceof Construction.Term<Node> written
        && term.life() instanceof Lives lives
        && term.term() instanceof Amount years) {
      return new Lives(
          lives.groups(),
          lives.joint(),
          lives.chosen(),
          new Valuation.Term(years.form(), written.term()),
          lives.pair());
    } else if (made instanceof Construction.Basis<AbstractValue> basis
        && node.construction() instanceof Construction.Basis<Node> written) {
      return basis(basis, written);
    }
    return node.type() == Type.Simple.MORTALITY ? new Assumption(selectPeriod(made)) : null;
  }

  static Assumption assumption(@Nullable AbstractValue value) {
    return value instanceof Assumption known ? known : new Assumption(Double.NaN);
  }

  /** One of two values that are not numbers; null if they have nothing in common. */
  static @Nullable AbstractValue either(AbstractValue first, AbstractValue second) {
    if (first instanceof Lives one && second instanceof Lives other) {
      return one.term() == null && other.term() == null ? join(one, other, true, true, null) : null;
    }
    if (first instanceof Assumption one && second instanceof Assumption other) {
      Assumption mortality =
          one.mortality.equals(other.mortality)
              ? one.mortality
              : new Assumption(Math.max(one.selectPeriod, other.selectPeriod));
      Interest a = one.interest;
      Interest b = other.interest;
      if (a == null || b == null || a.kind() != b.kind()) {
        return new Assumption(mortality, null, null);
      }
      AffineForm rate =
          a.rate().equals(b.rate())
              ? a.rate()
              : AbstractArithmetic.unknown(Type.RATE, List.of(a.rate(), b.rate()));
      return new Assumption(mortality, null, new Interest(a.kind(), rate, a.node()));
    }
    return null;
  }

  private static @Nullable Lives join(
      Lives left, Lives right, boolean joint, boolean chosen, Node.@Nullable Make pair) {
    if (left.all().size() + right.all().size() > MOST_LIVES) {
      return null;
    }
    List<Life> outer = new ArrayList<>();
    List<List<Life>> groups = new ArrayList<>(List.of(outer));
    for (Lives side : List.of(left, right)) {
      boolean merges = side.joint() == joint || side.all().size() == 1;
      outer.addAll(merges ? side.groups().get(0) : List.of());
      groups.addAll(side.groups().subList(merges ? 1 : 0, side.groups().size()));
    }
    return new Lives(groups, joint, chosen, null, pair);
  }

  private static Assumption basis(
      Construction.Basis<AbstractValue> basis, Construction.Basis<Node> written) {
    Assumption base = assumption(basis.base());
    Node rate = written.interest();
    Interest interest =
        rate != null && basis.interest() instanceof Amount amount
            ? new Interest(basis.interestKind(), amount.form(), rate)
            : base.interest;
    return basis.mortality() == null
        ? new Assumption(base, base.mortalityNode, interest)
        : new Assumption(assumption(basis.mortality()), written.mortality(), interest);
  }

  /** An adjusted mortality keeps the select rates of what it is made from. */
  private static double selectPeriod(Construction<AbstractValue> made) {
    if (made instanceof Construction.UltimateMortality) {
      return 0;
    }
    AbstractValue own =
        made instanceof Construction.SelectMortality<AbstractValue> select
            ? select.selectPeriod()
            : made instanceof Construction.FlatExtra<AbstractValue> extra ? extra.years() : null;
    double period = 0;
    if (own instanceof Amount years) {
      period = years.form().isConstant() ? years.form().constant : Double.POSITIVE_INFINITY;
    }
    for (AbstractValue part : made.parts()) {
      period = part instanceof Assumption from ? Math.max(period, from.selectPeriod) : period;
    }
    return period;
  }
}
