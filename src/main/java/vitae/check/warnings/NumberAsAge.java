package vitae.check.warnings;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import vitae.check.warnings.AbstractValue.Life;
import vitae.life.LifeFunction;
import vitae.model.Argument;
import vitae.model.Construction;
import vitae.model.Construction.InterestKind;
import vitae.model.Node;
import vitae.model.Product;
import vitae.model.Type;
import vitae.source.Diagnostic;
import vitae.source.Span;
import vitae.source.WarningKind;

/**
 * Finds a term or a frequency that stands where the notation reads an age: {@code ä(10)}, {@code
 * ä(x | 10)}, {@code v(k)} and {@code i(12)}. Whatever has the type {@code age} or {@code life} is
 * taken at its word.
 */
final class NumberAsAge {
  private static final double YOUNGEST_ADULT = 18;
  private static final double LONGEST_GUARANTEE = 25;
  private static final int SHORTEST_TABLE = 4;
  private static final Set<Double> FREQUENCIES =
      Set.of(1.0, 2.0, 3.0, 4.0, 6.0, 12.0, 24.0, 26.0, 52.0, 365.0);

  /** The product and value of each term, and of each age of which there is no doubt. */
  private final Set<List<?>> terms = new HashSet<>();

  private final Set<List<?>> ages = new HashSet<>();
  private final Map<Product, Set<Double>> fixedAges = new HashMap<>();
  private final Map<Span, Diagnostic> warnings = new LinkedHashMap<>();
  private final Set<Span> reported = new HashSet<>();

  List<Diagnostic> warnings(List<Valuation> valuations) {
    for (Valuation valuation : valuations) {
      index(valuation);
    }
    for (Valuation valuation : valuations) {
      List<Life> lives = valuation.lives;
      if (lives.size() == 1 && valuation.writes(lives.get(0)) && isNumber(lives.get(0))) {
        if (valuation.function().isInterest()) {
          checkInterest(valuation, lives.get(0));
        } else if (isBareAnnuity(valuation) && isCertain(valuation, lives.get(0))) {
          annuityCertain(valuation, lives.get(0));
        }
      } else if (lives.size() > 1) {
        checkSecondLife(valuation);
      }
      if (valuation.function() == LifeFunction.DISCOUNT_RATE && lives.size() == 1) {
        checkDeaths(valuation, lives.get(0));
      }
    }
    return List.copyOf(warnings.values());
  }

  private void index(Valuation valuation) {
    Product owner = valuation.site.formula().owner();
    AffineForm horizon = valuation.horizon();
    List<Life> lives = valuation.lives;
    // In a table of values at fixed ages, a term of 20 says nothing of the age 20.
    if (horizon != null && (lives.isEmpty() || !lives.get(0).age().isConstant())) {
      terms.add(List.of(owner, horizon));
    }
    if (lives.size() == 1 && lives.get(0).age().isConstant() && isBareAnnuity(valuation)) {
      fixedAges.computeIfAbsent(owner, p -> new HashSet<>()).add(lives.get(0).age().constant);
    }
    if (lives.size() == 1 && !isBareAnnuity(valuation) && !valuation.function().isInterest()) {
      ages.add(List.of(owner, lives.get(0).age()));
    }
  }

  private static boolean isBareAnnuity(Valuation valuation) {
    return valuation.isAnnuity()
        && !valuation.isCommutation()
        && valuation.horizon() == null
        && !valuation.lives.get(0).selected();
  }

  private static boolean isNumber(Life life) {
    return !life.selected()
        && life.mortality() == null
        && life.duration().isZero()
        && !life.written().type().is(Type.Unit.AGE)
        && life.start().terms.keySet().stream().noneMatch(Variable::isAge);
  }

  /** A product with an age among its inputs has no use for a fixed age of 20; a table has. */
  private boolean isCertain(Valuation valuation, Life life) {
    Product owner = valuation.site.formula().owner();
    if (life.age().isConstant()
        && fixedAges.getOrDefault(owner, Set.of()).size() >= SHORTEST_TABLE) {
      return false;
    }
    boolean hasAge =
        owner.inputs().stream().anyMatch(input -> input.formula().type().is(Type.Unit.AGE));
    return isTerm(valuation, life, hasAge ? LONGEST_GUARANTEE : YOUNGEST_ADULT - 1);
  }

  private boolean isTerm(Valuation valuation, Life life, double longest) {
    AffineForm years = life.start();
    List<?> key = List.of(valuation.site.formula().owner(), years);
    if (ages.contains(key)) {
      return false;
    }
    if (terms.contains(key)
        || (years.isConstant() && years.constant > 0 && years.constant <= longest)) {
      return true;
    }
    // No age falls as time passes.
    return years.terms.keySet().stream()
        .anyMatch(
            term ->
                term.isStep()
                    ? years.coefficient(term) < 0
                    : years.terms.size() == 1 && isNamedAsTerm(term));
  }

  /** In the notation n is a term, and x, y and z are ages. A name with no type has only that. */
  private static boolean isNamedAsTerm(Variable variable) {
    return variable.name.equals("n")
        || (variable.kind == Variable.Kind.INPUT
            && variable.estimate > 0
            && variable.estimate < YOUNGEST_ADULT
            && !variable.name.matches("[xyz]\\d*|.*(age|child).*"));
  }

  private void annuityCertain(Valuation valuation, Life life) {
    Span span = life.node().span();
    String n = span.text();
    report(
        valuation,
        life,
        WarningKind.TERM_AS_AGE,
        "`%s` is an annuity for the whole of a life aged %s".formatted(text(valuation), n),
        "for an annuity certain of %s years, write `%s`; for a life of that age, `%s`"
            .formatted(
                n,
                rewritten(valuation, span, ":" + n),
                rewritten(valuation, span, "age(" + n + ")")),
        span,
        ":" + n);
  }

  private void checkSecondLife(Valuation valuation) {
    Node.Make make = valuation.pair;
    if (make == null || !(make.construction() instanceof Construction.Pair<Node> pair)) {
      return;
    }
    List<Life> suspects = new ArrayList<>();
    boolean fixed = valuation.lives.stream().allMatch(life -> life.age().isConstant());
    boolean elderly = valuation.lives.stream().anyMatch(life -> life.age().constant >= 55);
    double longest = !pair.joint() && (elderly || !fixed) ? LONGEST_GUARANTEE : YOUNGEST_ADULT - 1;
    for (Life life : valuation.lives) {
      if (isNumber(life) && isTerm(valuation, life, longest)) {
        suspects.add(life);
      }
    }
    // A child and a parent may well be joint lives, or last survivors until the child is grown.
    if (suspects.size() != 1 || (pair.joint() && fixed) || valuation.term != null) {
      return;
    }
    Life life = suspects.get(0);
    boolean first = life.node().span().equals(pair.left().span());
    if (first || life.node().span().equals(pair.right().span())) {
      secondLife(
          valuation, life, make.span(), first ? pair.right() : pair.left(), pair.joint(), first);
    }
  }

  private void secondLife(
      Valuation valuation, Life life, Span status, Node other, boolean joint, boolean first) {
    String n = life.node().span().text();
    String x = other.span().text();
    boolean here = valuation.node.span().contains(status);
    String meaning;
    String meant;
    if (joint || (!first && !valuation.isAnnuity())) {
      meaning = "a term of %s years";
      meant = x + " : " + n;
    } else if (first) {
      meaning = "a deferral of %s years";
      meant = x + ", defer = " + n;
    } else {
      meaning = "payments that are guaranteed for %s years";
      meant = x + ", certain = " + n;
    }
    report(
        valuation,
        life,
        WarningKind.TERM_AS_AGE,
        "in `%s`, %s is a second life, aged %2$s".formatted(status.text(), n),
        "for %s, write `%s`; for a life of that age, write `age(%s)`"
            .formatted(
                meaning.formatted(n),
                here
                    ? rewritten(valuation, status, meant)
                    : valuation.function().symbol() + "(" + meant + ")",
                n),
        status,
        here ? meant : null);
  }

  private void checkInterest(Valuation valuation, Life life) {
    AffineForm number = life.start();
    double value = number.estimate();
    boolean level = valuation.basis.hasInterest(InterestKind.CONSTANT);
    boolean byYear = valuation.basis.hasInterest(InterestKind.BY_YEAR);
    if (!(level || byYear)
        || ages.contains(List.of(valuation.site.formula().owner(), number))
        || (byYear && value >= YOUNGEST_ADULT)) {
      return;
    }
    Span span = life.node().span();
    String k = span.text();
    String symbol = valuation.function().symbol();
    String call = text(valuation);
    String callee = call.substring(0, call.indexOf('('));
    String read = "`%s` is the yearly `%s` of a life aged %s".formatted(call, symbol, k);
    boolean discount = valuation.function() == LifeFunction.V;
    boolean frequency =
        !number.variesByStep()
            && (FREQUENCIES.contains(value)
                || (Double.isNaN(value)
                    && number.sources().stream().anyMatch(s -> s.kind == Variable.Kind.INPUT)));
    if (byYear) {
      report(
          valuation,
          life,
          WarningKind.INTEREST_AT_AGE,
          read + ", who is in policy year 1",
          "for policy year k, give a life k - 1 years into its policy: `%s([x] + k - 1)`%s"
              .formatted(
                  callee,
                  discount ? "; to discount for k years, multiply those of years 1 to k" : ""),
          span,
          null);
    } else if (discount) {
      String power = callee + " ^ " + (life.written().children().isEmpty() ? k : "(" + k + ")");
      report(
          valuation,
          life,
          WarningKind.INTEREST_AT_AGE,
          read + ", and discounts for one year only",
          "to discount for %s years, write `%s`; for one year, `%s`".formatted(k, power, callee),
          valuation.node.span(),
          isRaised(valuation.node.span()) ? "(" + power + ")" : power);
    } else if (frequency && valuation.function() != LifeFunction.DELTA) {
      report(
          valuation,
          life,
          WarningKind.INTEREST_AT_AGE,
          read + ", and not a nominal rate",
          "for the nominal rate convertible %s times a year, write `%s(m = %1$s)`; for the yearly rate, `%2$s`"
              .formatted(k, callee),
          span,
          "m = " + k);
    }
  }

  /** In a textbook, d with an age is the year's deaths. Only varying interest needs the age. */
  private void checkDeaths(Valuation valuation, Life life) {
    if (valuation.basis.hasInterest(InterestKind.BY_AGE)
        || valuation.basis.hasInterest(InterestKind.BY_YEAR)
        || valuation.node.arguments().get(Argument.M) != null) {
      return;
    }
    Span span = life.node().span();
    report(
        valuation,
        life,
        WarningKind.INTEREST_AT_AGE,
        "`%s` is the rate of discount, and not the number of deaths".formatted(text(valuation)),
        "the deaths at age x are `l(x) * q(x)`; at level interest, the rate of discount is `d`",
        span,
        null);
  }

  private static boolean isRaised(Span span) {
    return span.source().text().substring(span.end()).stripLeading().startsWith("^");
  }

  /** The whole call, with its basis and options, after a change to part of it. */
  private static String rewritten(Valuation valuation, Span part, String replacement) {
    Span call = valuation.node.span();
    return call.text().substring(0, part.start() - call.start())
        + replacement
        + call.text().substring(part.end() - call.start());
  }

  private static String text(Valuation valuation) {
    return valuation.node.span().text();
  }

  private void report(
      Valuation valuation,
      Life life,
      WarningKind kind,
      String message,
      String help,
      Span replaced,
      @Nullable String replacement) {
    Span span = valuation.node.span();
    if (span.source().isStandard() || !reported.add(life.node().span())) {
      return;
    }
    Diagnostic warning = Diagnostic.warning(kind, span, message, help);
    Node.Call call = valuation.site.call();
    if (call != null) {
      warning = warning.withNote(call.span(), "called here");
    }
    warnings.put(
        span,
        replacement == null
            ? warning
            : warning.withFix("Write " + replacement, replaced, replacement));
  }
}
