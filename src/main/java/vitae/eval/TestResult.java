package vitae.eval;

import java.util.List;
import vitae.model.TestCase;
import vitae.source.Diagnostic;

/** How many figures a test checked, and those that were wrong. */
public record TestResult(TestCase test, int figures, List<Diagnostic> failures) {}
