package vitae.tools.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One element of MathML Core. Browsers do not break formulas into lines, so each element carries an
 * estimate of its width, in ems, and {@link #lines} does the breaking.
 *
 * @param tall whether brackets round it must stretch
 */
record MathElement(String markup, double width, boolean tall, Binding binding) {
  /** Operator precedence, from the lowest to the highest. */
  enum Binding {
    PHRASE,
    LIFE,
    OR,
    AND,
    NOT,
    COMPARISON,
    SUM,
    /** A sign, or an operator such as Σ that takes in the factors after it. */
    PREFIX,
    PRODUCT,
    /** Needs no brackets as a factor, but does as the base of a power. */
    FACTOR,
    ATOM
  }

  static final MathElement NONE = new MathElement("<mrow></mrow>", 0, false, Binding.ATOM);
  static final MathElement COMMA = token("mo", ",", 0.6);

  private static final double LETTER = 0.56;
  private static final double SCRIPT = 0.75;

  private static MathElement token(String tag, String text, double width) {
    return new MathElement(Html.text(tag, text), width, false, Binding.ATOM);
  }

  static MathElement name(String text) {
    return token("mi", text, LETTER * text.length() + 0.15);
  }

  static MathElement number(String text) {
    return token("mn", text, 0.64 * text.length());
  }

  static MathElement operator(String text) {
    return token("mo", text, text.equals("⋅") ? 0.8 : 1.4);
  }

  /** An operator with no space round it. */
  static MathElement tight(String text) {
    return token("mo lspace=\"0\" rspace=\"0\" stretchy=\"false\"", text, 0.5);
  }

  /** Words, whose spaces are kept. */
  static MathElement words(String text) {
    return token("mtext", text.replace(' ', '\u00A0'), LETTER * text.length());
  }

  /** Small print that qualifies a symbol. */
  static MathElement label(String text) {
    return token("mtext class=\"label\"", "[" + text + "]", 0.45 * text.length() + 0.8);
  }

  static MathElement row(MathElement... parts) {
    return row(List.of(parts));
  }

  static MathElement row(List<MathElement> parts) {
    return parts.size() == 1 ? parts.get(0) : of("mrow", total(parts), parts);
  }

  static double total(List<MathElement> parts) {
    return parts.stream().mapToDouble(MathElement::width).sum();
  }

  static MathElement of(String tag, double width, List<MathElement> parts) {
    return new MathElement(
        Html.element(tag, parts.stream().map(MathElement::markup).toArray(String[]::new)),
        width,
        parts.stream().anyMatch(MathElement::tall),
        Binding.ATOM);
  }

  /** A base with one script, in an element such as {@code msub} or {@code mover}. */
  static MathElement script(String tag, MathElement base, MathElement script) {
    return of(tag, base.width + SCRIPT * script.width, List.of(base, script));
  }

  /** A base with a subscript, and a superscript unless that is {@link #NONE}. */
  static MathElement scripts(MathElement base, MathElement sub, MathElement sup) {
    return sup.width > 0
        ? of(
            "msubsup",
            base.width + SCRIPT * Math.max(sub.width, sup.width),
            List.of(base, sub, sup))
        : script("msub", base, sub);
  }

  static MathElement fraction(MathElement above, MathElement below) {
    return of("mfrac", Math.max(above.width, below.width) + 0.4, List.of(above, below))
        .high()
        .as(Binding.FACTOR);
  }

  /** Rows of cells, aligned on the left. */
  static MathElement grid(List<List<MathElement>> rows) {
    double width = 0;
    for (int k = 0; k < rows.get(0).size(); k++) {
      int column = k;
      width += rows.stream().mapToDouble(row -> row.get(column).width).max().orElse(0) + k;
    }
    List<MathElement> lines =
        rows.stream()
            .map(row -> of("mtr", 0, row.stream().map(c -> of("mtd", 0, List.of(c))).toList()))
            .toList();
    return of("mtable displaystyle=\"true\"", width, lines).high();
  }

  /** The pieces on as few lines as {@code room} allows. A piece is never split. */
  static MathElement lines(List<List<MathElement>> pieces, double room) {
    List<List<MathElement>> lines = new ArrayList<>();
    List<MathElement> line = new ArrayList<>();
    for (List<MathElement> piece : pieces) {
      if (!line.isEmpty() && total(line) + total(piece) > room) {
        lines.add(List.of(row(line)));
        // With something before it, a leading + or − is spaced as an operator and not as a sign.
        line = new ArrayList<>(List.of(new MathElement("<mi></mi>", 0, false, Binding.ATOM)));
      }
      line.addAll(piece);
    }
    lines.add(List.of(row(line)));
    return lines.size() == 1 ? row(line) : grid(lines);
  }

  /** The items, separated by commas. */
  static MathElement list(List<MathElement> items, double room) {
    return lines(
        IntStream.range(0, items.size())
            .mapToObj(
                k -> k + 1 < items.size() ? List.of(items.get(k), COMMA) : List.of(items.get(k)))
            .toList(),
        room);
  }

  MathElement between(String open, String close) {
    String tag = "mo lspace=\"0\" rspace=\"0\" stretchy=\"" + tall + "\"";
    MathElement left = token(tag + " form=\"prefix\"", open, 0.55);
    return close.isEmpty()
        ? row(left, this)
        : row(left, this, token(tag + " form=\"postfix\"", close, 0.55));
  }

  /** In brackets, unless it binds at least this tightly. */
  MathElement within(Binding needed) {
    return binding.compareTo(needed) >= 0 ? this : between("(", ")");
  }

  /** In brackets, unless it binds more tightly than this. */
  MathElement beyond(Binding other) {
    return binding.compareTo(other) > 0 ? this : between("(", ")");
  }

  /** Wraps it in a CSS class, which draws the lines that MathML Core lacks. */
  MathElement styled(String style) {
    return of("mrow class=\"" + style + "\"", width + 0.3, List.of(this));
  }

  MathElement as(Binding other) {
    return new MathElement(markup, width, tall, other);
  }

  MathElement high() {
    return new MathElement(markup, width, true, binding);
  }

  String math() {
    return Html.element("math displaystyle=\"true\"", markup);
  }
}
