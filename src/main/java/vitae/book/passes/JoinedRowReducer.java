package vitae.book.passes;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import vitae.compile.Batch;
import vitae.compile.TermValuer;
import vitae.compile.TermValuer.TermResult;
import vitae.compile.ir.TermPlanner.Term;
import vitae.compile.ir.ValuationTask;
import vitae.eval.BookEngine;
import vitae.eval.BookRow;
import vitae.eval.BookTotal;
import vitae.eval.Detached;
import vitae.eval.Detached.BoundNode;
import vitae.eval.Detached.Environment;
import vitae.eval.DetachedSession;
import vitae.eval.ExactSum;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.Type;

/**
 * Values the rows that a policy joins by compiled code, whose parameters are the numbers that the
 * join takes from that policy. For one thread.
 */
final class JoinedRowReducer implements BookEngine.RowReducer {
  /** The most sets of texts and functions from the policy for which code is compiled. */
  private static final int MOST_FORMS = 8;

  /** The code for the rows of one product. */
  private record Code(ValuationTask inputs, TermValuer valuer) {}

  private final Program program;
  private final Node.Aggregate node;
  private final BookEngine answers;
  private final Map<Environment, Map<Product, Code>> forms = new HashMap<>();
  private boolean warned;
  private boolean valued;

  JoinedRowReducer(Program program, Node.Aggregate node, BookEngine answers) {
    this.program = program;
    this.node = node;
    this.answers = answers;
  }

  @Override
  public @Nullable BookTotal total(Environment environment, List<BookRow> rows) {
    List<Double> numbers = new ArrayList<>();
    Environment form =
        environment.map(
            leaf ->
                leaf instanceof Double x && numbers.add(x)
                    ? new Detached.Placeholder(Detached.Role.PARAMETER, numbers.size() - 1)
                    : leaf);
    Map<Product, Code> byProduct = forms.get(form);
    if (byProduct == null) {
      if (forms.size() == MOST_FORMS || Detached.holds(form, Detached.UNKNOWN::equals)) {
        return null;
      }
      byProduct = new HashMap<>();
      forms.put(form, byProduct);
    }
    double[] parameters = new double[numbers.size()];
    for (int k = 0; k < parameters.length; k++) {
      parameters[k] = numbers.get(k);
    }
    BookTotal total = new BookTotal(node.aggregation());
    for (BookRow row : rows) {
      if (row.fault() != null) {
        return null;
      }
      Code code =
          byProduct.computeIfAbsent(row.product(), p -> compile(p, form, parameters.length));
      if (!add(code, row, parameters, total)) {
        return null;
      }
    }
    return total;
  }

  private Code compile(Product product, Environment form, int parameters) {
    List<Formula> given =
        product.inputs().stream()
            .map(Product.Input::formula)
            .filter(input -> input.type().isScalar())
            .toList();
    List<Term> terms = List.of(new Term(new BoundNode(node, form), null, -1));
    return new Code(
        new ValuationTask(program, given, List.of(), List.of()),
        new TermValuer(
            TermCompilers.of(program).compiler(product, given, terms, parameters),
            new DetachedSession(program, answers, node.book(), w -> warned = true).session()));
  }

  /** False if compiled code gives no value for the row, or warns. */
  private boolean add(Code code, BookRow row, double[] parameters, BookTotal total) {
    List<Formula> given = code.inputs().given();
    Batch batch = new Batch(code.inputs(), 1);
    batch.add();
    for (int k = 0; k < given.size(); k++) {
      Object value = row.inputs().get(given.get(k));
      if (value != null) {
        batch.set(0, k, value);
      }
    }
    warned = false;
    valued = false;
    code.valuer().value(batch, parameters, position -> valued = true);
    TermResult result = code.valuer().result(0);
    double x = result.values.get(0);
    if (!valued || warned || result.keys == null || !(Math.abs(x) < ExactSum.LARGE)) {
      return false;
    }
    if (result.taken) {
      total.add(node.body().type() == Type.Simple.TEXT ? result.text(x) : Double.valueOf(x));
    }
    return true;
  }
}
