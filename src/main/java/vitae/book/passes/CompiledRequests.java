package vitae.book.passes;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import vitae.compile.TermCompiler;
import vitae.compile.ir.TermPlanner.Term;
import vitae.eval.Detached;

/** Some requests of a pass that are compiled together, for the policies of one product. */
final class CompiledRequests {
  /** The position in the pass of each request. */
  final int[] positions;

  final TermCompiler compiler;
  private final List<Term> terms = new ArrayList<>();
  private final List<Double> parameters = new ArrayList<>();

  /** {@code varying} says, for each request of the pass, whether its numbers are parameters. */
  CompiledRequests(
      Pass pass,
      List<Integer> chosen,
      boolean[] varying,
      PolicyChunk like,
      TermCompilers compilers) {
    positions = chosen.stream().mapToInt(Integer::intValue).toArray();
    // Requests for the same steps share their parameters, and so share one loop.
    Map<List<Integer>, Integer> ranges = new HashMap<>();
    for (int position : positions) {
      TotalRequest request = pass.requests.get(position);
      UnaryOperator<Object> leaf =
          x -> varying[position] && x instanceof Double number ? parameter(number) : x;
      int range =
          request.hasSteps()
              ? ranges.computeIfAbsent(List.of(request.low(), request.high()), this::range)
              : -1;
      List<Object> wanted = request.wanted();
      terms.add(
          new Term(
              request.reduction().map(leaf),
              wanted == null ? null : wanted.stream().map(leaf).toList(),
              range));
    }
    compiler = compilers.compiler(like.product(), like.given(), terms, parameters.size());
  }

  private Object parameter(double number) {
    parameters.add(number);
    return new Detached.Placeholder(Detached.Role.PARAMETER, parameters.size() - 1);
  }

  private int range(List<Integer> ends) {
    parameters.add(ends.get(0).doubleValue());
    parameters.add(ends.get(0) - 1.0);
    return parameters.size() - 2;
  }

  /**
   * The values of the parameters, given the last step that each request of the pass still needs.
   */
  double[] parameters(int[] lastSteps) {
    double[] values = parameters.stream().mapToDouble(Double::doubleValue).toArray();
    for (int k = 0; k < positions.length; k++) {
      int range = terms.get(k).range();
      if (range >= 0) {
        values[range + 1] = Math.max(values[range + 1], lastSteps[positions[k]]);
      }
    }
    return values;
  }
}
