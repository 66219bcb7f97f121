package vitae.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static vitae.data.ContainersTest.FILES;
import static vitae.data.ContainersTest.rows;

import blue.strategic.parquet.ParquetReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import vitae.Outcome;
import vitae.source.Storage;

/** The files that are read were written by pyarrow; {@code write_parquet.py} gives their values. */
class ParquetTest {
  @TempDir Path folder;
  private Path product;
  private Path policies;
  private Path out;

  @BeforeEach
  void writeBook() throws IOException {
    product =
        Files.writeString(
            folder.resolve("p.vitae"),
            """
            enum band { low, high }
            product p {
              input n: integer = 2
              timeline t: years in 1..2
              share = 1 / n
              twice: integer = 2 * n
              large = n > 2
              due = 2026-04-03
              class = if n > 2 then high else low
              note = "failed"
              paid(t) = t / n
              output share, twice, large, due, class, note, paid
            }
            """);
    policies = Files.writeString(folder.resolve("in.csv"), "id,n\n007,4\n=B,0\nC,2\n");
    out = folder.resolve("out.parquet");
  }

  private static DataSource file(String name) {
    return DataSource.streamed(FILES.resolve(name + ".parquet"));
  }

  private List<String> run(int status, Object... options) {
    List<Object> arguments = new ArrayList<>(List.of("run", product, "--out", out));
    arguments.addAll(List.of(options));
    Outcome outcome = Outcome.of(arguments.toArray());
    assertThat(outcome.status()).as(outcome.err()).isEqualTo(status);
    return rows(DataSource.streamed(out));
  }

  @ParameterizedTest
  @ValueSource(strings = {"none", "snappy", "gzip", "zstd", "lz4"})
  void eachTypeIsReadAndOddColumnsAreLeftOut(String codec) {
    assertThat(rows(file("types_" + codec)))
        .containsExactly(
            "long|unsigned|float|double|decimal|category|flag|date|local|instant|nothing",
            "9007199254740993|4000000000|0.05|1.234|1234.5|Gold|true|2026-04-03|2026-04-03|2026-04-03|",
            "|||2|||||||",
            "-1|0|#NUM!||-0.01|Männer|false|1930-01-01|1969-12-31 09:30|22:00 UTC on 2026-04-02|");
  }

  @Test
  void whatCannotBeReadIsRefusedByName() {
    assertThatThrownBy(() -> rows(file("types_snappy"), "List"))
        .hasMessage("types_snappy.parquet, column `list`: its Parquet type, LIST, is not read");
    assertThatThrownBy(() -> rows(file("types_brotli"))).hasMessageContaining("BROTLI");
    assertThatThrownBy(() -> rows(DataSource.held(FILES.resolve("huge.parquet"), Storage.disk())))
        .hasMessage("huge.parquet unpacks to more than 64 MB");
  }

  @Test
  void anIndexIsTheIdAndAnInstantIsADateOnlyAtMidnight() throws IOException {
    Files.writeString(
        product, "product p {\n input issued: date\n day = issued\n one = 1\n output day, one\n}");
    Outcome outcome =
        Outcome.of(
            "run", product, "--policies", FILES.resolve("indexed.parquet"), "--format", "csv");
    assertThat(outcome.out()).isEqualTo("policy,day,one\nA1,2026-04-03,1\nA2,,\n");
    assertThat(outcome.err()).contains("\"22:00 UTC on 2026-04-02\" is not a date");
  }

  @Test
  void aBookHasTypedColumnsAndNullsForAPolicyThatFails() throws IOException {
    assertThat(run(1, "--policies", policies))
        .containsExactly(
            "id|share|twice|large|due|class|note",
            "007|0.25|8|true|2026-04-03|high|failed",
            "=B||||||",
            "C|0.5|4|false|2026-04-03|low|failed");
    var about = ParquetReader.readMetadata(out.toFile());
    assertThat(about.getFileMetaData().getSchema().getFields())
        .map(field -> field.toString().replace("optional ", ""))
        .containsExactly(
            "binary id (STRING)",
            "double share",
            "int64 twice",
            "boolean large",
            "int32 due (DATE)",
            "binary class (STRING)",
            "binary note (STRING)");
    assertThat(about.getBlocks().get(0).getColumns())
        .map(column -> column.getStatistics().getNumNulls())
        .containsExactly(0L, 1L, 1L, 1L, 1L, 1L, 1L);
  }

  @Test
  void onePolicyIsOneTableAndSoAreTotals() throws IOException {
    assertThat(run(0))
        .containsExactly(
            "t|paid|share|twice|large|due|class|note",
            "1|0.5|0.5|4|false|2026-04-03|low|failed",
            "2|1|0.5|4|false|2026-04-03|low|failed");
    Files.writeString(policies, "id,n\nA,4\nB,2\n");
    assertThat(run(0, "--policies", policies, "--totals"))
        .containsExactly(
            "table|policies|failed|share|twice|large|t|paid",
            "Totals|2|0|0.75|12|1||",
            "By t||||||1|0.75",
            "By t||||||2|1.5");
  }

  @Test
  void aRateBookHasNullsWhereAPolicyFails() {
    assertThat(run(1, "--over", "n=0,4"))
        .containsExactly(
            "n|share|twice|large|due|class|note",
            "0||||||",
            "4|0.25|8|true|2026-04-03|high|failed");
  }

  @Test
  void aChangedValueFailsThePagesChecksum() throws IOException {
    run(0, "--set", "n=4");
    byte[] bytes = Files.readAllBytes(out);
    long second =
        ParquetReader.readMetadata(out.toFile())
            .getBlocks()
            .get(0)
            .getColumns()
            .get(1)
            .getStartingPos();
    bytes[(int) second - 1] ^= 1;
    assertThatThrownBy(() -> rows(DataSource.of(out, bytes))).hasMessageContaining("damaged");
  }

  @Test
  void seriesOfTwoTimelinesAreRefused() throws IOException {
    Files.writeString(
        product,
        Files.readString(product)
            .replace("output ", "timeline m: months in 0..1\n fee(m) = m\n output fee, "));
    Outcome outcome = Outcome.of("run", product, "--policies", policies, "--series", "--out", out);
    assertThat(outcome.err()).contains("a Parquet file holds one table");
    assertThat(out).doesNotExist();
  }

  @Test
  void aTableIsDescribedAndRead() throws IOException {
    run(0, "--over", "n=2,4");
    assertThat(Outcome.of("table", out).succeeded()).contains("a Parquet file, with 2 rows");
    Files.writeString(product, "table rates(n) from \"out.parquet\" column \"share\"");
    assertThat(Outcome.of("eval", product, "-e", "rates(4)").succeeded()).isEqualTo("0.25\n");
  }

  @Test
  void itCannotBePrinted() {
    Outcome outcome = Outcome.of("run", product, "--format", "parquet");
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.err()).contains("--out FILE.parquet");
  }
}
