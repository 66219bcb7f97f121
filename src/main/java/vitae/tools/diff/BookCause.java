package vitae.tools.diff;

import java.util.Locale;

/** The ways in which the policies of a book change, in the order in which they are applied. */
enum BookCause {
  EXITS,
  CHANGED_RECORDS,
  NEW_BUSINESS;

  String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
