package vitae.source;

import java.util.Locale;

/** The wording of errors about running out of memory. */
public final class OutOfMemoryMessages {
  private OutOfMemoryMessages() {}

  /** As in "memory ran out at 256 MB". */
  public static String ranOut() {
    return String.format(Locale.ROOT, "memory ran out at %,d MB", megabytes());
  }

  /** How to allow about four times as much. */
  public static String remedy() {
    return "allow more, as in JAVA_OPTS=-Xmx" + Math.max(1, Math.round(megabytes() / 256.0)) + "g";
  }

  private static long megabytes() {
    return Runtime.getRuntime().maxMemory() >> 20;
  }
}
