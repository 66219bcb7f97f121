package vitae.book;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import vitae.Outcome;

/** A batch that is filled again keeps nothing of the policies that it held before. */
class ReusedBatchesTest {
  /** More than can be under way at once. The later ones leave their cells empty. */
  private static final int POLICIES = 90_000;

  private static final int FILLED = 30_000;

  private static final String PRODUCT =
      """
      product p {
        input amount: number = 1
        input plan: text = "plain"
        y = if plan == "rated" then 2 * amount else amount
        label = plan
        output y, label
      }
      """;

  @TempDir Path folder;
  private Path book;

  @BeforeEach
  void writeBook() throws IOException {
    book = folder.resolve("book.csv");
    Files.write(
        book,
        IntStream.rangeClosed(0, POLICIES)
            .mapToObj(
                id ->
                    id == 0
                        ? "id,office,amount,plan"
                        : id + (id <= FILLED ? ",north,5,rated" : ",south,,"))
            .toList());
  }

  private Path product(String more) throws IOException {
    return Files.writeString(folder.resolve("p.vitae"), PRODUCT + more);
  }

  @ParameterizedTest
  @ValueSource(strings = {"--threads=1", "--threads=3"})
  void anEmptyCellTakesItsDefaultAndAFailureStaysWithItsPolicy(String threads) throws IOException {
    Files.writeString(book, Files.readString(book).replace("\n9000,north,5", "\n9000,north,five"));
    List<String> rows =
        Outcome.of("run", product(""), "--policies", book, "--format", "csv", threads)
            .out()
            .lines()
            .skip(1)
            .toList();
    assertThat(rows)
        .isEqualTo(
            IntStream.rangeClosed(1, POLICIES)
                .mapToObj(id -> id + (id == 9000 ? ",," : id <= FILLED ? ",10,rated" : ",1,plain"))
                .toList());
  }

  @ParameterizedTest
  @ValueSource(strings = {"--threads=1", "--threads=3"})
  void eachPolicyJoinsItsOwnGroup(String threads) throws IOException {
    Outcome run =
        Outcome.of(
            "run", product(""), "--policies", book, "--group-by=office", "--format=csv", threads);
    assertThat(run.succeeded()).contains("north,30000,0,300000\n", "south,60000,0,60000\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--threads=1", "--threads=3"})
  void aTotalInTheLanguageCountsEachPolicyOnce(String threads) throws IOException {
    Path file = product("book all_policies of p from \"book.csv\"\n");
    Outcome run = Outcome.of("eval", file, "-e", "sum(one.y for one in all_policies)", threads);
    assertThat(run.succeeded().replace(",", "")).contains("360000");
  }
}
