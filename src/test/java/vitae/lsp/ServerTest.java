package vitae.lsp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.eclipse.lsp4j.CodeActionContext;
import org.eclipse.lsp4j.CodeActionParams;
import org.eclipse.lsp4j.CompletionItem;
import org.eclipse.lsp4j.CompletionParams;
import org.eclipse.lsp4j.DefinitionParams;
import org.eclipse.lsp4j.Diagnostic;
import org.eclipse.lsp4j.DiagnosticSeverity;
import org.eclipse.lsp4j.DocumentFormattingParams;
import org.eclipse.lsp4j.FormattingOptions;
import org.eclipse.lsp4j.HoverParams;
import org.eclipse.lsp4j.Location;
import org.eclipse.lsp4j.Position;
import org.eclipse.lsp4j.Range;
import org.eclipse.lsp4j.ReferenceContext;
import org.eclipse.lsp4j.ReferenceParams;
import org.eclipse.lsp4j.RenameParams;
import org.eclipse.lsp4j.TextEdit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(120)
class ServerTest {
  private static final String PRODUCT =
      """
      basis b { mortality = standard_ultimate; interest = 5% }
      product p {
        input x: age = 65
        timeline t: years in 1..9
        ## The *annuity*, <due>.
        due = round(b.ä(x), 4)
        twice(t) = 2 * t
        account fund over t { credit paid = 10 }
      }
      """;

  @TempDir static Path folder;
  private static Editor editor;
  private static Path file;

  @BeforeAll
  static void start() throws IOException {
    editor = new Editor(folder, folder.resolve("log"));
    file = folder.resolve("my file.vitae");
  }

  @AfterEach
  void closeDocuments() {
    editor.closeAll();
  }

  @AfterAll
  static void stop() throws InterruptedException {
    assertThat(editor.quit()).isZero();
    assertThat(folder.resolve("log")).isEmptyFile();
  }

  @Test
  void aWarningHasItsNameAsItsCodeAndOffersItsFixAndAnAllowComment() throws IOException {
    String text = "basis b {\n  mortality = standard_ultimate\n  interest = 4\n}\n";
    editor.type(file, text);
    assertThat(editor.diagnostics(file))
        .map(problem -> problem.getCode().getLeft())
        .containsExactly("missing-percent");
    assertThat(fixedTexts(range(0, 0, 0))).isEmpty();
    List<String> fixed = fixedTexts(range(2, 13, 13));
    assertThat(fixed)
        .containsExactly(
            text.replace("4", "4%"),
            text.replace("  interest", "  # allow missing-percent: \n  interest"));
    editor.type(file, fixed.get(1));
    assertThat(editor.diagnostics(file))
        .map(problem -> problem.getCode().getLeft())
        .containsExactly("faulty-allow");
    editor.type(file, fixed.get(1).replace(": ", ": hyperinflation"));
    assertThat(editor.diagnostics(file)).isEmpty();
  }

  /** The text of the file after each code action that is offered. */
  private static List<String> fixedTexts(Range range) throws IOException {
    var request = new CodeActionParams(Editor.id(file), range, new CodeActionContext(List.of()));
    List<String> texts = new ArrayList<>();
    for (var action : editor.service().codeAction(request).join()) {
      texts.add(
          editor.edited(
              file, action.getRight().getEdit().getChanges().get(Editor.id(file).getUri())));
    }
    return texts;
  }

  private static Range range(int line, int from, int to) {
    return new Range(new Position(line, from), new Position(line, to));
  }

  private static String hover(String marked) {
    return editor
        .service()
        .hover(new HoverParams(Editor.id(file), editor.type(file, marked)))
        .join()
        .getContents()
        .getRight()
        .getValue();
  }

  private static Location definition(String marked) {
    return editor
        .service()
        .definition(new DefinitionParams(Editor.id(file), editor.type(file, marked)))
        .join()
        .getLeft()
        .get(0);
  }

  private static List<String> completions(String marked) {
    return editor
        .service()
        .completion(new CompletionParams(Editor.id(file), editor.type(file, marked)))
        .join()
        .getLeft()
        .stream()
        .map(CompletionItem::getLabel)
        .toList();
  }

  private static Map<String, List<TextEdit>> rename(String marked, String name) {
    return editor
        .service()
        .rename(new RenameParams(Editor.id(file), editor.type(file, marked), name))
        .join()
        .getChanges();
  }

  @Test
  void diagnosticsFollowTheTypingAndCountAnAccentAsTheEditorDoes() {
    editor.type(file, "# a\r\na\u0308 = 1; b = a\u0308 + nope");
    assertThat(editor.diagnostics(file))
        .singleElement()
        .satisfies(
            d -> {
              assertThat(d.getRange()).isEqualTo(range(1, 17, 21));
              assertThat(d.getMessage().getLeft()).contains("`nope` is not defined", "help:");
            });
    editor.type(file, "product p { input idle = 1; a = 2 }");
    assertThat(editor.diagnostics(file))
        .extracting(Diagnostic::getSeverity)
        .containsExactly(DiagnosticSeverity.Warning);
    editor.type(file, "a = 1");
    assertThat(editor.diagnostics(file)).isEmpty();
  }

  @Test
  void anUnsavedImportIsSeenAndItsErrorsShowAtTheImport() {
    Path library = folder.resolve("unsaved.vitae");
    editor.type(library, "fee = 1");
    editor.type(file, "\nimport \"unsaved.vitae\"\na = fee");
    assertThat(editor.diagnostics(file)).isEmpty();
    editor.type(library, "fee = nope");
    assertThat(editor.diagnostics(file))
        .extracting(Diagnostic::getRange)
        .containsExactly(range(1, 0, 22));
  }

  @Test
  void aTableOrImportEditedOnDiskIsReadAgain() throws IOException {
    editor.type(file, "import \"disk.vitae\"\ntable r(k) from \"r.csv\"\na = r(1) + fee");
    Path library = Files.writeString(folder.resolve("disk.vitae"), "fee = 1");
    assertThat(editor.diagnostics(file)).hasSize(1);
    Files.writeString(folder.resolve("r.csv"), "k,r\n1,2\n");
    assertThat(editor.diagnostics(file)).isEmpty();
    Files.writeString(folder.resolve("r.csv"), "k,r\n1,two\n");
    assertThat(editor.diagnostics(file)).hasSize(1);
    Files.writeString(library, "cost = 1");
    assertThat(editor.diagnostics(file)).hasSize(2);
  }

  @Test
  void hoverGivesTypeHelpAndValue() {
    // Dickson, Hardy and Waters, Standard Ultimate Life Table at 5%.
    assertThat(hover(PRODUCT.replace("due =", "d¦ue =")))
        .contains("due: number", "The \\*annuity\\*, \\<due\\>.", "= 13.5498");
    assertThat(hover(PRODUCT.replace("twice", "¦twice"))).contains("t = 1: 2\n", "...\nt = 9: 18");
    assertThat(hover(PRODUCT.replace("paid", "¦paid")))
        .contains("fund.paid(t: years)", "t = 9: 10");
    assertThat(hover(PRODUCT.replace("2 * t", "2 * ¦t"))).contains("t: years");
    assertThat(hover(PRODUCT.replace("b.ä", "b.¦ä"))).contains("annuity");
    assertThat(hover(PRODUCT + "test \"a\" { q = p(x = 70); expect q.¦x > 0 }"))
        .contains("x: age", "= 70");
    assertThat(hover("¦a = 1 / (2 - 2)")).contains("No value");
  }

  @Test
  void hoverGivesNoValueForWhatDependsOnAParameter() {
    assertThat(hover("product p { input x = 1; y = x; f(x) = this(x = x).¦y }"))
        .doesNotContain("=");
  }

  @Test
  void definitionsAreFoundThroughScopesAndInTheLibrary() throws IOException {
    assertThat(definition("x = 1\nf(x) = ¦x").getRange()).isEqualTo(range(1, 2, 3));
    assertThat(definition(PRODUCT + "a = p().fund.¦paid(1) + nope").getRange())
        .isEqualTo(range(7, 31, 35));
    Location standard = definition("a = ¦standard_select.q(40)");
    assertThat(
            Files.readAllLines(Path.of(URI.create(standard.getUri())))
                .get(standard.getRange().getStart().getLine()))
        .startsWith("mortality standard_select");
  }

  @Test
  void aUsersNameHidesTheLibrarysAsItDoesInARun() throws IOException {
    Path ours =
        Files.writeString(
            folder.resolve("ours.vitae"),
            "## Our own rule.\nwith_flat_extra(coi, extra) = coi + extra");
    String text = "import std.substandard\nimport \"ours.vitae\"\nrate = ¦with_flat_extra(1, 12)";
    assertThat(hover(text))
        .contains("with_flat_extra(coi: number, extra: number)", "Our own rule.");
    assertThat(definition(text)).isEqualTo(new Location(Editor.id(ours).getUri(), range(1, 0, 15)));
  }

  @Test
  void completionKnowsScopesAndMembersInAnUnfinishedLine() {
    assertThat(completions(PRODUCT.replace("2 * t", "1\n  f(loading) = max(lo¦")))
        .contains("loading", "due", "b", "ä", "if")
        .doesNotContain("lo_x");
    assertThat(completions(PRODUCT + "a = ¦")).contains("p", "b").doesNotContain("due");
    assertThat(completions(PRODUCT + "a = p().¦"))
        .containsExactlyInAnyOrder("x", "t", "due", "twice", "fund");
    assertThat(completions(PRODUCT + "a = p(¦)")).contains("x = ");
    assertThat(completions(PRODUCT + "a = b.¦\nc = 1")).contains("ä", "A1").doesNotContain("b");
    assertThat(completions(PRODUCT + "a = 1.¦")).isEmpty();
    assertThat(completions(PRODUCT + "# a¦")).isEmpty();
  }

  /** Each {@code §} is the old name and must change; a name that is written out must not. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          x | ¦§ = 1; f(x) = x + sum(x for x in 1..2); g = f(x = §) # x
          x | x = 1; f(§) = ¦§ + 1; g = f(§ = x)
          x | product p { input ¦§ = 1; a = this(§ = § + 1).§ }; product o { input x = 2 }; b = p(§ = 3).a + o(x = 1).x
          a | product p { required §; b = § }; product q extends p { § = 1 }; product r extends q { override ¦§ = 2 }
          t | product p { timeline ¦§ in 1..3; f(§) = §; f(§ = 0) = 1; s = sum(f(§) for §) + sum(t for t in 1..2); account a over § { credit c = § } }
          c | product p { timeline t in 1..3; account a over t { credit ¦§ = 1; charge d = § }; output a.§ }
          M | enum sex { ¦§, F }; M = 3; schedule s(k: sex) { §: M; F: 2 }; a = s(§) + s(sex.§) + M
          sex | enum ¦§ { M }; product p { input sex: § = §.M; a = sex == M }
          interest | ¦§ = 4%; basis b { mortality = standard_ultimate; interest = § }
          death | decrements d { given = dependent; ¦§(x) = 0.01; timing(§) = year_end }; a = d.§.q(40)
          lib | import std.finnish as ¦§
          """)
  void renamingFollowsScope(String old, String pattern) throws IOException {
    List<TextEdit> edits = rename(pattern.replace("§", old), "fresh").get(Editor.id(file).getUri());
    assertThat(editor.edited(file, edits))
        .isEqualTo(pattern.replace("¦", "").replace("§", "fresh"));
  }

  @Test
  void renamingReachesAFileThatIsNotOpen() throws IOException {
    Path user = Files.createDirectory(folder.resolve("tests")).resolve("user.vitae");
    Files.writeString(user, "import \"../my file.vitae\" as m\nfee = m.fee");
    assertThat(editor.edited(user, rename("¦fee = 1", "cost").get(Editor.id(user).getUri())))
        .endsWith("fee = m.cost");
    ReferenceParams params =
        new ReferenceParams(Editor.id(file), new Position(0, 0), new ReferenceContext(false));
    assertThat(editor.service().references(params).join())
        .extracting(Location::getRange)
        .containsExactly(range(1, 8, 11));
    Files.delete(user);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ¦a = 1; f(k) = a + k | k | change what another name refers to
          ¦a = 1; b = 2 | b | defined twice
          ¦f(k) = k; b = exp(1) | exp | change what another name refers to
          ¦a = 1 | if | cannot be a name
          ¦a = 1; b = a + | c | syntax error
          a = ¦standard_select | c | standard library
          a = ¦exp(1) | c | no name of your own
          """)
  void aRenamingThatWouldChangeMeaningIsRefused(String text, String name, String reason) {
    assertThatThrownBy(() -> rename(text, name)).hasMessageContaining(reason);
  }

  @Test
  void formattingRewritesOnlyASoundDocument() throws IOException {
    var params = new DocumentFormattingParams(Editor.id(file), new FormattingOptions(4, true));
    editor.type(file, "a=1;b=a\u0308");
    assertThat(editor.edited(file, editor.service().formatting(params).join()))
        .isEqualTo("a = 1\nb = ä\n");
    editor.type(file, "a=(");
    assertThat(editor.service().formatting(params).join()).isEmpty();
  }
}
