package vitae.syntax;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Decides which adjacent tokens on a line have a space between them. */
final class Spacing {
  private static final Set<String> RESERVED =
      Set.of("if then else and or not div mod for in where solve such on with".split(" "));

  private static final Pattern MISTYPED_DATE =
      Pattern.compile("(19|2[01])\\d\\d([-/]\\d\\d?){2}|(\\d\\d?[-/]){2}(19|2[01])\\d\\d");

  private enum Role {
    /** A name, a literal or a closing bracket. */
    OPERAND,
    /** A unary sign, or the colon of {@code ä(:n)}, with no space after it. */
    SIGN,
    /** The colon before a type, or before the value of a row. */
    LABEL,
    /** An operator with no space on either side. */
    TIGHT,
    OTHER
  }

  /** The statement being scanned. In its head, a colon introduces a type or a value. */
  private static final class Statement {
    int start;
    int depth;
    boolean head;
  }

  private final List<FormatToken> tokens;
  private final List<Role> roles = new ArrayList<>();

  Spacing(List<FormatToken> tokens) {
    this.tokens = tokens;
    Deque<Statement> outer = new ArrayDeque<>();
    Statement statement = new Statement();
    for (int k = 0; k < tokens.size(); k++) {
      FormatToken token = tokens.get(k);
      if (token.first()) {
        statement.start = k;
        statement.head = !leadsExpression(k);
      }
      roles.add(role(k, statement));
      if (token.is("{")) {
        outer.push(statement);
        statement = new Statement();
      } else if (token.is("}")) {
        statement = outer.pop();
      } else if (token.opens() || token.closes()) {
        statement.depth += token.opens() ? 1 : -1;
      } else if (statement.depth == 0 && token.is("=", ":", "in")) {
        statement.head = false;
      } else if (token.is(",") && !outer.isEmpty() && at(outer.element().start).is("book")) {
        // A comma may separate the cases of a book, each of which has a label.
        statement.head = at(outer.element().start + 2).is("of");
      }
    }
  }

  /** Whether a space separates token {@code k} from the one before it. */
  boolean before(int k) {
    FormatToken left = tokens.get(k - 1);
    FormatToken right = tokens.get(k);
    Role leftRole = roles.get(k - 1);
    if (right.is(",", ";", ")", "]") || roles.get(k) == Role.LABEL) {
      return false;
    }
    if (left.is("(", "[") || leftRole == Role.SIGN || leftRole == Role.TIGHT) {
      return false;
    }
    if (right.is("(") || roles.get(k) == Role.TIGHT) {
      return leftRole != Role.OPERAND;
    }
    return !(left.is("{") && right.is("}"));
  }

  private Role role(int k, Statement statement) {
    FormatToken token = tokens.get(k);
    boolean afterOperand = !token.first() && roles.get(k - 1) == Role.OPERAND;
    if (token.is(".", "..", "..<") || (token.is("-", "/") && (isDate(k - 1) || isDate(k - 3)))) {
      return Role.TIGHT;
    }
    if (token.is("+", "-")) {
      return !afterOperand ? Role.SIGN : isDuration(k) ? Role.TIGHT : Role.OTHER;
    }
    if (token.is(":") && at(k - 1).is("(", ",", "=")) {
      return Role.SIGN;
    }
    if (token.is(":")) {
      boolean label =
          (statement.head && statement.depth < 2)
              || at(k - 2).is("solve")
              || (at(k - 2).is("least") && at(k - 3).is("solve"));
      return label ? Role.LABEL : isPlainTerm(k) ? Role.TIGHT : Role.OTHER;
    }
    // These keywords may also be names.
    boolean keyword =
        (token.first() && !statement.head)
            || (token.is("that") && at(k - 1).is("such"))
            || (token.is("otherwise") && !token.first() && at(k - 1).is(")"))
            || (token.is("until", "within") && afterOperand && k - statement.start > 2);
    return token.closes() || (isAtom(token) && !keyword) ? Role.OPERAND : Role.OTHER;
  }

  /** Whether a mistyped date such as 2026-1-31 starts here. Spaces in it would end its warning. */
  private boolean isDate(int start) {
    StringBuilder written = new StringBuilder(at(start).text());
    for (int k = start + 1; k < start + 5; k++) {
      written.append(at(k).gap()).append(at(k).text());
    }
    return MISTYPED_DATE.matcher(written).matches();
  }

  /** Whether this is the keyword of {@code expect (a) > 0}, and not the name of a formula. */
  private boolean leadsExpression(int start) {
    if (!tokens.get(start).is("expect", "require", "using", "output")) {
      return false;
    }
    int depth = 0;
    for (int k = start + 1; depth > 0 || !endsStatement(k); k++) {
      if (depth == 0 && at(k).is("=")) {
        return false;
      }
      depth += at(k).opens() ? 1 : at(k).closes() ? -1 : 0;
    }
    return true;
  }

  /** The plus of {@code [x]+t}, unless more arithmetic follows. */
  private boolean isDuration(int k) {
    return at(k).is("+")
        && at(k - 1).is("]")
        && isAtom(at(k + 1))
        && (endsValue(k + 2) || at(k + 2).is(":", "&", "|"));
  }

  /** The colon of {@code x:n} or {@code [x]:n}, with nothing more on either side. */
  private boolean isPlainTerm(int k) {
    int life = at(k - 1).is("]") && at(k - 3).is("[") ? k - 3 : k - 1;
    return at(life - 1).is("(", ",", "=") && isAtom(at(k + 1)) && endsValue(k + 2);
  }

  private boolean endsValue(int k) {
    return endsStatement(k) || at(k).is(")", ",");
  }

  private boolean endsStatement(int k) {
    return at(k).first() || at(k).is(";", "}");
  }

  private static boolean isAtom(FormatToken token) {
    String text = token.text();
    return !text.isEmpty()
        && (Character.isLetterOrDigit(text.codePointAt(0)) || "_\"".indexOf(text.charAt(0)) >= 0)
        && !RESERVED.contains(text);
  }

  /** The token at a position, or the empty final token if the position is out of range. */
  private FormatToken at(int k) {
    return tokens.get(k < 0 || k >= tokens.size() ? tokens.size() - 1 : k);
  }
}
