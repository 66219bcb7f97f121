package vitae.tools.convert;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import vitae.Outcome;

/** {@code convert --policies} proves the conversion for every policy, or writes nothing. */
class ConvertBookTest {
  private static final String HEADER = "id,x,extra,label,start\n";

  @TempDir Path folder;

  private Outcome convert(String rows) throws IOException {
    Path product =
        Files.writeString(
            folder.resolve("cover.vitae"),
            """
            import std.conventional
            product cover extends conventional {
              input x: age
              input extra: money
              input label: text
              input start: date
              basis premium_basis { mortality = standard_ultimate; interest = 4% }
              insured = x
              term = 10
              death_benefit(t) = 1000
              override net_premium = 1000 * premium_basis.A1(x:10) / premium_basis.ä(x:10)
              override net_reserve(t) = 1000 * premium_basis.A1((x + t):(10 - t))
                - net_premium * premium_basis.ä((x + t):(10 - t)) + extra
              override net_reserve(0) = 0
            }
            """);
    Path book = Files.writeString(folder.resolve("book.csv"), HEADER + rows);
    return Outcome.of(
        "convert",
        product,
        "--policies",
        book,
        "--fractional",
        "udd",
        "--charge",
        "level",
        "--out",
        out());
  }

  private Path out() {
    return folder.resolve("monthly.vitae");
  }

  @Test
  void theNewFileCarriesATestOfOneOfThePolicies() throws IOException {
    String rest = ",0,\"a \"\"b\"\" \\\n{c}\",2020-01-31\n";
    assertThat(convert("1,40" + rest + "2,60" + rest).succeeded()).contains("policies proved: 2");
    assertThat(Outcome.of("test", out()).succeeded()).contains("1 passed");
  }

  @Test
  void namesEveryPolicyThatFailsAndWritesNothing() throws IOException {
    Outcome outcome = convert("A,40,0,a,2020-01-31\nB,40,5,a,2020-01-31\nC,,0,a,2020-01-31\n");
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.out())
        .contains("policy B (book.csv, row 3): the account is up to 5.00e+00", "policy C")
        .doesNotContain("policy A");
    assertThat(outcome.err()).contains("fails for 2 of 3 policies");
    assertThat(out()).doesNotExist();
  }

  @Test
  void anEmptyBookProvesNothing() throws IOException {
    assertThat(convert("").err()).contains("has no policies");
    assertThat(out()).doesNotExist();
  }
}
