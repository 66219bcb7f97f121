package vitae.book.passes;

import static vitae.eval.Detached.UNKNOWN;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import vitae.eval.BookEngine;
import vitae.eval.BookQuery;
import vitae.eval.BookTotal;
import vitae.eval.Detached;
import vitae.eval.Detached.BoundNode;
import vitae.eval.Detached.Environment;
import vitae.eval.Detached.GivenInputs;
import vitae.eval.DetachedSession;
import vitae.eval.EvaluationException;
import vitae.eval.UnknownTotalException;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Program;
import vitae.model.Type;

/**
 * The values of nodes, as far as they can be told from the totals that are known. Any other value
 * is {@link Detached#UNKNOWN}, as is one that fails or would take long.
 */
final class PartialValues {
  private static final long MOST_STEPS = 2_000_000;
  private static final int MOST_DEPTH = 12;
  private static final int MOST_CANDIDATES = 8;

  private final Program program;
  private final BookReach reach;
  private final DetachedSession session;
  private final Set<Node> costly = Collections.newSetFromMap(new IdentityHashMap<>());
  private int depth;

  PartialValues(Program program, BookReach reach, BookEngine answers) {
    this.program = program;
    this.reach = reach;
    BookEngine readsNothing =
        new BookEngine() {
          @Override
          public Optional<BookTotal> total(BookQuery query) {
            return Optional.of(answers.total(query).orElseThrow(UnknownTotalException::new));
          }

          @Override
          public BookEngine withoutPasses() {
            return this;
          }
        };
    session = new DetachedSession(program, readsNothing, null, warning -> {});
    session.session().allow(MOST_STEPS);
  }

  /** A detached value, or for a set the list of its members. */
  Object value(Node node, Environment environment) {
    if (node instanceof Node.Constant constant) {
      return constant.value() + 0.0;
    } else if (node instanceof Node.Local local) {
      return environment.slots().getOrDefault(local.slot(), UNKNOWN);
    } else if (!node.type().isScalar() && !(node.type() instanceof Type.SetOf)) {
      List<Object> candidates = candidates(node, environment);
      return candidates.size() == 1 ? candidates.get(0) : UNKNOWN;
    }
    BoundNode bound = bind(node, environment);
    if (costly.contains(node) || Detached.holds(bound, UNKNOWN::equals)) {
      return UNKNOWN;
    }
    try {
      Object value = session.value(bound);
      return value instanceof Double x ? Double.valueOf(x + 0.0) : value;
    } catch (UnknownTotalException e) {
      return UNKNOWN;
    } catch (EvaluationException e) {
      if (e.isPastLimit()) {
        costly.add(node);
      }
      return UNKNOWN;
    }
  }

  List<Object> values(List<Node> nodes, Environment environment) {
    List<Object> values = new ArrayList<>();
    nodes.forEach(node -> values.add(value(node, environment)));
    return values;
  }

  /** The value of a formula with no parameters. */
  Object value(Formula formula, GivenInputs policy) {
    List<Formula.Clause> clauses = formula.definition().clauses();
    return clauses.isEmpty() ? UNKNOWN : value(clauses.get(0).body(), inside(policy, List.of()));
  }

  static Environment inside(GivenInputs policy, List<Object> arguments) {
    Map<Integer, Object> slots = new TreeMap<>();
    arguments.forEach(argument -> slots.put(slots.size(), argument));
    return new Environment(slots, policy, false);
  }

  private BoundNode bind(Node node, Environment environment) {
    return new BoundNode(node, reach.captures(node).narrow(environment));
  }

  /** The policies whose formula a call may be of. */
  List<GivenInputs> owners(Node.Call call, Environment environment) {
    Node other = call.policy();
    if (other != null) {
      return policies(other, environment);
    }
    return List.of(
        call.formula().owner().isFiles()
            ? GivenInputs.none(program.files())
            : environment.policy());
  }

  List<GivenInputs> policies(Node node, Environment environment) {
    return candidates(node, environment).stream()
        .filter(GivenInputs.class::isInstance)
        .map(GivenInputs.class::cast)
        .toList();
  }

  /** The policies, functions or bases that a node may give, where a condition is not known. */
  List<Object> candidates(Node node, Environment environment) {
    List<Object> found = new ArrayList<>();
    if (++depth <= MOST_DEPTH) {
      addCandidates(node, environment, found);
    }
    depth--;
    return found.stream().distinct().limit(MOST_CANDIDATES).toList();
  }

  private void addCandidates(Node node, Environment environment, List<Object> found) {
    if (node instanceof Node.Local) {
      found.add(value(node, environment));
    } else if (node instanceof Node.If choice) {
      branches(choice, environment).forEach(one -> found.addAll(candidates(one, environment)));
    } else if (node instanceof Node.NewPolicy made) {
      found.addAll(made(made, environment));
    } else if (node instanceof Node.Dispatch dispatch) {
      for (GivenInputs policy : policies(dispatch.policy(), environment)) {
        Node body = dispatch.bodyFor(policy.product());
        found.addAll(candidates(body, environment.with(dispatch.slot(), policy)));
      }
    } else if (node instanceof Node.Call call) {
      List<Object> arguments = values(call.arguments(), environment);
      owners(call, environment)
          .forEach(owner -> addResults(call.formula(), owner, arguments, found));
    } else {
      boolean isBuilt =
          node instanceof Node.Lambda
              || node instanceof Node.Make
              || node instanceof Node.MortalityFile;
      found.add(isBuilt ? bind(node, environment) : UNKNOWN);
    }
  }

  private void addResults(
      Formula formula, GivenInputs policy, List<Object> arguments, List<Object> found) {
    Object given = policy.given().get(formula);
    if (given != null) {
      found.add(given);
      return;
    }
    Environment inner = inside(holder(formula, policy), arguments);
    clauses(formula, inner).forEach(clause -> found.addAll(candidates(clause.body(), inner)));
  }

  /**
   * The policy in which a formula is worked out: after {@code with}, a default is the original's.
   */
  static GivenInputs holder(Formula formula, GivenInputs policy) {
    GivenInputs original = policy.original();
    return original != null
            && policy.product().inputs().stream().anyMatch(i -> i.formula().equals(formula))
        ? original
        : policy;
  }

  /** The clauses that may apply to the arguments in an environment. */
  List<Formula.Clause> clauses(Formula formula, Environment environment) {
    List<Formula.Clause> possible = new ArrayList<>();
    for (Formula.Clause clause : formula.definition().clauses()) {
      boolean may = true;
      boolean must = true;
      for (Formula.Point point : clause.points()) {
        Object argument = environment.slots().getOrDefault(point.slot(), UNKNOWN);
        Object at = value(point.value(), environment);
        boolean isKnown = !argument.equals(UNKNOWN) && !at.equals(UNKNOWN);
        may &= !isKnown || at.equals(argument);
        must &= isKnown;
      }
      if (may) {
        possible.add(clause);
        if (must) {
          break;
        }
      }
    }
    return possible;
  }

  List<Node> branches(Node.If choice, Environment environment) {
    return value(choice.condition(), environment) instanceof Double holds
        ? List.of(holds != 0 ? choice.yes() : choice.no())
        : List.of(choice.yes(), choice.no());
  }

  /** The policies that a node may make, which are taken to meet their requirements. */
  List<GivenInputs> made(Node.NewPolicy node, Environment environment) {
    Map<Formula, Object> changes = new HashMap<>();
    node.inputs().forEach((input, value) -> changes.put(input, value(value, environment)));
    Node original = node.original();
    if (original == null && !node.likeThis()) {
      return List.of(new GivenInputs(node.product(), changes, !environment.trial(), null));
    }
    List<GivenInputs> made = new ArrayList<>();
    for (GivenInputs from :
        original == null ? List.of(environment.policy()) : policies(original, environment)) {
      Map<Formula, Object> given = new HashMap<>(from.given());
      given.putAll(changes);
      made.add(
          new GivenInputs(
              from.product(),
              given,
              from.checked() && !environment.trial(),
              node.holdsDefaults() && from.original() == null ? from : from.original()));
    }
    return made;
  }
}
