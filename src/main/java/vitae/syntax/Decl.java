package vitae.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.source.Span;

/** A statement of a file, product or test. Any may be parsed anywhere; the checker places it. */
public sealed interface Decl {
  Span span();

  /** What a named declaration starts with; {@code doc} is its {@code ##} text, or empty. */
  record Head(Name name, String doc, boolean override) {}

  /** A declaration that gives a name a meaning. */
  sealed interface Named extends Decl {
    Head head();
  }

  /** {@code import "path"} or, when not {@code quoted}, {@code import std.name}. */
  record Import(Span span, String path, boolean quoted, @Nullable Name alias) implements Decl {}

  /**
   * One clause of a formula. {@code mortality m ...} and {@code basis b ...} are formulas with that
   * declared type, and {@code fractional f(s, q, i) = ...} is one whose {@code rule} is true.
   */
  record Formula(
      Span span, Head head, List<Param> params, @Nullable TypeName type, Expr body, boolean rule)
      implements Named {}

  /** {@code required name(params): type}. */
  record Required(Span span, Head head, List<Param> params, @Nullable TypeName type)
      implements Named {}

  /** {@code input name: type in range = fallback}. */
  record Input(
      Span span,
      Head head,
      @Nullable TypeName type,
      Expr.@Nullable Range range,
      @Nullable Expr fallback)
      implements Named {}

  /** {@code enum name { values }}. */
  record Enumeration(Span span, Head head, List<Name> values) implements Named {}

  /** {@code schedule name(params): type [interpolate] { rows }}. */
  record Schedule(
      Span span,
      Head head,
      List<Param> params,
      @Nullable TypeName type,
      boolean interpolate,
      List<Row> rows)
      implements Named {}

  /** {@code keys: value}. */
  record Row(Span span, List<Key> keys, Expr value) {}

  /** {@code low..high}, either end open; {@code _} has neither, and a single key is both. */
  record Key(Span span, @Nullable Expr low, @Nullable Expr high) {}

  /** {@code table name(params): type from file}. */
  record Table(Span span, Head head, List<Param> params, @Nullable TypeName type, FileRef file)
      implements Named {}

  /** {@code timeline name: type in range until condition}. */
  record Timeline(
      Span span, Head head, @Nullable TypeName type, Expr.Range range, @Nullable Expr until)
      implements Named {}

  /** {@code account name over timeline { opening = ...; steps }}. */
  record Account(Span span, Head head, Name timeline, @Nullable Expr opening, List<Step> steps)
      implements Named {}

  /** {@code credit name = amount}, or {@code charge}. */
  record Step(Span span, Head head, boolean credit, Expr amount) {}

  /** {@code product name extends parent { members }}; {@code parent} is empty or a dotted path. */
  record Product(Span span, Head head, List<Name> parent, List<Decl> members) implements Named {}

  /** {@code using basis}. */
  record Using(Span span, Expr basis) implements Decl {}

  /** {@code require condition, "message"}. */
  record Require(Span span, Expr condition, @Nullable String message) implements Decl {}

  /** {@code output items}. */
  record Output(Span span, List<OutputItem> items) implements Decl {}

  /** {@code value} or {@code value as alias}. */
  record OutputItem(Expr value, @Nullable Name alias) {}

  /** {@code test "title" { members }}. */
  record Test(Span span, String title, List<Decl> members) implements Decl {}

  /** {@code expect actual}, or {@code expect actual ~= expected within tolerance}. */
  record Expect(Span span, Expr actual, @Nullable Expr expected, @Nullable Expr within)
      implements Decl {}

  /** {@code expect series matches file within tolerance}. */
  record Matches(Span span, Expr series, FileRef file, @Nullable Expr within) implements Decl {}

  /** A declaration with a syntax error, kept so that uses of its name raise no further errors. */
  record Broken(Span span, Head head) implements Named {}
}
