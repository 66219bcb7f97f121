package vitae.book.passes;

import static vitae.eval.Detached.UNKNOWN;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import vitae.check.dependencies.Reachable;
import vitae.eval.BookEngine;
import vitae.eval.Detached;
import vitae.eval.Detached.BoundNode;
import vitae.eval.Detached.Environment;
import vitae.eval.Detached.FormulaUse;
import vitae.eval.Detached.GivenInputs;
import vitae.model.Domain;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.Reduction;
import vitae.model.Timeline;

/**
 * Looks ahead for the totals that some formulas may need. It follows them as the interpreter would,
 * but goes on where a value is not known: into both branches of a condition, to every step of a
 * series, and to every group. What it finds is only a guess, which decides what shares a pass and
 * never a result.
 */
final class RequestFinder {
  private static final int MOST_VISITS = 400_000;

  /** The most steps of a range or a timeline that are followed. */
  private static final int MOST_STEPS = 5000;

  private static final int MOST_FUNCTIONS_WITHIN = 8;

  private final ReductionSites sites;
  private final BookReach reach;
  private final PartialValues values;
  private final Set<TotalRequest> found = new LinkedHashSet<>();
  private final Set<Object> seen = new HashSet<>();
  private final Deque<FormulaUse> open = new ArrayDeque<>();
  private int visits;
  private int functions;

  RequestFinder(Program program, ReductionSites sites, BookReach reach, BookEngine answers) {
    this.sites = sites;
    this.reach = reach;
    this.values = new PartialValues(program, reach, answers);
  }

  /** The requests, each for one step, in the order in which they are met. */
  List<TotalRequest> find(List<FormulaUse> roots) {
    roots.forEach(root -> follow(root.formula(), root.policy(), root.arguments()));
    for (FormulaUse use = open.poll(); use != null && visits < MOST_VISITS; use = open.poll()) {
      enter(use.formula(), use.policy(), use.arguments());
    }
    return new ArrayList<>(found);
  }

  private void follow(Formula formula, GivenInputs policy, List<Object> arguments) {
    if (!policy.given().containsKey(formula)
        && (reach.leadsToBook(formula)
            || reach.carriesBook(policy)
            || arguments.stream().anyMatch(reach::carriesBook))) {
      FormulaUse use = new FormulaUse(formula, PartialValues.holder(formula, policy), arguments);
      if (seen.add(use)) {
        open.add(use);
      }
    }
  }

  private void enter(Formula formula, GivenInputs policy, List<Object> arguments) {
    Timeline timeline = formula.definition().timeline();
    Environment inside = PartialValues.inside(policy, arguments);
    boolean isOutside = false;
    if (timeline != null) {
      followBounds(timeline, policy);
      Object low = values.value(timeline.low(), policy);
      Object high = values.value(timeline.high(), policy);
      if (arguments.get(0) instanceof Double t) {
        isOutside = (low instanceof Double l && t < l) || (high instanceof Double h && t > h);
      } else if (low instanceof Double && high instanceof Double) {
        range(low, high).forEach(t -> follow(formula, policy, List.of(t)));
        return;
      }
    }
    for (Formula.Clause clause : values.clauses(formula, inside)) {
      if (!isOutside || !clause.points().isEmpty()) {
        visit(clause.body(), inside);
      }
    }
  }

  private void followBounds(Timeline timeline, GivenInputs policy) {
    for (Formula bound : timeline.formulas()) {
      follow(bound, policy, bound.equals(timeline.until()) ? List.of(UNKNOWN) : List.of());
    }
  }

  /** The first values of a range, or one unknown value if an end is not known. */
  private static List<Object> range(Object low, Object high) {
    if (!(low instanceof Double first && high instanceof Double last)) {
      return List.of(UNKNOWN);
    }
    return DoubleStream.iterate(first, t -> t <= last, t -> t + 1)
        .limit(MOST_STEPS)
        .<Object>mapToObj(t -> t)
        .toList();
  }

  private void visit(Node node, Environment environment) {
    if (node instanceof Node.Leaf && !(node instanceof Node.Bound)) {
      return;
    } else if (!(reach.leadsToBook(node) || reach.carriesBook(environment))
        || ++visits > MOST_VISITS) {
      return;
    }
    if (node instanceof Node.If choice) {
      visit(choice.condition(), environment);
      values.branches(choice, environment).forEach(branch -> visit(branch, environment));
    } else if (node instanceof Node.Loop loop) {
      visitLoop(loop, environment);
    } else if (node instanceof Node.Aggregate reduction) {
      visitReduction(reduction, environment);
    } else if (node instanceof Node.Dispatch dispatch) {
      visit(dispatch.policy(), environment);
      for (GivenInputs policy : values.policies(dispatch.policy(), environment)) {
        visit(dispatch.bodyFor(policy.product()), environment.with(dispatch.slot(), policy));
      }
    } else if (!(node instanceof Node.Lambda)) {
      node.children().forEach(child -> visit(child, environment));
      followUses(node, environment);
    }
  }

  /** Follows the formulas and functions that a node uses, leaving its children aside. */
  private void followUses(Node node, Environment environment) {
    if (node instanceof Node.Call call) {
      List<Object> arguments = values.values(call.arguments(), environment);
      values.owners(call, environment).forEach(owner -> follow(call.formula(), owner, arguments));
    } else if (node instanceof Node.NewPolicy made) {
      values.made(made, environment).forEach(this::followChecks);
    } else if (node instanceof Node.Bound bound) {
      followBounds(bound.timeline(), environment.policy());
    } else if (node instanceof Node.Apply apply) {
      List<Object> arguments = values.values(apply.arguments(), environment);
      for (Object function : values.candidates(apply.function(), environment)) {
        if (function instanceof BoundNode bound && bound.node() instanceof Node.Lambda lambda) {
          visitFunction(lambda, bound.environment(), arguments);
        }
      }
    }
  }

  private void followChecks(GivenInputs policy) {
    if (policy.checked()) {
      Reachable.checks(policy.product()).forEach(check -> follow(check, policy, List.of()));
    }
  }

  private void visitFunction(Node.Lambda lambda, Environment made, List<Object> arguments) {
    Environment inside = made;
    for (int k = 0; k < arguments.size(); k++) {
      inside = inside.with(lambda.slots().get(k), arguments.get(k));
    }
    if (++functions <= MOST_FUNCTIONS_WITHIN && seen.add(new BoundNode(lambda, inside))) {
      visit(lambda.body(), inside);
    }
    functions--;
  }

  private void visitLoop(Node.Loop loop, Environment environment) {
    visit(loop.low(), environment);
    visit(loop.high(), environment);
    List<Object> steps =
        loop.reduction() == Reduction.INTEGRAL
            ? List.of(UNKNOWN)
            : range(values.value(loop.low(), environment), values.value(loop.high(), environment));
    Node.Elements elements = loop.elements();
    for (int k = 0; k < steps.size() && visits < MOST_VISITS; k++) {
      Environment inside = environment.with(loop.slot(), steps.get(k));
      if (elements != null) {
        visit(elements.value(), inside);
        inside = inside.with(elements.slot(), values.value(elements.value(), inside));
      }
      if (loop.filter() == null || mayHold(loop.filter(), inside)) {
        visit(loop.body(), inside);
      }
    }
  }

  private boolean mayHold(Node filter, Environment environment) {
    visit(filter, environment);
    return !values.value(filter, environment).equals(0.0);
  }

  private void visitReduction(Node.Aggregate node, Environment environment) {
    node.domain().nodes().forEach(part -> visit(part, environment));
    node.matches().forEach(match -> visit(match.wanted(), environment));
    if (node.book() != null) {
      request(sites.at(node), environment);
      return;
    }
    Object set =
        node.domain() instanceof Domain.Members of ? values.value(of.set(), environment) : UNKNOWN;
    for (Object member : set instanceof List<?> members ? members : List.of(UNKNOWN)) {
      if (visits < MOST_VISITS) {
        visitTerms(node, environment.with(node.variable().slot(), member));
      }
    }
  }

  private void visitTerms(Node.Aggregate node, Environment inside) {
    if (node.filter() == null || mayHold(node.filter(), inside)) {
      visit(node.body(), inside);
    }
  }

  private void request(ReductionSite site, Environment environment) {
    List<Object> wanted =
        values.values(site.node.matches().stream().map(Node.Match::wanted).toList(), environment);
    TotalRequest request = site.request(environment, wanted.contains(UNKNOWN) ? null : wanted);
    if (request != null && !site.isJoin(request)) {
      found.add(request);
    }
    // Its policies may need other totals first.
    Environment captured =
        request == null
            ? site.captures.narrow(environment)
            : request
                .reduction()
                .environment()
                .map(leaf -> leaf instanceof Detached.Placeholder ? UNKNOWN : leaf);
    if (seen.add(new BoundNode(site.node, captured))) {
      for (Product product : site.book().type().variants()) {
        Map<Formula, Object> given = new HashMap<>();
        product.inputs().stream()
            .map(Product.Input::formula)
            .filter(input -> input.type().isScalar())
            .forEach(input -> given.put(input, UNKNOWN));
        GivenInputs policy = new GivenInputs(product, given, true, null);
        followChecks(policy);
        visitTerms(site.node, captured.with(site.node.variable().slot(), policy));
      }
    }
  }
}
