package vitae.model;

import org.jspecify.annotations.Nullable;
import vitae.source.Span;

/**
 * Something that a name can refer to.
 *
 * @param span its name where it is declared, or the start of a file; null for a built-in
 * @param type that of its value, or of its result if it has parameters; null if it has none, or if
 *     an error leaves it unknown
 * @param signature one line, such as {@code reserve(t: years): money}
 * @param doc its {@code ##} text, or the rest of a built-in's help
 * @param formula what gives its value, for an input, formula or step
 */
public record Declaration(
    Kind kind,
    String name,
    @Nullable Span span,
    @Nullable Type type,
    String signature,
    String doc,
    @Nullable Formula formula) {
  /** The kinds of declaration. */
  public enum Kind {
    INPUT,
    /** A formula, schedule, table or account. */
    FORMULA,
    /** A formula that is {@code required} and has no definition yet. */
    REQUIRED,
    /** A step of an account, or the balance before or after one. */
    STEP,
    PRODUCT,
    BOOK,
    TIMELINE,
    ENUM,
    /** A value of an enum, a state or a cause of exit. */
    VALUE,
    /** A parameter, loop variable or unknown. */
    LOCAL,
    /** The name that an import is given with {@code as}. */
    ALIAS,
    /** What an import statement reads. */
    FILE,
    BUILT_IN
  }

  /** The signature, and below it the description. */
  public String help() {
    return (signature + "\n" + doc).strip();
  }
}
