package vitae.tools.export;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;

/** Adjoining cells of one column, or of one row once they are moved there. */
final class CellRange extends CellFormula {
  final List<Cell> cells;

  CellRange(List<Cell> cells) {
    super("", 0.0, cells.toArray(new CellFormula[0]));
    this.cells = List.copyOf(cells);
  }

  /** The cell at a position from 1. */
  CellFormula at(CellFormula position) {
    double k = position.number();
    CellFormula found = k >= 1 && k <= cells.size() ? cells.get((int) k - 1) : CellFormulas.MISSING;
    return position.isFixed()
        ? found
        : new CellFormula("INDEX(%s,%s)", found, new CellFormula[] {this, position});
  }

  /** The position of a number. */
  CellFormula find(CellFormula key) {
    return match("MATCH(%s,%s,0)", key, cell -> cell.number() == key.number());
  }

  /** In a rising range, the position of the last number at or below the key. */
  CellFormula findAtMost(CellFormula key) {
    return match("MATCH(%s,%s,1)", key, cell -> cell.number() <= key.number());
  }

  private CellFormula match(String template, CellFormula key, Predicate<Cell> test) {
    int k = cells.size();
    while (k > 0 && !test.test(cells.get(k - 1))) {
      k--;
    }
    return new CellFormula(template, k == 0 ? Double.NaN : k, key, this);
  }

  /** In a range that counts up in ones, the position of a key; a literal if no input moves it. */
  CellFormula step(CellFormula key) {
    double offset = Affine.difference(key, cells.get(0));
    if (Double.isNaN(offset)) {
      return find(key);
    }
    return offset == Math.rint(offset) ? CellFormulas.number(offset + 1) : CellFormulas.MISSING;
  }

  /** The numbers among the cells; text is passed over, as the spreadsheet's functions do. */
  DoubleStream numbers() {
    return cells.stream().filter(cell -> cell.text() == null).mapToDouble(Cell::number);
  }

  /** How many cells hold this word. */
  CellFormula count(String word) {
    double count = (double) cells.stream().filter(cell -> cell.value().equals(word)).count();
    return new CellFormula("COUNTIF(%s,%s)", count, this, CellFormulas.text(word));
  }

  CellFormula sum() {
    return new CellFormula("SUM(%s)", numbers().reduce(0, Double::sum), this);
  }
}
