package vitae.tools.export;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import vitae.model.Formula;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.Type;

/** The named cells that a reader changes, each beside its value as exported. */
final class InputCells {
  private static final CellFormula LAST_BITS = CellFormulas.number(1e-12);

  private final NodeTranslator translator;
  private final SheetModel.Column names;
  private final SheetModel.Column values;
  private final SheetModel.Column exported;
  private final SheetModel.Column unchanged;
  private final SheetModel.Column notes;
  private final List<Formula> formulas;
  private final Map<Formula, Formula> settings;

  InputCells(NodeTranslator translator, Program program) {
    SheetModel sheet = translator.workbook.inputs;
    this.translator = translator;
    this.names = sheet.label("input");
    this.values = sheet.column("value", "Change these");
    this.exported = sheet.label("as exported");
    this.unchanged = sheet.label("unchanged");
    this.notes = sheet.label("about");
    this.formulas = program.scope().inputs().stream().map(Product.Input::formula).toList();
    this.settings = program.settings();
  }

  boolean has(Formula formula) {
    return formulas.contains(formula);
  }

  /** An input of the exported policy. A default that rests on other inputs stays a formula. */
  TranslatedValue exported(TranslationFrame frame, Supplier<TranslatedValue> byDefault) {
    Formula formula = frame.formula();
    Formula setting = settings.get(formula);
    Type type = formula.type();
    if (!type.isScalar()) {
      return setting == null
          ? byDefault.get()
          : translator.calls.call(translator.calls.files, setting, List.of());
    }
    CellFormula value = translator.frozen.answer(frame);
    boolean derived = translator.dependencies.of(formula).stream().filter(this::has).count() > 1;
    int row = formulas.indexOf(formula);
    Cell cell =
        new Cell(values, row, derived ? (CellFormula) byDefault.get() : value, true).typed(type);
    cell.name = formula.name();
    names.put(row, formula.name());
    Cell before = exported.put(row, value).typed(type);
    unchanged
        .put(row, same(type, cell, before).orElse(CellFormulas.FALSE))
        .typed(Type.Simple.BOOLEAN);
    notes.put(row, (CallTranslator.source(formula) + "  " + formula.doc()).strip());
    return values.put(cell);
  }

  /**
   * An input under {@code this(...)}: its default is worked out afresh unless it was typed over.
   */
  TranslatedValue carriedOver(
      TranslatedValue original, Formula formula, Supplier<TranslatedValue> byDefault) {
    if (!(original instanceof Cell cell) || cell.look != Cell.Look.INPUT) {
      return byDefault.get();
    }
    CellFormula computed = new CellFormula("_xlfn.ISFORMULA(%s)", 1.0, cell);
    CellFormula untouched = computed.and(CellFormulas.equal(formula.type(), cell, cell.content()));
    return untouched.orElse(computed).choose((CellFormula) byDefault.get(), cell);
  }

  /** Whether the inputs among these formulas are as exported. */
  CellFormula unchanged(Set<Formula> used) {
    List<CellFormula> flags = new ArrayList<>();
    for (Formula formula : formulas) {
      if (used.contains(formula) && formula.type().isScalar()) {
        flags.add(unchanged.get(cell(formula).row));
      }
    }
    return CellFormulas.all(flags);
  }

  Cell cell(Formula input) {
    return (Cell) translator.calls.call(translator.calls.exported, input, List.of());
  }

  /**
   * Equality, but for the last bits in which a spreadsheet's arithmetic may differ from Vitae's.
   */
  static CellFormula same(Type type, CellFormula now, CellFormula before) {
    return type instanceof Type.Quantity
        ? now.minus(before).abs().atMost(LAST_BITS.times(before.abs()))
        : CellFormulas.equal(type, now, before);
  }

  /** Whether what was typed in an input's cell is of its type. */
  CellFormula isOfType(Cell cell) {
    Type type = cell.type;
    if (type instanceof Type.Choice choice) {
      CellFormula matches = CellFormulas.FALSE;
      for (String name : choice.values()) {
        CellFormula match =
            CellFormulas.equal(type, cell, CellFormulas.text(name))
                .choose(CellFormulas.TRUE, matches);
        matches = translator.workbook.bounded(choice::name, match);
      }
      return matches;
    }
    CellFormula typed =
        switch (type.kind()) {
          // A spreadsheet loads empty text as a blank cell.
          case TEXT -> CellFormulas.test("OR(ISTEXT(%s),ISBLANK(%s))", true, cell, cell);
          case BOOLEAN -> CellFormulas.test("ISLOGICAL(%s)", true, cell);
          case NUMBER, DATE -> CellFormulas.test("ISNUMBER(%s)", true, cell);
          case ENUM, OBJECT -> throw new IllegalStateException("no test for " + type);
        };
    // A spreadsheet keeps a time of day as the fraction of a date.
    CellFormula fits =
        type == Type.Simple.DATE ? cell.whole() : OperatorTranslator.fits(type, cell);
    // A derived input that has gone stale is an error, and is reported as that.
    return CellFormulas.isError(cell)
        .choose(CellFormulas.TRUE, typed.choose(fits, CellFormulas.FALSE));
  }
}
