package vitae.cli;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import vitae.book.CalendarSeries;
import vitae.data.DataException;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Period;
import vitae.model.Program;
import vitae.model.Timeline;
import vitae.model.Type;
import vitae.output.SharedOutputs.Item;
import vitae.source.Spelling;

/** The options of {@code run} that add series up by calendar period. */
final class CalendarOptions {
  /** How the steps within one period are taken together. */
  private enum Treatment {
    /** Each period has just one step. */
    AS_IT_IS,
    FLOW,
    BALANCE,
    UNKNOWN
  }

  @Option(
      names = "--calendar",
      paramLabel = "PERIOD",
      description = "Gives the totals of the series by calendar year, quarter or month.")
  @Nullable Period period;

  @Option(
      names = "--dated-by",
      paramLabel = "DATE",
      description = "For --calendar: the date that steps count from, or a series of their dates.")
  List<String> datedBy = new ArrayList<>();

  @Option(
      names = "--dated-step",
      paramLabel = "N",
      description = "The step that falls on that date (default: the first, if that is 0 or 1).")
  private @Nullable Integer datedStep;

  @Option(
      names = "--flows",
      paramLabel = "NAME",
      split = ",",
      description = "The series to sum over each period; the others are balances.")
  private List<String> flows = new ArrayList<>();

  @Option(
      names = "--balances",
      paramLabel = "NAME",
      split = ",",
      description = "The series to show at each period's end; the others are flows.")
  private List<String> balances = new ArrayList<>();

  /** Refuses the options that mean nothing without --calendar. */
  void check() {
    if (period == null && !given().isEmpty()) {
      throw new UsageException(
          "--dated-by, --dated-step, --flows and --balances are for totals by calendar period",
          "add `--calendar year`, `--calendar quarter` or `--calendar month`");
    }
    for (String name : flows) {
      if (balances.contains(name)) {
        throw new UsageException(
            "--flows and --balances both name `" + name + "`", "leave it out of one");
      }
    }
  }

  /** Those that were given, for the manifest. */
  Map<String, String> given() {
    Map<String, String> given = new LinkedHashMap<>();
    given.put("calendar", period == null ? "" : period.toString());
    given.put("dated_by", String.join(", ", datedBy));
    given.put("dated_step", datedStep == null ? "" : datedStep.toString());
    given.put("flows", String.join(", ", flows));
    given.put("balances", String.join(", ", balances));
    given.values().removeIf(String::isEmpty);
    return given;
  }

  /** The series of each product by calendar period. Notes how they are dated and taken together. */
  List<List<Item>> convert(
      Console console, List<Program> programs, List<List<Item>> series, NamedValues values) {
    requireDates(programs, values);
    Set<String> notes = new LinkedHashSet<>();
    Map<String, Treatment> treatments = new LinkedHashMap<>();
    List<List<Item>> dated = new ArrayList<>();
    for (int product = 0; product < programs.size(); product++) {
      dated.add(new ArrayList<>());
      for (Item item : series.get(product)) {
        CalendarSeries dating = dating(programs.get(product), item.formula(), notes);
        dated.get(product).add(new Item(item.name(), item.formula(), dating));
        treatments.merge(item.name(), treatment(item, dating), CalendarOptions::together);
      }
    }
    Stream.concat(flows.stream(), balances.stream())
        .forEach(name -> requireSeries(name, treatments.keySet()));
    notes.forEach(console::note);
    noteTreatments(console, treatments);
    return dated.stream()
        .map(
            items ->
                items.stream()
                    .flatMap(item -> columns(item, requireNonNull(treatments.get(item.name()))))
                    .toList())
        .toList();
  }

  private void requireDates(List<Program> programs, NamedValues values) {
    List<String> dates =
        programs.stream()
            .flatMap(program -> Stream.of(program.scope(), program.files()))
            .flatMap(NamedValues::declared)
            .filter(formula -> formula.type() == Type.Simple.DATE)
            .map(Formula::name)
            .distinct()
            .toList();
    String known =
        dates.isEmpty()
            ? "name a date input, or give one date for all, as in `--dated-by 2026-01-01`"
            : "give --dated-by the date that the steps count from; the dates are "
                + String.join(", ", dates);
    if (datedBy.isEmpty()) {
      throw new UsageException("--calendar needs to know the date of each step", known);
    }
    for (String name : datedBy) {
      List<Formula> found =
          programs.stream().flatMap(own -> Stream.ofNullable(NamedValues.find(own, name))).toList();
      DataException fault = values.fault("--dated-by", name);
      if (fault != null && found.isEmpty()) {
        throw fault;
      } else if (found.isEmpty() || found.stream().anyMatch(f -> f.type() != Type.Simple.DATE)) {
        throw new DataException(
            "`%s` is not a date of `%s`".formatted(name, programs.get(0).scope().name()),
            found.isEmpty() ? Spelling.suggest(name, dates, known) : known);
      }
    }
  }

  private static void requireSeries(String name, Collection<String> series) {
    if (!series.contains(name)) {
      throw new UsageException(
          "--flows or --balances names `" + name + "`, which is not a series that is added up",
          Spelling.suggest(name, series, "those are " + String.join(", ", series)));
    }
  }

  /** A series of dates on its own timeline dates a series; failing that, the first single date. */
  private CalendarSeries dating(Program program, Formula series, Set<String> notes) {
    Period by = requireNonNull(period);
    Timeline timeline = requireNonNull(series.definition().timeline());
    String remedy =
        "define a series such as `due(%s) = add_months(...)`, and add `--dated-by due`"
            .formatted(timeline.name());
    String single = null;
    for (String name : datedBy) {
      Formula date = NamedValues.find(program, name);
      if (date != null && timeline.equals(date.definition().timeline())) {
        notes.add(
            "each step counts whole in the %s of `%s(%s)`".formatted(by, name, timeline.name()));
        return new CalendarSeries(by, date, 0, 0, false);
      } else if (date != null && date.definition().timeline() == null && single == null) {
        single = name;
      }
    }
    String subject = "the steps of `%s` in `%s`".formatted(timeline.name(), program.scope().name());
    int months = monthsInStep(timeline);
    if (single == null) {
      throw new DataException(
          "--dated-by does not date " + subject, "give it a single date too, or " + remedy);
    } else if (months == 0) {
      throw new DataException(subject + " are not declared to be years or months", remedy);
    } else if (months > 12 / by.inYear()) {
      throw new DataException(
          subject + " are years, which cannot be split by " + by,
          "use `--calendar year`; or, to count each step whole in one " + by + ", " + remedy);
    }
    int step = datedStep != null ? datedStep : firstStep(timeline, subject, single);
    notes.add(
        ("`%s` = %s falls on `%s`, and each further step a %s later; a step counts whole in the"
                + " %s of that day")
            .formatted(timeline.name(), step, single, months == 1 ? "month" : "year", by));
    return new CalendarSeries(
        by, requireNonNull(NamedValues.find(program, single)), step, months, false);
  }

  /** 0 if the timeline has no unit. */
  private static int monthsInStep(Timeline timeline) {
    Type type = timeline.type();
    return type.is(Type.Unit.MONTHS)
        ? 1
        : type.is(Type.Unit.YEARS) || type.is(Type.Unit.AGE) ? 12 : 0;
  }

  private static int firstStep(Timeline timeline, String subject, String date) {
    Node first = timeline.low().definition().clauses().get(0).body();
    while (first instanceof Node.Declared declared) {
      first = declared.value();
    }
    if (first instanceof Node.Constant step && (step.value() == 0 || step.value() == 1)) {
      return (int) step.value();
    }
    throw new UsageException(
        "%s do not start at 0 or 1, so which of them falls on `%s` is in doubt"
            .formatted(subject, date),
        "add `--dated-step 1` if step 1 begins on that date, or `--dated-step 0` if step 0 is on"
            + " it");
  }

  private Treatment treatment(Item item, CalendarSeries dating) {
    Formula formula = item.formula();
    int months = monthsInStep(requireNonNull(formula.definition().timeline()));
    if (dating.stepMonths() == 12 / dating.period().inYear()) {
      return Treatment.AS_IT_IS;
    } else if (flows.contains(item.name()) || balances.contains(item.name())) {
      return flows.contains(item.name()) ? Treatment.FLOW : Treatment.BALANCE;
    } else if (formula.origin() == Formula.Origin.ACCOUNT
        || formula.origin() == Formula.Origin.BALANCE) {
      return Treatment.BALANCE;
    } else if (formula.origin() == Formula.Origin.STEP
        || (formula.statedType() instanceof Type.Quantity amount
            && amount.power() == 1
            && amount.per() != null
            && amount.per().period().inYear() * months == 12)) {
      return Treatment.FLOW;
    } else if (flows.isEmpty() == balances.isEmpty()) {
      return Treatment.UNKNOWN;
    }
    return flows.isEmpty() ? Treatment.FLOW : Treatment.BALANCE;
  }

  /** For the outputs of one name in two products. */
  private static Treatment together(Treatment first, Treatment second) {
    if (first == Treatment.AS_IT_IS || second == Treatment.AS_IT_IS) {
      return first == Treatment.AS_IT_IS ? second : first;
    }
    return first == second ? first : Treatment.UNKNOWN;
  }

  private static Stream<Item> columns(Item item, Treatment treatment) {
    CalendarSeries sum = requireNonNull(item.calendar());
    Item closing =
        new Item(
            item.name() + " (closing)",
            item.formula(),
            new CalendarSeries(sum.period(), sum.date(), sum.datedStep(), sum.stepMonths(), true));
    return switch (treatment) {
      case AS_IT_IS, FLOW -> Stream.of(item);
      case BALANCE -> Stream.of(closing);
      case UNKNOWN -> Stream.of(new Item(item.name() + " (sum)", item.formula(), sum), closing);
    };
  }

  private void noteTreatments(Console console, Map<String, Treatment> treatments) {
    String summed = names(treatments, Treatment.FLOW);
    String unknown = names(treatments, Treatment.UNKNOWN);
    if (!summed.isEmpty()) {
      console.note("summed over the steps of each " + period + ": " + summed);
    }
    if (!unknown.isEmpty()) {
      console.note(
          "shown both as a flow and as a balance, until --flows or --balances says which: "
              + unknown);
    }
  }

  private static String names(Map<String, Treatment> treatments, Treatment wanted) {
    return String.join(
        ", ",
        treatments.keySet().stream()
            .filter(name -> treatments.get(name) == wanted)
            .map(name -> "`" + name + "`")
            .toList());
  }
}
