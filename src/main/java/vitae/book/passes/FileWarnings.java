package vitae.book.passes;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.source.Warning;

/** The warnings that reading a book gave. They stay on the machine that read it. */
final class FileWarnings implements Serializable {
  private static final long serialVersionUID = 1;

  private final transient @Nullable List<Warning> warnings;

  FileWarnings(List<Warning> warnings) {
    this.warnings = warnings;
  }

  List<Warning> all() {
    return warnings == null ? List.of() : warnings;
  }
}
