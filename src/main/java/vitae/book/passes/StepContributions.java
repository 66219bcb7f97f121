package vitae.book.passes;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import vitae.eval.Contributions;

/** The policies that weigh most in one group's total, at each step of a request. */
final class StepContributions {
  /** What is asked for: besides the weightiest policies, those with this id. */
  record Subject(TotalRequest request, @Nullable String id) {}

  private final int firstStep;
  private final List<Contributions> steps;

  StepContributions(Subject subject) {
    TotalRequest request = subject.request();
    firstStep = request.low();
    steps =
        IntStream.rangeClosed(request.low(), request.high())
            .mapToObj(step -> new Contributions(request.node().aggregation(), subject.id()))
            .toList();
  }

  Contributions at(int step) {
    return steps.get(step - firstStep);
  }

  void merge(StepContributions other) {
    for (int k = 0; k < steps.size(); k++) {
      steps.get(k).merge(other.steps.get(k));
    }
  }
}
