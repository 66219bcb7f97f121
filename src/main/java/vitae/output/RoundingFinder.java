package vitae.output;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import vitae.eval.EvaluationException;
import vitae.eval.Session;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.Program;

/**
 * Finds the decimals that a formula rounds to: the most of any {@code round} whose result reaches
 * the formula's own through names, choices and sums. It is a guide to showing a value, and no proof
 * that every value is rounded.
 */
final class RoundingFinder {
  static final int NONE = -1;
  private static final int MOST = 15;

  /** The arguments of the call being looked into, and those of the call in which they stand. */
  private record Call(List<Node> arguments, @Nullable Call caller) {}

  private final Program program;
  private final Set<Node> visited = Collections.newSetFromMap(new IdentityHashMap<>());

  private RoundingFinder(Program program) {
    this.program = program;
  }

  /** {@link #NONE} if the formula does not round. */
  static int decimals(Program program, Formula formula) {
    return Math.min(MOST, new RoundingFinder(program).of(formula, new Call(List.of(), null)));
  }

  private int of(Formula formula, Call call) {
    return most(formula.definition().clauses().stream().map(Formula.Clause::body).toList(), call);
  }

  private int most(List<Node> nodes, Call call) {
    int most = NONE;
    for (Node node : nodes) {
      most = Math.max(most, of(node, call));
    }
    return most;
  }

  private int of(Node node, Call call) {
    if (node instanceof Node.Operation operation) {
      return ofOperation(operation, call);
    } else if (node instanceof Node.Call named) {
      return visited.add(named) ? of(named.formula(), new Call(named.arguments(), call)) : NONE;
    } else if (node instanceof Node.Local local) {
      return call.caller() != null && local.slot() < call.arguments().size()
          ? of(call.arguments().get(local.slot()), call.caller())
          : NONE;
    } else if (node instanceof Node.If choice) {
      return most(List.of(choice.yes(), choice.no()), call);
    } else if (node instanceof Node.Declared declared) {
      return of(declared.value(), call);
    } else if (node instanceof Node.Otherwise guarded) {
      return most(List.of(guarded.call(), guarded.fallback()), call);
    } else if (node instanceof Node.Dispatch dispatch) {
      return most(dispatch.cases().stream().map(Node.Case::body).toList(), call);
    } else if (node instanceof Node.Loop loop) {
      return of(loop.body(), call);
    }
    return node instanceof Node.Schedule schedule
        ? most(schedule.rows().stream().map(Node.Row::value).toList(), call)
        : NONE;
  }

  private int ofOperation(Node.Operation operation, Call call) {
    List<Node> operands = operation.operands();
    return switch (operation.operator()) {
      case ROUND -> {
        double digits = constant(operands.get(1), call);
        yield Double.isNaN(digits) ? NONE : (int) Math.max(0, digits);
      }
      case FLOOR, CEIL -> 0;
      case MIN, MAX, ADD, SUBTRACT, NEGATE, ABS -> most(operands, call);
      case MULTIPLY, DIVIDE -> ofMultiple(operation, call);
      default -> NONE;
    };
  }

  /** As in {@code ceil(100 * x) / 100}, {@code 0.05 * round(x / 0.05)} and {@code 12 * monthly}. */
  private int ofMultiple(Node.Operation operation, Call call) {
    boolean divides = operation.operator() == Operator.DIVIDE;
    int written = !divides && operation.operands().get(0) instanceof Node.Constant ? 0 : 1;
    if (!(operation.operands().get(written) instanceof Node.Constant constant)
        || constant.value() == 0) {
      return NONE;
    }
    int own = of(operation.operands().get(1 - written), call);
    BigDecimal number = BigDecimal.valueOf(constant.value());
    BigDecimal factor = divides ? BigDecimal.ONE.divide(number, MathContext.DECIMAL128) : number;
    int more = factor.stripTrailingZeros().scale();
    return own == NONE || more > MOST || (own > 0 && more > 0) ? NONE : Math.max(0, own + more);
  }

  /** The value of a literal or a name in the specimen policy, or else NaN. */
  private double constant(Node node, Call call) {
    if (node instanceof Node.Constant constant) {
      return constant.value();
    } else if (node instanceof Node.Declared declared) {
      return constant(declared.value(), call);
    } else if (node instanceof Node.Operation sign && sign.operator() == Operator.NEGATE) {
      return -constant(sign.operands().get(0), call);
    } else if (node instanceof Node.Local local
        && call.caller() != null
        && local.slot() < call.arguments().size()) {
      return constant(call.arguments().get(local.slot()), call.caller());
    } else if (!(node instanceof Node.Call named && named.arguments().isEmpty())) {
      return Double.NaN;
    } else {
      return specimenValue(named.formula());
    }
  }

  private double specimenValue(Formula formula) {
    Session session = new Session(program, warning -> {});
    boolean own = formula.owner().equals(program.scope());
    try {
      return (Double)
          session
              .policy(formula.owner(), own ? session.settings() : Collections.emptyMap(), false)
              .value(formula);
    } catch (EvaluationException needsOtherInputs) {
      return Double.NaN;
    }
  }
}
