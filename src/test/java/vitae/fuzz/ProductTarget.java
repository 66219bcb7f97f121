package vitae.fuzz;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import vitae.check.CheckRequest;
import vitae.check.Checker;
import vitae.check.warnings.UnusedNames;
import vitae.eval.EvaluationException;
import vitae.eval.LargeStack;
import vitae.eval.Policy;
import vitae.eval.Session;
import vitae.model.Program;
import vitae.model.Timeline;
import vitae.source.Diagnostic;
import vitae.source.SourceFiles;
import vitae.source.Storage;
import vitae.syntax.Formatter;
import vitae.syntax.Parsed;
import vitae.syntax.Syntax;

/** Fuzzes the parser, the formatter and the checker, and briefly runs whatever passes them. */
public final class ProductTarget {
  private static final int STEPS = 2_000;
  private static final byte[] TABLE = "age,q\n0,0.1\n1,0.5\n2,1\n".getBytes(StandardCharsets.UTF_8);

  /** Every product file is the input, and every other file is one small table. */
  private record Files(ByteBuffer product) implements Storage {
    @Override
    public boolean has(Path path) {
      return true;
    }

    @Override
    public byte[] read(Path path, int most) {
      return path.toString().endsWith(".vitae") ? product.array() : TABLE;
    }

    @Override
    public String identity(Path path) {
      return String.valueOf(path.getFileName());
    }
  }

  private ProductTarget() {}

  public static void fuzzerTestOneInput(byte[] input) {
    LargeStack.call(() -> messages(new Files(ByteBuffer.wrap(input))));
  }

  private static List<String> messages(Storage storage) {
    Parsed parsed;
    try {
      parsed = Syntax.parse(SourceFiles.read(Path.of("fuzz.vitae"), storage));
    } catch (IOException notText) {
      return List.of(String.valueOf(notText.getMessage()));
    }
    if (parsed.diagnostics().stream().noneMatch(Diagnostic::isError)) {
      Formatter.format(parsed);
    }
    CheckRequest request =
        new CheckRequest(parsed, null, Map.of(), List.of(), List.of(), null, storage);
    Program program = Checker.check(request);
    program.semantics().references();
    List<Diagnostic> found = new ArrayList<>(program.diagnostics());
    found.addAll(UnusedNames.find(request, program, List::of));
    if (!program.hasErrors()) {
      run(program, found);
    }
    return found.stream().map(Diagnostic::render).toList();
  }

  private static void run(Program program, List<Diagnostic> found) {
    Session session = new Session(program, found::add);
    session.allow(STEPS);
    program.tests().forEach(test -> found.addAll(session.run(test).failures()));
    try {
      Policy policy = session.start();
      for (var output : program.scope().outputs()) {
        Timeline timeline = output.formula().definition().timeline();
        Object value =
            timeline == null
                ? policy.value(output.formula())
                : policy.value(output.formula(), policy.last(timeline));
        if (value instanceof Double x && !Double.isFinite(x)) {
          throw new AssertionError(output.name() + " is " + x);
        }
      }
    } catch (EvaluationException e) {
      found.add(e.diagnostic());
    }
  }
}
