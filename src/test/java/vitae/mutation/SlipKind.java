package vitae.mutation;

/** The ordinary slips that are made on purpose. */
enum SlipKind {
  TWELVE("Drop a `/ 12`, `* 12` or `^ (1 / 12)`"),
  THOUSAND("Drop a `/ 1000` or `* 1000`"),
  PERCENT("Drop a `%` or `‰`"),
  MINUS_TIME("Drop a `- t`"),
  PLUS_TIME("Drop a `+ t`"),
  CONVERSION("Drop a `years(...)` or `months(...)`"),
  SELECTION("Write `x` for `[x]`"),
  RESELECTION("Write `[x + t]` for `[x] + t`"),
  BRACKETS("Drop a pair of round brackets");

  private final String title;

  SlipKind(String title) {
    this.title = title;
  }

  String title() {
    return title;
  }
}
