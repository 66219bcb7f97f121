package vitae.compile;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import vitae.check.warnings.RateScale;
import vitae.compile.ir.ValuationTask;
import vitae.model.Formula;
import vitae.source.Allowances;
import vitae.source.Diagnostic;

/**
 * Warns, once for each input, of a rate that looks like a percentage without its sign, in policies
 * that come as numbers rather than from a file. Safe to share.
 */
public final class RateScaleMonitor {
  private final @Nullable RateScale[] scales;
  private final Allowances allowances;
  private final Set<Integer> warned = ConcurrentHashMap.newKeySet();

  public RateScaleMonitor(ValuationTask task) {
    allowances = task.program().allowances();
    Map<Formula, RateScale> byInput = RateScale.of(task.program().scope());
    scales = task.given().stream().map(byInput::get).toArray(RateScale[]::new);
  }

  public void check(Batch batch, Consumer<Diagnostic> warnings) {
    for (int k = 0; k < scales.length; k++) {
      RateScale scale = scales[k];
      for (int policy = 0; scale != null && policy < batch.size(); policy++) {
        double x = batch.inputs[policy * scales.length + k];
        if (scale.doubts(x, true) && warned.add(k) && !allowances.allow(scale.warning(x))) {
          warnings.accept(scale.warning(x));
        }
      }
    }
  }
}
