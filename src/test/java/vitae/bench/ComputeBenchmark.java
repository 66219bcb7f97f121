package vitae.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import vitae.book.IdentifiedBatch;
import vitae.book.PolicyFile;
import vitae.check.CheckRequest;
import vitae.check.Checker;
import vitae.compile.Batch;
import vitae.compile.BatchValuer;
import vitae.compile.KernelCompiler;
import vitae.compile.ir.ValuationTask;
import vitae.data.DataSource;
import vitae.data.ReadOptions;
import vitae.eval.Session;
import vitae.model.Program;
import vitae.output.OutputSelection;
import vitae.source.Source;
import vitae.source.SourceFiles;
import vitae.source.Storage;
import vitae.syntax.Syntax;

/**
 * The seconds that one thread takes to value the policies that bench/run has made, once they are
 * read.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.SingleShotTime)
@Warmup(iterations = 3)
@Measurement(iterations = 5)
@Fork(1)
public class ComputeBenchmark {
  private static final Path DATA = Path.of("target/bench/term");

  @Param({"term", "term_backward", "endowment"})
  public String product;

  private final List<Batch> batches = new ArrayList<>();
  private BatchValuer valuer;

  @Setup
  public void read() throws IOException {
    Source source = SourceFiles.read(Path.of("bench", product + ".vitae"), Storage.disk());
    Program program =
        Checker.check(
            new CheckRequest(
                Syntax.parse(source), null, Map.of(), List.of(), List.of(), DATA, Storage.disk()));
    ReadOptions reading = new ReadOptions(null, null, null, true, doubt -> {});
    try (PolicyFile file =
        new PolicyFile(
            DataSource.streamed(DATA.resolve("model_points.csv")),
            reading,
            program.scope(),
            Set.of(),
            List.of())) {
      ValuationTask task = OutputSelection.ofRows(program.scope()).task(program, file.given());
      KernelCompiler engine = new KernelCompiler(task, false);
      do {
        IdentifiedBatch lot = new IdentifiedBatch(task, Batch.FULL);
        file.fill(lot);
        engine.admit(lot.batch());
        batches.add(lot.batch());
      } while (batches.get(batches.size() - 1).isFull());
      valuer = new BatchValuer(engine, Session.USUAL_STEPS, warning -> {});
    }
  }

  @Benchmark
  public List<Batch> value() {
    batches.forEach(batch -> valuer.value(batch, policy -> {}));
    return batches;
  }
}
