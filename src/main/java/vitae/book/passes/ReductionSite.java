package vitae.book.passes;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import vitae.check.dependencies.Reachable;
import vitae.eval.Captures;
import vitae.eval.Detached;
import vitae.eval.Detached.BoundNode;
import vitae.eval.Detached.Environment;
import vitae.eval.Detached.Placeholder;
import vitae.model.Aggregation;
import vitae.model.Book;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.Type;

/** One place in a program at which there is a reduction over a book. Thread-safe. */
final class ReductionSite {
  private static final int LARGEST_STEP = 100_000;

  final Node.Aggregate node;
  final Formula formula;
  final Captures captures;

  /** The variable that is taken to be its step, so that one pass serves many of its values. */
  final Node.@Nullable Local step;

  /** Whether its policies may need this very reduction, as those of a fund do. */
  final boolean feedsBack;

  /** Whether valuing one of its policies may need a reduction over any book. */
  final boolean usesBooks;

  /** Whether it has matches, and stands in the product of some book. */
  private final boolean isAskedByPolicies;

  private final boolean isAskedByOwnBook;
  private final boolean followsPaths;

  /** Whether it stands in a product, and not in a test or outside any. */
  private final boolean isNamed;

  /** For the plan: why it has been left to the interpreter, if it has. */
  volatile @Nullable String obstacle;

  volatile boolean isJoined;

  ReductionSite(Program program, Book.Use use) {
    node = use.node();
    formula = use.formula();
    captures = Captures.ofTerms(node);
    step =
        captures.variables().stream().filter(this::canBeStep).reduce(this::likelier).orElse(null);
    Set<Formula> needed = Reachable.fromNodes(List.of(node));
    feedsBack = Reachable.fromNodes(node.terms()).contains(formula);
    followsPaths = Reachable.followsPaths(node);
    usesBooks =
        program.books().stream()
                .flatMap(book -> book.uses().stream())
                .anyMatch(other -> needed.contains(other.formula()))
            || node.terms().stream()
                .flatMap(Node::descendants)
                .anyMatch(Node.Aggregate.class::isInstance);
    Product owner = formula.owner();
    isAskedByPolicies = !node.matches().isEmpty() && program.isOfBook(owner);
    isNamed = !owner.isFiles() && program.tests().stream().noneMatch(t -> t.scope().equals(owner));
    isAskedByOwnBook = book().type().variants().contains(owner);
  }

  Book book() {
    return requireNonNull(node.book());
  }

  private boolean canBeStep(Node.Local variable) {
    return variable.type() instanceof Type.Quantity type
        && (type.isTime() || type.unit() == Type.Unit.INTEGER || type.unit() == Type.Unit.NUMBER)
        && node.matches().stream()
            .noneMatch(m -> m.wanted() instanceof Node.Local key && key.slot() == variable.slot());
  }

  private Node.Local likelier(Node.Local first, Node.Local second) {
    return rank(second) > rank(first) ? second : first;
  }

  private int rank(Node.Local variable) {
    if (formula.definition().timeline() != null && variable.slot() == 0) {
      return 2;
    }
    return ((Type.Quantity) variable.type()).isTime() ? 1 : 0;
  }

  /** Whether each policy of another book asks it for the rows of its own key. */
  boolean joinsAnotherBook() {
    return isAskedByPolicies && !isAskedByOwnBook;
  }

  /** Whether policies ask their own book for the total of their group, and for nothing finer. */
  boolean isGroupOfOwnBook(TotalRequest request) {
    return isAskedByOwnBook
        && !Detached.holds(
            request.reduction(), value -> value instanceof Double || value instanceof String);
  }

  /** Whether an index serves it better than a pass. */
  boolean isJoin(TotalRequest request) {
    return isAskedByPolicies && !isGroupOfOwnBook(request);
  }

  /**
   * The request for the reduction in an environment; null if no pass can work it out.
   *
   * @param wanted what its matches want, or null if that is not known
   */
  @Nullable TotalRequest request(Environment whole, @Nullable List<Object> wanted) {
    Environment environment = captures.narrow(whole);
    for (int k = 0; k < node.matches().size(); k++) {
      environment = withKey(environment, k);
    }
    int at = 0;
    if (step != null
        && environment.slots().get(step.slot()) instanceof Double t
        && t == Math.rint(t)
        && Math.abs(t) <= LARGEST_STEP) {
      at = t.intValue();
      environment = environment.with(step.slot(), Detached.STEP);
    }
    boolean lacking =
        Detached.holds(
            environment, value -> value.equals(Detached.UNKNOWN) || value instanceof List);
    return lacking || !unsuited().isEmpty()
        ? null
        : new TotalRequest(new BoundNode(node, environment), wanted, at, at);
  }

  /** Why no pass can ever work it out; empty if one can. */
  String unsuited() {
    if (node.aggregation() == Aggregation.PROD) {
      return "`prod` depends on the order of its factors";
    } else if (followsPaths) {
      return "its policies follow paths";
    }
    return node.body().type().isScalar() ? "" : "it gives " + node.body().type().description();
  }

  /** A variable or input that a match wants equals the key of every policy that is taken. */
  private Environment withKey(Environment environment, int match) {
    Node wanted = node.matches().get(match).wanted();
    Placeholder key = new Placeholder(Detached.Role.KEY, match);
    if (wanted instanceof Node.Local variable && environment.slots().containsKey(variable.slot())) {
      return environment.with(variable.slot(), key);
    } else if (wanted instanceof Node.Call call
        && call.policy() == null
        && environment.policy().given().containsKey(call.formula())) {
      return new Environment(
          environment.slots(), environment.policy().with(call.formula(), key), environment.trial());
    }
    return environment;
  }

  /** As in {@code `fund.paid`}, or its own text where it stands in no named formula. */
  String name() {
    Product owner = formula.owner();
    String name =
        formula.origin() == Formula.Origin.EXPRESSION
            ? node.span().text().replaceAll("\\s+", " ")
            : (isNamed ? owner.name() + "." : "") + formula.name();
    return "`" + name + "`";
  }
}
