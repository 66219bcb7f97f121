package vitae.tools.report;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import vitae.model.Node;
import vitae.syntax.Expr;
import vitae.syntax.Lexeme;
import vitae.tools.report.MathElement.Binding;

/**
 * Sets expressions as mathematics. The syntax tree holds no brackets, so they are put back wherever
 * the meaning needs them. {@code room} is the width, in ems, beyond which a line is broken.
 */
final class Typesetter {
  private static final double NARROWEST = 14;

  /** Arguments that would have less room than this beside their function may go below it. */
  private static final double COMFORTABLE = 28;

  private static final Map<String, String> SIGNS =
      Map.of("-", "−", "*", "⋅", "==", "=", "!=", "≠", "<=", "≤", ">=", "≥");

  private final Meanings meanings;
  private final NotationTypesetter symbols;
  private final KeywordTypesetter keywords;

  Typesetter(Meanings meanings) {
    this.meanings = meanings;
    this.symbols = new NotationTypesetter(this, meanings);
    this.keywords = new KeywordTypesetter(this);
  }

  MathElement unbroken(Expr expr) {
    return set(expr, Double.POSITIVE_INFINITY);
  }

  MathElement set(Expr expr, double available) {
    double room = Math.max(NARROWEST, available);
    MathElement symbol = symbols.of(expr);
    return symbol != null ? symbol : expr.accept(new Layout(room));
  }

  /** Sets an expression that is not an actuarial symbol. */
  private final class Layout implements Expr.Visitor<MathElement> {
    private final double room;

    Layout(double room) {
      this.room = room;
    }

    @Override
    public MathElement visitNumeral(Expr.Numeral expr) {
      return numeral(expr);
    }

    @Override
    public MathElement visitRef(Expr.Ref expr) {
      return MathElement.name(expr.name());
    }

    @Override
    public MathElement visitText(Expr.Text expr) {
      return MathElement.words("“" + expr.value() + "”");
    }

    @Override
    public MathElement visitMember(Expr.Member expr) {
      return member(expr, room);
    }

    @Override
    public MathElement visitCall(Expr.Call expr) {
      return call(expr, room);
    }

    @Override
    public MathElement visitSelected(Expr.Selected expr) {
      return unbroken(expr.age()).between("[", "]");
    }

    @Override
    public MathElement visitUnary(Expr.Unary expr) {
      return unary(expr, room);
    }

    @Override
    public MathElement visitBinary(Expr.Binary expr) {
      return binary(expr, room);
    }

    @Override
    public MathElement visitIf(Expr.If expr) {
      return keywords.cases(expr, room);
    }

    @Override
    public MathElement visitLoop(Expr.Loop expr) {
      return keywords.loop(expr, room);
    }

    @Override
    public MathElement visitMembership(Expr.Membership expr) {
      return keywords.membership(
          set(expr.value(), room / 2).beyond(Binding.COMPARISON),
          expr.negated(),
          expr.domain(),
          room);
    }

    @Override
    public MathElement visitSolve(Expr.Solve expr) {
      return keywords.solve(expr, room);
    }

    @Override
    public MathElement visitOn(Expr.On expr) {
      return keywords.on(expr, room);
    }

    @Override
    public MathElement visitBasisBlock(Expr.BasisBlock expr) {
      return expr.base() == null
          ? asWritten(expr)
          : keywords.with(expr.base(), expr.fields(), room);
    }

    @Override
    public MathElement visitBool(Expr.Bool expr) {
      return asWritten(expr);
    }

    @Override
    public MathElement visitDate(Expr.Date expr) {
      return asWritten(expr);
    }

    @Override
    public MathElement visitMortalityBlock(Expr.MortalityBlock expr) {
      return asWritten(expr);
    }

    @Override
    public MathElement visitDecrementsBlock(Expr.DecrementsBlock expr) {
      return asWritten(expr);
    }

    @Override
    public MathElement visitStatesBlock(Expr.StatesBlock expr) {
      return asWritten(expr);
    }

    @Override
    public MathElement visitMortalityFile(Expr.MortalityFile expr) {
      return asWritten(expr);
    }
  }

  private static MathElement asWritten(Expr expr) {
    return MathElement.words(expr.span().text());
  }

  /** A number with its digits as written, and its thousands separated. */
  private static MathElement numeral(Expr.Numeral numeral) {
    String[] parts = numeral.span().text().replaceAll("[_%‰]", "").split("[eE]\\+?", -1);
    String[] digits = parts[0].split("\\.", -1);
    if (digits[0].length() > 4 || numeral.span().text().contains("_")) {
      digits[0] = digits[0].replaceAll("(?<=\\d)(?=(\\d{3})+$)", "\u202F");
    }
    String percent = numeral.span().text().replaceAll("[^%‰]", "");
    if (parts.length == 1) {
      return MathElement.number(String.join(".", digits) + percent)
          .as(numeral.percent() ? Binding.FACTOR : Binding.ATOM);
    }
    MathElement power =
        MathElement.script(
            "msup", MathElement.number("10"), MathElement.number(parts[1].replace('-', '−')));
    return MathElement.row(
            MathElement.number(parts[0]),
            MathElement.operator("×"),
            power,
            MathElement.words(percent))
        .as(Binding.PRODUCT);
  }

  private MathElement member(Expr.Member member, double room) {
    String text = member.span().text();
    return Lexeme.isPath(member.span())
        ? MathElement.name(text)
        : MathElement.row(
            set(member.target(), room - member.member().text().length() * 0.6).within(Binding.ATOM),
            MathElement.tight("."),
            MathElement.name(member.member().text()));
  }

  private MathElement call(Expr.Call call, double room) {
    if (meanings.of(call) instanceof Node.Operation operation && call.arguments().size() == 1) {
      Supplier<MathElement> x = () -> set(call.arguments().get(0).value(), room - 2);
      MathElement shown =
          switch (operation.operator()) {
            case ABS -> x.get().between("|", "|");
            case FLOOR -> x.get().between("⌊", "⌋");
            case CEIL -> x.get().between("⌈", "⌉");
            case SQRT -> root(x.get());
            default -> null;
          };
      if (shown != null) {
        return shown;
      }
    }
    MathElement callee = set(call.callee(), room).within(Binding.ATOM);
    double beside = room - callee.width() - 2;
    MathElement arguments = arguments(call, Math.max(beside, Math.min(room - 3, COMFORTABLE)));
    return arguments.width() <= beside
        ? MathElement.row(callee, arguments.between("(", ")"))
        : MathElement.grid(
            List.of(List.of(callee), List.of(arguments.between("(", ")").styled("indent"))));
  }

  private MathElement arguments(Expr.Call call, double room) {
    List<MathElement> arguments = new ArrayList<>();
    for (Expr.Argument argument : call.arguments()) {
      MathElement name =
          argument.name() == null ? MathElement.NONE : MathElement.name(argument.name().text());
      MathElement value = set(argument.value(), room - name.width() - 1);
      arguments.add(
          argument.name() != null
              ? MathElement.row(name, MathElement.operator("="), value.within(Binding.SUM))
              : call.arguments().size() > 1 ? value.within(Binding.LIFE) : value);
    }
    return MathElement.list(arguments, room);
  }

  private static MathElement root(MathElement x) {
    return MathElement.of("msqrt", x.width() + 1, List.of(x)).as(Binding.FACTOR);
  }

  private MathElement unary(Expr.Unary unary, double room) {
    MathElement operand = set(unary.operand(), room - 2);
    return unary.operator().equals("not")
        ? MathElement.row(MathElement.words("not "), operand.within(Binding.FACTOR)).as(Binding.NOT)
        : MathElement.row(
                MathElement.tight(SIGNS.getOrDefault(unary.operator(), "+")),
                operand.within(
                    unary.operand() instanceof Expr.Loop ? Binding.PREFIX : Binding.PRODUCT))
            .as(Binding.SUM);
  }

  private MathElement binary(Expr.Binary binary, double room) {
    Expr left = binary.left();
    Expr right = binary.right();
    return switch (binary.operator()) {
      case "&", "|", ":" -> symbols.status(binary);
      case "otherwise" -> keywords.otherwise(binary, room);
      case "/" -> quotient(binary, room);
      case "div" -> quotient(binary, room - 2).between("⌊", "⌋");
      case "^" ->
          MathElement.script("msup", set(left, room - 4).within(Binding.ATOM), exponent(right))
              .as(Binding.FACTOR);
      case "mod" ->
          MathElement.row(
                  set(left, room / 2).within(Binding.FACTOR),
                  MathElement.words(" mod "),
                  set(right, room / 2).within(Binding.FACTOR))
              .as(Binding.COMPARISON);
      default -> chain(binary, room);
    };
  }

  private MathElement quotient(Expr.Binary binary, double room) {
    return MathElement.fraction(
        fractionPart(binary.left(), room), fractionPart(binary.right(), room));
  }

  /** A numerator or denominator, in brackets if it takes several lines and has no brace. */
  private MathElement fractionPart(Expr expr, double room) {
    MathElement element = set(expr, room - 2);
    return element.markup().startsWith("<mtable") ? element.between("(", ")") : element;
  }

  /** A simple fraction in an exponent is easier to read with a slash. */
  private MathElement exponent(Expr expr) {
    return expr instanceof Expr.Binary binary && binary.operator().equals("/")
        ? MathElement.row(
            unbroken(binary.left()).within(Binding.PRODUCT),
            MathElement.tight("/"),
            unbroken(binary.right()).within(Binding.ATOM))
        : unbroken(expr);
  }

  private static @Nullable Binding binding(String operator) {
    return switch (operator) {
      case "or" -> Binding.OR;
      case "and" -> Binding.AND;
      case "==", "!=", "<", "<=", ">", ">=" -> Binding.COMPARISON;
      case "+", "-" -> Binding.SUM;
      case "*" -> Binding.PRODUCT;
      default -> null;
    };
  }

  /** A run of operators that bind alike, broken before an operator where it is too long. */
  private MathElement chain(Expr.Binary whole, double room) {
    Binding binding = Objects.requireNonNull(binding(whole.operator()));

    Deque<List<MathElement>> pieces = new ArrayDeque<>();
    Expr rest = whole;
    while (rest instanceof Expr.Binary link
        && binding(link.operator()) == binding
        && (binding != Binding.COMPARISON || pieces.isEmpty())) {
      String sign = SIGNS.getOrDefault(link.operator(), link.operator());
      MathElement operand = set(link.right(), room - 2.5);
      pieces.addFirst(
          List.of(
              sign.length() > 1 ? MathElement.words(" " + sign + " ") : MathElement.operator(sign),
              binding == Binding.PRODUCT ? operand.within(binding) : operand.beyond(binding)));
      rest = link.left();
    }
    MathElement first = set(rest, room - 1.5);
    // A leading sign may take in the whole product: (-a) b is -(a b).
    boolean signed =
        binding == Binding.PRODUCT && rest instanceof Expr.Unary && first.binding() == Binding.SUM;
    pieces.addFirst(
        List.of(
            signed
                ? first
                : binding == Binding.COMPARISON ? first.beyond(binding) : first.within(binding)));
    return MathElement.lines(List.copyOf(pieces), room).as(signed ? Binding.SUM : binding);
  }
}
