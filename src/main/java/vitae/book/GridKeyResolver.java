package vitae.book;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import vitae.check.CheckRequest;
import vitae.check.dependencies.Reachable;
import vitae.data.DataException;
import vitae.eval.EvaluationException;
import vitae.eval.Policy;
import vitae.eval.Session;
import vitae.eval.Values;
import vitae.model.Formula;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.Type;
import vitae.source.Spelling;
import vitae.source.Warning;

/** Finds the inputs that a rate book varies, and the values of each. */
public final class GridKeyResolver {
  private final CheckRequest request;
  private final Program program;
  private final Consumer<Warning> warnings;

  /** Values that are expressions are worked out in the file of {@code request}. */
  public GridKeyResolver(CheckRequest request, Program program, Consumer<Warning> warnings) {
    this.request = request;
    this.program = program;
    this.warnings = warnings;
  }

  /** The keys, in the order asked for. Their names must differ. */
  public List<GridKey> resolve(List<GridKey.Request> wanted) {
    List<GridKey> keys = new ArrayList<>();
    List<Product.Input> bare = new ArrayList<>();
    for (GridKey.Request key : wanted) {
      Product.Input input = input(key.name());
      if (key.values() == null) {
        bare.add(input);
      } else {
        keys.add(new GridKey(input.formula(), reader(input).read(key.values())));
      }
    }
    while (!bare.isEmpty()) {
      Product.Input next =
          bare.stream()
              .filter(one -> bare.stream().noneMatch(o -> rangeUses(one).contains(o.formula())))
              .findFirst()
              .orElseThrow(() -> needsValues(bare.get(0), "its range depends on another bare key"));
      keys.add(new GridKey(next.formula(), declaredValues(next, keys)));
      bare.remove(next);
    }
    List<String> order = wanted.stream().map(GridKey.Request::name).toList();
    keys.sort(Comparator.comparingInt(key -> order.indexOf(key.name())));
    return keys;
  }

  private KeyValueReader reader(Product.Input input) {
    return new KeyValueReader(request, input.formula(), warnings);
  }

  private Product.Input input(String name) {
    Product product = program.scope();
    Product.Input input =
        product.inputs().stream()
            .filter(candidate -> candidate.formula().name().equals(name))
            .findFirst()
            .orElseThrow(() -> unknown(name));
    Type type = input.formula().type();
    if (program.settings().containsKey(input.formula())) {
      throw new DataException(
          "`" + name + "` is given by both --set and --over", "leave out one of them");
    } else if (type.kind() == Type.Kind.OBJECT) {
      throw new DataException(
          "--over %s: the input is %s, which cannot be a key".formatted(name, type.description()),
          "make the input a number, text or enum, and build the " + type + " from it");
    }
    return input;
  }

  private DataException unknown(String name) {
    Product product = program.scope();
    List<String> names = product.inputs().stream().map(input -> input.formula().name()).toList();
    String remedy;
    if (product.timelines().stream().anyMatch(timeline -> timeline.name().equals(name))) {
      remedy = "it is a timeline; --series gives a row for each of its steps";
    } else if (names.isEmpty()
        || product.formulas().stream().anyMatch(formula -> formula.name().equals(name))) {
      remedy = "only what is declared with `input` can be varied";
    } else {
      remedy = Spelling.suggest(name, names, "its inputs are " + String.join(", ", names));
    }
    return new DataException("`" + product.name() + "` has no input `" + name + "`", remedy);
  }

  /** All that an input's set, or the ends of its range, may need. */
  static Set<Formula> rangeUses(Product.Input input) {
    return Reachable.from(input.set() != null ? input.set().elements() : input.limits());
  }

  private List<Object> declaredValues(Product.Input input, List<GridKey> known) {
    Type type = input.formula().type();
    if (input.set() != null) {
      List<Formula> elements = input.set().elements();
      List<Object> values = limits(input, elements, known).stream().distinct().toList();
      // The sets of several combinations, once merged, have no written order.
      return values.size() > elements.size() ? values.stream().sorted().toList() : values;
    } else if (type instanceof Type.Choice choice) {
      return IntStream.range(0, choice.values().size()).<Object>mapToObj(k -> (double) k).toList();
    } else if (type == Type.Simple.BOOLEAN) {
      return List.of(0.0, 1.0);
    } else if (input.low() == null || !(type instanceof Type.Quantity)) {
      throw needsValues(input, "the input is declared with no range of numbers");
    }
    return reader(input).withUsualStep(widestRange(input, known));
  }

  /** The values of an input's limits, for each combination of the keys that they depend on. */
  private List<Object> limits(Product.Input input, List<Formula> limits, List<GridKey> known) {
    Set<Formula> used = rangeUses(input);
    Grid grid = new Grid(program, known.stream().filter(k -> used.contains(k.input())).toList());
    Session session = new Session(program, warning -> {});
    List<Object> values = new ArrayList<>();
    for (int combination = 0; combination < grid.size(); combination++) {
      session.restart();
      Map<Formula, Object> inputs = new HashMap<>(session.settings());
      inputs.putAll(grid.inputs(combination));
      Policy policy = session.policy(program.scope(), inputs, false);
      try {
        limits.forEach(limit -> values.addAll(Values.members(policy.value(limit))));
      } catch (EvaluationException e) {
        throw needsValues(input, "its range cannot be worked out: " + e.diagnostic().message());
      }
    }
    return values;
  }

  /** A range such as {@code 5..65 - x} is taken at its widest over the keys that it depends on. */
  private SteppedRange widestRange(Product.Input input, List<GridKey> known) {
    List<Object> ends = limits(input, input.limits(), known);
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (int k = 0; k < ends.size(); k += 2) {
      low = Math.min(low, (Double) ends.get(k));
      high = Math.max(high, (Double) ends.get(k + 1));
    }
    Type type = input.formula().type();
    return SteppedRange.of(GridKey.label(type, low) + ".." + GridKey.label(type, high), low, high);
  }

  private static DataException needsValues(Product.Input input, String reason) {
    String name = input.formula().name();
    return new DataException(
        "--over " + name + " needs values, since " + reason,
        "write `--over %s=A,B,C` or `--over %1$s=LOW..HIGH`".formatted(name));
  }
}
