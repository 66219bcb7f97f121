package vitae.eval;

import java.util.List;
import java.util.Optional;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Program;
import vitae.source.Warning;

/**
 * A reduction over a book, at the point where the interpreter needs it. Values are Doubles, Strings
 * or internal objects, as in {@link Policy#value}. For the thread of its session, and only until
 * {@link BookEngine#total} returns.
 */
public interface BookQuery {
  Program program();

  Node.Aggregate node();

  /** The value that each of the node's matches wants. */
  List<Object> wanted();

  /** What the node can read of its frame and of the policy being evaluated. */
  Detached.Environment environment(Captures read);

  /** The formula in which the node stands, then some of those that need it; the outermost last. */
  List<Detached.FormulaUse> callers();

  /** What the session has been told to {@link Session#expect}. */
  List<Formula> expected();

  /** Whether the session values the policies of a file one after another. */
  boolean valuesMany();

  /**
   * Whether it has matches, and is one of many such queries: then the interpreter holds the book
   * and answers from an index.
   */
  boolean isJoin();

  /** Has the interpreter answer as it does a join, if this query is left to it. */
  void useIndex();

  /**
   * What the interpreter makes of one policy: the value of the body, or nothing if it is left out.
   *
   * @throws EvaluationException which names the policy, if it fails
   */
  Optional<Object> term(BookRow row);

  /** Passes on a warning about the book's file. */
  void warn(Warning warning);
}
