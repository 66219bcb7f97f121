package vitae.tools.export;

import vitae.model.Node;

/** What an intermediate result is, in words. The words are made only if they are written. */
@FunctionalInterface
interface Caption {
  /** For one cell, as in {@code reserve(3): row}. */
  String text();

  /** For a column of such cells, one for each time step, as in {@code reserve: row}. */
  default String general() {
    return text();
  }

  /** This caption, followed by a detail. */
  default Caption and(Caption detail) {
    Caption lead = this;
    return new Caption() {
      @Override
      public String text() {
        return lead.text() + detail.text();
      }

      @Override
      public String general() {
        return lead.general() + detail.general();
      }
    };
  }

  /** The caption of an expression of the product, within what this one names. */
  default Caption quoting(Node expression) {
    Caption within = this;
    return new Caption() {
      @Override
      public String text() {
        String whole = within.text();
        return whole.contains(general()) ? whole : whole + ": " + general();
      }

      @Override
      public String general() {
        return expression.span().text();
      }
    };
  }
}
