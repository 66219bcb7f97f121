package vitae.model;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.source.Span;

/**
 * The formulas that one policy holds values for: those of a product with all it inherits, of a
 * test, or of the files themselves. The checker fills the lists. Compared by identity.
 */
public final class Product {
  /** An input; {@code low} and {@code high} are both given or both absent. */
  public record Input(
      Formula formula, @Nullable Formula low, @Nullable Formula high, @Nullable InputSet set) {
    /** The formulas that decide which values it may take. */
    public List<Formula> limits() {
      return set != null
          ? Stream.concat(set.elements().stream(), Stream.of(set.condition())).toList()
          : low != null && high != null ? List.of(low, high) : List.of();
    }
  }

  /**
   * The values that an input may take, and the condition that it is one of them. Where they are
   * worked out together, there is one element, whose type is a {@link Type.SetOf}.
   */
  public record InputSet(List<Formula> elements, Formula condition) {}

  /** A condition that every policy must meet. */
  public record Requirement(Formula condition, String message) {}

  /** A single value or a series to show; its type is unboxed, or text. */
  public record Output(String name, Formula formula) {}

  /** The name of the input that a run under paths adds to a product, to name the scenario. */
  public static final String SCENARIO = "scenario_of_paths";

  private final Span span;
  private final String name;
  private final String doc;
  private final boolean files;
  private final List<Formula> formulas = new ArrayList<>();
  private final List<Input> inputs = new ArrayList<>();
  private final List<Timeline> timelines = new ArrayList<>();
  private final List<Requirement> requirements = new ArrayList<>();
  private final List<Output> outputs = new ArrayList<>();

  public Product(Span span, String name, String doc, boolean files) {
    this.span = span;
    this.name = name;
    this.doc = doc;
    this.files = files;
  }

  /** Adds a formula for an expression that has no name, yet to be defined. */
  public Formula add(Span place, String formulaName, String formulaDoc) {
    return add(Formula.Origin.EXPRESSION, place, formulaName, formulaDoc);
  }

  /** Adds a formula, yet to be defined. */
  public Formula add(Formula.Origin origin, Span place, String formulaName, String formulaDoc) {
    Formula formula = new Formula(origin, place, formulaName, formulaDoc, this, formulas.size());
    formulas.add(formula);
    return formula;
  }

  public Span span() {
    return span;
  }

  public String name() {
    return name;
  }

  public String doc() {
    return doc;
  }

  /** Whether this holds what is declared outside any product or test, in every file read. */
  public boolean isFiles() {
    return files;
  }

  public List<Formula> formulas() {
    return formulas;
  }

  public List<Input> inputs() {
    return inputs;
  }

  /** Null unless it is run under paths. */
  public @Nullable Formula scenarioInput() {
    for (Input input : inputs) {
      if (input.formula().name().equals(SCENARIO)) {
        return input.formula();
      }
    }
    return null;
  }

  public List<Timeline> timelines() {
    return timelines;
  }

  public List<Requirement> requirements() {
    return requirements;
  }

  public List<Output> outputs() {
    return outputs;
  }
}
