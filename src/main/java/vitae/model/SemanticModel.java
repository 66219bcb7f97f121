package vitae.model;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import vitae.source.Source;
import vitae.source.Span;

/**
 * What the checker made of every name in a program, its imports included. It answers for a program
 * with errors too, except within a statement that has a syntax error. The tests of an imported file
 * are not checked, and so are not covered.
 */
public interface SemanticModel {
  /** Every name that is written, in order of file and place. */
  List<Reference> references();

  /** The name that holds an offset or ends there. */
  Optional<Reference> referenceAt(Source source, int offset);

  /**
   * The places that must keep the same name as the one at a span: its declaration and uses, and
   * those of what it overrides or is overridden by. A timeline includes the parameters of its
   * series.
   */
  Set<Span> occurrences(Span name);

  /** The names in {@link Program#scope}, built-in ones too. */
  Map<String, Declaration> names();

  /** The names in scope at an offset. */
  Map<String, Declaration> namesAt(Source source, int offset);

  /** If the name at an offset follows a dot, all the names that could stand there. */
  Optional<Map<String, Declaration>> membersAt(Source source, int offset);

  /** If the name at an offset is an argument of a formula or product, what that call may name. */
  List<Declaration> parametersAt(Source source, int offset);
}
