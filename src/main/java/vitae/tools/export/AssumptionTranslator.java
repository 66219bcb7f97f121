package vitae.tools.export;

import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import vitae.data.MortalityRates;
import vitae.data.Table;
import vitae.model.Form;
import vitae.model.Node;

/** Lives, mortalities and bases from their parts. */
final class AssumptionTranslator {
  /** Any other form is left to Vitae. */
  static final Set<Form> FORMS =
      Collections.unmodifiableSet(
          EnumSet.of(
              Form.ULTIMATE,
              Form.SELECTED,
              Form.OLDER,
              Form.ON_MORTALITY,
              Form.JOINT,
              Form.LAST_SURVIVOR,
              Form.TERM,
              Form.MORTALITY,
              Form.SELECT_MORTALITY,
              Form.BASIS,
              Form.RULE,
              Form.EXACT,
              Form.RATED,
              Form.SCALED,
              Form.FLAT_EXTRA,
              Form.SETBACK,
              Form.IMPROVED,
              Form.BLEND));

  private static final CellFormula USUAL_RADIX = CellFormulas.number(100_000);

  private final NodeTranslator translator;
  private final WorkbookModel book;

  /** A mortality written inside a series is the same one in every row. */
  private final TranslationCache<List<Object>, MortalityModel> mortalities =
      new TranslationCache<>();

  AssumptionTranslator(NodeTranslator translator) {
    this.translator = translator;
    this.book = translator.book;
  }

  TranslatedValue make(Node.Make node, Parts parts) {
    return switch (node.form()) {
      case ULTIMATE, SELECTED ->
          new TranslatedValue.Life(
              parts.term("age"), CellFormulas.ZERO, node.form() == Form.SELECTED, null);
      case OLDER ->
          each(
              parts.get("life", TranslatedValue.class),
              life ->
                  new TranslatedValue.Life(
                      life.age(),
                      CellFormulas.add(life.duration(), parts.term("years")),
                      life.selected(),
                      life.mortality()));
      case ON_MORTALITY ->
          each(
              parts.get("life", TranslatedValue.class),
              life ->
                  new TranslatedValue.Life(
                      life.age(),
                      life.duration(),
                      life.selected(),
                      parts.get("mortality", MortalityModel.class)));
      case JOINT, LAST_SURVIVOR ->
          new TranslatedValue.Pair(
              parts.get("left", TranslatedValue.class),
              parts.get("right", TranslatedValue.class),
              node.form() == Form.JOINT);
      case TERM ->
          new TranslatedValue.Limited(parts.get("life", TranslatedValue.class), parts.term("term"));
      case BASIS -> basis(node.name(), parts);
      case RULE ->
          new TranslatedValue.Rule(
              node.name(), parts.get("function", TranslatedValue.Closure.class));
      case EXACT -> TranslatedValue.Rule.NATURAL;
      default -> mortalities.get(List.of(node.span(), parts), () -> mortality(node, parts));
    };
  }

  private static TranslatedValue each(
      TranslatedValue status, UnaryOperator<TranslatedValue.Life> change) {
    return status instanceof TranslatedValue.Pair pair
        ? new TranslatedValue.Pair(
            each(pair.first(), change), each(pair.second(), change), pair.joint())
        : change.apply((TranslatedValue.Life) status);
  }

  private static TranslatedValue.Basis basis(String name, Parts parts) {
    Supplier<TranslatedValue.Basis> base = () -> parts.get("base", TranslatedValue.Basis.class);
    TranslatedValue.Interest interest =
        Stream.of("interest", "interest_by_age", "interest_by_year")
            .filter(parts::has)
            .findFirst()
            .map(
                part ->
                    new TranslatedValue.Interest(
                        parts.get(part, TranslatedValue.class), part.endsWith("year")))
            .orElseGet(() -> base.get().interest());
    return new TranslatedValue.Basis(
        name,
        parts.has("mortality")
            ? parts.get("mortality", MortalityModel.class)
            : base.get().mortality(),
        interest,
        parts.has("fractional")
            ? parts.get("fractional", TranslatedValue.Rule.class)
            : parts.has("base") ? base.get().rule() : TranslatedValue.Rule.NATURAL);
  }

  private MortalityModel mortality(Node.Make node, Parts parts) {
    return switch (node.form()) {
      case MORTALITY -> ultimate(node.name(), parts);
      case SELECT_MORTALITY -> select(node.name(), parts);
      default -> new AdjustmentTranslator(translator, node.name(), parts).apply(node.form());
    };
  }

  private MortalityModel ultimate(String name, Parts parts) {
    String given = parts.has("q") ? "q" : parts.has("l") ? "l" : "force";
    UnaryOperator<CellFormula> formula =
        age -> translator.at(parts.get(given, TranslatedValue.class), age);
    CellFormula first = parts.term("first_age", CellFormulas.ZERO);
    CellFormula last = parts.has("last_age") ? parts.term("last_age") : null;
    CellFormula radixAge = parts.term("radix_age", first);
    if (!parts.has("l")) {
      MortalityModel.Ages ages =
          new MortalityModel.Ages(first, last, parts.term("radix", USUAL_RADIX), radixAge);
      return new MortalityModel(
          book, name, ages, new MortalityModel.Ultimate(parts.has("force"), formula), null);
    }
    UnaryOperator<CellFormula> rate =
        age -> {
          CellFormula alive = book.shared(() -> name, formula.apply(age));
          return CellFormulas.divide(
              CellFormulas.subtract(alive, formula.apply(CellFormulas.add(age, 1))), alive);
        };
    CellFormula radix = parts.has("radix") ? parts.term("radix") : formula.apply(radixAge);
    MortalityModel.Ages ages =
        new MortalityModel.Ages(
            first, last == null ? null : CellFormulas.add(last, -1), radix, radixAge);
    return new MortalityModel(book, name, ages, new MortalityModel.Ultimate(false, rate), null);
  }

  private MortalityModel select(String name, Parts parts) {
    if (parts.has("first_age") || parts.has("radix") || parts.has("radix_age")) {
      throw new UntranslatableException(
          "`" + name + "` has ages or a radix other than its ultimate's");
    }
    TranslatedValue formula = parts.get(parts.has("q") ? "q" : "force", TranslatedValue.class);
    return parts
        .get("ultimate", MortalityModel.class)
        .withSelect(
            name,
            new MortalityModel.Select(
                parts.has("force"),
                (x, s) -> translator.at(formula, x, s),
                parts.term("select_period")));
  }

  MortalityModel file(Node.MortalityFile file) {
    return mortalities.get(List.of(file.span()), () -> file(file.name(), file.rates()));
  }

  private MortalityModel file(String name, MortalityRates rates) {
    CellFormula first = CellFormulas.number(rates.firstAge());
    MortalityModel.Ages ages =
        new MortalityModel.Ages(first, CellFormulas.number(rates.lastAge()), USUAL_RADIX, first);
    MortalityModel.Ultimate ultimate =
        new MortalityModel.Ultimate(
            false, age -> CellFormulas.number(rates.ultimate((int) age.number())));
    MortalityModel deaths = new MortalityModel(book, name, ages, ultimate, null);
    if (rates.selectPeriod() == 0) {
      deaths.refusesSelection = true;
      return deaths;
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
    KeyedSheet grid = new KeyedSheet(book, name + " select", keys, cells, false, false);
    return deaths.withSelect(
        name,
        new MortalityModel.Select(
            false,
            (x, s) -> grid.lookup(List.of(x, s)),
            CellFormulas.number(rates.selectPeriod())));
  }
}
