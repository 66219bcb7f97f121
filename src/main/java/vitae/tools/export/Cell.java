package vitae.tools.export;

import java.util.List;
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

  final SheetModel.Column column;

  /** Its position among the rows of the model; unused rows are dropped when it is written. */
  final int row;

  Look look = Look.PLAIN;
  Type type = Type.NUMBER;

  /** Its defined name in the workbook, if it has one. */
  @Nullable String name;

  /** The memoised result of {@link Affine#of}. */
  @Nullable Affine affine;

  /** A {@code variable} cell may be given another value, so nothing is assumed of its content. */
  Cell(SheetModel.Column column, int row, CellFormula content, boolean variable) {
    super("", content.value(), List.of(content), content.isFixed() && !variable);
    this.column = column;
    this.row = row;
    this.look = variable ? Look.INPUT : Look.PLAIN;
  }

  CellFormula content() {
    return operands().get(0);
  }

  Cell typed(Type held) {
    type = held;
    return this;
  }
}
