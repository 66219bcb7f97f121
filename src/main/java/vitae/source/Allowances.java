package vitae.source;

import java.util.List;

/** What the {@code allow} comments of some sources silence. */
public record Allowances(List<Allowance> all) {
  public static final Allowances NONE = new Allowances(List.of());

  /** Silences the warnings of one kind that start within a span. */
  public record Allowance(WarningKind kind, Span within) {
    private boolean covers(Span place) {
      return within.contains(new Span(place.source(), place.start(), place.start()));
    }
  }

  /** Whether warnings of this kind are allowed at a place. */
  public boolean allow(WarningKind kind, Span place) {
    return all.stream().anyMatch(allowance -> allowance.kind == kind && allowance.covers(place));
  }

  /**
   * Whether it is a warning that is not to be shown. Users cannot write a comment in the standard
   * library, so a warning there is allowed at one of its notes in their own files or, if it has no
   * such note, by any of their comments that names its kind.
   */
  public boolean allow(Diagnostic problem) {
    WarningKind kind = problem.kind();
    if (kind == null) {
      return false;
    } else if (allow(kind, problem.span())) {
      return true;
    } else if (!isInLibrary(problem.span())) {
      return false;
    }
    List<Span> calls =
        problem.notes().stream().map(Diagnostic.Note::span).filter(at -> !isInLibrary(at)).toList();
    return calls.isEmpty()
        ? all.stream().anyMatch(own -> own.kind == kind && !isInLibrary(own.within))
        : calls.stream().anyMatch(call -> allow(kind, call));
  }

  private static boolean isInLibrary(Span place) {
    return place.source().isStandard();
  }
}
