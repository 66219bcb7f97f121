package vitae.output.provenance;

import com.google.gson.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;
import vitae.book.Totals;
import vitae.data.DataException;
import vitae.eval.LargeStack;
import vitae.output.Json;

/** The file that goes beside the results of a book, and says what made them. */
public final class Manifest {
  private final @Nullable Path policies;
  private final CompletableFuture<Optional<String>> hash;

  /**
   * The file of policies is not held in memory, so another thread hashes it. A pipe has no hash.
   */
  public Manifest(@Nullable Path policies) {
    this.policies = policies;
    this.hash =
        CompletableFuture.supplyAsync(
            () -> Optional.ofNullable(policies).filter(Files::isRegularFile).map(Provenance::hash),
            work -> LargeStack.thread(work).start());
  }

  /** Where the manifest of some results goes. */
  public static Path beside(Path results) {
    return results.resolveSibling(results.getFileName() + ".manifest.json");
  }

  /** {@code totals} is null where one product was run, and not each policy of a file. */
  public String text(
      Provenance provenance, String product, Map<String, String> options, @Nullable Totals totals) {
    JsonObject json = new JsonObject();
    json.addProperty("version", provenance.version());
    json.addProperty("commit", provenance.commit());
    json.addProperty("product", product);
    json.add("settings", object(provenance.settings()));
    json.add("options", object(options));
    JsonObject files = object(provenance.hashes());
    if (policies != null) {
      files.addProperty(policies.toString(), hashOfPolicies());
    }
    json.add("sha256", files);
    if (totals != null) {
      json.addProperty("policies", totals.policies());
      json.addProperty("failed", totals.failed());
    }
    return Json.text(json);
  }

  private static JsonObject object(Map<String, String> members) {
    JsonObject object = new JsonObject();
    members.forEach(object::addProperty);
    return object;
  }

  private @Nullable String hashOfPolicies() {
    try {
      return hash.join().orElse(null);
    } catch (CompletionException e) {
      throw e.getCause() instanceof DataException unread ? unread : e;
    }
  }
}
