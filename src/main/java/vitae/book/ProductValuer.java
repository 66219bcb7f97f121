package vitae.book;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import vitae.compile.Batch;
import vitae.compile.BatchValuer;
import vitae.compile.BatchValuer.SeriesResult;
import vitae.compile.PolicyFailure;
import vitae.compile.ir.ValuationTask;
import vitae.eval.Limits;
import vitae.eval.Values;
import vitae.model.Formula;
import vitae.source.Diagnostic;

/** Values the policies of one product, and puts their values in the form of the run's results. */
final class ProductValuer {
  /** The group of a policy that failed, where a formula would have named it. */
  private static final String UNKNOWN_GROUP = "(failed)";

  /** A series that is shown by calendar period; {@code dates} is null for a single date. */
  private record Conversion(
      CalendarSeries calendar,
      SeriesResult steps,
      int date,
      @Nullable SeriesResult dates,
      SeriesResult periods) {}

  private final BatchValuer valuer;
  private final ValuationTask task;

  /** The position in the task of each scalar result, and of each group's formula; else -1. */
  private final int[] scalars;

  private final int[] groups;
  private final boolean computesGroups;
  private final List<SeriesResult> series = new ArrayList<>();
  private final List<Conversion> conversions = new ArrayList<>();

  ProductValuer(BookValuation.Part product, Consumer<Diagnostic> warnings) {
    valuer = new BatchValuer(product.compiler(), Limits.inForce().steps(), warnings);
    task = product.compiler().task();
    scalars = product.formulas().scalars().stream().mapToInt(this::position).toArray();
    groups = product.formulas().groups().stream().mapToInt(this::position).toArray();
    computesGroups = product.formulas().groups().stream().anyMatch(group -> group != null);
    for (ResultFormulas.Series one : product.formulas().series()) {
      SeriesResult result = new SeriesResult();
      result.last = -1;
      CalendarSeries calendar = one == null ? null : one.calendar();
      if (one != null && calendar != null) {
        Formula date = calendar.date();
        SeriesResult dates = date.definition().timeline() == null ? null : stepsOf(date);
        conversions.add(
            new Conversion(calendar, stepsOf(one.formula()), position(date), dates, result));
      }
      series.add(one == null || calendar != null ? result : stepsOf(one.formula()));
    }
  }

  private int position(@Nullable Formula scalar) {
    return scalar == null ? -1 : task.scalars().indexOf(scalar);
  }

  private SeriesResult stepsOf(Formula formula) {
    return valuer.seriesResults().get(task.series().indexOf(formula));
  }

  /** The series results of the policy that was valued last; empty where the product has none. */
  List<SeriesResult> series() {
    return series;
  }

  /** Values the policies of this product, and gives {@code done} the position of each in turn. */
  void value(IdentifiedBatch rows, int product, IntConsumer done) {
    Batch own = rows.part(product).batch();
    if (!rows.isMixed() && conversions.isEmpty() && !computesGroups) {
      valuer.value(own, done);
      return;
    }
    int[] positions = rows.positions(product);
    valuer.value(
        own,
        place -> {
          for (int k = 0; k < conversions.size() && own.failure(place) == null; k++) {
            convert(conversions.get(k), own, place);
          }
          if (computesGroups) {
            rows.regroup(positions[place], labels(rows.group(positions[place]), own, place));
          }
          if (rows.isMixed()) {
            rows.batch().take(positions[place], own, place, scalars);
          }
          done.accept(positions[place]);
        });
  }

  private static void convert(Conversion conversion, Batch own, int place) {
    CalendarSeries calendar = conversion.calendar();
    SeriesResult dates = conversion.dates();
    if (dates == null) {
      double day = own.number(place, conversion.date());
      calendar.convert(conversion.steps(), day, conversion.periods());
      return;
    }
    Integer step = CalendarSeries.stepBackwards(dates);
    if (step == null) {
      calendar.convert(conversion.steps(), dates, conversion.periods());
    } else {
      own.fail(
          place,
          new PolicyFailure(
              "`%s` is earlier at %s = %s than at the step before"
                  .formatted(
                      calendar.date().name(),
                      requireNonNull(calendar.date().definition().timeline()).name(),
                      step),
              "give --dated-by a series whose dates do not go back",
              null));
    }
  }

  /** The labels that the source gave, of which the last are for the names of the groups. */
  private List<String> labels(List<String> given, Batch own, int place) {
    List<String> labels = new ArrayList<>(given);
    for (int k = 0; k < groups.length; k++) {
      if (groups[k] >= 0) {
        labels.set(
            labels.size() - groups.length + k,
            own.failure(place) != null
                ? UNKNOWN_GROUP
                : Values.text(task.scalars().get(groups[k]).type(), own.result(place, groups[k])));
      }
    }
    return labels;
  }
}
