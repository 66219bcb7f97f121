package vitae.model;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.source.Span;

/**
 * Anything with a value: an input, formula, series, schedule, table or account step. The checker
 * fills it in; afterwards it does not change. Compared by identity.
 */
public final class Formula {
  /** Where a formula comes from. */
  public enum Origin {
    /** A declaration: an input, formula, schedule or table. */
    DECLARATION,
    /** The closing balance of an account. */
    ACCOUNT,
    /** The amount of an account's step. */
    STEP,
    /** The balance before or after an account's step. */
    BALANCE,
    /** What follows {@code using}. */
    USING,
    /** Any other expression with no name, such as a bound, a condition or an output. */
    EXPRESSION
  }

  /** A parameter, which has the slot of its position. */
  public record Parameter(String name, Type type) {}

  /** Applies where the arguments equal the {@code points}; none is a general clause. */
  public record Clause(Span span, List<Point> points, Node body) {}

  /** The parameter in {@code slot} equals {@code value}. */
  public record Point(int slot, Node value) {}

  /**
   * The meaning of a formula. The first clause that applies gives the value; the general one is
   * last, and an input's is its default, if it has one. A frame needs {@code slots} slots. A series
   * has a {@code timeline}, outside which only its boundary clauses apply.
   */
  public record Definition(
      List<Parameter> parameters,
      Type type,
      List<Clause> clauses,
      int slots,
      @Nullable Timeline timeline) {
    /** Every node of its clauses. */
    public Stream<Node> nodes() {
      List<Node> found = new ArrayList<>();
      for (Clause clause : clauses) {
        for (Point point : clause.points()) {
          point.value().addDescendants(found);
        }
        clause.body().addDescendants(found);
      }
      return found.stream();
    }

    /** The formulas that decide the steps of its timeline, if it has one. */
    public List<Formula> timelineFormulas() {
      return timeline == null ? List.of() : timeline.formulas();
    }
  }

  private final Origin origin;
  private final Span span;
  private final String name;
  private final String doc;
  private final Product owner;
  private final int slot;
  private Definition definition =
      new Definition(List.of(), Type.Simple.PENDING, List.of(), 0, null);
  private List<Dependency> dependencies = List.of();
  private @Nullable Type declaredType;
  private Product.@Nullable Input input;
  private boolean scaled;
  private boolean recursive;
  private boolean unboxed;
  private boolean takesUnboxed = true;
  private boolean takesScalars = true;
  private TreeSize treeSize = TreeSize.NONE;

  Formula(Origin origin, Span span, String name, String doc, Product owner, int slot) {
    this.origin = origin;
    this.span = span;
    this.name = name;
    this.doc = doc;
    this.owner = owner;
    this.slot = slot;
  }

  public Origin origin() {
    return origin;
  }

  public Span span() {
    return span;
  }

  /** As a user writes it: {@code premium}, {@code fund.coi.before}. */
  public String name() {
    return name;
  }

  public String doc() {
    return doc;
  }

  public Product owner() {
    return owner;
  }

  /** Its position in {@link Product#formulas}. */
  public int slot() {
    return slot;
  }

  public Definition definition() {
    return definition;
  }

  /** The type of its value, with no period. */
  public Type type() {
    return definition.type();
  }

  /** Whether its type is {@link Type#unboxed}. */
  public boolean isUnboxed() {
    return unboxed;
  }

  /** Whether the type of every parameter is {@link Type#unboxed}. */
  public boolean takesUnboxed() {
    return takesUnboxed;
  }

  /** Whether the type of every parameter is {@link Type#isScalar scalar}. */
  public boolean takesScalars() {
    return takesScalars;
  }

  /** Its type with the period that it declares or inherits, if any. */
  public Type statedType() {
    return declaredType == null ? type() : declaredType;
  }

  /** Whether its figures are declared to be per 1000, or another power of ten. */
  public boolean isScaled() {
    return scaled;
  }

  public void declareScaled() {
    scaled = true;
  }

  public void declareType(@Nullable Type type) {
    declaredType = type;
  }

  /** Makes it the next input of its product. */
  public void declareInput(
      @Nullable Formula low, @Nullable Formula high, Product.@Nullable InputSet set) {
    input = new Product.Input(this, low, high, set);
    owner.inputs().add(input);
  }

  /** Null unless it is an input. */
  public Product.@Nullable Input input() {
    return input;
  }

  public boolean isInput() {
    return input != null;
  }

  /** The formulas that its clauses use directly, inputs among them. */
  public List<Dependency> dependencies() {
    return dependencies;
  }

  /** Whether it can lead back to itself. */
  public boolean isRecursive() {
    return recursive;
  }

  /** The size of all its clauses together. */
  public TreeSize treeSize() {
    return treeSize;
  }

  public void define(Definition meaning) {
    definition = meaning;
    unboxed = meaning.type().unboxed();
    takesUnboxed = true;
    takesScalars = true;
    for (Parameter parameter : meaning.parameters()) {
      takesUnboxed &= parameter.type().unboxed();
      takesScalars &= parameter.type().isScalar();
    }
  }

  public void link(List<Dependency> used, boolean leadsToItself) {
    dependencies = List.copyOf(used);
    recursive = leadsToItself;
    treeSize =
        definition.clauses().stream()
            .map(clause -> TreeSize.of(clause.body()))
            .reduce(TreeSize.NONE, TreeSize::beside);
  }
}
