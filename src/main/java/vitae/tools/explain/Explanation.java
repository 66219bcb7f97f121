package vitae.tools.explain;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.data.DataException;
import vitae.eval.Policy;
import vitae.eval.Session;
import vitae.eval.TraceStep;
import vitae.eval.TraceStep.Role;
import vitae.eval.Values;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Program;
import vitae.model.Timeline;
import vitae.model.Type;
import vitae.output.Json;
import vitae.source.Diagnostic;
import vitae.source.Span;

/**
 * The tree of calculations behind a value. Each value is expanded only where it first appears. With
 * no depth given, each formula is too, which folds recursions and long sums. A total over a book
 * opens to the policies that weigh most, and then into the first of them, or one that is named.
 */
public final class Explanation {
  /** No depth: go all the way down, and fold what repeats. */
  public static final int USUAL_DEPTH = -1;

  private static final int MAX_LINES = 200_000;
  private static final int MAX_DEPTH = 2000;
  private static final int REPEATS_SHOWN = 3;

  /** Whether the parts of a step are shown, and if not, why not. */
  private enum Fold {
    OPEN,
    ABOVE,
    FOLDED
  }

  /** A step as it is shown; {@code skipped} counts the similar steps left out after it. */
  private record Line(
      TraceStep step, TraceStep.Working working, Fold fold, int skipped, List<Line> parts) {}

  private final List<TraceStep> roots;
  private final Set<Object> opened = new HashSet<>();
  private final @Nullable String policyId;
  private int lines;

  /** How many policies with that id have been shown, and how many of those are still open. */
  private int namedShown;

  private int namedOpen;

  private Explanation(List<TraceStep> roots, @Nullable String policyId) {
    this.roots = roots;
    this.policyId = policyId;
  }

  /**
   * Explains a scalar or a series in the policy with these inputs.
   *
   * @param policyId the policy of a book to open within each total, in place of the largest
   */
  public static Explanation of(
      Program program,
      Map<Formula, Object> inputs,
      Formula formula,
      @Nullable String policyId,
      Consumer<Diagnostic> warnings) {
    Session session = new Session(program, warnings);
    session.trace();
    if (policyId != null) {
      session.openPolicy(policyId);
    }
    Policy policy = session.start(inputs);
    Timeline timeline = formula.definition().timeline();
    if (timeline != null) {
      return new Explanation(
          IntStream.rangeClosed(policy.first(timeline), policy.last(timeline))
              .mapToObj(t -> TraceStep.of(policy, formula, List.of((double) t)))
              .toList(),
          policyId);
    }
    return new Explanation(
        List.of(named(formula, TraceStep.of(policy, formula, List.of()))), policyId);
  }

  /**
   * Explains one figure: a scalar, or a series at the step in {@code arguments}.
   *
   * @param path leads to a part of the figure, by its position among the parts at each level
   * @throws IndexOutOfBoundsException if there is no such part
   */
  public static Explanation ofFigure(
      Program program,
      Map<Formula, Object> inputs,
      Formula formula,
      List<Object> arguments,
      List<Integer> path) {
    Session session = new Session(program, warning -> {});
    session.trace();
    Policy policy = session.start(inputs);
    TraceStep step =
        TraceStep.of(
            formula.owner().isFiles() ? session.policy(program.files(), Map.of(), false) : policy,
            formula,
            arguments);
    if (formula.origin() == Formula.Origin.EXPRESSION) {
      step = named(formula, step);
    }
    for (int position : path) {
      step = step.working().get().parts().get(position);
    }
    return new Explanation(List.of(step), null);
  }

  /** An expression that only names a value adds nothing to it, and gives way to that value. */
  private static TraceStep named(Formula expression, TraceStep root) {
    Node body = expression.definition().clauses().get(0).body();
    List<TraceStep> parts =
        body instanceof Node.Call || body instanceof Node.Actuarial
            ? root.working().get().parts()
            : List.of();
    return parts.isEmpty() ? root : parts.get(parts.size() - 1);
  }

  private List<Line> tree(int depth) {
    opened.clear();
    lines = 0;
    namedShown = 0;
    return lines(
        roots, depth == USUAL_DEPTH ? MAX_DEPTH : Math.min(depth, MAX_DEPTH), depth == USUAL_DEPTH);
  }

  /** Once the tree has been written: throws if it lacks the policy that was named. */
  public void requireNamedPolicy() {
    if (policyId != null && namedShown == 0) {
      throw new DataException(
          "none of the totals that are opened takes a policy with the id " + policyId,
          "give the id as the file has it; if it is in a total marked [+], explain that total by"
              + " itself, or give a greater --depth");
    }
  }

  private List<Line> lines(List<TraceStep> steps, int depth, boolean folding) {
    Map<Object, Long> counts =
        steps.stream().collect(Collectors.groupingBy(TraceStep::family, Collectors.counting()));
    Map<Object, Integer> seen = new HashMap<>();
    List<Line> shown = new ArrayList<>();
    for (TraceStep step : steps) {
      int position = seen.merge(step.family(), 1, Integer::sum);
      int count = counts.getOrDefault(step.family(), 0L).intValue();
      boolean abridged = folding && count > REPEATS_SHOWN + 2;
      if (!abridged || position <= REPEATS_SHOWN || position == count) {
        shown.add(
            line(
                step,
                abridged && position == REPEATS_SHOWN ? count - REPEATS_SHOWN - 1 : 0,
                depth,
                folding));
      }
    }
    return shown;
  }

  private Line line(TraceStep step, int skipped, int depth, boolean folding) {
    TraceStep.Deferred deferred = step.deferred();
    Role role = deferred == null ? null : deferred.role();
    int named = role == Role.NAMED ? 1 : 0;
    namedShown += named;
    TraceStep.Working working =
        deferred == null
            ? step.working().get()
            : new TraceStep.Working("", "", deferred.note(), List.of());
    if (deferred != null || !working.parts().isEmpty()) {
      if (opened.contains(step.identity())) {
        return new Line(step, working, Fold.ABOVE, skipped, List.of());
      } else if (depth == 0
          || ++lines > MAX_LINES
          || (folding && opened.contains(step.family()))
          || isPassedOver(role, folding)) {
        return new Line(step, working, Fold.FOLDED, skipped, List.of());
      }
    }
    opened.addAll(List.of(step.identity(), step.family()));
    working = deferred == null ? working : step.working().get();
    namedOpen += named;
    List<Line> parts = lines(working.parts(), depth - 1, folding);
    namedOpen -= named;
    return new Line(step, working, Fold.OPEN, skipped, parts);
  }

  /** Whether a policy of a total stays closed, so that another is opened in its place. */
  private boolean isPassedOver(@Nullable Role role, boolean folding) {
    boolean seeksNamed = policyId != null && namedOpen == 0;
    return (role == Role.LEADING && seeksNamed)
        || (role == Role.FURTHER && (seeksNamed || folding));
  }

  public String text(int depth) {
    StringBuilder out = new StringBuilder();
    List<Line> tree = tree(depth);
    tree.forEach(line -> write(line, "", out));
    return out
        + (out.indexOf("[+]") < 0
            ? ""
            : "\n[+] is folded. A greater --depth opens it, as does explaining it by itself.\n")
        + (hasClosedPolicy(tree) ? "--policy ID opens any one policy of a total.\n" : "");
  }

  private boolean hasClosedPolicy(List<Line> lines) {
    return policyId == null
        && lines.stream().anyMatch(line -> isClosedPolicy(line) || hasClosedPolicy(line.parts()));
  }

  private static boolean isClosedPolicy(Line line) {
    TraceStep.Deferred deferred = line.step().deferred();
    return line.fold() == Fold.FOLDED && deferred != null && deferred.role() != Role.TOTAL;
  }

  private static void write(Line line, String indent, StringBuilder out) {
    TraceStep step = line.step();
    TraceStep.Working working = line.working();
    String value =
        step.value() instanceof Double
                || step.value() instanceof String
                || step.type() instanceof Type.SetOf
                || step.type() == Type.Simple.LIFE
            ? " = " + Values.text(step.type(), step.value())
            : "";
    String remarks =
        Stream.of(place(step), working.note(), line.fold() == Fold.ABOVE ? "as above" : "")
            .filter(remark -> !remark.isEmpty())
            .collect(Collectors.joining("; "));
    out.append(indent)
        .append(step.label())
        .append(value)
        .append(line.fold() == Fold.FOLDED ? " [+]" : "")
        .append(remarks.isEmpty() ? "" : "  # " + remarks)
        .append('\n');
    if (line.fold() == Fold.OPEN) {
      Stream.of(working.formula(), working.filled())
          .filter(text -> !text.isEmpty() && !text.equals(step.label()))
          .forEach(text -> out.append(indent).append("  = ").append(text).append('\n'));
    }
    line.parts().forEach(part -> write(part, indent + "  ", out));
    if (line.skipped() > 0) {
      out.append(indent).append("... ").append(line.skipped()).append(" more like it [+]\n");
    }
  }

  private static String place(TraceStep step) {
    Span source = step.source();
    return source == null || List.of("-e", "repl").contains(source.source().name())
        ? ""
        : source.source().name() + ":" + source.line();
  }

  /** One object, or for a series an array of them. */
  public String json(int depth) {
    JsonArray all = json(tree(depth));
    return Json.text(roots.size() == 1 ? all.get(0) : all);
  }

  private static JsonArray json(List<Line> lines) {
    JsonArray array = new JsonArray();
    for (Line line : lines) {
      JsonObject json = new JsonObject();
      json.addProperty("name", line.step().label());
      json.add("value", Json.value(line.step().type(), line.step().value()));
      json.addProperty("type", line.step().type().withoutPeriod().toString());
      BiConsumer<String, String> optional =
          (name, text) -> {
            if (!text.isEmpty()) {
              json.addProperty(name, text);
            }
          };
      optional.accept("source", place(line.step()));
      optional.accept("formula", line.working().formula());
      optional.accept("with_values", line.working().filled());
      optional.accept("note", line.working().note());
      optional.accept(
          "closed", line.fold() == Fold.OPEN ? "" : line.fold().name().toLowerCase(Locale.ROOT));
      if (line.skipped() > 0) {
        json.addProperty("more_like_it", line.skipped());
      }
      json.add("parts", json(line.parts()));
      array.add(json);
    }
    return array;
  }
}
