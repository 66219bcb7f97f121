package vitae.tools.export;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import vitae.check.model.Formula;
import vitae.check.model.Product;
import vitae.check.model.Program;
import vitae.check.model.Type;

/** The named cells that a reader changes, each beside its value as exported. */
final class Inputs {
  private final Translator translator;
  private final Sheet.Column names;
  private final Sheet.Column values;
  private final Sheet.Column exported;
  private final Sheet.Column unchanged;
  private final Sheet.Column notes;
  private final List<Formula> formulas;
  private final Map<Formula, Formula> settings;

  Inputs(Translator translator, Program program) {
    Sheet sheet = translator.book.inputs;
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
  Value exported(Frame frame, Supplier<Value> byDefault) {
    Formula formula = frame.formula();
    Formula setting = settings.get(formula);
    Type type = formula.type();
    if (!Encoding.fitsCell(type)) {
      return setting == null
          ? byDefault.get()
          : translator.calls.call(translator.calls.files, setting, List.of());
    }
    Term value = translator.marks.answer(frame);
    boolean derived = translator.uses.of(formula).stream().filter(this::has).count() > 1;
    int row = formulas.indexOf(formula);
    Cell cell = new Cell(values, row, derived ? (Term) byDefault.get() : value, true).typed(type);
    cell.name = formula.name();
    names.put(row, formula.name());
    Cell before = exported.put(row, value).typed(type);
    unchanged.put(row, Terms.orElse(same(type, cell, before), Terms.FALSE));
    notes.put(row, (Calls.source(formula) + "  " + formula.doc()).strip());
    return values.put(cell);
  }

  /**
   * An input under {@code this(...)}: its default is worked out afresh unless it was typed over.
   */
  Value carriedOver(Value original, Formula formula, Supplier<Value> byDefault) {
    if (!(original instanceof Cell cell) || cell.look != Cell.Look.INPUT) {
      return byDefault.get();
    }
    Term computed = new Term("_xlfn.ISFORMULA(%s)", 1.0, List.of(cell));
    Term untouched = Terms.and(computed, Terms.equal(formula.type(), cell, cell.content()));
    return Terms.choose(Terms.orElse(untouched, computed), (Term) byDefault.get(), cell);
  }

  /** Whether the inputs among these formulas are as exported. */
  Term unchanged(Set<Formula> used) {
    List<Term> flags = new ArrayList<>();
    for (Formula formula : formulas) {
      if (used.contains(formula) && Encoding.fitsCell(formula.type())) {
        flags.add(unchanged.get(cell(formula).row));
      }
    }
    return Terms.all(flags);
  }

  Cell cell(Formula input) {
    return (Cell) translator.calls.call(translator.calls.exported, input, List.of());
  }

  /**
   * Equality, but for the last bits in which a spreadsheet's arithmetic may differ from Vitae's.
   */
  static Term same(Type type, Term now, Term before) {
    return type instanceof Type.Quantity
        ? Terms.atMost(
            Terms.abs(Terms.subtract(now, before)),
            Terms.multiply(Terms.number(1e-12), Terms.abs(before)))
        : Terms.equal(type, now, before);
  }

  /** Whether what was typed in an input's cell is of its type. */
  Term isOfType(Cell cell) {
    Type type = cell.type;
    if (type instanceof Type.Choice choice) {
      Term matches = Terms.FALSE;
      for (String name : choice.values()) {
        Term match = Terms.choose(Terms.equal(type, cell, Terms.text(name)), Terms.TRUE, matches);
        matches = translator.book.bounded(choice::name, match);
      }
      return matches;
    }
    // A spreadsheet loads empty text as a blank cell.
    Term typed =
        type == Type.Simple.TEXT
            ? Terms.test("OR(ISTEXT(%s),ISBLANK(%s))", true, cell, cell)
            : Terms.test(
                type == Type.Simple.BOOLEAN ? "ISLOGICAL(%s)" : "ISNUMBER(%s)", true, cell);
    // A spreadsheet keeps a time of day as the fraction of a date.
    Term fits = type == Type.Simple.DATE ? Terms.isWhole(cell) : Operators.fits(type, cell);
    // A derived input that has gone stale is an error, and is reported as that.
    return Terms.choose(Terms.isError(cell), Terms.TRUE, Terms.choose(typed, fits, Terms.FALSE));
  }
}
