package vitae.source;

/** The characters of a source from {@code start} up to, but not including, {@code end}. */
public record Span(Source source, int start, int end) {
  public int line() {
    return source.lineOf(start);
  }

  public int column() {
    return start - source.startOf(line()) + 1;
  }

  public String text() {
    return source.text().substring(start, end);
  }

  public boolean contains(Span inner) {
    return source.equals(inner.source) && start <= inner.start && inner.end <= end;
  }

  /** From the start of this span to the end of a later one. */
  public Span to(Span last) {
    return new Span(source, start, last.end);
  }

  @Override
  public String toString() {
    return source.name() + ":" + line() + ":" + column();
  }
}
