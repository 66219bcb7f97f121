package vitae;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** Third-party tables and workloads, which lie beside the checkout and are never committed. */
public final class Shared {
  private Shared() {}

  /** A path under {@code ../shared}; the calling test is skipped where it is absent. */
  public static Path path(String relative) {
    Path path = Path.of("..", "shared").resolve(relative);
    assumeTrue(Files.exists(path), path + " is absent");
    return path;
  }
}
