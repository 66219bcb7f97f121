package vitae.tools.diff;

import java.lang.reflect.RecordComponent;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.data.MortalityRates;
import vitae.data.Table;
import vitae.model.Book;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.Timeline;
import vitae.model.Type;
import vitae.source.Source;
import vitae.source.Span;

/**
 * A checked program in a canonical form, with every name resolved and no trace of layout or of an
 * order that cannot matter. Two programs with the same form and the same table cells give the same
 * results for every input. Nodes are read by reflection, so a new kind cannot be overlooked.
 */
final class CheckedMeaning {
  /** A name with the file and the product that declare it; the main file and no product are "". */
  record QualifiedName(String file, String product, String name) {
    String label() {
      return (file.isEmpty() ? "" : file + ": ") + (product.isEmpty() ? "" : product + ".") + name;
    }
  }

  private final Function<Source, String> fileKey;
  private final Map<QualifiedName, List<String>> forms = new LinkedHashMap<>();
  private final Map<QualifiedName, TableCells.Snapshot> tables = new LinkedHashMap<>();
  private final Set<Product> seen = new HashSet<>();
  private final Deque<Product> open = new ArrayDeque<>();

  /** {@code fileKey} names a file in the same way in both versions. */
  CheckedMeaning(Program program, Function<Source, String> fileKey) {
    this.fileKey = fileKey;
    add(new QualifiedName("", "", "the product that is run"), reach(program.scope()).toString());
    reach(program.files());
    program.products().forEach(this::reach);
    for (Product product = open.poll(); product != null; product = open.poll()) {
      describe(product);
    }
    forms.values().forEach(Collections::sort);
  }

  /** Every table and mortality file of the products that can be run or are called. */
  Map<QualifiedName, TableCells.Snapshot> tables() {
    return tables;
  }

  /** The names that mean something else in the other program, or that only one has. */
  List<QualifiedName> differences(CheckedMeaning other) {
    return Stream.concat(other.forms.keySet().stream(), forms.keySet().stream())
        .distinct()
        .filter(name -> !Objects.equals(forms.get(name), other.forms.get(name)))
        .toList();
  }

  private void add(QualifiedName name, String form) {
    forms.computeIfAbsent(name, key -> new ArrayList<>()).add(form);
  }

  private QualifiedName name(Span span, Product owner, String name) {
    return new QualifiedName(
        fileKey.apply(span.source()), owner.isFiles() ? "" : owner.name(), name);
  }

  private QualifiedName reach(Product product) {
    if (seen.add(product)) {
      open.add(product);
    }
    return name(product.span(), product, "");
  }

  private void describe(Product product) {
    for (Formula formula : product.formulas()) {
      add(name(formula.span(), product, formula.name()), definition(formula));
    }
    for (Product.Input input : product.inputs()) {
      add(
          name(input.formula().span(), product, input.formula().name()),
          "input " + definition(input.low()) + definition(input.high()));
    }
    for (Timeline timeline : product.timelines()) {
      add(
          name(timeline.span(), product, timeline.name()),
          definition(timeline.low()) + definition(timeline.high()) + definition(timeline.until()));
    }
    for (Product.Output output : product.outputs()) {
      add(name(product.span(), product, "output"), output.name() + definition(output.formula()));
    }
  }

  private String definition(@Nullable Formula formula) {
    if (formula == null) {
      return "none";
    }
    Formula.Definition definition = formula.definition();
    StringBuilder form = new StringBuilder();
    definition.parameters().forEach(parameter -> form.append(parameter.type()).append(','));
    form.append(definition.timeline() == null ? "" : definition.timeline().name());
    for (Formula.Clause clause : inCanonicalOrder(definition.clauses())) {
      new ClauseWriter(formula, form).write(clause);
    }
    return form.toString();
  }

  /**
   * Neighbouring clauses that pick out the same parameters by literals cannot both apply unless the
   * literals are equal, so a stable sort by literal leaves their meaning as it was.
   */
  private static List<Formula.Clause> inCanonicalOrder(List<Formula.Clause> written) {
    List<Formula.Clause> clauses = new ArrayList<>(written);
    int start = 0;
    for (int end = 1; end <= clauses.size(); end++) {
      if (end == clauses.size() || !pickByLiterals(clauses.get(start), clauses.get(end))) {
        clauses.subList(start, end).sort(Comparator.comparing(c -> literals(c).toString()));
        start = end;
      }
    }
    return clauses;
  }

  private static boolean pickByLiterals(Formula.Clause first, Formula.Clause second) {
    return literals(first).size() == first.points().size()
        && literals(second).size() == second.points().size()
        && literals(first).keySet().equals(literals(second).keySet());
  }

  /** The points of a clause that are literals, by the position of their parameter. */
  private static Map<Integer, Object> literals(Formula.Clause clause) {
    Map<Integer, Object> literals = new LinkedHashMap<>();
    for (Formula.Point point : clause.points()) {
      Node value = point.value() instanceof Node.Declared typed ? typed.value() : point.value();
      if (value instanceof Node.Constant constant) {
        literals.put(point.slot(), constant.value() + 0.0);
      } else if (value instanceof Node.Text text) {
        literals.put(point.slot(), text.value());
      }
    }
    return literals;
  }

  /** Writes one clause, numbering its local variables in the order in which they appear. */
  private final class ClauseWriter {
    private final Formula formula;
    private final StringBuilder out;
    private final Map<Integer, Integer> locals = new HashMap<>();

    ClauseWriter(Formula formula, StringBuilder out) {
      this.formula = formula;
      this.out = out;
    }

    void write(@Nullable Object part) {
      if (part instanceof Node.Declared declared && !isEnforced(declared.type())) {
        write(declared.value());
        return;
      }
      out.append('(');
      if (part instanceof Node.Declared declared) {
        out.append(declared.type());
        write(declared.value());
      } else if (part instanceof Node.Local local) {
        slots(local.slot());
      } else if (part instanceof Formula called) {
        reach(called.owner());
        out.append(name(called.span(), called.owner(), called.name()));
      } else if (part instanceof Product product) {
        out.append(reach(product));
      } else if (part instanceof Book book) {
        Book.File file = book.file();
        write(Arrays.asList(book.name(), book.column(), book.type().variants(), book.cases()));
        write(Arrays.asList(file.id(), file.columns(), file.options().clause(Path.of(""))));
        book.cases().forEach(one -> write(one.value()));
      } else if (part instanceof Timeline timeline) {
        out.append(timeline.name());
      } else if (part instanceof Table table) {
        hold(TableCells.Snapshot.of(table));
        out.append(List.of(table.name(), table.keys()));
        table.otherwise().ifPresent(value -> out.append(table.showValue(value)));
        out.append(table.isExtended()).append(table.isInterpolated());
      } else if (part instanceof MortalityRates rates) {
        hold(TableCells.Snapshot.of(rates));
        out.append(rates.name());
      } else if (part instanceof Node.MortalityFile file && !file.name().equals(formula.name())) {
        // Each row of a schedule has a file of its own.
        tables.putIfAbsent(
            name(formula.span(), formula.owner(), file.name()),
            TableCells.Snapshot.of(file.rates()));
        out.append(file.rates().name()).append(file.closed());
      } else if (part instanceof Node.Schedule schedule) {
        out.append(schedule.interpolate());
        write(schedule.keys());
        schedule.rows().stream()
            .sorted(Comparator.comparing(row -> row.keys().toString()))
            .forEach(this::write);
      } else if (part instanceof Map<?, ?> parts) {
        parts.entrySet().stream()
            .sorted(Comparator.comparing(e -> key(e.getKey())))
            .forEach(e -> write(List.of(e.getKey(), e.getValue())));
      } else if (part instanceof Iterable<?> items) {
        items.forEach(this::write);
      } else if (part instanceof Record node) {
        components(node);
      } else if (part instanceof String text) {
        out.append(text.length()).append(':').append(text);
      } else {
        out.append(part);
      }
      out.append(')');
    }

    private void hold(TableCells.Snapshot table) {
      tables.putIfAbsent(name(formula.span(), formula.owner(), formula.name()), table);
    }

    private void components(Record node) {
      out.append(node.getClass().getSimpleName());
      for (RecordComponent component : node.getClass().getRecordComponents()) {
        Object value = NormalisedSyntax.component(node, component);
        if (Set.of("slot", "slots").contains(component.getName())) {
          slots(value);
        } else if (value instanceof Type type) {
          out.append(node instanceof Node.Solve && isEnforced(type) ? type : "");
        } else if (value instanceof String text) {
          // Other strings are for messages, and quote the source as it is laid out.
          write(node instanceof Node.Text || node instanceof Node.Key ? text : "");
        } else if (!(value instanceof Span)) {
          write(value);
        }
      }
    }

    private void slots(@Nullable Object slots) {
      if (slots instanceof List<?> several) {
        several.forEach(this::slots);
      } else if (slots instanceof Integer slot) {
        out.append(
            slot < formula.definition().parameters().size()
                ? "parameter " + slot
                : "local " + locals.computeIfAbsent(slot, unseen -> locals.size()));
      }
    }
  }

  private static String key(Object key) {
    return key instanceof Formula input ? input.name() : key.toString();
  }

  /** The types that act when a product runs. Others differ between {@code 5%} and {@code 0.05}. */
  private static boolean isEnforced(Type type) {
    return type.is(Type.Unit.PROBABILITY) || type.is(Type.Unit.INTEGER);
  }
}
