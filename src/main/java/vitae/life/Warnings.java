package vitae.life;

import vitae.source.WarningKind;

/** Receives warnings about a value that is still returned. */
@FunctionalInterface
public interface Warnings {
  /** Reports one warning, with what the user can do about it. */
  void warn(WarningKind kind, String message, String remedy);
}
