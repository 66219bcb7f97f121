package vitae.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;

/**
 * Decodes UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark. A file is UTF-8 unless
 * its first bytes beyond ASCII cannot be.
 */
final class TextReader extends Reader {
  /** Stands for bytes that cannot be decoded, after {@link #markFaults}. */
  static final char FAULT = '\uFFFE';

  private static final Charset WINDOWS = Charset.forName("windows-1252");

  private final String name;
  private final InputStream in;
  private final ByteBuffer bytes = ByteBuffer.allocate(1 << 16).flip();
  private final CharBuffer text = CharBuffer.allocate(1 << 16).flip();
  private CharsetDecoder decoder = UTF_8.newDecoder();
  private boolean settled;
  private boolean ended;
  private long position;
  private boolean marksFaults;
  private char last = '\n';

  TextReader(DataSource source) throws IOException {
    name = source.name();
    in = source.open();
    fill();
    int mark = bytes.remaining() < 2 ? -1 : bytes.getShort(0) & 0xFFFF;
    if (mark == 0xFEFF || mark == 0xFFFE) {
      settle(StandardCharsets.UTF_16);
    } else if (mark > 0 && (mark < 0x100 || mark % 0x100 == 0)) {
      settle(mark < 0x100 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE);
    } else if (mark == 0xEFBB && bytes.remaining() > 2) {
      bytes.position(3);
      settled = true;
    }
  }

  private void settle(Charset charset) {
    decoder = charset.newDecoder();
    settled = true;
  }

  /** The start of the text, with no refusal of what cannot be decoded. Call it before reading. */
  String preview() {
    return decoder.charset().decode(bytes.duplicate()).toString();
  }

  /** From here on, gives {@link #FAULT} for bytes that it would have refused. */
  void markFaults() {
    marksFaults = true;
  }

  /** Whether the last character that was read is other than a line break or an end-of-file mark. */
  boolean isMidLine() {
    return last != '\n' && last != '\r' && last != '\u001A';
  }

  /** How many bytes have been read. */
  long position() {
    return position;
  }

  private void fill() throws IOException {
    bytes.compact();
    int read = in.readNBytes(bytes.array(), bytes.position(), bytes.remaining());
    ended = read < bytes.remaining();
    position += read;
    bytes.position(bytes.position() + read).flip();
  }

  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    while (!text.hasRemaining()) {
      if (ended && !bytes.hasRemaining()) {
        return -1;
      }
      decode();
    }
    int count = Math.min(length, text.remaining());
    text.get(into, offset, count);
    last = count > 0 ? into[offset + count - 1] : last;
    return count;
  }

  private void decode() throws IOException {
    int before = bytes.remaining();
    CoderResult result = decoder.decode(bytes, text.clear(), ended);
    text.flip();
    settled |= before - bytes.remaining() != text.remaining();
    if (result.isError() && settled && marksFaults) {
      // The text before the fault is handed over first; the next call meets the fault again.
      if (!text.hasRemaining()) {
        bytes.position(bytes.position() + result.length());
        text.clear().put(FAULT).flip();
      }
    } else if (result.isError()) {
      if (settled) {
        throw new DataException(
            name
                + " is not all "
                + decoder.charset().name()
                + " text: see byte "
                + (position - bytes.remaining() + 1),
            "save it again as text in UTF-8");
      }
      settle(WINDOWS);
    } else if (result.isUnderflow() && !ended) {
      fill();
    }
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
