package vitae.life;

/** Receives doubts about a value that is still returned. */
@FunctionalInterface
public interface Warnings {
  /** Reports one doubt, with what the user can do about it. */
  void warn(String message, String remedy);
}
