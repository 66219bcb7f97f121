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
 * @param alone for each stage, the figures if only its changes are made; empty unless a book is
 *     among several causes
 */
public record Attribution(
    List<Change> changes,
    Map<String, OutputValue> before,
    Map<String, OutputValue> after,
    List<Stage> stages,
    List<Stage> alone) {
  /** An interaction below this share of the figures is only rounding. */
  private static final double ROUNDING = 1e-13;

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
        Optional<Map<String, OutputValue>> figures =
            changes.value(Stream.concat(made.stream(), candidate.stream()).toList(), valuation);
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
    List<Change> moving = stages.stream().flatMap(stage -> stage.changes().stream()).toList();
    List<Change> listed =
        changes.all().stream()
            .filter(
                c -> !(c.isOfBook() && c.key().equals(BookChanges.ROW_ORDER)) || moving.contains(c))
            .toList();
    List<Stage> alone = new ArrayList<>();
    if (stages.size() > 1 && moving.stream().anyMatch(Change::isOfBook)) {
      alone.add(stages.get(0));
      for (Stage stage : stages.subList(1, stages.size())) {
        // It may use what the earlier changes that moved nothing have added.
        List<Change> own = new ArrayList<>(made.subList(0, made.indexOf(stage.changes().get(0))));
        own.removeIf(change -> moving.contains(change) || !change.kind().equals("added"));
        own.addAll(stage.changes());
        alone.add(
            changes
                .value(own, valuation)
                .map(figures -> new Stage(stage.changes(), before, figures))
                .orElse(stage));
      }
    }
    return new Attribution(listed, before, after, stages, alone);
  }

  /** The movement of a figure under each stage alone, and then the interaction that is left. */
  List<Object> effectsAlone(String name) {
    List<Object> effects = new ArrayList<>();
    Object left = OutputValue.movement(before.get(name), after.get(name));
    double size = 0;
    for (Stage stage : alone) {
      OutputValue from = stage.before().get(name);
      Object effect = OutputValue.movement(from, stage.after().get(name));
      effects.add(effect);
      if (left instanceof Double rest && effect instanceof Double part) {
        left = rest - part;
        size += Math.abs(part) + Math.abs((Double) requireNonNull(from).value());
      }
    }
    effects.add(
        left instanceof Double x && Math.abs(x) <= ROUNDING * size ? Double.valueOf(0) : left);
    return effects;
  }

  boolean hasInteraction(String name) {
    return !alone.isEmpty() && effectsAlone(name).get(alone.size()) instanceof Double x && x != 0;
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
