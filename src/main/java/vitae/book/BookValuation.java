package vitae.book;

import java.util.List;
import vitae.compile.KernelCompiler;
import vitae.compile.ir.ValuationTask;

/**
 * How the policies of a run are valued: each product has compiled code of its own.
 *
 * @param results describes the results that the products share; it is never compiled
 * @param products in the order in which the {@link PolicySource} numbers them
 */
public record BookValuation(ValuationTask results, List<Part> products) {
  /** One product. Its compiler's task is {@link ResultFormulas#task}. */
  public record Part(KernelCompiler compiler, ResultFormulas formulas) {}

  /** The outputs of one compiler's task, as they are. */
  public static BookValuation of(KernelCompiler compiler) {
    return new BookValuation(
        compiler.task(), List.of(new Part(compiler, ResultFormulas.of(compiler.task()))));
  }

  public List<KernelCompiler> compilers() {
    return products.stream().map(Part::compiler).toList();
  }

  /** An empty batch for the source to fill. */
  IdentifiedBatch batch(int capacity) {
    List<ValuationTask> tasks = compilers().stream().map(KernelCompiler::task).toList();
    return new IdentifiedBatch(results, tasks, capacity);
  }
}
