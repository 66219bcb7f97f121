package vitae.tools.help;

import java.util.List;
import java.util.stream.Collectors;
import vitae.source.Span;
import vitae.syntax.Decl;
import vitae.syntax.Lexeme;

/**
 * A name that the standard library declares.
 *
 * @param product the product that declares it, or empty for a name outside products
 * @param name as it is written in a formula; a step of an account is {@code account.step}
 * @param doc its {@code ##} text, or else that of the name which it overrides
 * @param values those of an enum
 * @param statements those that declare it, with the general clause of a formula first
 */
public record LibraryEntry(
    String product,
    String name,
    Role role,
    String doc,
    List<String> values,
    List<Span> statements) {
  /** What the user of a module does with a name. */
  public enum Role {
    PRODUCT,
    ENUM,
    /** A product that extends its product must define it. */
    REQUIRED,
    INPUT,
    /** A formula, schedule, basis, timeline or account. */
    VALUE,
    STEP;

    static Role of(Decl.Named decl) {
      if (decl instanceof Decl.Product) {
        return PRODUCT;
      } else if (decl instanceof Decl.Enumeration) {
        return ENUM;
      } else if (decl instanceof Decl.Required) {
        return REQUIRED;
      }
      return decl instanceof Decl.Input ? INPUT : VALUE;
    }
  }

  /** The module that declares it, such as {@code std.tariff}. */
  public String module() {
    return statements.get(0).source().name();
  }

  /**
   * Its declaration on one line, without its formula. A default that is a single figure or name is
   * kept, and so are an input's default and an enum's values.
   */
  public String signature() {
    if (role == Role.ENUM) {
      return "enum " + name + " { " + String.join(", ", values) + " }";
    }
    Span whole = statements.get(0);
    List<Lexeme> tokens = Lexeme.of(whole);
    int end = whole.end();
    int depth = 0;
    for (int k = 1; k < tokens.size() && role != Role.INPUT; k++) {
      Lexeme token = tokens.get(k);
      if (depth == 0 && (token.is("=") || token.is("{"))) {
        String rest = whole.source().text().substring(token.span().start(), whole.end());
        end = rest.matches("= [\\w.%‰]+") ? end : token.span().start();
        break;
      }
      depth += token.nesting();
    }
    String text = whole.source().text().substring(whole.start(), end).strip();
    return text.replaceAll("\\s+", " ").replaceFirst("^override ", "");
  }

  /** Its statements as they are written, indented by two spaces. */
  String source() {
    return statements.stream()
        .map(span -> (" ".repeat(span.column() - 1) + span.text()).stripIndent().indent(2))
        .collect(Collectors.joining());
  }
}
