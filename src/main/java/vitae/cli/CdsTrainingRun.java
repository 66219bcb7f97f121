package vitae.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import vitae.output.provenance.Manifest;

/**
 * Runs the usual commands on a sample, so that bin/vitae can archive the classes that they load.
 */
public final class CdsTrainingRun {
  private static final String PRODUCT =
      """
      import std.conventional
      enum sex { M, F }
      table rate(year) from "rates.csv" extend
      schedule load(s: sex, year): rate { M, 1: 9%; F, 1: 8%; _, 2..: 3% }
      mortality own { ages = 0..99; q(x) = 0.01 } closed
      basis pricing { mortality = standard_select; interest = 4%; fractional = udd }
      product sample extends conventional {
        input x: age in 18..70 = 40
        input s: sex = M
        input paid: money = 100
        using pricing
        premium_basis = pricing
        insured = [x]
        term = 3
        death_benefit(t) = 1000 * (1 + rate(t)) ^ t
        account fund over t { credit deposit = paid; charge fee = round(load(s, t) * balance, 2) }
        total = sum(if fund(t) > 0 then max(fund(t), 1) * rate(t div 2 + 1) * own.q(x) * Abar(x:1) else 0 for t)
        needed = solve P: money such that this(paid = P).fund(3) == 1000 * ä(x:3, m = 12)
      }
      test "sample" { expect sample().total ~= 1 within 100 }
      """;

  private static final String COMPANY =
      """
      enum sex { M, F }
      product member {
        input x: age
        input s: sex
        input paid: money
        timeline t: years in 1..2
        held(t) = paid * t
        share = paid / sum(p.paid for p in members)
      }
      book members of member from "book.csv"
      product company {
        timeline t: years in 1..2
        held(one: sex, k: years) = sum(p.held(k) otherwise 0 for p in members where p.s == one)
        total(t) = sum(held(one, t) for one in distinct(p.s for p in members))
        largest = max((p with { paid = 1 }).share for p in members)
      }
      """;

  private CdsTrainingRun() {}

  public static void main(String[] arguments) throws IOException {
    Path folder = Files.createTempDirectory("vitae");
    folder.toFile().deleteOnExit();
    Path product = Files.writeString(folder.resolve("sample.vitae"), PRODUCT);
    Path company = Files.writeString(folder.resolve("company.vitae"), COMPANY);
    Path book = Files.writeString(folder.resolve("book.csv"), "id,x,s,paid\n1,40,M,100.5\n");
    Path rates = Files.writeString(folder.resolve("rates.csv"), "year,rate\n1,0.03\n");
    Path out = folder.resolve("out.csv");
    Path workbook = folder.resolve("out.xlsx");
    Stream.of(
            product,
            company,
            book,
            rates,
            out,
            Manifest.beside(out),
            workbook,
            Manifest.beside(workbook))
        .forEach(file -> file.toFile().deleteOnExit());
    Console quiet = Console.silent();
    for (String line :
        List.of(
            "run F",
            "run F --format json --set x=45",
            "eval F -e total",
            "check F",
            "test F",
            "explain F -e total",
            "run F --policies P --totals --format json",
            "run F --policies P --totals",
            "run C --format json",
            "run F --over x=40..41 --over s --across s",
            "run F --over x=40 --series --out W",
            "run F --policies P --out O")) {
      Map<String, Path> files =
          Map.of("F", product, "C", company, "P", book, "O", out, "W", workbook);
      String[] words =
          Stream.of(line.split(" "))
              .map(word -> Objects.toString(files.get(word), word))
              .toArray(String[]::new);
      if (Main.run(quiet.in(), quiet.out(), quiet.err(), words) != 0) {
        throw new IllegalStateException(line + " failed");
      }
    }
  }
}
