package vitae.tools.export;

import java.math.BigInteger;
import org.jspecify.annotations.Nullable;
import vitae.model.Type;

/** A reference to a cell, and what the cell holds. */
final class Cell extends CellFormula {
  /** How a cell is shown. */
  enum Look {
    PLAIN,
    INPUT,
    TRIAL,
    MARKED
  }

  SheetModel.Column column;

  /** Its position among the rows of the model; unused rows are dropped when it is written. */
  int row;

  Look look = Look.PLAIN;
  Type type = Type.NUMBER;

  /** Its defined name in the workbook, if it has one. */
  @Nullable String name;

  /** What it is, if it is an intermediate result. */
  @Nullable Caption caption;

  /** Its content as it is written, once long parts have cells of their own. */
  CellFormula written;

  /** Whether a result rests on it; known once the workbook is laid out. */
  boolean needed;

  /** Whether {@link LimitsSheet} has come to it in its search for conditions. */
  boolean reached;

  /** The memoised result of {@link Affine#of}. */
  @Nullable Affine affine;

  /** The inputs that it rests on, once {@link LimitsSheet} has asked. */
  @Nullable BigInteger inputRows;

  /** A {@code variable} cell may be given another value, so nothing is assumed of its content. */
  Cell(SheetModel.Column column, int row, CellFormula content, boolean variable) {
    super(content, variable, column.sheet().newHash());
    this.column = column;
    this.row = row;
    this.written = content;
    this.look = variable ? Look.INPUT : Look.PLAIN;
  }

  CellFormula content() {
    return operand(0);
  }

  boolean isInRowOf(Cell other) {
    return row == other.row && column.sheet().equals(other.column.sheet());
  }

  /** Takes it to another place; whatever refers to it follows. */
  void moveTo(SheetModel.Column newColumn, int newRow) {
    column.remove(row);
    column = newColumn;
    row = newRow;
    column.put(this);
  }

  Cell typed(Type held) {
    type = held;
    return this;
  }
}
