package vitae.data;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.data.MortalityRates.Layout;
import vitae.source.Warning;
import vitae.source.WarningKind;

/** Offers the declarations that read a file as a mortality. */
record MortalityOffers(DataSource source, ReadOptions options, DeclarationOffers out) {
  private record Reading(MortalitySpec spec, MortalityRates rates, List<Warning> doubts) {}

  /** For a whole SOA file, or else for each of its {@code parts} tables that is a mortality. */
  void ofSoaFile(String name, int parts) {
    try {
      offer(name, "As a mortality", read(MortalitySpec.PLAIN, options));
    } catch (DataException refusal) {
      if (offerLayouts(name, ColumnChoice.NONE, refusal)) {
        return;
      }
      Reading byIssue =
          attempt(new MortalitySpec(ColumnChoice.NONE, 0, null, Layout.ISSUE_AGE), options);
      if (byIssue != null) {
        out.line(refusal.getMessage() + ".");
        offer(name, "As a mortality", byIssue);
        return;
      }
      out.refusal("mortality", refusal);
      for (int part = 1; parts > 1 && part <= Math.min(parts, 20); part++) {
        Reading one = attempt(new MortalitySpec(ColumnChoice.NONE, part, null, null), options);
        if (one != null && one.doubts.isEmpty()) {
          offer(name + "_" + part, "Part " + part + " as a mortality", one);
        }
      }
    }
  }

  /** For a sheet that is a {@link SelectGrid}. */
  void ofGrid(String name, ColumnChoice columns) {
    try {
      offerIfLikely(
          name, "As a mortality", read(new MortalitySpec(columns, 0, null, null), options));
    } catch (DataException refusal) {
      if (!offerLayouts(name, columns, refusal)) {
        out.refusal("mortality", refusal);
      }
    }
  }

  /** For one column of a sheet; {@code alone} if there is no other that could be meant. */
  void ofColumn(String name, ColumnChoice columns, RateHeader header, boolean alone) {
    MortalitySpec spec = new MortalitySpec(columns, 0, null, null);
    try {
      Reading plain = read(spec, options);
      Reading scaled = header.zeros() == 0 ? null : attempt(spec, options.per(header.zeros()));
      int last = plain.rates.lastAge();
      if (scaled != null && scaled.rates.ultimate(last) == plain.rates.ultimate(last)) {
        out.ages("As a mortality", scaled.rates);
        out.mortality(name, scaled.rates, clause(spec) + " per 1" + "0".repeat(header.zeros()));
      } else if (header.isDeathRate()) {
        offerIfLikely(name, "As a mortality", plain);
      } else if (alone || plain.doubts.isEmpty()) {
        offerIfLikely(name, "As a mortality, if these are death rates", plain);
      }
    } catch (DataException refusal) {
      if (alone || header.isDeathRate()) {
        out.refusal("mortality", refusal);
      }
    }
  }

  /** Offers both layouts of a select grid, if the file can be read in either. */
  private boolean offerLayouts(String name, ColumnChoice columns, DataException refusal) {
    Reading attained = attempt(new MortalitySpec(columns, 0, Layout.ATTAINED_AGE, null), options);
    Reading issue = attempt(new MortalitySpec(columns, 0, Layout.ISSUE_AGE, null), options);
    if (attained == null || issue == null) {
      return false;
    }
    out.line(refusal.getMessage() + ", so choose one of these two.");
    offer(name, "As a mortality", attained);
    offer(name, "As a mortality", issue);
    return true;
  }

  private void offerIfLikely(String name, String opening, Reading reading) {
    if (reading.doubts.isEmpty()) {
      offer(name, opening, reading);
    } else {
      Warning doubt = reading.doubts.get(0);
      out.line("Not offered as a mortality: " + doubt.message() + "; " + doubt.help());
    }
  }

  private void offer(String name, String opening, Reading reading) {
    out.ages(opening, reading.rates);
    out.mortality(name, reading.rates, clause(reading.spec));
    reading.doubts.forEach(options.warnings());
  }

  private String clause(MortalitySpec spec) {
    return options.clause(source.path())
        + spec.columns().clause()
        + (spec.part() == 0 ? "" : " part " + spec.part())
        + (spec.select() == null ? "" : " select by " + ReadOptions.keyword(spec.select()))
        + (spec.ultimate() == null ? "" : " ultimate by " + ReadOptions.keyword(spec.ultimate()));
  }

  private Reading read(MortalitySpec spec, ReadOptions reading) {
    List<Warning> doubts = new ArrayList<>();
    MortalityRates rates = spec.read(source, reading.warningTo(doubts::add));
    doubts.removeIf(warning -> warning.kind() != WarningKind.NOT_MORTALITY);
    return new Reading(spec, rates, doubts);
  }

  private @Nullable Reading attempt(MortalitySpec spec, ReadOptions reading) {
    try {
      return read(spec, reading);
    } catch (DataException unreadable) {
      return null;
    }
  }
}
