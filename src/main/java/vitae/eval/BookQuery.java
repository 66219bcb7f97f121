package vitae.eval;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import vitae.model.Book;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Program;
import vitae.source.Diagnostic;
import vitae.source.Warning;

/**
 * A reduction over a book, at the point where the interpreter needs it. Values are Doubles, Strings
 * or internal objects, as in {@link Policy#value}. For the thread of its session, and only until
 * {@link BookEngine#total} returns.
 */
public interface BookQuery {
  Program program();

  Book book();

  Node.Aggregate node();

  /** The formula in which the node stands. */
  Formula formula();

  /** The policy whose formula that is. */
  Policy policy();

  /** The value that each of the node's matches wants. */
  List<Object> wanted();

  /**
   * Equal for two queries of one node whose filter and body mean the same, whatever they want. It
   * holds the outer variables that they use, and the inputs of {@link #policy} that they rest on.
   */
  Object context();

  /** Likewise, leaving out the outer variable in one slot, such as the step of a series. */
  Object contextWithout(int slot);

  /** Whether the policies need this very reduction, as those of a fund need its earlier steps. */
  boolean feedsBack();

  /**
   * Whether it has matches, and is one of many such queries: then the interpreter holds the book
   * and answers from an index.
   */
  boolean isJoin();

  /**
   * The value of a part of the node that does not use its variable, with other values in some
   * slots.
   *
   * @throws EvaluationException if it has none
   */
  Object value(Node part, Map<Integer, Object> slots);

  /**
   * What the interpreter makes of one policy: the value of the body, or nothing if it is left out.
   *
   * @throws EvaluationException which names the policy, if it fails
   */
  Optional<Object> term(BookRow row);

  /** Passes on a warning about a formula. */
  void warn(Diagnostic warning);

  /** Passes on a warning about the book's file. */
  void warn(Warning warning);
}
