package vitae;

import java.nio.file.Path;

/**
 * The two sets of data that a test can run on. They have the same layout, so one test serves both.
 */
public enum DataSet {
  /** Our own, which {@code src/test/resources/invented/make.py} writes with its results. */
  INVENTED,
  /** Third-party data. The test is skipped where it is absent. */
  SHARED;

  /** A file or folder of this set, such as {@code bench/term}. */
  public Path path(String relative) {
    return this == SHARED
        ? Shared.path(relative)
        : Path.of("src/test/resources/invented").resolve(relative);
  }

  /** An example of the language, by the path of its twin under {@code products}. */
  public Path example(String product) {
    Path twin = Path.of("products", product + ".vitae");
    return this == SHARED ? Shared.path("examples/" + twin.getFileName()) : twin;
  }
}
