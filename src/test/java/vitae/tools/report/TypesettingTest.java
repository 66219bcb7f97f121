package vitae.tools.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.Element;
import org.xml.sax.InputSource;
import vitae.Outcome;

class TypesettingTest {
  private static final Pattern MATH = Pattern.compile("<div class=\"formula\">(<math.*?</math>)");

  @TempDir Path folder;

  /** The right-hand side of each formula f0, f1, ... as a reader would take it. */
  private List<String> read(String declarations, List<String> bodies) throws Exception {
    StringBuilder text = new StringBuilder(declarations + "\nproduct p {\n  output x\n");
    text.append("input x: age = 40; input y: age = 35; input n: years = 10\n");
    for (int k = 0; k < bodies.size(); k++) {
      text.append("f" + k + " = " + bodies.get(k) + "\n");
    }
    Path file = Files.writeString(folder.resolve("p.vitae"), text + "}");
    List<String> found = new ArrayList<>();
    for (Matcher math = MATH.matcher(Outcome.of("report", file).succeeded()); math.find(); ) {
      String line =
          read(
              DocumentBuilderFactory.newInstance()
                  .newDocumentBuilder()
                  .parse(new InputSource(new StringReader(math.group(1))))
                  .getDocumentElement());
      if (line.matches("f\\d+=.*")) {
        found.add(line.split("=", 2)[1]);
      }
    }
    return found;
  }

  /** Only what the eye sees as a group gets braces: a plain mrow gets none. */
  private static String read(Element element) {
    List<String> parts = new ArrayList<>();
    for (var child = element.getFirstChild(); child != null; child = child.getNextSibling()) {
      parts.add(child instanceof Element inner ? read(inner) : child.getTextContent());
    }
    String all = String.join("", parts);
    return switch (element.getTagName()) {
      case "mfrac" -> "{{" + parts.get(0) + "}/{" + parts.get(1) + "}}";
      case "msup" -> parts.get(0) + "^{" + parts.get(1) + "}";
      case "msub" -> parts.get(0) + "_{" + parts.get(1) + "}";
      case "msubsup", "munderover" ->
          parts.get(0)
              + "_{"
              + parts.get(1)
              + "}"
              + (parts.get(2).isEmpty() ? "" : "^{" + parts.get(2) + "}");
      case "mover" -> "over{" + parts.get(0) + ";" + parts.get(1) + "}";
      case "mphantom" -> "";
      default ->
          Set.of("angle", "survivor", "joint").contains(element.getAttribute("class"))
              ? element.getAttribute("class") + "{" + all + "}"
              : all.replace('\u00A0', ' ');
    };
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " is ",
      textBlock =
          """
          A(x:n) is A_{x:angle{n}}
          A1([x]+1 : n-1) is A_{over{[x]+1;1}:angle{n−1}}
          A1bar(x & y : n) is over{A;¯}_{over{joint{x:y};1}:angle{n}}
          adue(x | y, m = 12, defer = 5) is _{5|}over{a;¨}_{survivor{x:y}}^{(12)}
          E(x:n) * q(x, 2, defer = 1) is _{n}E_{x}⋅_{1|2}q_{x}
          A(x, moment = 2) - A(x)^2 is _{}^{2}A_{x}−(A_{x})^{2}
          Iä(x) + ebar(x) * delta is (Iover{a;¨})_{x}+over{e;˚}_{x}⋅δ
          a(x) - low.a(x, m = 4, method = woolhouse) is a_{x}−a_{x}^{(4)}[low, woolhouse]
          i(m = 12) * d - d(m = 4) is i^{(12)}⋅d−d^{(4)}
          sdue(:n, m = 12) + Da(:n) is over{s;¨}_{angle{n}}^{(12)}+(Da)_{angle{n}}
          a(x, certain = 10, growth = 3%) is a_{survivor{x:angle{10}}}[growth 3%]
          a(y:n, after = x) is a_{x|y:angle{n}}
          A1(x:n, before = y) is A_{over{x;1}:y:angle{n}}
          q(x, n, after = y) is _{n}q_{over{x;2}:y}
          IAbar(at_least(2, x, y, 50)) is (Iover{A;¯})_{survivor{x:y:50}^{2}}
          exits.death.q(x) is q_{x}^{(death)}[exits]
          D(x) + b.D(x) + floor(x) + ceil(x) is D(x)+D_{x}+floor(x)+⌈x⌉
          sum(k + 1 for k in 1..n) * 2 is (∑_{k=1}^{n}(k+1))⋅2
          2 * (x mod 7) - x div 7 is 2⋅(x mod 7)−⌊{{x}/{7}}⌋
          (x > 1 or y > 1) and not (n > 1 and x > 2) is ((x>1 or y>1) and not (n>1 and x>2))
          """)
  void followsTheInternationalNotation(String written, String seen) throws Exception {
    String declarations =
        """
        basis b { mortality = standard_select; interest = 5% }
        basis low = b with { interest = 1% }
        decrements exits { given = dependent; death(x) = 1%; lapse(x) = 5% }
        using b
        D(z) = z
        floor(z) = z
        """;
    assertThat(read(declarations, List.of(written))).containsExactly(seen);
  }

  @Test
  void whatIsTypesetHasTheValueOfWhatWasWritten() throws Exception {
    Random random = new Random(6);
    List<String> written = Stream.generate(() -> arithmetic(random, 5)).limit(150).toList();
    List<String> seen =
        read("", written).stream()
            .map(s -> s.replace('{', '(').replace('}', ')').replace('−', '-').replace('⋅', '*'))
            .toList();

    List<Double> expected = values(written);
    List<Double> actual = values(seen);

    assertThat(actual).hasSize(written.size());
    for (int k = 0; k < written.size(); k++) {
      assertThat(actual.get(k))
          .as(written.get(k))
          .isCloseTo(expected.get(k), withinPercentage(1e-6));
    }
  }

  private static List<Double> values(List<String> expressions) {
    Stream<String> options = expressions.stream().flatMap(e -> Stream.of("-e", e));
    return Outcome.of(Stream.concat(Stream.of("eval"), options).toArray())
        .succeeded()
        .lines()
        .map(Double::valueOf)
        .toList();
  }

  /** Every operation stands in brackets. */
  private static String arithmetic(Random random, int depth) {
    if (depth == 0) {
      return "1." + random.nextInt(1000, 9999);
    }
    String left = arithmetic(random, depth - 1);
    int kind = random.nextInt(6);
    return switch (kind) {
      case 4 -> "(-" + left + ")";
      case 5 -> "(" + left + "^2)";
      default -> "(" + left + "+-*/".charAt(kind) + arithmetic(random, random.nextInt(depth)) + ")";
    };
  }
}
