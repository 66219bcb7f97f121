package vitae.tools.reconcile;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import vitae.tools.reconcile.Finding.Kind;

/** Pairs the sorted rows of both sides by id, and reports those that cannot be paired. */
final class IdJoin {
  private static final int ROWS_NAMED = 5;

  /** The rows that one file has for the current id. */
  private static final class Side {
    final String file;
    final List<ResultRow> first = new ArrayList<>();
    long count;

    Side(String file) {
      this.file = file;
    }

    void add(ResultRow row) {
      if (count++ < ROWS_NAMED) {
        first.add(row);
      }
    }

    void clear() {
      first.clear();
      count = 0;
    }

    String place() {
      return file
          + (count == 1 ? ", row " : ", rows ")
          + first.stream().map(row -> Long.toString(row.line())).collect(Collectors.joining(", "))
          + (count > ROWS_NAMED ? " and " + (count - ROWS_NAMED) + " more" : "");
    }
  }

  private final Tally tally;
  private final Side policies;
  private final Side old;
  private String id = "";

  /** A row without a partner, held back in case the next such row nearly matches it. */
  private @Nullable ResultRow unpaired;

  IdJoin(Tally tally, String policiesFile, String oldFile) {
    this.tally = tally;
    this.policies = new Side(policiesFile);
    this.old = new Side(oldFile);
  }

  void accept(ResultRow given) {
    if (!given.id().equals(id)) {
      endId();
      id = given.id();
    }
    ResultRow row = given.old() && policies.count == 1 ? besidePolicy(given) : given;
    tally.count(row);
    reportMissingValues(row);
    if (id.isEmpty()) {
      tally.add(Finding.ofRow(Kind.NO_ID, row, place(row)));
    } else {
      (row.old() ? old : policies).add(row);
    }
  }

  /** Where the policy's product lacks an output, an old cell that is 0 or has no value agrees. */
  private ResultRow besidePolicy(ResultRow row) {
    List<Object> own = policies.first.get(0).values();
    if (!own.contains("") || own.size() != row.values().size()) {
      return row;
    }
    List<Object> values = new ArrayList<>(row.values());
    for (int k = 0; k < values.size(); k++) {
      Object cell = values.get(k);
      if (own.get(k).equals("") && (cell instanceof ResultRow.Unreadable || cell.equals(0.0))) {
        values.set(k, "");
      }
    }
    return ResultRow.of(row.id(), true, row.line(), row.group(), values, row.problem());
  }

  /** Call it after the last row. */
  void finish() {
    endId();
    releaseUnpaired();
  }

  private void reportMissingValues(ResultRow row) {
    if (!row.problem().isEmpty()) {
      tally.add(Finding.ofRow(row.old() ? Kind.UNREADABLE : Kind.FAILED, row, row.problem()));
    }
    for (int k = 0; k < row.values().size(); k++) {
      if (row.values().get(k) instanceof ResultRow.Unreadable cell) {
        ComparedOutput output = tally.outputs.get(k).output;
        tally.add(new Finding(Kind.UNREADABLE, row, output, "", "", "", cell.problem()));
      }
    }
  }

  private void endId() {
    if (policies.count == 1 && old.count == 1) {
      tally.compare(policies.first.get(0), old.first.get(0));
    } else if (policies.count + old.count > 0) {
      ResultRow row = (policies.count > 0 ? policies : old).first.get(0);
      List<String> repeats =
          List.of(policies, old).stream().filter(side -> side.count > 1).map(Side::place).toList();
      if (!repeats.isEmpty()) {
        tally.add(Finding.ofRow(Kind.REPEATED, row, String.join("; ", repeats)));
      }
      if (policies.count == 0 || old.count == 0) {
        holdUnpaired(row);
      }
    }
    policies.clear();
    old.clear();
  }

  private void holdUnpaired(ResultRow row) {
    ResultRow earlier = unpaired;
    if (earlier != null && earlier.old() != row.old() && earlier.key().equals(row.key())) {
      tally.nearMatches++;
      reportUnpaired(earlier, hint(row));
      reportUnpaired(row, hint(earlier));
      unpaired = null;
    } else {
      releaseUnpaired();
      unpaired = row;
    }
  }

  private void releaseUnpaired() {
    if (unpaired != null) {
      reportUnpaired(unpaired, "");
    }
  }

  private void reportUnpaired(ResultRow row, String hint) {
    Kind kind = row.old() ? Kind.MISSING_FROM_POLICIES : Kind.MISSING_FROM_OLD;
    tally.add(Finding.ofRow(kind, row, place(row) + hint));
  }

  private String hint(ResultRow near) {
    return "; nearly matches `" + near.id() + "` in " + place(near);
  }

  private String place(ResultRow row) {
    return (row.old() ? old : policies).file + ", row " + row.line();
  }
}
