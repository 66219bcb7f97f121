package vitae.cli;

import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import vitae.book.BookRunner;
import vitae.book.IdentifiedBatch;
import vitae.book.PolicySource;
import vitae.compile.PolicyFailure;
import vitae.source.Diagnostic;

/**
 * Names the first policies that fail and counts all of them by cause. On a terminal it shows how
 * far a run has come.
 */
final class ProgressReporter implements BookRunner.Sink, AutoCloseable {
  private static final int SHOWN_IN_FULL = 10;
  private static final int BAR = 30;
  private static final long PAUSE = TimeUnit.MILLISECONDS.toNanos(100);

  private final Console console;
  private final PolicySource source;
  private final BookRunner.Sink next;
  private final boolean showsProgress;
  private final FailureCauses failures = new FailureCauses();
  private long done;
  private long drawnAt = System.nanoTime();
  private boolean drawn;

  /** With {@code quietOutput}, no results are being printed that the bar would run into. */
  ProgressReporter(
      Console console, PolicySource source, BookRunner.Sink next, boolean quietOutput) {
    this.console = console;
    this.source = source;
    this.next = next;
    // bin/vitae says which of the streams are terminals.
    this.showsProgress =
        Boolean.getBoolean("vitae.terminal.err")
            && (quietOutput || !Boolean.getBoolean("vitae.terminal.out"));
  }

  @Override
  public Runnable prepare(IdentifiedBatch batch) {
    Runnable delivery = next.prepare(batch);
    return () -> {
      delivery.run();
      for (int policy = 0; policy < batch.batch().size(); policy++) {
        PolicyFailure failure = batch.batch().failure(policy);
        if (failure != null && !source.isNotOffered(failure)) {
          report(batch, policy, failure);
        }
      }
      done += batch.batch().size();
      if (showsProgress && System.nanoTime() - drawnAt > PAUSE) {
        draw();
      }
    };
  }

  void warn(Diagnostic warning) {
    eraseBar();
    console.show(warning);
  }

  private void report(IdentifiedBatch batch, int position, PolicyFailure failure) {
    failures.add(failure, () -> describe(batch, position, failure));
    if (failures.total() > SHOWN_IN_FULL) {
      return;
    }
    eraseBar();
    String policy = describe(batch, position, failure);
    Diagnostic at = failure.diagnostic();
    if (at == null) {
      console.error(policy + " failed: " + failure.message(), failure.help());
    } else {
      console.show(at.withMessage(policy + " failed: " + at.message()));
    }
  }

  /** Names a policy, without its file and row if the failure starts with them, as a cell's does. */
  private String describe(IdentifiedBatch batch, int position, PolicyFailure failure) {
    String policy = source.describe(batch, position);
    Matcher place = Pattern.compile(".*?, row \\d+").matcher(failure.message());
    return place.lookingAt() ? policy.replace(" (" + place.group() + ")", "") : policy;
  }

  private void draw() {
    int filled = (int) (BAR * Math.min(1, source.progress()));
    String bar =
        source.progress() == 0 ? "" : "[" + "#".repeat(filled) + " ".repeat(BAR - filled) + "] ";
    console.rawErr().printf(Locale.ROOT, "\r%s%,d policies", bar, done);
    console.err().flush();
    drawn = true;
    drawnAt = System.nanoTime();
  }

  /** Ends the run, with the count by cause if some failures were not named. */
  @Override
  public void close() {
    eraseBar();
    if (failures.total() > SHOWN_IN_FULL) {
      console.error(
          "only the first %s failures are shown above; all of them, by cause:\n%s"
              .formatted(SHOWN_IN_FULL, failures.lines().stripTrailing()),
          "`run --format json`, without totals, gives the cause for each policy");
    }
  }

  private void eraseBar() {
    if (drawn) {
      console.rawErr().print("\r\033[K");
      console.err().flush();
      drawn = false;
    }
  }
}
