package vitae.tools.export;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import vitae.tools.export.TranslatedValue.Basis;
import vitae.tools.export.TranslatedValue.Life;

/** Finds the commutation columns that serve some lives, and makes them when first needed. */
final class CommutationSheets {
  /** The sheet for some lives, and the age or duration at which they stand on it. */
  record Position(CommutationSheet sheet, CellFormula key) {}

  private final NodeTranslator translator;
  private final TranslationCache<List<Object>, CommutationSheet> sheets = new TranslationCache<>();

  CommutationSheets(NodeTranslator translator) {
    this.translator = translator;
  }

  static MortalityModel mortality(Basis basis, Life life) {
    return Objects.requireNonNullElse(life.mortality(), basis.mortality());
  }

  static boolean hasSelectRates(Basis basis, Life life) {
    return life.selected() && mortality(basis, life).select != null;
  }

  /** For one life, or several until the first death. */
  Position place(Basis basis, List<Life> lives, CellFormula moment) {
    Life first = lives.get(0);
    boolean byYear = basis.interest().byYear();
    if (lives.size() == 1 && !byYear && !hasSelectRates(basis, first)) {
      return new Position(byAge(basis, mortality(basis, first), moment), first.attainedAge());
    } else if (lives.size() > 1 && !byYear && !(basis.interest().rate() instanceof CellFormula)) {
      throw new UntranslatableException("it has several lives and interest by age");
    }
    List<Life> timed =
        lives.stream()
            .filter(
                life ->
                    byYear
                        ? life.selected() || !life.duration().is(0)
                        : hasSelectRates(basis, life))
            .toList();
    CellFormula duration =
        !timed.isEmpty() ? timed.get(0).duration() : byYear ? CellFormulas.ZERO : elapsed(first);
    List<LifeColumns> members = new ArrayList<>();
    List<Object> key = new ArrayList<>(List.of(basis.interest(), basis.rule(), moment));
    for (Life life : lives) {
      if (timed.contains(life) && Affine.difference(life.duration(), duration) != 0) {
        throw new UntranslatableException("its lives are at different durations");
      }
      CellFormula origin = timed.contains(life) ? life.age() : life.attainedAge().minus(duration);
      LifeColumns member = new LifeColumns(mortality(basis, life), origin, life.selected());
      members.add(member);
      key.add(List.of(member.mortality(), Affine.of(origin), life.selected()));
    }
    Supplier<CommutationSheet> ultimate = () -> byAge(basis, members.get(0).mortality(), moment);
    return new Position(
        sheets.get(key, () -> new CommutationSheet(translator, basis, members, moment, ultimate)),
        duration);
  }

  /** The t of {@code x + t}, so that the rows of a series share their columns. */
  private static CellFormula elapsed(Life life) {
    CellFormula age = life.attainedAge();
    return CellFormulas.number(
        age.isFixed() ? 0 : Math.max(0, Math.floor(Affine.of(age).constant())));
  }

  private CommutationSheet byAge(Basis basis, MortalityModel mortality, CellFormula moment) {
    LifeTableSheet table = mortality.table();
    LifeColumns life = new LifeColumns(mortality, table.ages.cells.get(0), false);
    return sheets.get(
        List.of(basis.interest(), basis.rule(), moment, table),
        () -> new CommutationSheet(translator, basis, List.of(life), moment, null));
  }
}
