package vitae.book;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import vitae.Outcome;

/** What a user may expect of a book, where it does something else or takes far longer. */
class BookHabitsTest {
  private static final String BOOK =
      """
      product term {
        input face: money
        input load: rate = 100%
        timeline t: years in 1..2
        paid(t) = face * t
        value = load * face
        share = value / sum(p.value for p in inforce)
        output value, share, paid
      }
      product saver extends term { override value = 2 * load * face + 10 }
      book inforce of term by kind { T: term; S: saver } from "policies.csv"
      """;

  @TempDir private Path folder;

  @BeforeEach
  void writeBook() throws IOException {
    file("policies.csv", "id,kind,face\na,T,100\nb,S,200\n");
  }

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private Outcome command(String name, String formulas, Object... options) throws IOException {
    return Outcome.of(
        Stream.concat(Stream.of(name, file("p.vitae", BOOK + formulas)), Stream.of(options))
            .toArray());
  }

  private static String company(String total) {
    return "product company { input load: rate = 100%; cost = load * " + total + " }\n";
  }

  @Test
  void everyWayOfChangingAnInputWarnsThatTheBookKeepsItsOwn() throws IOException {
    Path scenarios = file("loads.csv", "scenario,load\nup,110%\n");
    String[][] changes = {
      {"--set", "load=110%"}, {"--over", "load=90%,110%"}, {"--scenarios", scenarios.toString()}
    };
    for (Object[] change : changes) {
      assertThat(command("run", company("sum(p.value for p in inforce)"), change).err())
          .containsOnlyOnce("[unchanged-book]")
          .contains("`load` does not change the policies of `inforce`", "(p with { load = load })");
    }
    assertThat(command("run", "", "--policies", "inforce", "--set", "load=110%").err())
        .containsOnlyOnce("[unchanged-book]")
        .contains("the total in `share`");
  }

  @Test
  void aTotalThatTakesTheInputOrDoesNotReadItDrawsNoWarning() throws IOException {
    for (String total :
        new String[] {
          "sum((p with { load = load }).value - p.value for p in inforce)",
          "sum(p.value for p in inforce where p.load == load)",
          "sum(p.face for p in inforce)"
        }) {
      Outcome outcome = command("run", company(total), "--set", "load=110%");
      outcome.succeeded();
      assertThat(outcome.err()).isEmpty();
    }
    assertThat(command("run", "", "--set", "face=5").err()).isEmpty();
  }

  @Test
  void aFundsInputWarnsUntilItIsPassedOnThroughItsPolicies() throws IOException {
    String fund =
        """
        product member {
          input face: money
          %s
          timeline t: years in 0..1
          benefit(0) = face
          benefit(t) = face * (1 + %s.bonus(t))
        }
        book members of member from "policies.csv"
        product fund {
          input share: rate = 10%%
          timeline t: years in 0..1
          owed(t): money = sum(%s.benefit(t) for p in members)
          bonus(t): rate = share * (600 / owed(t - 1) - 1)
          output owed(1) as last
        }
        """;
    Object[] set = {"--set", "share=20%", "--format", "csv"};
    assertThat(command("run", fund.formatted("", "fund()", "p"), set).err())
        .containsOnlyOnce("[unchanged-book]")
        .contains("`share` does not reach the policies of `members`, which follow `fund()`");
    String passedOn =
        fund.formatted("input share = 10%", "fund(share = share)", "(p with { share = share })");
    Outcome outcome = command("run", passedOn, set);
    assertThat(outcome.succeeded()).endsWith("360\n");
    assertThat(outcome.err()).doesNotContain("warning");
  }

  @Test
  void anotherFileOfPoliciesWarnsThatItsTotalsAreNotItsOwn() throws IOException {
    Path other = file("other.csv", "id,kind,face\nc,T,1\n");
    assertThat(command("run", "", "--policies", other).err())
        .contains("[unchanged-book]", "--policies inforce --book inforce=" + other);
    assertThat(command("run", "", "--policies", other, "--book", "inforce=" + other).err())
        .doesNotContain("unchanged-book");
    assertThat(command("run", "", "--policies", folder.resolve("policies.csv")).err())
        .doesNotContain("unchanged-book");
  }

  @Test
  void aTotalForEachPolicyWarnsUnlessItHasAKeyOrFewCases() throws IOException {
    String lives =
        """
        product person { input id: text; input x: age; cover = count(r for r in riders where %s) }
        product rider { input one: text; input other: text; input x: age }
        book people of person
        book riders of rider
        """;
    for (String condition : new String[] {"r.one == id or r.other == id", "r.one != id"}) {
      assertThat(command("check", lives.formatted(condition)).err())
          .contains("for each policy's `id`", "[slow-total]");
    }
    for (String condition : new String[] {"r.one == id and r.other != id", "r.x < x"}) {
      assertThat(command("check", lives.formatted(condition)).err()).doesNotContain("slow-total");
    }
  }

  @Test
  void aLinearEquationOverAMixedBookIsSolvedDirectly() throws IOException {
    String solve =
        "solve m: rate such that sum((p with { load = %s }).value for p in inforce) == %s";
    Outcome linear = command("eval", company("1"), "-e", solve.formatted("m", 260), "--plan");
    assertThat(Double.parseDouble(linear.succeeded())).isCloseTo(0.5, within(1e-14));
    assertThat(linear.err()).containsPattern("passes 1 to [2-6] over");
    Outcome square = command("eval", company("1"), "-e", solve.formatted("m * m", 135));
    assertThat(Double.parseDouble(square.succeeded())).isCloseTo(0.5, within(1e-12));
  }

  @Test
  void aCellThatNearlyMatchesWarnsThoughOtherRowsMatch() throws IOException {
    file("sales.csv", "id,kind,branch\na,A,North\nb,B,NORTH\nc,A,NORTH\nd,B,South\n");
    String sales =
        """
        product sale { input branch: text; is_local = %s }
        product resale extends sale {}
        book sales of sale by kind { A: sale; B: resale } from "sales.csv"
        product office { input place: text = "North"; sold = count(s for s in sales where %s) }
        """;
    String[][] comparisons = {
      {"true", "s.branch == \"North\""},
      {"true", "\"North\" != s.branch"},
      {"true", "s.branch in {\"South\", \"North\"}"},
      {"true", "s.branch == place"},
      {"branch == \"North\"", "s.is_local"}
    };
    for (Object[] comparison : comparisons) {
      assertThat(command("run", sales.formatted(comparison)).err())
          .containsOnlyOnce("[misspelt-key]")
          .contains("sales.csv, row 3, column `branch` has \"NORTH\"; it nearly matches \"North\"");
    }
    for (String sound : new String[] {"true", "s.branch in {\"North\", \"NORTH\"}"}) {
      assertThat(command("run", sales.formatted("true", sound)).err()).isEmpty();
    }
  }

  @Test
  void aMistypedTextThatNoRowHasWarns() throws IOException {
    file("sales.csv", "id,branch\na,North\nb,Plan A\nc,male\nd,Area1\ne,Leeds\nf,Leads\n");
    String sales =
        """
        product sale { input branch: text }
        book sales of sale from "sales.csv"
        product office { sold = count(s for s in sales where s.branch == "%s") }
        """;
    for (String typed : new String[] {"Norht", "Nort", "Nourth", "nprth"}) {
      assertThat(command("run", sales.formatted(typed)).err())
          .containsOnlyOnce("[misspelt-key]")
          .contains("no row whose `branch` is \"" + typed + "\"; it nearly matches \"North\"");
    }
    for (String sound : new String[] {"North", "South", "Plan B", "female", "Area2", "Leads"}) {
      assertThat(command("run", sales.formatted(sound)).err()).isEmpty();
    }
  }

  @Test
  void aPolicyNumberTooLongToTellFromTheNextIsRefused() throws IOException {
    file("long.csv", "id,no\na,9007199254740991\nb,9007199254740993\n");
    String numbered =
        """
        product numbered { input no: integer }
        book long of numbered from "long.csv"
        product office { numbers = count(distinct(p.no for p in long)) }
        """;
    assertThat(command("run", numbered).err()).contains("policy b", "declare the input `text`");
  }

  @Test
  void aCellThatCannotBeReadGivesItsPlaceOnce() throws IOException {
    file("policies.csv", "id,kind,face\na,T,100\nb,S,abc\n");
    assertThat(command("run", company("sum(p.face for p in inforce)")).err())
        .contains("policy b (policies.csv, row 3): column `face`");
  }

  @Test
  void thePlanSaysThatPathsAreInterpreted() throws IOException {
    Path paths = file("paths.csv", "scenario,t,paid\nup,1,7\n");
    String total = company("sum(p.paid(1) for p in inforce)");
    Outcome outcome = command("run", total, "--scenarios", paths, "--plan", "--format", "csv");
    assertThat(outcome.succeeded()).contains("up,1,0,14");
    assertThat(outcome.err()).contains("left to the interpreter: its policies follow paths");
  }

  @Test
  void aStepThatIsNotWholeIsNotHelpedByOtherwise() throws IOException {
    String halfStep = "sum(p.paid(1.5) otherwise 0 for p in inforce)";
    assertThat(command("run", company(halfStep)).err()).contains("keep to the whole steps");
  }
}
