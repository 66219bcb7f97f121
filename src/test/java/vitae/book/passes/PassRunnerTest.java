package vitae.book.passes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import vitae.api.Vitae;
import vitae.check.CheckRequest;
import vitae.check.Checker;
import vitae.cli.Main;
import vitae.eval.BookEngine;
import vitae.eval.LargeStack;
import vitae.eval.Policy;
import vitae.eval.Session;
import vitae.model.Program;
import vitae.source.Source;
import vitae.source.Storage;
import vitae.syntax.Syntax;

/** Passes outside the command line, on another machine, and in little memory. */
class PassRunnerTest {
  private static final String COMPANY =
      SampleBooks.PRODUCTS
          + """
          weighted(f: (years) -> number) = sum(f(policy.n) * policy.value for policy in inforce)
          product company {
            input stress: rate = 110%
            factor(n: years) = stress * n
            scaled = weighted(factor)
            shares = max(policy.share for policy in inforce)
            bonus = fund().bonus(3)
            output scaled, shares, bonus
          }
          """;

  @TempDir Path folder;

  private Program checked() {
    Source source = new Source("p.vitae", folder, COMPANY);
    return Checker.check(
        new CheckRequest(
            Syntax.parse(source), null, Map.of(), List.of(), List.of(), null, Storage.disk()));
  }

  private static List<Object> outputs(Program program, @Nullable BookEngine engine) {
    Session session = new Session(program, warning -> {});
    session.useEngine(engine);
    Policy policy = session.start();
    return program.scope().outputs().stream().map(one -> policy.value(one.formula())).toList();
  }

  @Test
  void aPassTravelsToAnotherCheckOfTheSameFiles() throws IOException {
    SampleBooks.write(folder, 200);
    Program remote = checked();
    PassCodec there = new PassCodec(remote);
    PassRunner runner =
        (program, pass) -> {
          PassCodec here = new PassCodec(program);
          PassTotals totals =
              new LocalPassRunner(2).run(remote, there.decode(here.encode(pass), Pass.class));
          return here.decode(there.encode(totals), PassTotals.class);
        };
    PassLog log = new PassLog();
    assertThat(LargeStack.call(() -> outputs(checked(), new PassEngine(runner, log))))
        .isEqualTo(LargeStack.call(() -> outputs(checked(), null)));
    assertThat(log.passes()).isEqualTo(5);
  }

  @Test
  void theApiGivesTheInterpretersTotalsForEachQuote() throws IOException {
    SampleBooks.write(folder, 200);
    var company = Vitae.confinedTo(folder).compile("p.vitae", COMPANY).product();
    double scaled = (Double) LargeStack.call(() -> outputs(checked(), null)).get(0);
    assertThat(company.quote(Map.of()).number("scaled")).isEqualTo(scaled);
    assertThat(company.quote(Map.of("stress", 2.2)).number("scaled")).isEqualTo(2 * scaled);
  }

  @Test
  void anInterruptStopsAPassAndLosesNothing() throws IOException {
    SampleBooks.write(folder, 200);
    Program program = checked();
    PassRunner interrupted =
        (own, pass) -> {
          Thread.currentThread().interrupt();
          return new LocalPassRunner(2).run(own, pass);
        };
    assertThatThrownBy(() -> outputs(program, new PassEngine(interrupted, null)))
        .isInstanceOf(CancellationException.class);
    assertThat(outputs(program, PassEngine.local(2, null))).isEqualTo(outputs(checked(), null));
  }

  @Test
  void aBookLargerThanTheHeapIsStreamedButCannotBeJoined()
      throws IOException, InterruptedException {
    int rows = 600_000;
    Files.writeString(
        folder.resolve("rows.csv"), "x,note\n" + ("2," + "n".repeat(40) + "\n").repeat(rows));
    Files.writeString(folder.resolve("few.csv"), "x,note\n" + "2,a\n".repeat(300));
    Files.writeString(
        folder.resolve("p.vitae"),
        """
        product row { input x: number; input note: text }
        book rows of row from "rows.csv"
        product all_rows { total = sum(r.x for r in rows where r.note != "") }
        book few of row from "few.csv"
        product joined { total = sum(sum(r.x for r in rows where r.note == f.note) for f in few) }
        """);
    assertThat(inSmallHeap("all_rows", 0)).contains("1,200,000");
    assertThat(inSmallHeap("joined", 1)).contains("memory ran out at", "JAVA_OPTS");
  }

  private String inSmallHeap(String product, int status) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx32m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "run",
                folder.resolve("p.vitae").toString(),
                "--product",
                product)
            .redirectErrorStream(true)
            .start();
    String said = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(said).isEqualTo(status);
    return said;
  }
}
