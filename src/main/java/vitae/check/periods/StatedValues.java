package vitae.check.periods;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.check.periods.Measure.Kind;
import vitae.data.Table;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Type;

/** The figures that an input, constant, schedule or table holds, and what they suggest. */
final class StatedValues {
  private static final int SAMPLE = 500;

  /** The yearly death rates at age 65 of the tables in use lie between these. */
  private static final double LEAST_Q65 = 0.005;

  private static final double GREATEST_Q65 = 0.05;

  /** A value, and the ages that it is for, which are NaN if it does not go by age. */
  private record Figure(double from, double to, double value) {
    double distance(double age) {
      return Math.max(0, Math.max(from - age, age - to));
    }
  }

  private final Formula formula;
  private final List<Figure> figures = new ArrayList<>();
  private final int ageKey;
  private boolean signed;
  private String origin = "";

  private StatedValues(Formula formula) {
    this.formula = formula;
    this.ageKey =
        formula.definition().parameters().stream().map(StatedValues::isAge).toList().indexOf(true);
  }

  /** Whether a key is an age, by its type or its name. */
  static boolean isAge(Formula.Parameter key) {
    return key.type().is(Type.Unit.AGE) || new NameHints(key.name()).isAge();
  }

  /** Null if it is calculated. An input with no default has no figures. */
  static @Nullable StatedValues of(Formula formula, List<Node> bodies) {
    if (!(formula.type() instanceof Type.Quantity quantity) || quantity.isTime()) {
      return null;
    }
    StatedValues found = new StatedValues(formula);
    for (Node body : bodies) {
      if (!found.add(body, Double.NaN, Double.NaN)) {
        return null;
      }
    }
    found.figures.sort(Comparator.comparingDouble(Figure::value));
    return found;
  }

  private boolean add(Node node, double from, double to) {
    if (node instanceof Node.Declared declared) {
      return add(declared.value(), from, to);
    } else if (node instanceof Node.Constant constant) {
      signed |= constant.type().is(Type.Unit.RATE);
      return figures.add(new Figure(from, to, constant.value()));
    } else if (node instanceof Node.If choice) {
      return add(choice.yes(), from, to) && add(choice.no(), from, to);
    } else if (node instanceof Node.Schedule schedule) {
      for (Node.Row row : schedule.rows()) {
        Node.Key ages = ageKey < 0 ? null : row.keys().get(ageKey);
        if (!add(row.value(), ages == null ? from : ages.low(), ages == null ? to : ages.high())) {
          return false;
        }
      }
      return true;
    } else if (node instanceof Node.Lookup lookup) {
      add(lookup.table());
      return true;
    }
    return false;
  }

  private void add(Table table) {
    List<Table.Cell> cells = table.cells();
    origin = table.name();
    // An odd stride does not keep to one column of a grid of ten or twelve.
    for (int k = 0; k < cells.size(); k += (cells.size() / SAMPLE) | 1) {
      Table.Cell cell = cells.get(k);
      double age = ageKey >= 0 && cell.keys().get(ageKey) instanceof Double key ? key : Double.NaN;
      if (cell.value() != null) {
        figures.add(new Figure(age, age, cell.value()));
      }
    }
    table.otherwise().ifPresent(value -> figures.add(new Figure(Double.NaN, Double.NaN, value)));
  }

  private double median() {
    return figures.isEmpty() ? Double.NaN : figures.get(figures.size() / 2).value();
  }

  private double lowest() {
    return figures.isEmpty() ? Double.NaN : figures.get(0).value();
  }

  private double highest() {
    return figures.isEmpty() ? Double.NaN : figures.get(figures.size() - 1).value();
  }

  /** The figure for the nearest age, or NaN if none is within {@code reach} years. */
  private double at(double age, double reach) {
    double value = Double.NaN;
    double nearest = reach;
    for (Figure figure : figures) {
      if (figure.distance(age) <= nearest) {
        nearest = figure.distance(age);
        value = figure.value();
      }
    }
    return value;
  }

  /**
   * Adds what the figures and the name suggest to the measure of the formula.
   *
   * @param byStep whether it is looked up by month or by quarter
   */
  Measure describe(Measure calculated, boolean byStep) {
    NameHints name = new NameHints(formula.name());
    Type type = formula.type();
    boolean money = Operand.isMoney(type);
    Measure measure = calculated;
    if (formula
        .definition()
        .nodes()
        .anyMatch(node -> node instanceof Node.Schedule || node instanceof Node.Lookup)) {
      measure = Measure.figure(median(), type, formula.span()).withTiming(calculated.timing());
      if (byStep && lowest() <= 0) {
        return money ? Measure.UNKNOWN : Measure.OPAQUE.withTiming(Measure.Timing.UNEVEN);
      } else if (byStep && measure.rateSize() < 0.045) {
        measure = measure.per(Double.NaN, null);
      }
    }
    measure = measure.typed(type, formula.span()).withScale(scale(name, money));
    double named = name.period();
    if (!Double.isNaN(named) && (money || measure.is(Kind.RATE)) && measure.isSteady()) {
      return measure.as(Kind.RATE).per(named, new Evidence(Evidence.Basis.NAME, formula.span()));
    } else if (name.suggestsShortPeriod()) {
      return measure.per(Double.NaN, null);
    }
    double old = at(65, 3);
    if (!money && old >= LEAST_Q65 && old <= GREATEST_Q65 && old >= 3 * at(40, 10)) {
      return measure
          .as(Kind.RATE)
          .withSize(old, false)
          .asDecrement(true)
          .per(1, new Evidence(Evidence.Basis.DEATH_RATES, formula.span()));
    }
    return measure;
  }

  private Scale scale(NameHints name, boolean money) {
    if (formula.isScaled()) {
      return new Scale(formula.span(), true, 0);
    } else if (money) {
      return name.saysThousands() ? new Scale(null, false, -3) : Scale.NONE;
    }
    return isPerThousand(name) ? new Scale(formula.span(), false, 3) : Scale.NONE;
  }

  /** They are if they are said to be, or if they are too high to be a price for each 1 of cover. */
  private boolean isPerThousand(NameHints name) {
    if (signed || highest() < 0.02) {
      return false;
    }
    String doc = formula.doc().replace(",", "");
    if (name.saysPerThousand()
        || new NameHints(origin).saysPerThousand()
        || doc.contains("per 1000")
        || doc.contains("each 1000")) {
      return true;
    }
    boolean rate = formula.type().is(Type.Unit.RATE);
    boolean rising = at(70, 100) >= 1.5 * at(30, 100);
    if (name.isCostOfCover()) {
      return (highest() > 1.1 && (rate || rising)) || (name.isRiskRate() && at(40, 10) >= 0.05);
    }
    // A corridor falls with age. A single figure is for the warning of a missing percent sign.
    boolean high = ageKey >= 0 ? rising && highest() > 1.5 : figures.size() > 1 && highest() >= 3;
    return rate && high && !name.isMultiple();
  }
}
