package vitae.cli;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import vitae.source.Source;
import vitae.source.UnusableFileException;

/** Reads the expressions of {@code eval} from standard input, where no shell can alter them. */
final class PipedExpressions {
  private static final int LARGEST = 1 << 20;

  private PipedExpressions() {}

  /** One expression for each line that is neither empty nor a comment. */
  static List<Source> read(InputStream in) throws IOException {
    // A terminal is not read: the command would seem to hang.
    List<String> lines =
        Boolean.getBoolean("vitae.terminal") ? List.of() : text(in).lines().toList();
    List<Source> expressions = new ArrayList<>();
    for (int i = 0; i < lines.size(); i++) {
      // Files that have been joined each bring their own byte-order mark.
      String line = lines.get(i).replaceFirst("^\uFEFF+", "");
      if (!line.isBlank() && !line.strip().startsWith("#")) {
        expressions.add(new Source("stdin", Path.of(""), line, i + 1));
      }
    }
    if (expressions.isEmpty()) {
      throw new UsageException(
          "there is no expression to evaluate",
          "give one with -e, as in `vitae eval -e \"1.05^10\"`, or pipe them in, one to a line");
    }
    return expressions;
  }

  private static String text(InputStream in) throws IOException {
    byte[] bytes = in.readNBytes(LARGEST + 1);
    if (bytes.length > LARGEST) {
      throw new UnusableFileException(
          "standard input is larger than 1 MB",
          "pipe in fewer expressions; `vitae run --policies` values a file of policies");
    }
    try {
      return encoding(bytes).newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      throw new UnusableFileException(
          "standard input is not UTF-8 or UTF-16 text",
          "save the expressions as UTF-8; before `echo` in a Command Prompt, type `chcp 65001`");
    }
  }

  private static Charset encoding(byte[] bytes) {
    if (bytes.length < 2) {
      return UTF_8;
    }
    boolean byteOrderMark = (bytes[0] & 0xFE) == 0xFE && (bytes[1] & 0xFE) == 0xFE;
    return byteOrderMark ? UTF_16 : bytes[1] == 0 ? UTF_16LE : UTF_8;
  }
}
