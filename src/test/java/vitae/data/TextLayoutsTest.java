package vitae.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How a text file is split into cells: by spaces, by bars, with padded quotes, as Prophet's. */
class TextLayoutsTest {
  private static final ReadOptions PLAIN = new ReadOptions(null, null, null, false, warning -> {});

  /** The header and the rows, with a slash between cells. Each character is taken as a byte. */
  private static List<String> read(String text, String... wanted) {
    DataSource source = new DataSource(Path.of("f"), text.getBytes(ISO_8859_1));
    try (SheetReader sheet = new SheetReader(source, PLAIN, List.of(wanted))) {
      List<String> rows = new ArrayList<>(List.of(String.join("/", sheet.header())));
      sheet.forEach(row -> rows.add(String.join("/", row.cells())));
      return rows;
    }
  }

  @Test
  void aLifeTableUnderATitleWithCommasAndATab() {
    String text =
        """
        Nowhere, Life tables (period 1x1), Males\tLast modified: 01 Jan 2026;  Protocol: v6 (2017)

          Year          Age         qx      lx
          2020          109    0.50000      60
          2020         110+    1.00000      30
        """;
    List<String> rows = List.of("Year/Age/qx/lx", "2020/109/0.50000/60", "2020/110+/1.00000/30");
    assertThat(read(text)).isEqualTo(rows);
    assertThat(read(text, "year", "age", "qx")).isEqualTo(rows);
  }

  @Test
  void alignedCellsMayBeEmptyOrHoldSeveralWords() {
    assertThat(
            read(
                """
                Policy  Plan        Age  Sum Assured
                ------  ----------  ---  -----------
                A1      Whole Life              1000
                A2      Term         50         2000
                A3                    7          300
                """,
                "age"))
        .containsExactly(
            "Policy/Plan/Age/Sum Assured", "A1/Whole Life//1000", "A2/Term/50/2000", "A3//7/300");
  }

  @Test
  void aClosingNoteDoesNotHideTheColumns() {
    String text =
        "Age   Male qx   Female qx\n  0   0.00400     0.00300\n  1   0.00030     0.00020\n";
    byte[] bytes = (text + "Source: made up for this test\n").getBytes(ISO_8859_1);
    try (RowReader rows = new TextRows(new DataSource(Path.of("f"), bytes), List.of())) {
      assertThat(rows.sample().stream().map(row -> String.join("/", row.cells())))
          .startsWith("Age/Male qx/Female qx", "0/0.00400/0.00300")
          .endsWith("Source: made up for this test");
    }
  }

  @Test
  void wordsThatDoNotLineUpAreCells() {
    assertThat(read("Rates by age\nage q plan\n9 0,1 \"Whole Life\"\n100 0,25 T\n", "age", "q"))
        .containsExactly("age/q/plan", "9/0,1/Whole Life", "100/0,25/T");
    assertThatThrownBy(() -> read("age q n\n9 0.1 5\n100 0.25\n", "age"))
        .hasMessageContaining("row 3 has 2 cells, but the header has 3");
  }

  @Test
  void spacesAndBarsInsideCellsSeparateNothing() {
    assertThat(read("Sum Assured\n1 000\n2 000\n", "sum_assured"))
        .containsExactly("Sum Assured", "1 000", "2 000");
    assertThat(read("Policy No\nP 1\nP 2\n", "age")).containsExactly("Policy No", "P 1", "P 2");
    assertThat(read("id,a|b|c\n1,2|3|4\n")).containsExactly("id/a|b|c", "1/2|3|4");
  }

  @Test
  void theRuleUnderAHeaderBetweenBarsIsNoRow() {
    assertThat(read(" id | age\n----+----\n A1 |  40\n", "age")).containsExactly("id/age", "A1/40");
    assertThat(read("|id|age|\n|---|--:|\n|A1|40|\n", "age")).containsExactly("/id/age", "/A1/40/");
  }

  @Test
  void spacesRoundQuotesAreDroppedButQuotesWithinTextStay() {
    assertThat(read("a, b, c\n1, \"x, \"\"y\"\"\" , \"z\"\n2, \"big\" one, 5\" pipe\n"))
        .containsExactly("a/b/c", "1/x, \"y\"/z", "2/\"big\" one/5\" pipe");
    assertThatThrownBy(() -> read("a,b\n1,\"x\" \"y\"\n")).hasMessageContaining("cannot be read");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "\u001A", "\r\n\u001A##END##\r\n\0\u0081\u00FF\"\r\nmore"})
  void aProphetTrailerMayHoldAnyBytes(String trailer) {
    assertThat(read("!,SPCODE,NAME\r\n*,1,\"M\u00C3\u00BCller, J\"\r\n" + trailer))
        .containsExactly("SPCODE/NAME", "1/Müller, J");
    assertThat(read("!,SPCODE,NAME\r\n*,1,M\u00FCller\r\n" + trailer))
        .containsExactly("SPCODE/NAME", "1/Müller");
  }

  @Test
  void noProphetRowIsDroppedAsPartOfATrailer() {
    assertThatThrownBy(() -> read("!,A,B\n*,1,2\nnote\n*,3,4\n"))
        .hasMessageContaining("row 3 does not start with `*`");
    assertThatThrownBy(() -> read("!,A,B\n*,1,2\n,3,4\n"))
        .hasMessageContaining("row 3 does not start with `*`");
  }

  @Test
  void prophetDatesFollowTheirStatedFormats() {
    assertThat(
            read(
                """
                VARIABLE_TYPES,T1,I,Ddd/mm/yyyy,Dmm/dd/yyyy,Dddmmyyyy
                !,SPCODE,A,B,C
                *,1,3/4/2022,3/4/2022,03042022
                *,1,,25/12/2022,2022-01-31
                """))
        .containsExactly(
            "SPCODE/A/B/C",
            "1/2022-04-03/2022-03-04/2022-04-03",
            "1//25/12/2022 (VARIABLE_TYPES says mm/dd/yyyy)/2022-01-31");
  }
}
