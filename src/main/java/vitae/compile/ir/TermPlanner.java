package vitae.compile.ir;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import vitae.check.dependencies.Reachable;
import vitae.compile.ir.IrNode.Kind;
import vitae.compile.ir.SymbolicValue.Slot;
import vitae.compile.ir.SymbolicValue.SymbolicPolicy;
import vitae.eval.Detached;
import vitae.eval.Detached.BoundNode;
import vitae.eval.Detached.GivenInputs;
import vitae.eval.Detached.Placeholder;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.Slots;
import vitae.model.Type;

/**
 * Lowers what one policy adds to some reductions over its book.
 *
 * <p>The first result says whether the policy meets its ranges and requirements. Each term then has
 * a result for each key, and four more: {@link #TAKEN}, {@link #VALUE}, {@link #VALUES} and {@link
 * #FILTER}. One term's error does not spoil the others: it is shown as {@link #FAILED}, or in a
 * buffer as a value that is not finite.
 */
public final class TermPlanner {
  /** Whether the policy is taken, as far as that is the same at every step. */
  public static final int TAKEN = 0;

  /** The value of a term with no steps. */
  public static final int VALUE = 1;

  /** The number of the buffer of the values at each step, or -1. */
  public static final int VALUES = 2;

  /** The number of the buffer of the filter at each step, or -1. */
  public static final int FILTER = 3;

  public static final int RESULTS_AFTER_KEYS = 4;

  /** Stands for an error. A real value this large goes to the interpreter too. */
  public static final double FAILED = 1e300;

  /**
   * One reduction.
   *
   * @param wanted the keys of the only group that is needed, or null for every group
   * @param range which parameter is its first step, the next being its last; -1 if it has no step
   */
  public record Term(BoundNode reduction, @Nullable List<Object> wanted, int range) {
    public Node.Aggregate node() {
      return (Node.Aggregate) reduction.node();
    }
  }

  private final Program program;
  private final Product product;
  private final List<Formula> given;
  private final List<Term> terms;
  private final Reachability reach;
  private final StringPool strings;

  /** The inputs of the code are those that are {@code given}, and then the parameters. */
  public TermPlanner(Program program, Product product, List<Formula> given, List<Term> terms) {
    this.program = program;
    this.product = product;
    this.given = given;
    this.terms = terms;
    List<Formula> roots = new ArrayList<>(Reachable.checks(product));
    List<String> texts = new ArrayList<>();
    for (Term term : terms) {
      term.node().matches().forEach(match -> roots.add(asFormula(match.key())));
      term.node().terms().forEach(part -> roots.add(asFormula(part)));
      collect(term.reduction().environment(), roots, texts);
      Optional.ofNullable(term.wanted())
          .ifPresent(keys -> keys.forEach(key -> collect(key, roots, texts)));
    }
    reach = new Reachability(roots);
    strings = new StringPool(reach, texts);
  }

  private static void collect(Object value, List<Formula> roots, List<String> texts) {
    if (value instanceof String text) {
      texts.add(text);
    } else if (value instanceof BoundNode bound) {
      roots.add(asFormula(bound.node()));
    } else if (value instanceof GivenInputs policy && policy.original() != null) {
      policy.product().inputs().forEach(input -> roots.add(input.formula()));
    }
    Detached.parts(value).forEach(part -> collect(part, roots, texts));
  }

  /** A formula whose body is a node, for the analyses that start from formulas. */
  private static Formula asFormula(Node node) {
    Formula formula = new Product(node.span(), "", "", false).add(node.span(), "", "");
    List<Formula.Clause> clauses = List.of(new Formula.Clause(node.span(), List.of(), node));
    formula.define(new Formula.Definition(List.of(), node.type(), clauses, 0, null));
    return formula;
  }

  public StringPool strings() {
    return strings;
  }

  /** Absent if nothing can be compiled; {@code reasons} is then told why. */
  public Optional<Plan> plan(InputProfile profile, Consumer<String> reasons) {
    return Plan.of(
        program.files(),
        product,
        reach,
        strings,
        evaluator -> new Lowering(evaluator, profile).results(),
        reasons);
  }

  /** One attempt to lower the terms. */
  private final class Lowering {
    private final PartialEvaluator evaluator;
    private final IrBuilder ir;
    private final InputProfile profile;
    private final PlanResults results;
    private final SymbolicPolicy policy;

    /** What the placeholders of the term in hand stand for. */
    private final Map<Placeholder, IrNode> supplied = new LinkedHashMap<>();

    Lowering(PartialEvaluator evaluator, InputProfile profile) {
      this.evaluator = evaluator;
      this.ir = evaluator.ir;
      this.profile = profile;
      this.results = new PlanResults(evaluator, ir.yes);
      this.policy = new SymbolicPolicy(product, Plan.inputs(given, profile, ir), true);
    }

    PlanResults results() {
      results.add(evaluator.validate(policy));
      terms.forEach(this::lower);
      return results;
    }

    private void lower(Term term) {
      Node.Aggregate node = term.node();
      IrNode matches = lowerKeys(term);
      LoopVariable steps =
          term.range() < 0
              ? null
              : ir.range(1, parameter(term.range()), parameter(term.range() + 1), false);
      if (steps != null) {
        supplied.put(Detached.STEP, ir.variable(steps));
      }
      SymbolicFrame frame =
          frame(term.reduction()).with(node.variable().slot(), node.variable().type(), policy);
      IrNode filter = node.filter() == null ? ir.yes : evaluator.number(node.filter(), frame);
      IrNode body = evaluator.number(node.body(), frame);
      boolean byStep = filter.level() > 0;
      IrNode taken = ir.choice(matches, byStep ? ir.yes : filter, ir.no);
      results.add(orFailed(taken));
      if (steps == null) {
        results.add(ir.choice(ir.holds(taken), orFailed(body), ir.no));
        results.add(ir.constant(-1));
        results.add(ir.constant(-1));
        return;
      }
      Recurrence values =
          ir.recurrence(steps).define(ir.error, byStep ? ir.choice(filter, body, ir.no) : body);
      IrNode loop = ir.of(Kind.COLUMN, values);
      Recurrence filters = byStep ? ir.recurrence(steps).define(ir.error, filter) : null;
      if (filters != null) {
        loop = evaluator.simplifier.apply(Operator.ADD, loop, ir.of(Kind.COLUMN, filters));
      }
      results.add(ir.choice(ir.holds(taken), loop, ir.no));
      results.add(ir.constant(values.number()));
      results.add(ir.constant(filters == null ? -1 : filters.number()));
    }

    /** Adds the policy's keys to the results, and gives whether they are those that are wanted. */
    private IrNode lowerKeys(Term term) {
      Node.Aggregate node = term.node();
      SymbolicFrame frame =
          new SymbolicFrame(evaluator.files, Map.of(), Slots.needed(node), false)
              .with(
                  node.variable().slot(),
                  node.variable().type(),
                  new SymbolicPolicy(product, policy.given(), false));
      IrNode matches = ir.yes;
      for (int k = 0; k < node.matches().size(); k++) {
        IrNode key = evaluator.number(node.matches().get(k).key(), frame);
        supplied.put(new Placeholder(Detached.Role.KEY, k), key);
        results.add(orFailed(key));
        if (term.wanted() != null) {
          IrNode wanted = (IrNode) symbolic(term.wanted().get(k));
          matches = ir.both(matches, evaluator.simplifier.holds(Operator.EQUAL, key, wanted));
        }
      }
      return matches;
    }

    private IrNode orFailed(IrNode value) {
      return ir.choice(ir.finite(value), value, ir.constant(FAILED));
    }

    private IrNode parameter(int index) {
      return Plan.input(given.size() + index, Type.NUMBER, profile, ir);
    }

    private SymbolicFrame frame(BoundNode bound) {
      Map<Integer, Slot> slots = new TreeMap<>();
      for (Node.Local variable : Slots.free(bound.node())) {
        Object value = bound.environment().slots().get(variable.slot());
        if (value != null) {
          slots.put(variable.slot(), new Slot(variable.type(), symbolic(value)));
        }
      }
      return new SymbolicFrame(
          policy(bound.environment().policy()),
          slots,
          Slots.needed(bound.node()),
          bound.environment().trial());
    }

    private SymbolicPolicy policy(GivenInputs detached) {
      if (detached.product().isFiles()) {
        return evaluator.files;
      }
      Map<Formula, SymbolicValue> inputs = new LinkedHashMap<>();
      SymbolicPolicy original = detached.original() == null ? null : policy(detached.original());
      for (Product.Input input : detached.product().inputs()) {
        Formula formula = input.formula();
        Object value = detached.given().get(formula);
        if (value != null) {
          inputs.put(formula, symbolic(value));
        } else if (original != null && !formula.dependencies().isEmpty()) {
          inputs.put(formula, evaluator.inliner.call(formula, original, List.of()));
        }
      }
      return new SymbolicPolicy(detached.product(), inputs, detached.checked());
    }

    private SymbolicValue symbolic(Object value) {
      if (value instanceof GivenInputs detached) {
        return policy(detached);
      } else if (value instanceof BoundNode bound) {
        return evaluator.value(bound.node(), frame(bound));
      } else if (value instanceof Placeholder placeholder) {
        return supplied.computeIfAbsent(placeholder, p -> parameter(p.index()));
      }
      return ir.constant(value instanceof Double x ? x : strings.code((String) value));
    }
  }
}
