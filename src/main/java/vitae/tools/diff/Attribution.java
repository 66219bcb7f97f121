package vitae.tools.diff;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import vitae.model.Program;

/**
 * The figures after each change, when the changes are made in turn. Their movements therefore add
 * up to the whole.
 *
 * @param stages one for each change or set of changes that moves a figure
 */
public record Attribution(
    List<Change> changes,
    Map<String, OutputValue> before,
    Map<String, OutputValue> after,
    List<Stage> stages) {
  /** Changes that cannot be run apart, and the figures before and after them. */
  public record Stage(
      List<Change> changes, Map<String, OutputValue> before, Map<String, OutputValue> after) {}

  /** {@code valuation} gives nothing for a mixture of the two versions that cannot be run. */
  public static Attribution of(
      Changes changes,
      Map<String, OutputValue> before,
      Map<String, OutputValue> after,
      Function<Program, Optional<Map<String, OutputValue>>> valuation) {
    List<Change> pending = new ArrayList<>(changes.all());
    // What is added can be used by the changes after it, and what is removed is no longer used by
    // then.
    pending.sort(
        Comparator.comparing(
            change -> List.of("added", "changed", "removed").indexOf(change.kind())));
    List<Change> made = new ArrayList<>();
    List<Stage> stages = new ArrayList<>();
    Map<String, OutputValue> current = before;
    do {
      Stage stage = new Stage(List.copyOf(pending), current, after);
      for (List<Change> candidate : candidates(pending)) {
        Program program = changes.with(Stream.concat(made.stream(), candidate.stream()).toList());
        Optional<Map<String, OutputValue>> figures =
            program.hasErrors() ? Optional.empty() : valuation.apply(program);
        if (figures.isPresent()) {
          stage = new Stage(candidate, current, figures.get());
          break;
        }
      }
      made.addAll(stage.changes());
      pending.removeAll(stage.changes());
      if (!values(stage.after()).equals(values(current))) {
        stages.add(stage);
      }
      current = stage.after();
    } while (!pending.isEmpty());
    return new Attribution(changes.all(), before, after, stages);
  }

  /** The figures' values without their types, which differ between {@code 5%} and {@code 0.05}. */
  private static Map<String, Object> values(Map<String, OutputValue> figures) {
    return figures.entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, figure -> figure.getValue().value()));
  }

  /**
   * The sets of changes to try next: each change alone, then with the others of its schedule or
   * basis. The set of all pending changes is left out, since its results are already known.
   */
  private static List<List<Change>> candidates(List<Change> pending) {
    Set<List<Change>> candidates = new LinkedHashSet<>();
    for (Change change : pending) {
      candidates.add(List.of(change));
      List<String> block = change.path().subList(0, change.path().size() - 1);
      if (block.size() > 1 && !block.get(block.size() - 1).equals(FileOutline.CHOSEN)) {
        candidates.add(
            pending.stream()
                .filter(other -> Collections.indexOfSubList(other.path(), block) == 0)
                .toList());
      }
    }
    return candidates.stream().filter(candidate -> candidate.size() < pending.size()).toList();
  }

  /** The names of all the figures, those that only the old version has last. */
  List<String> names() {
    return Stream.concat(after.keySet().stream(), before.keySet().stream()).distinct().toList();
  }

  OutputValue either(String name) {
    return requireNonNull(after.getOrDefault(name, before.get(name)));
  }

  /**
   * The movement of a figure at each stage. A stage that lacks the figure keeps its previous value,
   * so that the movements still add up.
   */
  List<Object> effects(String name) {
    List<Object> effects = new ArrayList<>();
    OutputValue latest = before.get(name);
    for (Stage stage : stages) {
      OutputValue next = stage.after().getOrDefault(name, latest);
      effects.add(
          after.containsKey(name)
              ? OutputValue.movement(before.containsKey(name) ? latest : null, next)
              : "");
      latest = next;
    }
    return effects;
  }
}
