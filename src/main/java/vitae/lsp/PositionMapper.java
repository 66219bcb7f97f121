package vitae.lsp;

import java.text.Normalizer;
import java.util.List;
import org.eclipse.lsp4j.Position;
import org.eclipse.lsp4j.Range;
import vitae.source.Source;
import vitae.source.Span;

/**
 * Converts between an editor's positions and the offsets of a source. They differ where the editor
 * holds {@code ä} as a letter and an accent, which a source has composed.
 */
final class PositionMapper {
  private final Source source;
  private final List<String> lines;

  PositionMapper(Source source, OpenDocuments documents) {
    this.source = source;
    this.lines = List.of(documents.typed(source).split("\r\n|\r|\n", -1));
  }

  int offset(Position position) {
    if (position.getLine() >= lines.size()) {
      return source.text().length();
    }
    int start = 0;
    for (int line = 0; line < position.getLine(); line++) {
      start = source.text().indexOf('\n', start) + 1;
    }
    String line = lines.get(position.getLine());
    return start + width(line.substring(0, Math.min(position.getCharacter(), line.length())));
  }

  Range range(Span span) {
    return new Range(position(span.start()), position(span.end()));
  }

  Range whole() {
    return new Range(new Position(0, 0), position(source.text().length()));
  }

  private Position position(int offset) {
    Span place = new Span(source, offset, offset);
    String line = lines.get(place.line() - 1);
    int width = place.column() - 1;
    int column = width;
    while (column < line.length() && width(line.substring(0, column + 1)) <= width) {
      column++;
    }
    return new Position(place.line() - 1, column);
  }

  private static int width(String typed) {
    return Normalizer.normalize(typed, Normalizer.Form.NFC).length()
        - (typed.startsWith("\uFEFF") ? 1 : 0);
  }
}
