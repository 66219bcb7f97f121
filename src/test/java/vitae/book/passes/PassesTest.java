package vitae.book.passes;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import vitae.Outcome;

/** Passes must give just what the interpreter does, and be few. */
class PassesTest {
  @TempDir Path folder;

  @BeforeEach
  void writeBooks() throws IOException {
    SampleBooks.write(folder, 300);
  }

  private Outcome run(String formulas, String command, Object... options) throws IOException {
    Path file = Files.writeString(folder.resolve("p.vitae"), SampleBooks.PRODUCTS + formulas);
    // Without `--threads`, a short book takes no pass.
    Object[] all =
        List.of(options).contains("--threads") ? options : with(List.of(options), "--threads", "2");
    return Outcome.of(with(List.of(command, file), all));
  }

  /**
   * The outcome with {@code --plan}, once the rest of it is found to be that of the interpreter.
   */
  private Outcome compared(String formulas, Object... options) throws IOException {
    List<Object> json = Stream.concat(Stream.of("--format", "json"), Stream.of(options)).toList();
    Outcome plain = run(formulas, "run", with(json, "--plain"));
    Outcome planned = run(formulas, "run", with(json, "--plan", "--threads", "3"));
    assertThat(planned.out()).isEqualTo(plain.out());
    assertThat(planned.status()).isEqualTo(plain.status());
    assertThat(planned.err().replaceAll("(?ms)^pass(es)? 1 .*", "")).isEqualTo(plain.err());
    return planned;
  }

  private static Object[] with(List<Object> options, Object... more) {
    return Stream.concat(options.stream(), Stream.of(more)).toArray();
  }

  /** The plan of a run that must succeed, with every formula compiled. */
  private String plan(String formulas, Object... options) throws IOException {
    Outcome outcome = compared(formulas, options);
    outcome.succeeded();
    assertThat(outcome.err()).doesNotContain("left to the interpreter", "warning");
    return outcome.err();
  }

  @Test
  void totalsStressesStepsAndGroupsShareOnePass() throws IOException {
    String company =
        """
        product group {
          input cohort: integer
          input region: text
          timeline t: years in 1..12
          units(t) = sum(policy.claims(t) otherwise 0 for policy in inforce
            where policy.cohort == cohort and policy.region == region and policy.value > 50)
          weighted = sum(policy.value * (cohort - 2000) for policy in inforce where policy.cohort == cohort)
        }
        product company {
          timeline t: years in 1..12
          liability = sum(policy.value for policy in inforce)
          capital = sum(max((policy with { load = 115% }).value - policy.value, 0) for policy in inforce)
          units(t) = sum(sum(group(c, r).units(t) for r in distinct(p.region for p in inforce))
            for c in distinct(p.cohort for p in inforce))
          weighted = sum(group(c, "north").weighted for c in 2020..2030)
        }
        """;
    assertThat(plan(company))
        .isEqualTo(
            """
            pass 1 over `inforce` (300 policies):
              `group.units`, by `policy.cohort` and `policy.region`, for t = 1 to 12
              `group.weighted`, by `policy.cohort`
              `company.liability`
              `company.capital`
              `company.units`
            """);
  }

  @Test
  void everyKindOfReductionIsCompiled() throws IOException {
    String company =
        """
        product company {
          timeline t: years in 1..12
          least = min(policy.value for policy in inforce)
          most(t) = max(policy.claims(t) otherwise 0 for policy in inforce)
          average(t) = mean(policy.claims(t) for policy in inforce where policy.n >= t)
          many = count(policy for policy in inforce where policy.x > 50)
          every = all(policy.x > 25 for policy in inforce)
          some = any(policy.region == "east" for policy in inforce)
          earliest(t) = first(policy.id for policy in inforce where policy.n > t + 5)
          maturing(t) = sum(policy.sum_insured for policy in inforce where policy.n == t)
          tiny = sum(0.1 ^ (policy.x - 20) * 10 ^ policy.n for policy in inforce)
        }
        """;
    assertThat(plan(company)).contains("pass 1 over").doesNotContain("pass 2", "passes");
  }

  @Test
  void bodiesMayUseFunctionsBasesAndPoliciesFromOutside() throws IOException {
    String company =
        """
        present_value(flow: (years) -> money, n: years) = sum(flow(k) / 1.02 ^ k for k in 1..n)
        basis usual { mortality = standard_ultimate; interest = 5% }
        reserve(b: basis) = sum(policy.sum_insured * b.A(policy.x) for policy in inforce)
        product company {
          input stress: rate = 110%
          input interest: rate = stress / 30
          discount(k: years) = (1 + interest) ^ -k
          flow(k: years): money =
            sum(((policy with { load = stress }).claims(k) otherwise 0) * discount(k) for policy in inforce)
          value = present_value(flow, 10)
          stressed = (this with { stress = 130% }).value
          reserves = reserve(usual) + reserve(usual with { interest = 3% })
          output value, stressed, reserves
        }
        """;
    assertThat(plan(company))
        .contains("`reserve`, in 2 cases", "`company.flow`, for k = 1 to 10, in 2 cases")
        .doesNotContain("pass 2", "passes");
  }

  @Test
  void aTotalThatPoliciesUseTakesAnEarlierPass() throws IOException {
    String company =
        """
        product company {
          overheads = sum(policy.overhead ^ 2 for policy in inforce)
          shares = max(policy.share for policy in inforce)
          cover = sum(policy.rider_cover for policy in inforce)
        }
        """;
    assertThat(plan(company))
        .contains("pass 2 over", "`term.rider_cover` joins `riders`")
        .doesNotContain("pass 3", "passes");
  }

  @Test
  void aFundTakesAPassForEachStep() throws IOException {
    assertThat(plan("", "--product", "fund"))
        .contains("passes 2 to 9 over `members` (300 policies, held in memory)")
        .doesNotContain("pass 10", "passes 10");
  }

  @Test
  void theTrialsOfASolveGiveTheInterpretersRoot() throws IOException {
    plan(
        """
        product company {
          liability(m: rate) = sum((policy with { load = m }).value for policy in inforce)
          break_even = solve m: rate in 50%..300% such that liability(m) == 1.01 * liability(100%)
          output break_even
        }
        """);
  }

  @Test
  void theRowsOfARunShareEachTotal() throws IOException {
    Object[] rows = {"--policies", folder.resolve("policies.csv"), "--format", "csv", "--product"};
    for (String product : List.of("term", "member")) {
      Outcome plain = run("", "run", with(List.of(rows), product, "--plain"));
      Outcome planned = run("", "run", with(List.of(rows), product, "--plan", "--threads", "3"));
      assertThat(planned.succeeded()).isEqualTo(plain.succeeded());
      assertThat(planned.err())
          .contains("every formula is compiled", "pass 1 over")
          .doesNotContain("pass 10", product.equals("term") ? "pass 2" : "passes 10");
    }
  }

  @Test
  void aJoinMayUseThePolicyThatAsksAndStillWarnsOfItsKeys() throws IOException {
    Path riders = folder.resolve("riders.csv");
    Files.writeString(riders, Files.readString(riders) + "S1,P290,500\nS2,p295,5\nS3,P299,7\n");
    String company =
        """
        product company {
          cover = sum(policy.x * sum(min(r.amount, policy.sum_insured / 100) for r in riders
            where r.policy == policy.id and r.amount > policy.sum_insured / 1e4) for policy in inforce)
        }
        """;
    assertThat(compared(company).err()).contains("has no row for \"P295\"", "joins `riders`");
    Object[] rows = {"--policies", folder.resolve("policies.csv"), "--product", "term"};
    assertThat(run("", "run", rows)).isEqualTo(run("", "run", with(List.of(rows), "--plain")));
  }

  @Test
  void theScenarioOfAPathReachesABookFromCompiledCode() throws IOException {
    String fund =
        """
        product saver {
          input sum_insured: money
          timeline t: years in 0..1
          growth(t): rate = 0%
          value = sum_insured * (1 + growth(1))
        }
        book savers of saver from "policies.csv"
        product company { gain = sum(p.value for p in savers) / sum(p.sum_insured for p in savers) }
        """;
    Path paths =
        Files.writeString(folder.resolve("s.csv"), "scenario,t,growth\nup,1,25%\nno,1,0\n");
    assertThat(run(fund, "run", "--scenarios", paths, "--format", "csv").succeeded())
        .contains("up,1,0,1.25", "no,1,0,1");
  }

  @Test
  void aFailureNamesTheFirstPolicyAndSparesOtherTotals() throws IOException {
    String tests =
        """
        ratio(c: integer) = sum(1 / (policy.x - 30 + 100 * (policy.cohort - 2021)) for policy in inforce
          where policy.cohort == c)
        claims(k: years) = sum(policy.claims(k) for policy in inforce)
        test "one" { expect ratio(2022) > 0 }
        test "two" { expect ratio(2021) > 0 }
        test "three" { expect claims(3) > 0 }
        test "four" { expect claims(9) > 0 }
        """;
    Outcome outcome = run(tests, "test", "--threads", "3");
    assertThat(outcome).isEqualTo(run(tests, "test", "--plain"));
    assertThat(outcome.out()).contains("2 passed, 2 failed");
    assertThat(outcome.err()).contains("division by zero", "outside its timeline");
  }

  @Test
  void anUnreadableRowOrFileGivesTheInterpretersError() throws IOException {
    String company = "product company { liability = sum(policy.value for policy in inforce) }";
    Path policies = folder.resolve("policies.csv");
    Files.writeString(policies, Files.readString(policies) + "Q1,TERM,north,2021,old,10,5000\n");
    assertThat(compared(company).err()).contains("policy Q1");
    Files.delete(policies);
    assertThat(run(company, "run")).isEqualTo(run(company, "run", "--plain"));
  }

  @Test
  void onlyTheTotalsThatAreNeededWarn() throws IOException {
    String company =
        """
        rating("North") = 2
        rating(region: text) = 1
        product company {
          input limit: money
          liability = sum(policy.value for policy in inforce)
          rated = if liability > limit then sum(rating(policy.region) for policy in inforce) else 0
        }
        """;
    assertThat(compared(company, "--set", "limit=1e12").err()).doesNotContain("warning");
    assertThat(compared(company, "--set", "limit=0").err()).contains("nearly matches");
  }

  @Test
  void aTableThatEndsWarnsOnlyWhereAPolicyNeedsItsEnd() throws IOException {
    String annuities =
        """
        mortality brief { ages = 0..60; q(x) = 0.01 }
        product annuity {
          input x: age
          timeline t: years in 0..62 - x
          alive(0) = 1
          alive(t) = alive(t - 1) * (1 - brief.q(x + t - 1))
        }
        book annuities of annuity from "policies.csv"
        product company {
          input after: years
          alive = sum(policy.alive(after) for policy in annuities)
        }
        """;
    assertThat(compared(annuities, "--set", "after=3").err()).doesNotContain("warning");
    assertThat(compared(annuities, "--set", "after=8").err()).contains("warning");
  }

  @Test
  void aTotalThatNeedsItselfIsAnError() throws IOException {
    String cycle =
        """
        product looped {
          input x: age
          timeline t: years in 0..3
          paid(t): number = if t == 2 then pot().total(x - x + t) else 1
        }
        book loops of looped from "policies.csv"
        product pot {
          timeline t: years in 0..3
          total(t): number = sum(policy.paid(t) for policy in loops)
        }
        """;
    Outcome outcome = run(cycle, "run");
    assertThat(outcome).isEqualTo(run(cycle, "run", "--plain"));
    assertThat(outcome.err()).contains("depends on itself");
  }

  @Test
  void theStepLimitIsForEachPolicyAndThreadsChangeNoBit() throws IOException {
    SampleBooks.write(folder, 6000);
    String company =
        """
        product company {
          timeline t: years in 1..5
          claims(t) = sum(policy.claims(t) for policy in inforce)
        }
        """;
    Object[] options = {"--format", "json", "--max-steps", "20000", "--threads"};
    assertThat(run(company, "run", with(List.of(options), "1")).succeeded())
        .isEqualTo(run(company, "run", with(List.of(options), "7")).succeeded());
  }
}
