package vitae.source;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/** Reads product files. */
public final class SourceFiles {
  private static final int LARGEST = 16 << 20;

  private SourceFiles() {}

  /**
   * Reads UTF-8, or UTF-16 with a byte-order mark. The exception's message is fit to show to a
   * user.
   */
  public static Source read(Path path, Storage storage) throws IOException {
    byte[] bytes = storage.read(path, LARGEST);
    if (bytes.length > LARGEST) {
      throw new UnusableFileException(
          path + " is larger than 16 MB",
          "keep its figures in table files, or split it and `import` the parts");
    }
    boolean wide = bytes.length > 1 && (bytes[0] & 0xFE) == 0xFE && (bytes[1] & 0xFE) == 0xFE;
    try {
      String text =
          (wide ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8)
              .newDecoder()
              .decode(ByteBuffer.wrap(bytes))
              .toString();
      Path folder = path.getParent();
      return new Source(path.toString(), folder == null ? Path.of("") : folder, text);
    } catch (CharacterCodingException e) {
      throw new UnusableFileException(
          path + " is not UTF-8 text", "save it with the UTF-8 encoding");
    }
  }
}
