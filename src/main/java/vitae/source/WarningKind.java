package vitae.source;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The kinds of warning. Users write their names in {@code allow} comments, so a released constant
 * is never renamed.
 *
 * <p>To add a kind, add its constant in alphabetical order, and its help page as the resource
 * {@code warnings/NAME.txt}. {@code WarningPagesTest} gives the form of a page, and runs its
 * examples.
 */
public enum WarningKind {
  CALENDAR_YEAR,
  CAPPED_RATE,
  COMMA_IN_NUMBER,
  CUT_SHORT,
  DATE_AS_ARITHMETIC,
  DECIMAL_MARK,
  EXITS_MISMATCH,
  FAILED_SCENARIOS,
  FAILED_TESTS,
  FAULTY_ALLOW,
  FILE_EXTENSION,
  FIXED_AGE,
  GARBLED_TEXT,
  HIDDEN_FORMULA,
  IGNORED_OPTION,
  INEXACT_TERM,
  INSTANT_DECREMENT,
  INTEREST_AT_AGE,
  LOST_FLAT_EXTRA,
  MISSING_BRACKETS,
  MISSING_PERCENT,
  MISSING_POLICY,
  MISSPELT_KEY,
  MIXED_BASES,
  NAME_CLASH,
  NEGATIVE_DEATH_RATE,
  NO_POLICIES,
  NO_TESTS,
  NOT_MORTALITY,
  OWN_INTEREST,
  PER_THOUSAND,
  POLICY_YEAR,
  RANGE_STEP,
  REPEATED_ID,
  REPEATED_LIFE,
  REPRICED_STRESS,
  SCENARIO_PATH,
  SELECTED_AGAIN,
  SELECTION_DROPPED,
  SEVERAL_ROOTS,
  SKIPPED_ROWS,
  SLOW_TOTAL,
  SWAPPED_ARGUMENTS,
  TERM_AS_AGE,
  TERM_NOT_RUN_OFF,
  TOTAL_ROW,
  UNCALCULATED_CELL,
  UNCHANGED_BASIS,
  UNCHANGED_BOOK,
  UNCLOSED_TABLE,
  UNCONVERTED_TIME,
  UNMATCHED_ROWS,
  UNUSED,
  UNUSED_BASIS,
  UNUSED_COLUMN,
  WRONG_PERIOD,
  WRONG_TIME_UNIT;

  /** The name that users see and write, such as {@code missing-percent}. */
  public String id() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The names of all kinds, in alphabetical order. */
  public static List<String> ids() {
    return Stream.of(values()).map(WarningKind::id).sorted().toList();
  }

  /** The kind with this name, if there is one. */
  public static Optional<WarningKind> withId(String id) {
    return Stream.of(values()).filter(kind -> kind.id().equals(id)).findFirst();
  }

  /** A message of this kind as it is shown, with the name after it. */
  public String label(String message) {
    return message + " [" + id() + "]";
  }

  /** The help page: a summary of one line, the reason, a wrong example and its mended form. */
  public String page() {
    String resource = "warnings/" + id() + ".txt";
    try (InputStream in =
        requireNonNull(WarningKind.class.getResourceAsStream(resource), resource)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The first line of the help page. */
  public String summary() {
    return page().lines().findFirst().orElseThrow();
  }
}
