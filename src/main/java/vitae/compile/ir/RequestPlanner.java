package vitae.compile.ir;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import vitae.compile.ir.SymbolicValue.SymbolicPolicy;
import vitae.eval.CompiledTier.Request;
import vitae.eval.CompiledTier.Wanted;
import vitae.model.Formula;
import vitae.model.Product;

/** Lowers the work that the interpreter hands over to a plan with no inputs. */
public final class RequestPlanner {
  private final Request request;
  private final Reachability reach;
  private final StringPool strings;

  public RequestPlanner(Request request) {
    this.request = request;
    List<Formula> roots = new ArrayList<>();
    if (!request.product().isFiles()) {
      roots.addAll(request.product().formulas());
    }
    List<Object> values = new ArrayList<>(request.given().values());
    for (Wanted wanted : request.wanted()) {
      roots.add(wanted.formula());
      values.addAll(wanted.arguments());
    }
    List<String> texts = new ArrayList<>();
    for (Object value : values) {
      if (value instanceof Formula maker) {
        roots.add(maker);
      } else if (value instanceof String text) {
        texts.add(text);
      }
    }
    reach = new Reachability(roots);
    strings = new StringPool(reach, texts);
  }

  public StringPool strings() {
    return strings;
  }

  /**
   * A plan whose results are in the order wanted, with three for a whole series. Absent if the work
   * in hand would only go back to the interpreter.
   */
  public Optional<Plan> plan() {
    Product files = request.program().files();
    return Plan.of(files, request.product(), reach, strings, this::lower, reason -> {})
        .filter(plan -> Collections.disjoint(plan.interpreted().keySet(), request.busy()));
  }

  private PlanResults lower(PartialEvaluator evaluator) {
    Map<Formula, SymbolicValue> given = new LinkedHashMap<>();
    request.given().forEach((input, value) -> given.put(input, symbolic(value, evaluator)));
    SymbolicPolicy policy =
        request.product().isFiles()
            ? evaluator.files
            : new SymbolicPolicy(request.product(), given, request.checked());
    PlanResults results = new PlanResults(evaluator, evaluator.ir.yes);
    for (Wanted wanted : request.wanted()) {
      if (wanted.isWholeSeries()) {
        results.addSeries(wanted.formula(), policy);
      } else {
        List<SymbolicValue> arguments =
            wanted.arguments().stream().map(value -> symbolic(value, evaluator)).toList();
        results.add((IrNode) evaluator.inliner.call(wanted.formula(), policy, arguments));
      }
    }
    return results;
  }

  private SymbolicValue symbolic(Object value, PartialEvaluator evaluator) {
    return value instanceof Formula maker
        ? evaluator.inliner.call(maker, evaluator.files, List.of())
        : evaluator.ir.constant(value instanceof Double x ? x : strings.code((String) value));
  }
}
