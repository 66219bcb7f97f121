package vitae.eval;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.data.DataException;
import vitae.eval.BookPolicies.Keeping;
import vitae.model.Book;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.Program;
import vitae.model.Type;
import vitae.source.Diagnostic;
import vitae.source.Span;
import vitae.source.Warning;

/** Works out one reduction over a book, for one frame. */
final class BookPass implements BookQuery {
  private static final int MOST_NOTES = 8;
  private static final int MOST_CALLERS = 50;

  private final BookEvaluator books;
  private final Interpreter interpreter;
  private final Node.Aggregate node;
  private final Book book;
  private final AggregateFacts facts;
  private final Frame frame;
  private final List<Object> wanted;
  private boolean join;
  private Keeping keeping = Keeping.NEVER;

  BookPass(
      BookEvaluator books,
      Node.Aggregate node,
      AggregateFacts facts,
      Frame asking,
      List<Object> wanted,
      boolean join) {
    this.books = books;
    this.interpreter = books.interpreter;
    this.node = node;
    this.book = requireNonNull(node.book());
    this.facts = facts;
    this.frame = asking.copy();
    this.wanted = wanted;
    this.join = join;
  }

  Object result() {
    BookEngine engine = books.engine;
    BookTotal total = engine == null ? null : offerTo(engine);
    if (total == null) {
      total = interpreted();
    }
    boolean whole = node.filter() == null && node.matches().isEmpty();
    if (whole && !frame.policy.isQuiet()) {
      books.joins.valuedAll(book.type().variants(), facts.needed());
    } else if (total.isEmpty() && !frame.policy.isQuiet() && !facts.followsPaths()) {
      warnOfNearMisses();
    }
    return SetEvaluator.result(
        node,
        total,
        frame,
        () -> "`" + book.name() + "`" + (whole ? ", which has no policies" : forWanted()));
  }

  /** Null if the engine leaves the total to the interpreter. */
  private @Nullable BookTotal offerTo(BookEngine engine) {
    BookTotal total =
        engine.leavesShortBooks() && !books.valuesMany
            ? books.shortBooks.total(book, this::interpreted)
            : null;
    boolean wasJoined = total != null && join;
    total = total == null ? engine.total(this).orElse(null) : total;
    if (total != null && !wasJoined && !node.matches().isEmpty()) {
      HeldBook.of(book).matchedElsewhere = true;
    }
    return total;
  }

  private String forWanted() {
    List<String> conditions = new ArrayList<>();
    for (int k = 0; k < wanted.size(); k++) {
      Node key = node.matches().get(k).key();
      conditions.add("`" + key.span().text() + "` is " + Values.element(key.type(), wanted.get(k)));
    }
    return (conditions.isEmpty() ? "" : " where " + String.join(" and ", conditions))
        + (node.filter() == null ? "" : " that meets its `where`");
  }

  private BookTotal interpreted() {
    BookTotal total = new BookTotal(node.aggregation());
    boolean feedback = facts.feedsBack();
    List<BookRow> held = books.rows.held(book, join || feedback);
    keeping =
        held == null ? Keeping.NEVER : feedback ? Keeping.ALWAYS : Keeping.WHILE_THERE_IS_ROOM;
    if (held != null && !wanted.isEmpty() && !facts.keysFollowPaths()) {
      List<BookRow> found =
          index(node.matches().stream().map(Node.Match::key).toList(), held).candidates(wanted);
      HeldBook.of(book).reach(found);
      found.forEach(row -> term(row).ifPresent(total::add));
    } else {
      if (!wanted.isEmpty()) {
        HeldBook.of(book).matchedElsewhere = true;
      }
      books.rows.forEach(book, row -> term(row).ifPresent(total::add));
    }
    return total;
  }

  private BookIndex index(List<Node> keys, List<BookRow> held) {
    Map<List<Span>, BookIndex> indexes = HeldBook.of(book).indexes;
    List<Span> places = keys.stream().map(Node::span).toList();
    BookIndex index = indexes.get(places);
    if (index != null) {
      return index;
    }
    List<Formula> columns = keys.stream().flatMap(BookPass::column).toList();
    if (columns.size() == keys.size()) {
      // Nothing is evaluated, so the other threads can safely wait for it.
      try {
        return indexes.computeIfAbsent(
            places,
            p -> {
              HeldBook.of(book).requireNoFailure();
              return BookIndex.ofColumns(held, columns);
            });
      } catch (OutOfMemoryError e) {
        throw BookRows.tooLarge(book);
      }
    }
    index = new BookIndex();
    for (BookRow row : held) {
      index.add(row, keysOf(row, keys));
    }
    indexes.putIfAbsent(places, index);
    return index;
  }

  /** The input that a key is, if it is one that every row must give. */
  private static Stream<Formula> column(Node key) {
    return key instanceof Node.Call call
            && call.policy() instanceof Node.Local
            && call.formula().definition().clauses().isEmpty()
        ? Stream.of(call.formula())
        : Stream.empty();
  }

  /** Null if they cannot be worked out. */
  private @Nullable List<Object> keysOf(BookRow row, List<Node> keys) {
    try {
      return row.fault() != null
          ? null
          : withPolicy(
              row,
              p -> keys.stream().map(k -> BookIndex.key(interpreter.value(k, frame))).toList());
    } catch (EvaluationException e) {
      if (e.isPastLimit()) {
        throw named(e, row);
      }
      return null;
    }
  }

  /** Does some work with the policy of a row in the variable, and with limits of its own. */
  private <T> T withPolicy(BookRow row, Function<Policy, T> work) {
    return books.policies.with(
        row,
        frame.policy.isQuiet(),
        facts.scenario(frame),
        keeping,
        policy -> {
          frame.set(node.variable().slot(), policy);
          interpreter.stack.startPolicy(frame, node.span());
          return interpreter.stack.trampoline(() -> work.apply(policy));
        });
  }

  @Override
  public Optional<Object> term(BookRow row) {
    DataException fault = row.fault();
    if (fault != null) {
      // The policy's name gives its place, with which the fault of a cell starts too.
      String place = "^.*?, row " + row.line() + ", (?=column)";
      String cause = String.valueOf(fault.getMessage()).replaceFirst(place, "");
      throw named(frame.fail(node.span(), cause, fault.remedy()), row);
    }
    try {
      return withPolicy(row, this::term);
    } catch (EvaluationException e) {
      throw named(e, row);
    }
  }

  private Optional<Object> term(Policy policy) {
    EvaluationException unmatched = null;
    for (int k = 0; k < node.matches().size(); k++) {
      Node.Match match = node.matches().get(k);
      try {
        if (!wanted.get(k).equals(BookIndex.key(interpreter.value(match.key(), frame)))) {
          return Optional.empty();
        }
      } catch (EvaluationException e) {
        if (e.isPastLimit()) {
          throw e;
        }
        unmatched = unmatched == null ? e : unmatched;
      }
    }
    if (!policy.isChecked()) {
      policy.check(null);
    }
    if (node.filter() != null && interpreter.number(node.filter(), frame) == 0) {
      return Optional.empty();
    } else if (unmatched != null) {
      throw unmatched;
    }
    return Optional.of(interpreter.value(node.body(), frame));
  }

  /**
   * A failure as that of a policy. Where one policy needs another, the innermost is named first.
   */
  private EvaluationException named(EvaluationException failure, BookRow row) {
    Diagnostic error = failure.diagnostic();
    String policy = "policy " + BookRows.describe(book, row);
    if (!failure.namesPolicy) {
      error = error.withMessage(policy + ": " + error.message());
      if (failure.isOutsideTimeline && node.span().contains(error.span())) {
        error =
            error.withHelp(
                "for a policy that has ended or not begun, write `("
                    + error.span().text()
                    + " otherwise 0)`");
      }
    } else if (error.notes().size() < MOST_NOTES) {
      error = error.withNote(node.span(), "needed for " + policy);
    }
    return failure.ofPolicy(error);
  }

  /** Where no policy was taken: warns of a text that would have matched but for its spelling. */
  private void warnOfNearMisses() {
    List<Node.Match> matches = new ArrayList<>(node.matches());
    Node filter = node.filter();
    for (Node condition : filter == null ? List.<Node>of() : Node.conjuncts(filter)) {
      if (condition instanceof Node.Operation test && test.operator() == Operator.EQUAL) {
        Node.Match match = new Node.Match(test, test.operands().get(1) instanceof Node.Text);
        if (match.wanted() instanceof Node.Text
            && node.variable().aloneDecides(match.key())
            && !isInput(match.key())) {
          matches.add(match);
        }
      }
    }
    for (int k = 0; k < matches.size(); k++) {
      Node.Match match = matches.get(k);
      if (match.key().type() == Type.Simple.TEXT) {
        Object text = k < wanted.size() ? wanted.get(k) : ((Node.Text) match.wanted()).value();
        List<Object> meant = nearMiss(match.key(), text);
        if (meant != null) {
          interpreter.nearKeys.warn(
              match.equation().span(),
              BookRows.fileName(book) + " has no row for ",
              "",
              text,
              meant.get(0));
        }
      }
    }
  }

  /** The reader of the file compares each cell of an input with the texts that are written. */
  private static boolean isInput(Node key) {
    Node member = key instanceof Node.Dispatch mixed ? mixed.cases().get(0).body() : key;
    return member instanceof Node.Call call && call.formula().isInput();
  }

  private @Nullable List<Object> nearMiss(Node key, Object text) {
    Path path = book.file().path();
    if (path != null && book.file().storage().isRemote(path) && HeldBook.of(book).rows == null) {
      return null;
    }
    List<BookRow> held = books.rows.held(book, false);
    if (held != null) {
      return index(List.of(key), held).nearMiss(List.of(text));
    } else if (!books.joins.isFirstSearch(key, text)) {
      return null;
    }
    List<Object> folded = BookIndex.folded(List.of(text));
    List<List<Object>> alike = new ArrayList<>();
    books.rows.forEach(
        book,
        row -> {
          List<Object> own = keysOf(row, List.of(key));
          if (own != null && !alike.contains(own) && BookIndex.folded(own).equals(folded)) {
            alike.add(own);
          }
        });
    return alike.isEmpty() || alike.contains(List.of(text)) ? null : alike.get(0);
  }

  @Override
  public Program program() {
    return books.program;
  }

  @Override
  public Node.Aggregate node() {
    return node;
  }

  @Override
  public List<Object> wanted() {
    return wanted;
  }

  @Override
  public Detached.Environment environment(Captures read) {
    return books.detacher.environment(read, frame);
  }

  @Override
  public List<Detached.FormulaUse> callers() {
    List<Detached.FormulaUse> callers = new ArrayList<>();
    for (Frame call = frame; call != null; call = call.caller) {
      // A node that compiled code leaves to the interpreter stands in a formula of no product.
      if (call.formula.owner().equals(call.policy.product())
          && (callers.size() < MOST_CALLERS || call.caller == null)) {
        callers.add(books.detacher.use(call));
      }
    }
    return callers;
  }

  @Override
  public List<Formula> expected() {
    return books.expected;
  }

  @Override
  public boolean valuesMany() {
    return books.valuesMany;
  }

  @Override
  public boolean isJoin() {
    return join;
  }

  @Override
  public void useIndex() {
    join = true;
  }

  @Override
  public void warn(Warning warning) {
    books.rows.warn(book, warning);
  }
}
