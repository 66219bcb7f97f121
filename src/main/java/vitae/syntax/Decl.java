package vitae.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.source.Span;

/** A statement of a file, product or test. Any may be parsed anywhere; the checker places it. */
public sealed interface Decl extends SyntaxNode {
  <R> R accept(Visitor<R> visitor);

  /** Its first token, such as {@code schedule}; a plain formula begins with its name. */
  default String keyword() {
    return Lexeme.of(span()).get(0).span().text();
  }

  /** A pass that must handle every kind of named declaration. */
  interface NamedVisitor<R> {
    R visitFormula(Formula decl);

    R visitRequired(Required decl);

    R visitInput(Input decl);

    R visitEnumeration(Enumeration decl);

    R visitSchedule(Schedule decl);

    R visitTable(Table decl);

    R visitBook(Book decl);

    R visitTimeline(Timeline decl);

    R visitAccount(Account decl);

    R visitProduct(Product decl);

    R visitBroken(Broken decl);
  }

  /** A pass that must handle every kind of statement. */
  interface Visitor<R> extends NamedVisitor<R> {
    R visitImport(Import decl);

    R visitUsing(Using decl);

    R visitRequire(Require decl);

    R visitOutput(Output decl);

    R visitTest(Test decl);

    R visitExpect(Expect decl);

    R visitMatches(Matches decl);
  }

  /** What a named declaration starts with; {@code doc} is its {@code ##} text, or empty. */
  record Head(Name name, String doc, boolean override) {}

  /** A declaration that gives a name a meaning. */
  sealed interface Named extends Decl {
    Head head();

    <R> R accept(NamedVisitor<R> visitor);

    @Override
    default <R> R accept(Visitor<R> visitor) {
      return accept((NamedVisitor<R>) visitor);
    }

    default String name() {
      return head().name().text();
    }

    default List<Param> params() {
      return List.of();
    }

    /** The declared type of its value. */
    default @Nullable TypeName type() {
      return null;
    }
  }

  /** {@code import "path"} or, when not {@code quoted}, {@code import std.name}. */
  record Import(Span span, String path, boolean quoted, @Nullable Name alias) implements Decl {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitImport(this);
    }
  }

  /**
   * One clause of a formula. {@code mortality m ...} and {@code basis b ...} are formulas with that
   * declared type, and {@code fractional f(s, q, i) = ...} is one whose {@code rule} is true.
   */
  record Formula(
      Span span, Head head, List<Param> params, @Nullable TypeName type, Expr body, boolean rule)
      implements Named {
    @Override
    public <R> R accept(NamedVisitor<R> visitor) {
      return visitor.visitFormula(this);
    }
  }

  /** {@code required name(params): type}. */
  record Required(Span span, Head head, List<Param> params, @Nullable TypeName type)
      implements Named {
    @Override
    public <R> R accept(NamedVisitor<R> visitor) {
      return visitor.visitRequired(this);
    }
  }

  /** {@code input name: type in domain = fallback}. */
  record Input(
      Span span,
      Head head,
      @Nullable TypeName type,
      Expr.@Nullable Domain domain,
      @Nullable Expr fallback)
      implements Named {
    @Override
    public <R> R accept(NamedVisitor<R> visitor) {
      return visitor.visitInput(this);
    }
  }

  /** {@code enum name { values }}. */
  record Enumeration(Span span, Head head, List<Name> values) implements Named {
    @Override
    public <R> R accept(NamedVisitor<R> visitor) {
      return visitor.visitEnumeration(this);
    }
  }

  /** {@code schedule name(params): type [interpolate | discrete] { rows }}. */
  record Schedule(
      Span span,
      Head head,
      List<Param> params,
      @Nullable TypeName type,
      boolean interpolate,
      boolean discrete,
      List<Row> rows)
      implements Named {
    @Override
    public <R> R accept(NamedVisitor<R> visitor) {
      return visitor.visitSchedule(this);
    }
  }

  /** {@code keys: value}. */
  record Row(Span span, List<Key> keys, Expr value) {}

  /** {@code low..high}, either end open; {@code _} has neither, and a single key is both. */
  record Key(Span span, @Nullable Expr low, @Nullable Expr high, boolean excludesHigh) {}

  /** {@code table name(params): type from file}. */
  record Table(Span span, Head head, List<Param> params, @Nullable TypeName type, FileRef file)
      implements Named {
    @Override
    public <R> R accept(NamedVisitor<R> visitor) {
      return visitor.visitTable(this);
    }
  }

  /**
   * {@code book name of product by column { cases } from file}. Where no file is named, the path is
   * empty. The option {@code column x = "X"} is held as {@code key x = "X"}, which means the same.
   */
  record Book(
      Span span,
      Head head,
      List<Name> product,
      @Nullable Name column,
      List<BookCase> cases,
      FileRef file)
      implements Named {
    @Override
    public <R> R accept(NamedVisitor<R> visitor) {
      return visitor.visitBook(this);
    }
  }

  /** {@code values: product}; the text of a value is without its quotes. */
  record BookCase(List<Name> values, List<Name> product) {}

  /** {@code timeline name: unit in range until condition}. */
  record Timeline(
      Span span, Head head, @Nullable TypeName unit, Expr.Range range, @Nullable Expr until)
      implements Named {
    @Override
    public <R> R accept(NamedVisitor<R> visitor) {
      return visitor.visitTimeline(this);
    }
  }

  /** {@code account name over timeline { opening = ...; steps }}. */
  record Account(Span span, Head head, Name timeline, @Nullable Expr opening, List<Step> steps)
      implements Named {
    @Override
    public <R> R accept(NamedVisitor<R> visitor) {
      return visitor.visitAccount(this);
    }

    @Override
    public List<Param> params() {
      return List.of(new Param(timeline.span(), timeline, null, null));
    }
  }

  /** {@code credit name = amount}, or {@code charge}. */
  record Step(Span span, Head head, boolean credit, Expr amount) {}

  /** {@code product name extends parent { members }}; {@code parent} is empty or a dotted path. */
  record Product(Span span, Head head, List<Name> parent, List<Decl> members) implements Named {
    @Override
    public <R> R accept(NamedVisitor<R> visitor) {
      return visitor.visitProduct(this);
    }
  }

  /** {@code using basis}. */
  record Using(Span span, Expr basis) implements Decl {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitUsing(this);
    }
  }

  /** {@code require condition, "message"}. */
  record Require(Span span, Expr condition, @Nullable String message) implements Decl {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitRequire(this);
    }
  }

  /** {@code output items}. */
  record Output(Span span, List<OutputItem> items) implements Decl {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitOutput(this);
    }
  }

  /** {@code value} or {@code value as alias}. */
  record OutputItem(Expr value, @Nullable Name alias) {}

  /** {@code test "title" { members }}. */
  record Test(Span span, String title, List<Decl> members) implements Decl {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitTest(this);
    }
  }

  /** {@code expect actual}, or {@code expect actual ~= expected within tolerance}. */
  record Expect(Span span, Expr actual, @Nullable Expr expected, @Nullable Expr within)
      implements Decl {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitExpect(this);
    }
  }

  /** {@code expect series matches file within tolerance}. */
  record Matches(Span span, Expr series, FileRef file, @Nullable Expr within) implements Decl {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitMatches(this);
    }
  }

  /** A declaration with a syntax error, kept so that uses of its name raise no further errors. */
  record Broken(Span span, Head head) implements Named {
    @Override
    public <R> R accept(NamedVisitor<R> visitor) {
      return visitor.visitBroken(this);
    }
  }
}
