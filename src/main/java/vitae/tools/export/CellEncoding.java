package vitae.tools.export;

import vitae.model.Type;

/** Vitae's values in cells: an enum is its name, and a date its spreadsheet serial number. */
final class CellEncoding {
  /** The serial number of 1970-01-01. */
  static final double EPOCH = 25_569;

  private CellEncoding() {}

  static boolean fitsCell(Type type) {
    return type.unboxed() || type == Type.Simple.TEXT;
  }

  static CellFormula encode(Type type, Object value) {
    if (!(value instanceof Double x)) {
      return CellFormulas.text(value.toString());
    } else if (type instanceof Type.Choice choice) {
      return CellFormulas.text(choice.values().get(x.intValue()));
    }
    return type == Type.Simple.BOOLEAN
        ? CellFormulas.truth(x != 0)
        : CellFormulas.number(type == Type.Simple.DATE ? x + EPOCH : x);
  }

  static Object decode(Type type, CellFormula term) {
    if (type instanceof Type.Choice choice) {
      return (double) choice.values().indexOf(term.value().toString());
    }
    return type == Type.Simple.DATE ? term.number() - EPOCH : term.value();
  }
}
