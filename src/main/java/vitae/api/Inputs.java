package vitae.api;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import vitae.compile.Batch;
import vitae.compile.JavaValues;
import vitae.data.DataException;
import vitae.model.Formula;
import vitae.model.Product.Input;
import vitae.model.Program;
import vitae.source.Spelling;

/** The inputs that a caller can give a product, and the checks on their values. */
final class Inputs {
  final List<Formula> formulas;
  final List<Field> fields;

  private final vitae.model.Product product;
  private final Set<String> names = new LinkedHashSet<>();

  Inputs(Program program) {
    product = program.scope();
    formulas =
        product.inputs().stream()
            .map(Input::formula)
            .filter(input -> input.type().isScalar())
            .toList();
    fields =
        formulas.stream()
            .map(input -> Field.of(input.name(), input, input.definition().clauses().isEmpty()))
            .toList();
    formulas.forEach(input -> names.add(input.name()));
  }

  /** Adds a policy to a batch, and gives all that is wrong with its values. */
  List<Problem> add(Map<String, ? extends @Nullable Object> values, Batch batch) {
    List<Problem> problems = new ArrayList<>();
    int policy = batch.add();
    for (int k = 0; k < formulas.size(); k++) {
      Formula input = formulas.get(k);
      Object value = values.get(input.name());
      try {
        if (value != null) {
          batch.set(policy, k, JavaValues.in(input, value));
        } else if (fields.get(k).isRequired()) {
          problems.add(
              Problem.error(
                  input.span(),
                  "the input `" + input.name() + "` has no value",
                  "give it one, or a default in the file"));
        }
      } catch (DataException e) {
        problems.add(Problem.error(input.span(), String.valueOf(e.getMessage()), e.remedy()));
      }
    }
    for (String name : values.keySet()) {
      if (!names.contains(name)) {
        problems.add(unknown(name));
      }
    }
    return problems;
  }

  private Problem unknown(String name) {
    for (Input declared : product.inputs()) {
      Formula input = declared.formula();
      if (input.name().equals(name)) {
        return Problem.error(
            input.span(),
            "the input `" + name + "` is a " + input.type() + ", which no Java value can give",
            "make the input a number, text or enum, and build the " + input.type() + " from it");
      }
    }

    return Problem.error(
        product.span(),
        "`" + product.name() + "` has no input `" + name + "`",
        Spelling.suggest(
            name,
            names,
            names.isEmpty() ? "give it none" : "its inputs are " + String.join(", ", names)));
  }
}
