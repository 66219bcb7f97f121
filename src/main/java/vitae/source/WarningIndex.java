package vitae.source;

import java.util.Optional;
import java.util.stream.Collectors;

/** The help on warnings, as the command and the REPL print it. */
public final class WarningIndex {
  private WarningIndex() {}

  /**
   * The page of a warning, whose name may keep its brackets; or the list of all, if that is asked
   * for.
   */
  public static Optional<String> help(String topic) {
    String name = topic.replaceFirst("^\\[(.*)]$", "$1");
    if (name.matches("warnings?|allow|strict")) {
      return Optional.of(list());
    }
    return WarningKind.withId(name).map(WarningIndex::page);
  }

  private static String page(WarningKind kind) {
    return kind.id() + ": " + kind.page();
  }

  private static String list() {
    return """
    A warning points to a likely slip, and changes no result. Its name follows it in brackets.

      vitae help NAME        gives the reason, a wrong example and its mended form
      # allow NAME: reason   on or above a line, silences the warning there
      --strict               makes check, run, eval and test exit with 1 after any warning

    """
        + WarningKind.ids().stream()
            .map(id -> "  %-22s %s\n".formatted(id, WarningKind.withId(id).orElseThrow().summary()))
            .collect(Collectors.joining());
  }
}
