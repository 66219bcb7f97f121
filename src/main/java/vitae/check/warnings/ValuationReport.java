package vitae.check.warnings;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import vitae.model.Node;
import vitae.source.Diagnostic;
import vitae.source.Span;
import vitae.source.WarningKind;

/** Gathers warnings: each in the formula that makes the slip, and not again in its callers. */
final class ValuationReport {
  private final Set<List<?>> reported = new HashSet<>();
  private final List<Diagnostic> warnings = new ArrayList<>();

  static Diagnostic withFix(Diagnostic warning, Span span, String text) {
    return span.source().isStandard() ? warning : warning.withFix("Write " + text, span, text);
  }

  void add(Valuation valuation, Diagnostic warning) {
    WarningKind kind = requireNonNull(warning.kind());
    Span function = valuation.node.span();
    Node.Call call = valuation.site.call();
    boolean repeated = call != null && reported.contains(List.of(kind, function, call.formula()));
    reported.add(List.of(kind, function, valuation.site.formula()));
    if (!repeated && reported.add(List.of(kind, warning.span()))) {
      warnings.add(warning);
    }
  }

  List<Diagnostic> warnings() {
    return warnings;
  }
}
