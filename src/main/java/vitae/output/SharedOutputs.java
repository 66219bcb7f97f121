package vitae.output;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import vitae.book.BookValuation;
import vitae.book.CalendarSeries;
import vitae.book.ResultFormulas;
import vitae.compile.KernelCompiler;
import vitae.compile.ir.ValuationTask;
import vitae.data.DataException;
import vitae.model.Formula;
import vitae.model.Period;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.Timeline;
import vitae.model.Type;

/**
 * The results of a run, from the outputs of each of its products. Outputs of one name are one
 * result; series must also be over timelines of one name and unit, or be by calendar period.
 */
public final class SharedOutputs {
  /** An output of one product. A series has a {@code calendar} if it is shown by period. */
  public record Item(String name, Formula formula, @Nullable CalendarSeries calendar) {
    public static List<Item> of(List<Product.Output> outputs) {
      return outputs.stream().map(own -> new Item(own.name(), own.formula(), null)).toList();
    }
  }

  /** The first column of a table of series. */
  private record Steps(String name, Type type) {}

  /** What makes outputs one result. A scalar has no steps. */
  private record Key(String name, @Nullable Steps steps) {}

  private final List<Program> programs;

  /** For each result, the output of each product that has it, by the product's position. */
  private final Map<Key, Map<Integer, Item>> results = new LinkedHashMap<>();

  private final Map<Steps, Timeline> timelines = new LinkedHashMap<>();
  private final OutputSelection selection;

  /** {@code outputs} has a list for each program. */
  public SharedOutputs(List<Program> programs, List<List<Item>> outputs) {
    this(programs, outputs, List.of());
  }

  /** Likewise, with the scalars of these names first. Some product must have each. */
  public SharedOutputs(List<Program> programs, List<List<Item>> outputs, List<String> order) {
    this.programs = programs;
    order.forEach(name -> results.put(new Key(name, null), new LinkedHashMap<>()));
    Period calendar = null;
    for (int product = 0; product < programs.size(); product++) {
      for (Item item : outputs.get(product)) {
        Key key = new Key(item.name(), steps(item));
        results.computeIfAbsent(key, unused -> new LinkedHashMap<>()).put(product, item);
        calendar = item.calendar() == null ? calendar : item.calendar().period();
      }
    }
    Product first = programs.get(0).scope();
    Product holder = new Product(first.span(), first.name(), first.doc(), false);
    List<Product.Output> singles = new ArrayList<>();
    List<Product.Output> series = new ArrayList<>();
    results.forEach(
        (key, items) ->
            (key.steps() == null ? singles : series)
                .add(new Product.Output(key.name(), described(key, items, holder))));
    selection = new OutputSelection(singles, series, calendar);
  }

  /** The outputs that a function picks from each program, as they are. */
  public static SharedOutputs of(
      List<Program> programs, Function<Program, List<Product.Output>> outputs) {
    return new SharedOutputs(programs, programs.stream().map(outputs).map(Item::of).toList());
  }

  private static @Nullable Steps steps(Item item) {
    Timeline timeline = item.formula().definition().timeline();
    if (item.calendar() == null) {
      return timeline == null ? null : new Steps(timeline.name(), timeline.type());
    }
    Period period = item.calendar().period();
    return new Steps(period.toString(), period == Period.YEAR ? Type.INTEGER : Type.Simple.TEXT);
  }

  /** A formula that gives the type and the timeline of a result. It is never evaluated. */
  private Formula described(Key key, Map<Integer, Item> items, Product holder) {
    Formula typical = typical(key.name(), items);
    Formula.Definition own = typical.definition();
    if (key.steps() == null) {
      return typical;
    }
    Timeline timeline =
        timelines.computeIfAbsent(key.steps(), s -> timeline(s, requireNonNull(own.timeline())));
    Formula formula = holder.add(typical.origin(), typical.span(), typical.name(), typical.doc());
    formula.define(
        new Formula.Definition(own.parameters(), own.type(), own.clauses(), own.slots(), timeline));
    return formula;
  }

  /** Timelines of one name and different units are told apart, as in "t (months)". */
  private Timeline timeline(Steps steps, Timeline like) {
    boolean alone =
        results.keySet().stream()
            .map(Key::steps)
            .allMatch(
                other ->
                    other == null || other.equals(steps) || !other.name().equals(steps.name()));
    String name = alone ? steps.name() : steps.name() + " (" + steps.type() + ")";
    return new Timeline(
        like.span(), name, steps.type(), timelines.size(), like.low(), like.high(), null);
  }

  /** The output whose type the others have too, or can stand for, as a plain number can. */
  private Formula typical(String name, Map<Integer, Item> items) {
    Map.Entry<Integer, Item> best = items.entrySet().iterator().next();
    for (Map.Entry<Integer, Item> other : items.entrySet()) {
      Type known = best.getValue().formula().type();
      Type type = other.getValue().formula().type();
      if (standsFor(known, type) && !known.equals(type)) {
        best = other;
      } else if (!standsFor(type, known)) {
        throw new DataException(
            "the output `%s` is %s in `%s` but %s in `%s`, so they cannot share a column"
                .formatted(
                    name,
                    known.description(),
                    productName(best.getKey()),
                    type.description(),
                    productName(other.getKey())),
            "give them one type, or rename one with `as`");
      }
    }
    return best.getValue().formula();
  }

  private static boolean standsFor(Type type, Type other) {
    if (!(type instanceof Type.Quantity own && other instanceof Type.Quantity wanted)) {
      return type.equals(other);
    }
    return own.equals(wanted)
        || (own.flexible() && !wanted.is(Type.Unit.INTEGER))
        || (own.unit() == wanted.unit() && own.power() == wanted.power())
        || (own.power() == 0 && wanted.unit() == Type.Unit.NUMBER);
  }

  private String productName(int product) {
    return programs.get(product).scope().name();
  }

  public OutputSelection selection() {
    return selection;
  }

  /** The results that some products lack, with those that have them; empty if none. */
  public String partial() {
    return results.entrySet().stream()
        .filter(result -> result.getValue().size() < programs.size())
        .map(
            result ->
                result.getValue().keySet().stream()
                    .map(this::productName)
                    .collect(Collectors.joining(", ", "`" + result.getKey().name() + "` (", ")")))
        .collect(Collectors.joining(", "));
  }

  /**
   * How to work the results out.
   *
   * @param given for each product, the inputs that its policies give
   * @param groups for each product, as {@link ResultFormulas#groups}
   */
  public BookValuation valuation(
      List<List<Formula>> given,
      List<List<@Nullable Formula>> groups,
      Function<ValuationTask, KernelCompiler> compiler) {
    List<BookValuation.Part> parts = new ArrayList<>();
    for (int product = 0; product < programs.size(); product++) {
      List<@Nullable Formula> scalars = new ArrayList<>();
      List<ResultFormulas.@Nullable Series> series = new ArrayList<>();
      for (Map.Entry<Key, Map<Integer, Item>> result : results.entrySet()) {
        Item item = result.getValue().get(product);
        if (result.getKey().steps() == null) {
          scalars.add(item == null ? null : item.formula());
        } else {
          series.add(
              item == null ? null : new ResultFormulas.Series(item.formula(), item.calendar()));
        }
      }
      ResultFormulas formulas = new ResultFormulas(scalars, series, groups.get(product));
      ValuationTask task = formulas.task(programs.get(product), given.get(product));
      parts.add(new BookValuation.Part(compiler.apply(task), formulas));
    }
    return new BookValuation(selection.task(programs.get(0), List.of()), parts);
  }

  /** Likewise, where no formula names a group. */
  public BookValuation valuation(
      List<List<Formula>> given, Function<ValuationTask, KernelCompiler> compiler) {
    return valuation(given, Collections.nCopies(programs.size(), List.of()), compiler);
  }
}
