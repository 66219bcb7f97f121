package vitae.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import vitae.model.Declaration;
import vitae.model.Reference;
import vitae.model.SemanticModel;
import vitae.source.Source;
import vitae.source.Span;
import vitae.source.Storage;
import vitae.syntax.Syntax;

class SemanticModelTest {
  private record Marked(SemanticModel model, Source source, int offset) {
    /** Checks a text in which {@code ¦} marks the place to ask about. */
    static Marked of(String text) {
      Source source = new Source("test", Path.of(""), text.replace("¦", ""));
      CheckRequest request =
          new CheckRequest(
              Syntax.parse(source), null, Map.of(), List.of(), List.of(), null, Storage.disk());
      return new Marked(Checker.check(request).semantics(), source, text.indexOf('¦'));
    }

    Reference name() {
      return model.referenceAt(source, offset).orElseThrow();
    }
  }

  /** Every {@code zz} is one name, and every {@code z_} another thing that is also called that. */
  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          zz: money = 1; f(z_) = z_; a = ¦zz => zz: money
          f(zz: age) = zz; f(zz = 0) = 1; z_ = 2; a = f(¦zz = z_) => zz: age
          a = solve zz: rate such that ¦zz == 1 => zz: rate
          mortality m { q(zz: age) = ¦zz / 200 }; z_ = 1 => zz: age
          product q extends p { override zz = 2% }; product p { zz = 1; a = ¦zz } => zz: number
          product p { zz(0) = 1; zz(k) = zz(k - 1) }; product q extends p { override ¦zz(0) = 2 } => zz(k: number): number
          product p { timeline t in 1..2; account a over t { credit zz = 1; charge c = ¦zz }; output a.zz.after } => a.zz(t: number): number
          product p { timeline zz: years in 1..2 until ¦zz > 1; f(zz) = zz; s = sum(f(zz) for zz) } => timeline zz: years
          enum e { zz, y }; z_: money = 1; f(k: e) = k == zz or zz == k or k == e.¦zz; a = z_ => zz: e
          enum e { zz }; product p { input z_: e = e.¦zz; a = z_ == e.zz } => zz: e
          states m { zz -> b(x) = 0.1; b -> zz(x) = 0.1 }; z_ = 1; a = m.p(¦zz, b, 40) => zz: m
          decrements d { given = dependent; zz(x) = 0.1; timing(zz) = year_end }; a = d.¦zz.q(40) => zz
          import std.finnish as zz; a = ¦zz.nope => zz
          zz = 1; f(k) = k; a = f(1, 2, ¦zz) + nope(zz) + zz(zz) + max(zz) => zz: number
          zz = 1; a = 1; a = ¦zz; basis b { intrest = zz } => zz: number
          product p extends missing { input zz: age; a = ¦zz + 1; output zz } => zz: age
          product p { z_ = 1 }; book zz of p; a = sum(k.z_ for k in ¦zz) + count(zz) => book zz of p
          product zz {}; product q extends zz {}; book b of zz by k { A: ¦zz; B: q } => product zz()
          product p { input zz: age }; book b of p column zz = "A"; a = max(k.¦zz for k in b) => zz: age
          enum k { zz }; product p {}; book b of p by k { ¦zz: p }; a = count(r.k == zz for r in b) => zz: k
          zz = distinct(z_ for z_ in 1..2); a = 1 in ¦zz and any(true for k in zz) => zz: set of number
          zz = 1 + * 2; a = ¦zz => zz
          product p { zz = 1 }; product q extends p { override zz = 2 * super.¦zz } => super.zz: number
          product p { input zz = 1; a = this with { zz = 2 } }; b = p() with { ¦zz = 3 } => zz: number
          product p { zz = 1 }; product q extends p { override zz = 2 }; a = (if true then p() else q()).¦zz => zz: number
          """)
  void aNameLeadsToItsDeclarationAndItsOtherOccurrences(String text, String signature) {
    Marked marked = Marked.of(text.replace("z_", "zz"));
    String plain = text.replace("¦", "");
    assertThat(marked.name().declaration().signature()).isEqualTo(signature);
    assertThat(marked.model().occurrences(marked.name().span()))
        .extracting(Span::start)
        .containsExactlyInAnyOrderElementsOf(
            IntStream.range(0, plain.length())
                .filter(k -> plain.startsWith("zz", k))
                .boxed()
                .toList());
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          enum e { x, y }; a = e.¦nope => x y
          product p { input x = 1; y = 2 }; product q extends p { z = super.¦nope } => x y
          product p { input x = 1 }; product q extends p { y = 2 }; a = q().¦nope => x y
          product p { timeline t in 1..2; account f over t { credit c = 1 }; a = f.c.¦nope } => before after
          decrements d { given = dependent; death(x) = 0.1 }; a = d.death.¦nope => q d independent mu A A1 Abar A1bar IA1 DA1 IA1bar DA1bar
          """)
  void membersAreThoseOfWhatStandsBeforeTheDot(String text, String members) {
    Marked marked = Marked.of(text);
    assertThat(marked.name().declaration()).isNull();
    assertThat(marked.model().membersAt(marked.source(), marked.offset()).orElseThrow().keySet())
        .containsExactly(members.split(" "));
  }

  @Test
  void theChangesAfterWithMayNameTheInputsOfThePolicy() {
    Marked marked = Marked.of("product p { input load = 1; y = 2 }; a = p() with { ¦nope = 0 }");
    assertThat(marked.model().parametersAt(marked.source(), marked.offset()))
        .extracting(input -> input.name())
        .containsExactly("load");
  }

  @Test
  void theInnermostDeclarationOfANameIsTheOneInScope() {
    Marked marked =
        Marked.of("k = 1; product o { hidden = 1 }; product p { input A = 1; f(k) = ¦nope }");
    Map<String, Declaration> names = marked.model().namesAt(marked.source(), marked.offset());
    assertThat(names).doesNotContainKey("hidden");
    assertThat(Stream.of("k", "A", "E", "o").map(name -> names.get(name).kind()))
        .containsExactly(
            Declaration.Kind.LOCAL,
            Declaration.Kind.INPUT,
            Declaration.Kind.BUILT_IN,
            Declaration.Kind.PRODUCT);
  }
}
