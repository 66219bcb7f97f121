package vitae.mutation;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import vitae.eval.EvaluationException;
import vitae.eval.LargeStack;
import vitae.mutation.EffectCache.Effect;
import vitae.source.Source;
import vitae.source.SourceFiles;
import vitae.source.Storage;

/**
 * Counts the slips that {@code vitae check} catches in the product files under some folders, and
 * prints the table of docs/contributing/slips.md. {@code bench/mutants} runs it.
 */
public final class MutationMeasure {
  private static final Path WORK = Path.of("target/mutants");

  /** What became of a mutant. */
  private enum Fate {
    /** {@code check} gives an error, so it cannot be run. */
    REFUSED,
    /** It changes a result, and draws a new warning. */
    WARNED,
    /** It changes a result in silence. */
    SURVIVED,
    /** It fails when it runs, and draws a new warning before. */
    FAILED_WARNED,
    /** It fails when it runs, and {@code check} says nothing. */
    FAILED,
    /** It changes no result. */
    HARMLESS
  }

  private record Trial(Mutant mutant, Fate fate, List<String> warnings) {}

  private final EffectCache effects = new EffectCache(WORK.resolve("effects.properties"));
  private final List<Trial> trials = new ArrayList<>();

  private MutationMeasure() throws IOException {}

  public static void main(String[] folders) throws IOException {
    MutationMeasure measure = new MutationMeasure();
    for (String folder : folders) {
      try (Stream<Path> paths = Files.walk(Path.of(folder))) {
        for (Path file : paths.filter(p -> p.toString().endsWith(".vitae")).sorted().toList()) {
          measure.trials.addAll(LargeStack.call(() -> measure.mutate(file)));
          measure.effects.save();
        }
      }
    }
    measure.report();
  }

  private List<Trial> mutate(Path file) {
    Source source;
    try {
      source = SourceFiles.read(file, Storage.disk());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    CheckedFile original = CheckedFile.of(source);
    if (original.isRefused()) {
      System.err.println(file + " is left out: it does not pass `vitae check`");
      return List.of();
    }
    Map<String, Object> results;
    try {
      results = original.results();
    } catch (EvaluationException e) {
      System.err.println(file + " is left out: " + e.diagnostic().message());
      return List.of();
    }
    return Mutators.of(source).stream().map(mutant -> trial(mutant, original, results)).toList();
  }

  private Trial trial(Mutant mutant, CheckedFile original, Map<String, Object> results) {
    Source source = mutant.source();
    CheckedFile checked = CheckedFile.of(source);
    if (checked.isRefused()) {
      return new Trial(mutant, Fate.REFUSED, List.of());
    }
    List<String> warnings = checked.newWarnings(original);
    Effect effect = effects.of(checked, source.text(), results);
    Fate fate =
        switch (effect) {
          case NONE -> Fate.HARMLESS;
          case CHANGES -> warnings.isEmpty() ? Fate.SURVIVED : Fate.WARNED;
          case FAILS -> warnings.isEmpty() ? Fate.FAILED : Fate.FAILED_WARNED;
        };
    return new Trial(mutant, fate, warnings);
  }

  private void report() throws IOException {
    System.out.println(
        "| Slip | Refused | Warned of | Missed | Caught | Fail when run (warned of) | No change |");
    System.out.println("|---|--:|--:|--:|--:|--:|--:|");
    for (SlipKind kind : SlipKind.values()) {
      printRow(kind.title(), trial -> trial.mutant().kind() == kind);
    }
    printRow("All", trial -> true);
    Path list = WORK.resolve("mutants.txt");
    Files.write(
        list,
        trials.stream()
            .map(
                t -> "%s %s %s %s".formatted(t.fate(), t.mutant().kind(), t.warnings(), t.mutant()))
            .toList());
    System.out.printf("%nThe %d mutants are listed in %s.%n", trials.size(), list);
  }

  private void printRow(String title, Predicate<Trial> chosen) {
    List<Fate> fates = trials.stream().filter(chosen).map(Trial::fate).toList();
    long caught = count(fates, Fate.REFUSED) + count(fates, Fate.WARNED);
    long counted = caught + count(fates, Fate.SURVIVED);
    System.out.printf(
        "| %s | %d | %d | %d | %s | %d (%d) | %d |%n",
        title,
        count(fates, Fate.REFUSED),
        count(fates, Fate.WARNED),
        count(fates, Fate.SURVIVED),
        counted == 0 ? "" : Math.round(100.0 * caught / counted) + "%",
        count(fates, Fate.FAILED) + count(fates, Fate.FAILED_WARNED),
        count(fates, Fate.FAILED_WARNED),
        count(fates, Fate.HARMLESS));
  }

  private static long count(List<Fate> fates, Fate wanted) {
    return fates.stream().filter(wanted::equals).count();
  }
}
