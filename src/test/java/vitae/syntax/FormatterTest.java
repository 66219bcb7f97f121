package vitae.syntax;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.RecordComponent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import vitae.source.Source;
import vitae.source.Span;
import vitae.tools.workspace.SourceTree;

class FormatterTest {
  private static final Pattern COMMENT = Pattern.compile("\"(?:\\\\.|[^\"\\\\\n])*\"|(#.*)");
  private static final List<String> SAMPLES = samples();

  private static List<String> samples() {
    List<String> texts = new ArrayList<>();
    try {
      for (String folder :
          List.of("products", "src/main/resources", "src/test/resources/programs")) {
        for (Path file : SourceTree.under(Path.of(folder))) {
          texts.add(Files.readString(file));
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return texts;
  }

  private static Parsed parse(String text) {
    return Syntax.parse(new Source("f", Path.of(""), text));
  }

  private static String format(String text) {
    return Formatter.format(parse(text));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '`',
      textBlock =
          """
          f ( x :age,n=1 ):money=-x^ - 2*( 1+n ) => f(x: age, n = 1): money = -x ^ -2 * (1 + n)
          a=A( [ x ] + t:n-t )/ä( x : n )+E([x] : 1) => a = A([x]+t : n - t) / ä(x:n) + E([x]:1)
          a=q([x]+t-1) => a = q([x] + t - 1)
          schedule s(k):rate{.. - 1 :1%;0 .. :2%;} => schedule s(k): rate { ..-1: 1%; 0..: 2% }
          input x :age in(1) .. 9=- 5 => input x: age in (1)..9 = -5
          r=solve least P:money in 0..9 such that(P)>1 => r = solve least P: money in 0..9 such that (P) > 1
          test "a  #"{expect-1~=(2)within(3)} => test "a  #" { expect -1 ~= (2) within (3) }
          expect (within) = within (1)-that - 2 => expect(within) = within(1) - that - 2
          required f( g:(age)->rate ):money => required f(g: (age) -> rate): money
          states h{a->b (x :age)=1;b->a(x)=2} => states h { a -> b(x: age) = 1; b -> a(x) = 2 }
          product p{output f( 1+1 ),f( 1+1 )as g} => product p { output f( 1+1 ), f(1 + 1) as g }
          """)
  void spacingIsCanonical(String written, String expected) {
    assertThat(format(written)).isEqualTo(expected + "\n");
  }

  @Test
  void linesAreIndentedAndCommentsKept() {
    String written =
        """


           # head
        enum e {
        A,
              B }
        product p
        { a = 1; b = 2;   ## not a doc


        ## doc
        c = if a then
        if b then 1
        else 2
        else max(3,
        # why

        4
        )
        + 5

        # last
        }
            # end\
        """;
    assertThat(format(written))
        .isEqualTo(
            """
            # head
            enum e {
              A,
              B
            }

            product p {
              a = 1
              b = 2  ## not a doc

              ## doc
              c = if a then
                  if b then 1
                  else 2
                else max(3,
                  # why
                  4
                )
                  + 5

              # last
            }

            # end
            """);
  }

  @Test
  void aSemicolonThatStopsALineRunningOnStays() {
    String text = "schedule s(k) {\n  1: 2;\n  -n.a: 3\n}\n";
    assertThat(format(text)).isEqualTo(text);
  }

  @Test
  void aMistypedDateKeepsItsFormAndSoItsWarning() {
    assertThat(format("a=2026-1-31\nb=31/1/2026\nc=1200/12/4"))
        .isEqualTo("a = 2026-1-31\nb = 31/1/2026\nc = 1200 / 12 / 4\n");
  }

  @Test
  void nothingButCommentsIsKept() {
    assertThat(format("\n \n")).isEmpty();
    assertThat(format(" # a\r\n\r\n\r\n# b")).isEqualTo("# a\n\n# b\n");
  }

  @Property(tries = 150, seed = "6")
  void spacesMakeNoDifference(@ForAll long seed) {
    Random random = new Random(seed);
    String text = SAMPLES.get(random.nextInt(SAMPLES.size()));
    assertThat(format(disturb(text, random, false))).isEqualTo(format(text));
  }

  @Property(tries = 300, seed = "6")
  void meaningAndCommentsSurviveAndTheLayoutIsStable(@ForAll long seed) {
    Random random = new Random(seed);
    String original = SAMPLES.get(random.nextInt(SAMPLES.size()));
    String text = disturb(original, random, true);
    assertThat(parse(text).diagnostics()).isEmpty();
    String formatted = format(text);
    assertThat(shape(parse(formatted).declarations())).isEqualTo(shape(parse(text).declarations()));
    assertThat(comments(formatted)).isEqualTo(comments(text));
    assertThat(format(formatted)).isEqualTo(formatted);
  }

  /** Adds spaces, and with {@code lines} also comments, semicolons and line breaks. */
  private static String disturb(String text, Random random, boolean lines) {
    Parsed parsed = parse(text);
    List<FormatToken> words =
        FormatToken.of(new StatementSplitter(parsed.source()), parsed.declarations());
    List<String> breaks = List.of("\n", "\n\n\n", " # note\n", "\n ## doc\n\n", " ## aside\n# b\n");
    StringBuilder out = new StringBuilder();
    for (int k = 0; k < words.size(); k++) {
      FormatToken word = words.get(k);
      if (lines && k > 0 && random.nextInt(6) == 0) {
        boolean runsOn =
            words.get(k - 1).is("(", ",", "{") || word.is(")", "{", "}", "*", "else", "then");
        out.append(word.first() && random.nextBoolean() ? ";" : "");
        out.append(word.first() || runsOn ? breaks.get(random.nextInt(breaks.size())) : "");
      }
      out.append(word.gap())
          .append(List.of("", " ", "\t  ").get(random.nextInt(3)))
          .append(word.text());
    }
    return out.toString();
  }

  private static List<String> comments(String text) {
    return COMMENT
        .matcher(text)
        .results()
        .filter(m -> m.group(1) != null)
        .map(m -> m.group(1).strip())
        .toList();
  }

  /** A syntax tree without its places. */
  private static Object shape(Object node) {
    if (node instanceof List<?> list) {
      return list.stream().map(FormatterTest::shape).toList();
    }
    if (!(node instanceof Record)) {
      return String.valueOf(node);
    }
    List<Object> parts = new ArrayList<>(List.of(node.getClass().getSimpleName()));
    for (RecordComponent part : node.getClass().getRecordComponents()) {
      try {
        parts.add(part.getType() == Span.class ? "" : shape(part.getAccessor().invoke(node)));
      } catch (ReflectiveOperationException e) {
        throw new AssertionError(e);
      }
    }
    return parts;
  }
}
