package vitae.eval;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import vitae.eval.BookPolicies.Keeping;
import vitae.eval.Contributions.Contribution;
import vitae.eval.TraceStep.Deferred;
import vitae.eval.TraceStep.Role;
import vitae.eval.TraceStep.Working;
import vitae.model.Aggregation;
import vitae.model.Book;
import vitae.model.Node;
import vitae.model.Type;
import vitae.source.Numbers;

/** Opens one reduction over a book to the policies that weigh most in it. */
final class BookTracer {
  private final Interpreter interpreter;
  private final BookEvaluator books;
  private final Node.Aggregate node;
  private final Book book;
  private final Frame frame;
  private final Object value;

  /** {@code value} is what the reduction gave in the frame. */
  BookTracer(Interpreter interpreter, Node.Aggregate node, Frame frame, Object value) {
    this.interpreter = interpreter;
    this.books = interpreter.books();
    this.node = node;
    this.book = requireNonNull(node.book());
    this.frame = frame.copy();
    this.value = value;
  }

  /** The reduction as a part of a larger formula. */
  TraceStep step() {
    List<Object> identity = new ArrayList<>(List.of(node.span(), frame.policy));
    List<String> loops = new ArrayList<>();
    for (Node.Local variable : Captures.of(node).variables()) {
      Object held = frame.get(variable.slot(), variable.type());
      identity.add(held);
      if (variable.slot() >= frame.formula.definition().parameters().size()
          && variable.type().isScalar()) {
        loops.add(variable.name() + " = " + Values.element(variable.type(), held));
      }
    }
    String label = text() + (loops.isEmpty() ? "" : " (" + String.join(", ", loops) + ")");
    Supplier<Working> how = () -> working("");
    return new TraceStep(
        label, node.type(), value, identity, node.span(), node.span(), how, deferred());
  }

  String text() {
    return Tracer.oneLine(node.span().text());
  }

  /** Null for a set, which has no parts. */
  @Nullable Deferred deferred() {
    return node.aggregation() == Aggregation.DISTINCT ? null : new Deferred(Role.TOTAL, summary());
  }

  private String summary() {
    return "over the policies of " + BookRows.fileName(book);
  }

  /** Reads the book again, unless the engine has the contributions already. */
  Working working(String formula) {
    if (node.aggregation() == Aggregation.DISTINCT) {
      return new Working(formula, "", summary(), List.of());
    }
    AggregateFacts facts = AggregateFacts.of(node, frame.policy.product());
    List<Object> wanted = books.wanted(node, frame);
    if (wanted == null) {
      return new Working(formula, "", "no policy meets its `where`", List.of());
    }
    Contributions found = interpreter.stack.apart(() -> contributions(facts, wanted));
    List<Contribution> kept = found.kept();
    List<TraceStep> parts = new ArrayList<>();
    ExactSum sum = new ExactSum();
    for (int k = 0; k < kept.size(); k++) {
      Contribution one = kept.get(k);
      if (found.combinesAll() || found.isNamed(one) || (k == 0 && isDecidedByOne())) {
        Role role = found.isNamed(one) ? Role.NAMED : k == 0 ? Role.LEADING : Role.FURTHER;
        parts.add(policy(one, role, facts));
      }
      sum.add(found.combinesAll() ? (Double) one.value() : 0);
    }
    long others = found.count() - kept.size();
    if (found.combinesAll() && others > 0) {
      parts.add(others(others, found.others()));
      sum.add(found.others());
    }
    String filled =
        node.aggregation() == Aggregation.MEAN
            ? Numbers.exact(sum.value()) + " / " + found.count()
            : "";
    return new Working(formula, filled, note(found.count(), wanted), parts);
  }

  private Contributions contributions(AggregateFacts facts, List<Object> wanted) {
    BookPass pass = new BookPass(books, node, facts, frame, wanted, false);
    BookEngine engine = facts.followsPaths() ? null : books.engine;
    Contributions compiled =
        engine == null ? null : engine.contributions(pass, books.openedId).orElse(null);
    if (compiled != null) {
      return compiled;
    }
    Contributions found = new Contributions(node.aggregation(), books.openedId);
    Consumer<BookRow> take =
        row -> pass.term(row).ifPresent(term -> found.add(term, row.line(), row.id(), () -> row));
    BookIndex index =
        HeldBook.of(book).indexes.get(node.matches().stream().map(m -> m.key().span()).toList());
    if (index == null || facts.keysFollowPaths()) {
      books.rows.forEach(book, take);
    } else {
      index.candidates(wanted).forEach(take);
    }
    return found;
  }

  /** False where {@code all} holds or {@code any} does not, which takes every policy to tell. */
  private boolean isDecidedByOne() {
    return !(node.aggregation() == Aggregation.ALL && value.equals(1.0))
        && !(node.aggregation() == Aggregation.ANY && value.equals(0.0));
  }

  private String note(long count, List<Object> wanted) {
    List<String> keys = new ArrayList<>();
    for (int k = 0; k < wanted.size(); k++) {
      Node key = node.matches().get(k).key();
      keys.add(
          Tracer.oneLine(key.span().text())
              + " is "
              + printable(Values.element(key.type(), wanted.get(k))));
    }
    String choice =
        switch (node.aggregation()) {
          case SUM, COUNT, MEAN, PROD, DISTINCT -> "over";
          case MAX -> "the largest of";
          case MIN -> "the smallest of";
          case FIRST -> "the first of";
          case ALL -> isDecidedByOne() ? "the first that fails, of" : "true of all";
          case ANY -> isDecidedByOne() ? "the first that meets it, of" : "true of none of";
        };
    return String.format(
        Locale.ROOT,
        "%s %,d %s in %s%s",
        choice,
        count,
        count == 1 ? "policy" : "policies",
        BookRows.fileName(book),
        keys.isEmpty() ? "" : " where " + String.join(" and ", keys));
  }

  private TraceStep others(long count, double total) {
    String label =
        String.format(Locale.ROOT, "%,d other %s", count, count == 1 ? "policy" : "policies");
    Type type = node.aggregation() == Aggregation.COUNT ? node.type() : node.body().type();
    Object identity = new Object();
    return new TraceStep(label, type, total, identity, identity, null, () -> Working.noting(""));
  }

  private TraceStep policy(Contribution one, Role role, AggregateFacts facts) {
    BookRow row = one.row();
    String label = row.id().isEmpty() ? "row " + row.line() : "policy " + printable(row.id());
    String note =
        BookRows.fileName(book)
            + ", row "
            + row.line()
            + (book.column() == null ? "" : "; " + row.product().name());
    Supplier<Working> how =
        () ->
            interpreter.stack.apart(
                () ->
                    books.policies.with(
                        row,
                        frame.policy.isQuiet(),
                        facts.scenario(frame),
                        Keeping.NEVER,
                        policy -> term(policy, row, note)));
    Object identity = new Object();
    return new TraceStep(
        label,
        node.body().type(),
        one.value(),
        identity,
        identity,
        null,
        how,
        new Deferred(role, note));
  }

  private Working term(Policy policy, BookRow row, String note) {
    Frame own = frame.copy();
    own.set(node.variable().slot(), policy);
    interpreter.stack.startPolicy(own, node.span());
    policy.check(null);
    // A count of the policies themselves has no expression, so its condition is shown.
    Node filter = node.filter();
    Node shown = node.body() instanceof Node.Constant && filter != null ? filter : node.body();
    Working working = new Tracer(interpreter, new Tracer.OpenedRow(book, row)).term(shown, own);
    return new Working(working.formula(), working.filled(), note, working.parts());
  }

  private static String printable(String text) {
    return text.replaceAll("\\p{Cntrl}", " ");
  }
}
