package vitae.cli;

/** The {@code --format} of a command that prints an account of its own, not a table of results. */
enum TextOrJson {
  TEXT,
  /** The same as text, since other commands call their text this. */
  TABLE,
  JSON
}
