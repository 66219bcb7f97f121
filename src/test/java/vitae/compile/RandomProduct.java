package vitae.compile;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;

/**
 * Writes a product at random. It checks, but many of its policies fail, in every way that one can.
 */
final class RandomProduct {
  private final Random random;
  private final StringBuilder text = new StringBuilder();
  private final List<String> singles = new ArrayList<>(List.of("y", "z", "w"));
  private final List<String> series = new ArrayList<>();
  private final List<String> variables = new ArrayList<>();

  /** Uses of the series being defined, at steps that its sweep has passed. */
  private List<String> own = List.of();

  private int names;

  private RandomProduct(long seed) {
    random = new Random(seed);
  }

  static String of(long seed) {
    return new RandomProduct(seed).write();
  }

  /** The same, and a product that overrides it, stresses it and reads it past its timeline. */
  static String extended(long seed) {
    RandomProduct product = new RandomProduct(seed);
    return product.write() + product.child();
  }

  /** The same, and a product whose formulas call themselves and one another in many ways. */
  static String recursive(long seed) {
    RandomProduct product = new RandomProduct(seed);
    return product.write() + product.recursions();
  }

  private String recursions() {
    series.clear();
    singles.retainAll(List.of("y", "z", "w"));
    variables.add("k");
    own =
        List.of(
            "r0(k - 1)",
            "r0(k - 2)",
            "r0(k div 2)",
            "r1(k - 1, green)",
            "r2(k - 1, y)",
            "r2(k - 1, k)",
            "sum(r1(k - 1, o) for o in kind)",
            "sum(r0(j) / k for j in 0..k - 1)",
            "max(r0(-j) for j in 0..2)",
            "(if any(r0(j) > 2 for j in 0..k - 1) then 1 else 2)",
            "r0(min(k - 1, floor(abs(r0(k - 1)))))",
            "apply(r0, k - 1)",
            "(if r3(k - 1) then 1 else 0.5)",
            "(solve r in -1e6..1e6 such that 2 * r == r0(k - 1))");
    Supplier<String> step = () -> "0.5 * " + pick(own) + " + " + number(2);
    return
"""
apply(f: (number) -> number, p) = if p > 3 then f(p) else f(p) / 2
product recursive extends random {
  r0(k): number = if k <= 0 then y + k else %s
  r1(0, red) = 2
  r1(k, c: kind): number = if k <= 0 then 1 else if c == red then %s else r1(k, red) + %s
  r2(k, b): number = if k <= 0 then b else if k mod 3 == 0 then %s else r2(k - 1, %s)
  r3(k): boolean = k <= 0 or (%s and r3(k - 1))
  timeline h in 0..n
  both(h): number = if h == 2 then r0(h) else if h < 2 then 1 + (both(h + 1) otherwise 0) else both(h - 1) / 2 + r2(h, w)
  one = %s
  output one, both
}
"""
        .formatted(
            step.get(),
            step.get(),
            number(1),
            step.get(),
            pick("b", "b + 1", "b * 0.9 + k"),
            condition(1),
            pick(
                "r0(n)",
                "r0(n + y)",
                "sum(r1(j, colour) + r0(j) for j in 0..n)",
                "sum(this(y = j).r0(n) for j in 1..2)",
                "solve P such that r2(2, P) + P == r0(n)"));
  }

  private String child() {
    return
"""
product child extends random {
  override input z = super.z + %s
  override s%d(t) = 1.5 * super.s%2$d(t)
  other = if flag then random(n = %s) else this(y = 2)
  running(t) = (running(t - 1) otherwise y) + (s%d(t + %s) otherwise w)
  ahead(t) = (ahead(t + 1) otherwise 1) + (other.s%d(%s) otherwise 0)
  stressed = (%s with { n = %s }).%s
  output running, ahead, stressed, other.s1
}
"""
        .formatted(
            pick("0", "y", "n"),
            random.nextInt(4),
            pick("2", "n + 1"),
            random.nextInt(4),
            pick("0", "1", "-2", "w"),
            random.nextInt(4),
            pick("t", "t - 1", "t + 2", "n"),
            pick("this", "other"),
            pick("3", "n + 1"),
            pick("z", "total"));
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private String pick(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private String write() {
    text.append(
        """
        enum kind { red, green, blue }
        table grid(row, year) from "grid.csv" across year %s
        schedule band(k) { ..0: 2; 1..2: 3; 3: 0; 4: 1; 5: 7; 6: 2; 7..9: 4; 10..40: 0.5 }
        schedule slope(c: kind, k) interpolate { red, ..0: 1; red, 4: 3; green, 1: 0; green, 9..: k; blue, 2..3: 5 }
        schedule named(s: text) { "a": 1; "b": 2 }
        basis main { mortality = standard_select; interest = 4%% }
        second(p, q) = q
        twice(f: (number) -> number, p) = f(f(p))
        halve(p) = p / 2
        steps(0) = 0
        steps(k) = 1 + steps(k - 1)
        product random {
          input x: age in 20..80 = 40
          input n = 6
          input y = 1.5
          input z = n + 1
          input w = 0
          input flag = true
          input colour: kind = red
          input word = "a"
          using main
        """
            .formatted(pick("", "extend", "interpolate extend")));
    String first = pick("0", "1", "w");
    boolean until = random.nextInt(4) == 0;
    text.append("  timeline t in ")
        .append(first)
        .append("..n")
        .append(until ? " until s0(t) > " + pick("4", "20", "y") : "")
        .append('\n');
    for (int k = 0; k < 4; k++) {
      series("s" + k, first, until && k == 0);
      if (random.nextBoolean()) {
        text.append("  v").append(k).append(": number = ").append(number(3)).append('\n');
        singles.add("v" + k);
      }
    }
    text.append("  total = sum(s3(t) for t)\n  again = this(n = ")
        .append(pick("3", "n + 1", "z"))
        .append(").total\n");
    text.append(
        "  paid = solve P such that this(y = P).total + 3 * P == 10\n"
            + "  label = if flag then word else \"b\"\n");
    text.append("  output total, s2, label, ")
        .append(pick("again", "paid", singles.get(singles.size() - 1)))
        .append("\n}\n");
    return text.toString();
  }

  private void series(String name, String first, boolean forward) {
    int form = random.nextInt(forward ? 3 : 5);
    String boundary = number(1);
    variables.add("t");
    if (form == 0) {
      text.append("  ").append(name).append("(t): number = ").append(number(3)).append('\n');
    } else if (form == 1) {
      own = List.of("balance");
      text.append(
          "  account %s over t { opening = %s; credit up = 1 + %s; charge down = 0.1 * balance + %s }\n"
              .formatted(name, boundary, number(2), number(2)));
    } else {
      String sign = form == 2 ? "-" : "+";
      String next = name + "(t " + sign + " 1)";
      own =
          random.nextInt(3) > 0
              ? List.of(next)
              : List.of(
                  next,
                  form == 2
                      ? "(if t >= %s + 2 then %s(t - 2) + %2$s(%1$s + (t - %1$s) div 2) else 1)"
                          .formatted(first, name)
                      : "(if t < n - 1 then " + name + "(t + 2) else 1)");
      text.append(
          "  %s(t = %s): number = %s\n"
              .formatted(
                  name, form == 2 ? pick(first, first + " - 1") : pick("n", "n + 1"), boundary));
      text.append("  %s(t) = 0.9 * %s + %s\n".formatted(name, next, number(3)));
    }
    own = List.of();
    variables.clear();
    series.add(name);
  }

  private String whole() {
    String variable = variables.isEmpty() ? "n" : pick(variables);
    return pick(
        variable,
        variable,
        variable + " - 1",
        variable + " div 2",
        "(" + variable + " + w) div 3",
        "(n - 1 + " + variable + ") div 2 + 1",
        "(" + variable + " - 2) " + pick("div", "mod") + " max(n, 1)",
        "(" + variable + " - 3) mod 3",
        "min(" + variable + ", 3)",
        "2",
        "n",
        "w");
  }

  private String number(int depth) {
    if (depth == 0) {
      return switch (random.nextInt(5)) {
        case 0 -> pick("0", "1", "2.5", "-3", "0.125");
        case 1 -> "(" + whole() + ")";
        case 2 ->
            series.isEmpty()
                ? "y"
                : pick(series)
                    + "("
                    + (variables.contains("t") && random.nextInt(4) > 0 ? "t" : whole())
                    + ")";
        case 3 -> own.isEmpty() ? "z" : pick(own);
        default -> pick(singles);
      };
    }
    Supplier<String> part = () -> number(random.nextInt(depth));
    return switch (random.nextInt(14)) {
      case 0, 1, 2 -> "(" + part.get() + " " + pick("+", "-", "*") + " " + part.get() + ")";
      case 3 -> "(" + part.get() + " " + pick("/", "/", "div", "mod", "^") + " " + part.get() + ")";
      case 4 ->
          pick("abs", "floor", "ceil", "sqrt", "exp", "ln", "-", "1 / exp", "0 * exp")
              + "("
              + part.get()
              + pick(" + 1)", " * 300)", ")");
      case 5 -> pick("min", "max", "second") + "(" + part.get() + ", " + part.get() + ")";
      case 6, 7 ->
          "(if " + condition(depth - 1) + " then " + part.get() + " else " + part.get() + ")";
      case 8 ->
          pick(
              "band(" + whole() + ")",
              "band(" + part.get() + ")",
              "slope(colour, " + part.get() + ")",
              "named(word)",
              "grid(" + whole() + ", 1)",
              "grid(" + part.get() + ", 0)");
      case 9 ->
          "round("
              + part.get()
              + ", "
              + pick("0", "2", "-1")
              + ", mode = "
              + pick("half_up", "half_even", "up", "down")
              + ")";
      case 10 -> loop(pick("sum", "sum", "prod", "min", "max", "first"), () -> number(depth - 1));
      case 11 ->
          pick(
              "ä(x : " + whole() + ")",
              "A([x] + " + whole() + ")",
              "q(x + " + whole() + ")",
              "(E(x:2) on (main with { interest = y / 100 }))",
              "(if flag then standard_ultimate else rated(standard_ultimate, z)).p(x)");
      case 12 ->
          pick(
              "twice(halve, " + part.get() + ")",
              "steps(abs(n) div 1)",
              "1.01 ^ (" + whole() + ")",
              "integral(u * y for u in 0..2)");
      default ->
          pick(
              "(solve r in 0..50 such that r * r * r + r == abs(y) + " + pick("1", "z") + ")",
              "(solve least r in 0..99 such that r > z)");
    };
  }

  private String loop(String function, Supplier<String> body) {
    String name = "k" + names++;
    String range =
        pick("1", "0", "w", "0.5")
            + ".."
            + pick("3", "n", variables.isEmpty() ? "2" : pick(variables));
    variables.add(name);
    String loop =
        function
            + "("
            + body.get()
            + " for "
            + name
            + " in "
            + range
            + (random.nextInt(3) == 0 ? " where " + condition(0) : "")
            + ")";
    variables.remove(name);
    return loop;
  }

  private String condition(int depth) {
    return switch (random.nextInt(depth == 0 ? 3 : 6)) {
      case 0 -> pick("flag", "colour == green", "word == \"b\"", "word != this(word = \"c\").word");
      case 1, 2 -> number(depth) + " " + pick("<", "<=", ">", ">=", "==", "!=") + " " + number(0);
      case 3 -> "(" + condition(depth - 1) + pick(" and ", " or ") + condition(depth - 1) + ")";
      case 4 -> "not (" + condition(depth - 1) + ")";
      default -> loop(pick("all", "any"), () -> condition(depth - 1));
    };
  }
}
