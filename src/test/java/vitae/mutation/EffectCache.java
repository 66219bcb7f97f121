package vitae.mutation;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import java.util.UUID;
import vitae.eval.EvaluationException;

/** What each mutant does to the results, kept between runs because running is the slow part. */
final class EffectCache {
  /** What a mutant does when it runs. */
  enum Effect {
    NONE,
    CHANGES,
    FAILS
  }

  /** The relative difference that is taken for rounding. */
  private static final double ROUNDING = 1e-9;

  private final Path file;
  private final Properties effects = new Properties();

  EffectCache(Path file) throws IOException {
    this.file = file;
    if (Files.exists(file)) {
      try (Reader in = Files.newBufferedReader(file)) {
        effects.load(in);
      }
    }
  }

  /** A mutant is run again only if its text or the original's results have changed. */
  Effect of(CheckedFile mutant, String text, Map<String, Object> original) {
    String key = UUID.nameUUIDFromBytes((text + original.hashCode()).getBytes(UTF_8)).toString();
    return Effect.valueOf((String) effects.computeIfAbsent(key, k -> run(mutant, original).name()));
  }

  static Effect run(CheckedFile mutant, Map<String, Object> original) {
    try {
      Map<String, Object> results = mutant.results();
      boolean same =
          results.keySet().equals(original.keySet())
              && results.keySet().stream().allMatch(k -> agree(results.get(k), original.get(k)));
      return same ? Effect.NONE : Effect.CHANGES;
    } catch (EvaluationException e) {
      return Effect.FAILS;
    }
  }

  private static boolean agree(Object one, Object other) {
    return one instanceof Double x && other instanceof Double y
        ? Math.abs(x - y) <= ROUNDING * Math.max(1, Math.abs(y))
        : one.equals(other);
  }

  void save() throws IOException {
    Files.createDirectories(file.getParent());
    try (Writer out = Files.newBufferedWriter(file)) {
      effects.store(out, null);
    }
  }
}
