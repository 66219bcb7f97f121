package vitae.book;

import java.time.LocalDate;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import vitae.compile.BatchValuer.SeriesResult;
import vitae.model.Formula;
import vitae.model.Period;

/**
 * Turns the steps of a policy's series into calendar periods. Months and periods are numbered from
 * the start of the year 0, so that policies of any date can be added up by period.
 *
 * @param date a single date, or a series with the date of each step
 * @param datedStep the step that falls on a single date
 * @param stepMonths the months from one step to the next, after a single date
 * @param closing whether a period takes the value in force in its last month, as a balance does,
 *     rather than the sum over its steps
 */
public record CalendarSeries(
    Period period, Formula date, int datedStep, int stepMonths, boolean closing) {
  /** As in {@code 2026}, {@code 2026-Q1} or {@code 2026-01}. */
  public static String label(Period period, int number) {
    int year = Math.floorDiv(number, period.inYear());
    int part = Math.floorMod(number, period.inYear()) + 1;
    return switch (period) {
      case YEAR -> Integer.toString(year);
      case QUARTER -> year + "-Q" + part;
      case MONTH -> year + (part < 10 ? "-0" : "-") + part;
    };
  }

  private static int month(double day) {
    LocalDate date = LocalDate.ofEpochDay((long) day);
    return 12 * date.getYear() + date.getMonthValue() - 1;
  }

  /** The first step of a series of dates that is before the step that it follows, if any. */
  static @Nullable Integer stepBackwards(SeriesResult dates) {
    for (int step = dates.first + 1; step <= dates.last; step++) {
      if (dates.values.get(step) < dates.values.get(step - 1)) {
        return step;
      }
    }
    return null;
  }

  /** Fills {@code periods} from steps that are counted from a single date. */
  void convert(SeriesResult steps, double day, SeriesResult periods) {
    int origin = month(day) - datedStep * stepMonths;
    convert(steps, step -> origin + step * stepMonths, stepMonths, periods);
  }

  /** Fills {@code periods} from steps that have dates of their own, in order. */
  void convert(SeriesResult steps, SeriesResult dates, SeriesResult periods) {
    convert(steps, step -> month(dates.values.get(step)), 1, periods);
  }

  /** A step is in force until the month of the next, and the last for {@code lastMonths}. */
  private void convert(
      SeriesResult steps, IntUnaryOperator monthOf, int lastMonths, SeriesResult periods) {
    periods.first = 0;
    periods.last = -1;
    if (steps.first > steps.last) {
      return;
    }
    int length = 12 / period.inYear();
    int month = monthOf.applyAsInt(steps.first);
    periods.first = Math.floorDiv(month, length);
    periods.last = Math.floorDiv(monthOf.applyAsInt(steps.last), length);
    periods.values.open(periods.first, periods.last);
    int current = periods.first;
    double sum = 0;
    for (int step = steps.first; step <= steps.last; step++) {
      double value = steps.values.get(step);
      month = step < steps.last ? monthOf.applyAsInt(step + 1) : month + lastMonths;
      sum += value;
      for (; current <= periods.last && (current + 1) * length <= month; current++) {
        periods.values.set(current, closing ? value : sum);
        sum = 0;
      }
    }
    if (current <= periods.last) {
      // The policy ends before its last period does.
      periods.values.set(current, closing ? 0 : sum);
    }
  }
}
