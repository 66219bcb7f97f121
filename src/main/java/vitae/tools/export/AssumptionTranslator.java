package vitae.tools.export;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import vitae.data.MortalityRates;
import vitae.data.Table;
import vitae.model.Construction;
import vitae.model.Node;
import vitae.tools.export.MortalityModel.Ages;
import vitae.tools.export.MortalityModel.Select;
import vitae.tools.export.MortalityModel.Ultimate;

/** Translates lives, mortalities and bases. */
final class AssumptionTranslator {
  /** The constructions that have no spreadsheet form, with what the workbook calls each. */
  private static final Map<Class<?>, String> UNTRANSLATED =
      Map.of(
          Construction.Preserving.class,
          "preserving",
          Construction.AtLeast.class,
          "at_least",
          Construction.Ode.class,
          "ode",
          Construction.DecrementTable.class,
          "decrements",
          Construction.DecrementValue.class,
          "decrements",
          Construction.StateModel.class,
          "states",
          Construction.StateValue.class,
          "states");

  private static final CellFormula USUAL_RADIX = CellFormulas.number(100_000);

  private final NodeTranslator translator;
  private final WorkbookModel workbook;

  /** A mortality written inside a series is the same one in every row. */
  private final TranslationCache<List<Object>, MortalityModel> mortalities =
      new TranslationCache<>();

  AssumptionTranslator(NodeTranslator translator) {
    this.translator = translator;
    this.workbook = translator.workbook;
  }

  TranslatedValue make(Node.Make node, TranslationFrame frame) {
    Construction<Node> made = node.construction();
    if (UNTRANSLATED.containsKey(made.getClass())) {
      throw untranslatable(made);
    }
    return translator.withParts(
        made.parts(), frame, node.span(), values -> made.map(values).accept(new Maker(node)));
  }

  private static UntranslatableException untranslatable(Construction<?> made) {
    return new UntranslatableException(
        "`" + UNTRANSLATED.get(made.getClass()) + "` has no spreadsheet formula");
  }

  /** Makes the value of one node from its translated parts. */
  private final class Maker implements Construction.Visitor<TranslatedValue, TranslatedValue> {
    private final Node.Make node;

    Maker(Node.Make node) {
      this.node = node;
    }

    @Override
    public TranslatedValue visit(Construction.Life<TranslatedValue> made) {
      return new TranslatedValue.Life(
          (CellFormula) made.age(), CellFormulas.ZERO, made.selected(), null);
    }

    @Override
    public TranslatedValue visit(Construction.Older<TranslatedValue> made) {
      return each(
          made.life(),
          life ->
              new TranslatedValue.Life(
                  life.age(),
                  life.duration().plus((CellFormula) made.years()),
                  life.selected(),
                  life.mortality()));
    }

    @Override
    public TranslatedValue visit(Construction.OnMortality<TranslatedValue> made) {
      return each(
          made.life(),
          life ->
              new TranslatedValue.Life(
                  life.age(), life.duration(), life.selected(), (MortalityModel) made.mortality()));
    }

    @Override
    public TranslatedValue visit(Construction.Pair<TranslatedValue> made) {
      return new TranslatedValue.Pair(made.left(), made.right(), made.joint());
    }

    @Override
    public TranslatedValue visit(Construction.AtLeast<TranslatedValue> made) {
      throw untranslatable(made);
    }

    @Override
    public TranslatedValue visit(Construction.Term<TranslatedValue> made) {
      return new TranslatedValue.Limited(made.life(), (CellFormula) made.term());
    }

    @Override
    public TranslatedValue visit(Construction.UltimateMortality<TranslatedValue> made) {
      return mortalities.get(List.of(node.span(), made), () -> ultimate(node.name(), made));
    }

    @Override
    public TranslatedValue visit(Construction.SelectMortality<TranslatedValue> made) {
      return mortalities.get(List.of(node.span(), made), () -> select(node.name(), made));
    }

    @Override
    public TranslatedValue visit(Construction.Basis<TranslatedValue> made) {
      return basis(node.name(), made);
    }

    @Override
    public TranslatedValue visit(Construction.Rule<TranslatedValue> made) {
      return new TranslatedValue.Rule(node.name(), (TranslatedValue.Closure) made.function());
    }

    @Override
    public TranslatedValue visit(Construction.ExactRule<TranslatedValue> made) {
      return TranslatedValue.Rule.NATURAL;
    }

    @Override
    public TranslatedValue visit(Construction.Preserving<TranslatedValue> made) {
      throw untranslatable(made);
    }

    @Override
    public TranslatedValue visit(Construction.Rated<TranslatedValue> made) {
      return adjusted(made, made.mortality(), base -> base.rated((CellFormula) made.extra()));
    }

    @Override
    public TranslatedValue visit(Construction.Scaled<TranslatedValue> made) {
      return adjusted(made, made.mortality(), base -> base.scaled((CellFormula) made.multiple()));
    }

    @Override
    public TranslatedValue visit(Construction.FlatExtra<TranslatedValue> made) {
      return adjusted(
          made,
          made.mortality(),
          base -> base.flatExtra((CellFormula) made.extra(), (CellFormula) made.years()));
    }

    @Override
    public TranslatedValue visit(Construction.Setback<TranslatedValue> made) {
      return adjusted(made, made.mortality(), base -> base.setback((CellFormula) made.years()));
    }

    @Override
    public TranslatedValue visit(Construction.Improved<TranslatedValue> made) {
      return adjusted(made, made.mortality(), base -> base.improved(made));
    }

    @Override
    public TranslatedValue visit(Construction.Blend<TranslatedValue> made) {
      return adjusted(
          made,
          made.mortality(),
          base -> base.blend((MortalityModel) made.other(), (CellFormula) made.weight()));
    }

    @Override
    public TranslatedValue visit(Construction.Ode<TranslatedValue> made) {
      throw untranslatable(made);
    }

    @Override
    public TranslatedValue visit(Construction.DecrementTable<TranslatedValue> made) {
      throw untranslatable(made);
    }

    @Override
    public TranslatedValue visit(Construction.DecrementValue<TranslatedValue> made) {
      throw untranslatable(made);
    }

    @Override
    public TranslatedValue visit(Construction.StateModel<TranslatedValue> made) {
      throw untranslatable(made);
    }

    @Override
    public TranslatedValue visit(Construction.StateValue<TranslatedValue> made) {
      throw untranslatable(made);
    }

    private MortalityModel adjusted(
        Construction<TranslatedValue> made,
        TranslatedValue base,
        Function<AdjustmentTranslator, MortalityModel> adjustment) {
      return mortalities.get(
          List.of(node.span(), made),
          () ->
              new AdjustmentTranslator(translator, node.name(), (MortalityModel) base)
                  .apply(adjustment));
    }
  }

  private static TranslatedValue each(
      TranslatedValue status, UnaryOperator<TranslatedValue.Life> change) {
    return status instanceof TranslatedValue.Pair pair
        ? new TranslatedValue.Pair(
            each(pair.first(), change), each(pair.second(), change), pair.joint())
        : change.apply((TranslatedValue.Life) status);
  }

  private static TranslatedValue.Basis basis(
      String name, Construction.Basis<TranslatedValue> made) {
    TranslatedValue.Basis base = (TranslatedValue.Basis) made.base();
    return new TranslatedValue.Basis(
        name,
        made.mortality() instanceof MortalityModel own ? own : requireNonNull(base).mortality(),
        made.interest() == null
            ? requireNonNull(base).interest()
            : new TranslatedValue.Interest(
                made.interest(), made.interestKind() == Construction.InterestKind.BY_YEAR),
        made.fractional() instanceof TranslatedValue.Rule own
            ? own
            : base == null ? TranslatedValue.Rule.NATURAL : base.rule());
  }

  private MortalityModel ultimate(
      String name, Construction.UltimateMortality<TranslatedValue> made) {
    UnaryOperator<CellFormula> formula = age -> translator.at(made.rates(), age);
    CellFormula first = made.firstAge() instanceof CellFormula age ? age : CellFormulas.ZERO;
    CellFormula last = (CellFormula) made.lastAge();
    CellFormula radixAge = made.radixAge() instanceof CellFormula age ? age : first;
    if (made.kind() != Construction.RateKind.L) {
      CellFormula radix = made.radix() instanceof CellFormula given ? given : USUAL_RADIX;
      Ultimate rates = new Ultimate(made.kind() == Construction.RateKind.FORCE, formula);
      return new MortalityModel(
          workbook, name, new Ages(first, last, radix, radixAge), rates, null);
    }
    UnaryOperator<CellFormula> rate =
        age -> {
          CellFormula alive = workbook.shared(() -> name, formula.apply(age));
          return alive.minus(formula.apply(age.plus(1))).dividedBy(alive);
        };
    CellFormula radix = made.radix() instanceof CellFormula given ? given : formula.apply(radixAge);
    Ages ages = new Ages(first, last == null ? null : last.plus(-1), radix, radixAge);
    return new MortalityModel(workbook, name, ages, new Ultimate(false, rate), null);
  }

  private MortalityModel select(String name, Construction.SelectMortality<TranslatedValue> made) {
    return ((MortalityModel) made.ultimate())
        .withSelect(
            name,
            new Select(
                made.kind() == Construction.RateKind.FORCE,
                (x, s) -> translator.at(made.rates(), x, s),
                (CellFormula) made.selectPeriod()));
  }

  MortalityModel file(Node.MortalityFile file) {
    return mortalities.get(List.of(file.span()), () -> file(file.name(), file.rates()));
  }

  private MortalityModel file(String name, MortalityRates rates) {
    CellFormula first = CellFormulas.number(rates.firstAge());
    Ages ages = new Ages(first, CellFormulas.number(rates.lastAge()), USUAL_RADIX, first);
    Ultimate ultimate =
        new Ultimate(false, age -> CellFormulas.number(rates.ultimate((int) age.number())));
    MortalityModel mortality = new MortalityModel(workbook, name, ages, ultimate, null);
    if (rates.selectPeriod() == 0) {
      mortality.refusesSelection = true;
      return mortality;
    }
    Map<List<Object>, Double> cells = new HashMap<>();
    for (int x = 0; x <= rates.lastAge(); x++) {
      for (int s = 0; s < rates.selectPeriod(); s++) {
        if (!Double.isNaN(rates.select(x, s))) {
          cells.put(List.of((double) x, (double) s), rates.select(x, s));
        }
      }
    }
    List<Table.Key> keys =
        Stream.of("age at selection", "duration")
            .map(key -> new Table.Key(key, Table.Kind.NUMBER, List.of()))
            .toList();
    KeyedSheet grid = new KeyedSheet(workbook, name + " select", keys, cells, false, false);
    return mortality.withSelect(
        name,
        new Select(
            false,
            (x, s) -> grid.lookup(List.of(x, s)),
            CellFormulas.number(rates.selectPeriod())));
  }
}
