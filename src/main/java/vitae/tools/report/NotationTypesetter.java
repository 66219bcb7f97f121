package vitae.tools.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import vitae.life.LifeFunction;
import vitae.model.BuiltIns;
import vitae.model.Construction;
import vitae.model.Node;
import vitae.model.Notation;
import vitae.source.Source;
import vitae.source.Span;
import vitae.syntax.Expr;

/** International Actuarial Notation. */
final class NotationTypesetter {
  /** What stands before an option that has no place in the symbol. */
  private static final Map<String, String> LABELS =
      Map.of("interest", "i = ", "growth", "growth ", "since", "since ", "waiting", "waiting ");

  /** The element that puts a number over a life. */
  private static final String NUMBERED = "mover class=\"first\"";

  private final Typesetter typesetter;
  private final Meanings meanings;

  NotationTypesetter(Typesetter typesetter, Meanings meanings) {
    this.typesetter = typesetter;
    this.meanings = meanings;
  }

  /** The symbol for a call or a bare name, or null if it is no actuarial function. */
  @Nullable MathElement of(Expr expr) {
    Expr callee = expr instanceof Expr.Call call ? call.callee() : expr;
    List<Expr.Argument> arguments = expr instanceof Expr.Call call ? call.arguments() : List.of();
    Node node = meanings.of(expr);
    if (node instanceof Node.Actuarial use
        && (!arguments.isEmpty() || use.function().isInterest())) {
      String basis = callee instanceof Expr.Member member ? member.target().span().text() : "";
      return symbol(
          use.function().symbol(),
          arguments,
          MathElement.NONE,
          basis.equals(meanings.basis()) ? "" : basis);
    }
    if (node instanceof Node.Make make && make.construction() instanceof Construction.AtLeast) {
      return atLeast(arguments);
    }
    if (node instanceof Node.Make make
        && make.construction() instanceof Construction.DecrementValue<Node> value
        && !arguments.isEmpty()
        && callee instanceof Expr.Member function) {
      Expr table = function.target();
      MathElement cause = MathElement.name("τ");
      if (value.cause() != null && table instanceof Expr.Member member) {
        cause = MathElement.name(member.member().text());
        table = member.target();
      }
      return symbol(make.name(), arguments, cause.between("(", ")"), table.span().text());
    }
    if (node instanceof Node.Make make
        && make.construction() instanceof Construction.StateValue<Node> value
        && value.state() != null
        && value.from() == null
        && arguments.get(1).name() == null
        && callee instanceof Expr.Member function) {
      MathElement states =
          MathElement.row(
              option(arguments.get(0).value()),
              MathElement.COMMA,
              option(arguments.get(1).value()));
      return symbol(
          value.function().symbol(),
          arguments.subList(2, arguments.size()),
          states,
          function.target().span().text());
    }
    return null;
  }

  /** A function as it stands in the key to the notation. */
  MathElement specimen(LifeFunction notation) {
    Span span = new Span(new Source("", Path.of(""), ""), 0, 0);
    Expr life = new Expr.Ref(span, "x");
    if (notation.isAccumulation()) {
      life = new Expr.Unary(span, ":", new Expr.Ref(span, "n"));
    } else if (notation.term() == LifeFunction.Term.REQUIRED) {
      life = new Expr.Binary(span, ":", life, new Expr.Ref(span, "n"));
    }
    List<Expr.Argument> arguments = new ArrayList<>();
    if (!notation.isInterest()) {
      arguments.add(new Expr.Argument(null, life));
    }
    if (Notation.declaration(notation).names().contains("t")) {
      arguments.add(new Expr.Argument(null, new Expr.Ref(span, "t")));
    }
    return symbol(notation.symbol(), arguments, MathElement.NONE, "");
  }

  private MathElement symbol(
      String function, List<Expr.Argument> arguments, MathElement cause, String basis) {
    Map<String, Expr> given = new HashMap<>();
    for (Expr.Argument argument : arguments) {
      given.put(
          argument.name() != null
              ? argument.name().text()
              : given.containsKey("life") ? "t" : "life",
          argument.value());
    }
    Expr life = given.get("life");
    MathElement symbol = letter(function);
    if (life != null) {
      Expr term = given.get("t");
      MathElement status;
      if (life instanceof Expr.Binary timed
          && timed.operator().equals(":")
          && function.equals("E")) {
        term = timed.right();
        status = life(timed.left());
      } else {
        status = status(life, function, given);
      }
      MathElement before = option(term);
      if (given.containsKey("defer")) {
        before = MathElement.row(option(given.get("defer")), MathElement.tight("|"), before);
      }
      MathElement above = cause;
      if (given.containsKey("m")) {
        above = MathElement.row(cause, option(given.get("m")).between("(", ")"));
      }
      if (status.markup().contains(NUMBERED) && above.width() == 0) {
        // The 1 rises into the empty corner, and does not push the life down.
        status = MathElement.of("mpadded height=\"0.7em\"", status.width(), List.of(status));
        above = MathElement.of("mphantom", 0.1, List.of(MathElement.number("1")));
      }
      symbol = MathElement.scripts(symbol, status, above);
      MathElement moment = option(given.get("moment"));
      if (before.width() + moment.width() > 0) {
        // Chromium leaves a wide gap after mmultiscripts, so these hang on an empty base.
        symbol = MathElement.row(MathElement.scripts(MathElement.NONE, before, moment), symbol);
      }
      symbol = symbol.as(MathElement.Binding.FACTOR);
    } else if (given.containsKey("m")) {
      symbol =
          MathElement.script("msup", symbol, option(given.get("m")).between("(", ")"))
              .as(MathElement.Binding.FACTOR);
    }
    List<String> labels = new ArrayList<>(basis.isEmpty() ? List.of() : List.of(basis));
    for (String name : List.of("growth", "method", "since", "waiting", "interest")) {
      Expr value = given.get(name);
      if (value != null) {
        labels.add(LABELS.getOrDefault(name, "") + value.span().text());
      }
    }
    return labels.isEmpty()
        ? symbol
        : MathElement.row(symbol, MathElement.label(String.join(", ", labels)))
            .as(MathElement.Binding.FACTOR);
  }

  private MathElement option(@Nullable Expr value) {
    return value == null
        ? MathElement.NONE
        : typesetter.unbroken(value).within(MathElement.Binding.COMPARISON);
  }

  private static MathElement letter(String function) {
    return switch (function) {
      case "mu" -> MathElement.name("μ");
      case "delta" -> MathElement.name("δ");
      case "ä" -> accent("a", "¨");
      case "sdue" -> accent("s", "¨");
      case "ebar" -> accent("e", "˚");
      case "independent" -> MathElement.row(MathElement.name("q"), MathElement.tight("′"));
      default -> {
        if (function.matches("[ID][Aaä].*")) {
          yield MathElement.row(
                  MathElement.name(function.substring(0, 1)), letter(function.substring(1)))
              .between("(", ")");
        }
        String letters = function.replace("1", "").replace("bar", "");
        yield function.endsWith("bar") ? accent(letters, "¯") : MathElement.name(letters);
      }
    };
  }

  private static MathElement accent(String letter, String mark) {
    return MathElement.of(
        "mover accent=\"true\"", 0.8, List.of(MathElement.name(letter), MathElement.tight(mark)));
  }

  /** Lives outside any function, with their term under the angle. */
  MathElement status(Expr status) {
    return status(status, "", Map.of());
  }

  /** The subscript of a function: its lives, the order of their deaths, a guarantee and a term. */
  private MathElement status(Expr status, String function, Map<String, Expr> given) {
    Expr after = given.get("after");
    if (status instanceof Expr.Unary certain && certain.operator().equals(":")) {
      return reversion(after, angle(certain.operand()));
    }
    Expr.Binary timed =
        status instanceof Expr.Binary binary && binary.operator().equals(":") ? binary : null;
    Expr lives = timed == null ? status : timed.left();
    LifeFunction notation = BuiltIns.notation(function);
    boolean annuity = notation != null && notation.isAnnuity();
    Expr other = annuity ? null : given.getOrDefault("before", after);
    MathElement life = life(lives);
    if (other != null) {
      life = colon(numbered(lives, after == null ? "1" : "2"), group(other));
    } else if (function.contains("1")) {
      life = numbered(lives, "1");
    } else if (given.containsKey("certain")) {
      life = colon(survivor(lives), angle(given.get("certain"))).styled("survivor");
    }
    return reversion(
        annuity ? after : null, timed == null ? life : colon(life, angle(timed.right())));
  }

  /** The status whose failure starts a reversion stands before a bar. */
  private MathElement reversion(@Nullable Expr first, MathElement status) {
    return first == null ? status : MathElement.row(life(first), MathElement.tight("|"), status);
  }

  /** Lives under the number that gives their place in the order of failure. */
  private MathElement numbered(Expr lives, String place) {
    MathElement life = group(lives);
    return MathElement.of(NUMBERED, life.width(), List.of(life, MathElement.number(place)));
  }

  /** A joint life that counts as one status has a bracket over it. */
  private MathElement group(Expr lives) {
    boolean joint = lives instanceof Expr.Binary pair && pair.operator().equals("&");
    return joint ? life(lives).styled("joint") : life(lives);
  }

  private MathElement angle(Expr term) {
    return option(term).styled("angle");
  }

  private static MathElement colon(MathElement left, MathElement right) {
    return MathElement.row(left, MathElement.tight(":"), right).as(MathElement.Binding.LIFE);
  }

  /** The lives under a bar, with the number that must survive above its right-hand end. */
  private MathElement atLeast(List<Expr.Argument> arguments) {
    MathElement lives =
        arguments.stream()
            .skip(1)
            .map(argument -> survivor(argument.value()))
            .reduce(NotationTypesetter::colon)
            .orElseThrow();
    // Raised to the bar, so that it does not look like a power of the last life.
    MathElement count = option(arguments.get(0).value());
    return MathElement.script(
        "msup",
        lives.styled("survivor"),
        MathElement.of("mpadded voffset=\"0.55em\"", count.width(), List.of(count)));
  }

  private MathElement life(Expr life) {
    if (life instanceof Expr.Binary pair && pair.operator().equals("&")) {
      return colon(life(pair.left()), life(pair.right()));
    }
    if (life instanceof Expr.Binary pair && pair.operator().equals("|")) {
      return colon(survivor(pair.left()), survivor(pair.right())).styled("survivor");
    }
    return option(life);
  }

  /** Under the bar of a last survivor, a joint life needs brackets. */
  private MathElement survivor(Expr life) {
    return life(life).within(MathElement.Binding.OR);
  }
}
