package vitae.tools.export;

import vitae.model.Type;

/** Vitae's values in cells: an enum is its name, and a date its spreadsheet serial number. */
final class CellEncoding {
  /** The serial number of 1970-01-01. */
  static final double EPOCH = 25_569;

  private CellEncoding() {}

  static CellFormula encode(Type type, Object value) {
    if (!(value instanceof Double x)) {
      return CellFormulas.text(value.toString());
    }
    return switch (type.kind()) {
      case ENUM -> CellFormulas.text(((Type.Choice) type).values().get(x.intValue()));
      case BOOLEAN -> CellFormulas.truth(x != 0);
      case DATE -> CellFormulas.number(x + EPOCH);
      case NUMBER, TEXT, OBJECT -> CellFormulas.number(x);
    };
  }

  static Object decode(Type type, CellFormula cell) {
    return switch (type.kind()) {
      case ENUM -> (double) ((Type.Choice) type).values().indexOf(cell.value().toString());
      case DATE -> cell.number() - EPOCH;
      case NUMBER, BOOLEAN, TEXT, OBJECT -> cell.value();
    };
  }
}
