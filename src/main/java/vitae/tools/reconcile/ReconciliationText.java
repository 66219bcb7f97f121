package vitae.tools.reconcile;

import static vitae.tools.reconcile.FindingsFile.column;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import vitae.model.Type;
import vitae.output.Results.Column;
import vitae.output.TextTable;
import vitae.source.Numbers;
import vitae.source.Printable;
import vitae.tools.reconcile.Finding.Kind;

/** Lays a reconciliation out for reading. */
record ReconciliationText(
    Reconciliation.Subjects subjects, ColumnMatching matching, Tally tally, StringBuilder text) {
  private static final int GROUPS_SHOWN = 20;
  private static final Type TEXT = Type.Simple.TEXT;

  String render(@Nullable String explain) {
    summary();
    columns();
    totals();
    tally.outputs.forEach(this::differences);
    groups();
    for (Kind kind : Kind.values()) {
      if (kind != Kind.DIFFERS) {
        examples(kind);
      }
    }
    if (explain != null) {
      heading("To open the worst");
      line("  " + explain);
    }
    return text.toString();
  }

  private void summary() {
    line(
        "`%s` against %s: %s"
            .formatted(
                subjects.product(),
                subjects.old(),
                tally.policies == 0
                    ? "there are no policies in " + subjects.policies()
                    : count(tally.agreeing) + " of " + count(tally.policies) + " policies agree"));
    for (Kind kind : Kind.values()) {
      long found = kind == Kind.DIFFERS ? tally.differing : tally.of(kind).offered();
      if (found > 0) {
        line("  " + title(kind) + ": " + count(found));
      }
    }
    if (tally.nearMatches > 0) {
      line(
          "  Ids that match but for leading zeros, case, spaces or a final .0: "
              + count(tally.nearMatches)
              + "; write them alike to compare them");
    }
  }

  private String title(Kind kind) {
    return switch (kind) {
      case DIFFERS -> "Policies that differ";
      case FAILED -> "Policies that failed";
      case UNREADABLE -> "Blank or unreadable in " + subjects.old();
      case MISSING_FROM_OLD -> "Missing from " + subjects.old();
      case MISSING_FROM_POLICIES -> "Missing from " + subjects.policies();
      case REPEATED -> "Repeated ids, not compared";
      case NO_ID -> "Rows without an id";
    };
  }

  private void columns() {
    List<OutputTally> all = tally.outputs;
    heading("Compared");
    table(
        List.of(
            column("output", TEXT, all, one -> one.output.name()),
            column("column", TEXT, all, one -> one.output.column()),
            column(
                "within",
                TEXT,
                all,
                one -> one.output.isNumber() ? one.output.tolerance().toString() : "exact"),
            column("policies", TEXT, all, one -> count(one.compared)),
            column("differ", TEXT, all, one -> count(one.differences.offered())),
            column(
                "largest difference",
                TEXT,
                all,
                one -> one.output.isNumber() && one.compared > 0 ? figure(one, one.largest) : "")));
    if (!matching.otherColumns().isEmpty() || !matching.otherOutputs().isEmpty()) {
      heading("Not compared");
      matching.otherColumns().forEach((name, why) -> line("  column `" + name + "`: " + why));
      matching.otherOutputs().forEach(name -> line("  output `" + name + "`: no column"));
    }
  }

  private record TotalsRow(OutputTally of, String over, OutputTally.Sums sums) {}

  private void totals() {
    List<TotalsRow> rows = new ArrayList<>();
    for (OutputTally one : tally.outputs) {
      if (one.output.isNumber()) {
        rows.add(new TotalsRow(one, "all", one.whole));
        if (one.whole.old.getCount() > one.compared || one.whole.now.getCount() > one.compared) {
          rows.add(new TotalsRow(one, "compared", one.paired));
        }
      }
    }
    if (!rows.isEmpty()) {
      heading("Totals");
      table(
          List.of(
              column("output", TEXT, rows, row -> row.of().output.name()),
              column("values", TEXT, rows, TotalsRow::over),
              column("old", TEXT, rows, row -> figure(row.of(), row.sums().oldTotal())),
              column("new", TEXT, rows, row -> figure(row.of(), row.sums().newTotal())),
              column("difference", TEXT, rows, row -> figure(row.of(), row.sums().difference()))));
    }
  }

  private void differences(OutputTally one) {
    List<Finding> shown = one.differences.kept();
    if (shown.isEmpty()) {
      return;
    }
    boolean number = one.output.isNumber();
    heading((number ? "Largest differences in `" : "Differences in `") + one.output.name() + "`");
    Function<Object, Object> cell = value -> value instanceof Double x ? figure(one, x) : value;
    List<Column> columns = new ArrayList<>();
    columns.add(column("id", TEXT, shown, f -> f.row().id()));
    columns.add(column("old", TEXT, shown, f -> cell.apply(f.cell(f.old()))));
    columns.add(column("new", TEXT, shown, f -> cell.apply(f.cell(f.now()))));
    if (number) {
      columns.add(column("difference", TEXT, shown, f -> cell.apply(f.difference())));
      columns.add(column("of old", TEXT, shown, ReconciliationText::relativeDifference));
    }
    table(columns);
    remainder(one.differences);
  }

  private static String relativeDifference(Finding finding) {
    double share = 100 * (Double) finding.difference() / Math.abs((Double) finding.old());
    return Double.isFinite(share) ? significant(share, 3) + "%" : "";
  }

  private void groups() {
    List<GroupTally.Group> all = tally.groups.sorted();
    if (all.isEmpty()) {
      return;
    }
    heading("By " + String.join(", ", tally.groups.columns));
    List<GroupTally.Group> shown = all.subList(0, Math.min(GROUPS_SHOWN, all.size()));
    List<Column> columns = new ArrayList<>();
    for (String name : tally.groups.columns) {
      int at = columns.size();
      columns.add(column(name, TEXT, shown, group -> group.labels.get(at)));
    }
    columns.add(column("policies", TEXT, shown, group -> count(group.compared)));
    columns.add(column("differ", TEXT, shown, group -> count(group.differing)));
    columns.add(column("share", TEXT, shown, group -> significant(100 * group.share(), 3) + "%"));
    for (OutputTally one : tally.outputs) {
      int at = tally.outputs.indexOf(one);
      if (one.output.isNumber() && one.differences.offered() > 0) {
        String name = "difference in " + one.output.name();
        columns.add(column(name, TEXT, shown, group -> figure(one, group.differences[at])));
      }
    }
    table(columns);
    if (all.size() > shown.size()) {
      line("  and " + count(all.size() - shown.size()) + " more; --format json has them all");
    }
    for (GroupTally.SharedLabel shared : tally.groups.shared()) {
      line(
          "  Every policy that differs has %s = %s (%s of the %s that have it)"
              .formatted(
                  shared.column(),
                  shared.label(),
                  count(tally.differing),
                  count(shared.compared())));
    }
  }

  private void examples(Kind kind) {
    Shortlist findings = tally.of(kind);
    if (findings.offered() > 0) {
      heading(title(kind));
      for (Finding finding : findings.kept()) {
        String id = finding.row().id();
        line("  " + (id.isEmpty() ? "" : id + ": ") + finding.note());
      }
      remainder(findings);
    }
  }

  private void remainder(Shortlist findings) {
    long more = findings.offered() - findings.kept().size();
    if (more > 0) {
      line("  and " + count(more) + " more; --out writes them all");
    }
  }

  /** Money has four decimals, or two more than its tolerance. What is not 0 never shows as 0. */
  private static String figure(OutputTally of, double x) {
    if (!of.output.type().is(Type.Unit.MONEY)) {
      return significant(x, 12);
    }
    int decimals = Math.max(2, of.output.tolerance().absolute().stripTrailingZeros().scale()) + 2;
    return x != 0 && Math.abs(x) < Math.pow(10, -decimals)
        ? significant(x, 3)
        : String.format(Locale.ROOT, "%,." + decimals + "f", x);
  }

  private static String significant(double x, int digits) {
    return Numbers.exact(new BigDecimal(x, new MathContext(digits)).doubleValue());
  }

  private static String count(long number) {
    return String.format(Locale.ROOT, "%,d", number);
  }

  private void heading(String title) {
    text.append('\n');
    line(title);
  }

  private void line(String line) {
    text.append(Printable.line(line)).append('\n');
  }

  private void table(List<Column> columns) {
    TextTable.table(columns).lines().map(String::stripTrailing).forEach(this::line);
  }
}
