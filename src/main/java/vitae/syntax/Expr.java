package vitae.syntax;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.source.Span;

/** An expression as written. Brackets leave no node. */
public sealed interface Expr extends SyntaxNode {
  <R> R accept(Visitor<R> visitor);

  /** A pass that must handle every kind of expression. */
  interface Visitor<R> {
    R visitNumeral(Numeral expr);

    R visitBool(Bool expr);

    R visitText(Text expr);

    R visitDate(Date expr);

    R visitRef(Ref expr);

    R visitMember(Member expr);

    R visitCall(Call expr);

    R visitUnary(Unary expr);

    R visitBinary(Binary expr);

    R visitIf(If expr);

    R visitSelected(Selected expr);

    R visitLoop(Loop expr);

    R visitSolve(Solve expr);

    R visitMembership(Membership expr);

    R visitOn(On expr);

    R visitBasisBlock(BasisBlock expr);

    R visitMortalityBlock(MortalityBlock expr);

    R visitDecrementsBlock(DecrementsBlock expr);

    R visitStatesBlock(StatesBlock expr);

    R visitMortalityFile(MortalityFile expr);
  }

  /**
   * A number; {@code 5.0%} has the value 0.050, whose scale keeps the digits written. It is a
   * {@code percent} if it ends in % or ‰.
   */
  record Numeral(Span span, BigDecimal value, boolean percent) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitNumeral(this);
    }
  }

  /** {@code true} or {@code false}. */
  record Bool(Span span, boolean value) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitBool(this);
    }
  }

  /** Text, without its quotes and escapes. */
  record Text(Span span, String value) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitText(this);
    }
  }

  /** {@code 2026-01-31}. */
  record Date(Span span, LocalDate value) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitDate(this);
    }
  }

  /** A name; {@code this} and {@code balance} are names too. */
  record Ref(Span span, String name) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitRef(this);
    }
  }

  /** {@code target.member}. */
  record Member(Span span, Expr target, Name member) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitMember(this);
    }
  }

  /** {@code callee(arguments)}. */
  record Call(Span span, Expr callee, List<Argument> arguments) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitCall(this);
    }
  }

  /** An argument by position, or as {@code name = value}. */
  record Argument(@Nullable Name name, Expr value) {}

  /** {@code -}, {@code +}, {@code not}, or the colon of a term with no life. */
  record Unary(Span span, String operator, Expr operand) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitUnary(this);
    }
  }

  /** One of {@code + - * / ^ div mod == != < <= > >= and or & | :}. */
  record Binary(Span span, String operator, Expr left, Expr right) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitBinary(this);
    }
  }

  /** {@code if condition then yes else no}. */
  record If(Span span, Expr condition, Expr yes, Expr no) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitIf(this);
    }
  }

  /** {@code [x]}. */
  record Selected(Span span, Expr age) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitSelected(this);
    }
  }

  /** What follows {@code in}. */
  sealed interface Domain {}

  /** {@code low..high}, or {@code low..<high}. */
  record Range(Expr low, Expr high, boolean excludesHigh) implements Domain {}

  /** A set written as its elements in braces. */
  record Listed(Span span, List<Expr> elements) implements Domain {}

  /** The name of an enum, a book, or a formula that gives a set. */
  record NamedSet(TypeName.Named name) implements Domain {}

  /** A call that gives a set, as {@code distinct(...)} does. */
  record Computed(Expr set) implements Domain {}

  /** {@code value in domain}, or {@code value not in domain}. */
  record Membership(Span span, Expr value, boolean negated, Domain domain) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitMembership(this);
    }
  }

  /** {@code function(body for variable in domain where filter)}; no domain means a timeline. */
  record Loop(
      Span span,
      Name function,
      Expr body,
      Name variable,
      @Nullable Domain domain,
      @Nullable Expr filter)
      implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitLoop(this);
    }
  }

  /** {@code solve [least] unknown: type in range such that condition}. */
  record Solve(
      Span span,
      boolean least,
      Name unknown,
      @Nullable TypeName type,
      @Nullable Range range,
      Expr condition)
      implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitSolve(this);
    }
  }

  /** {@code body on basis}. */
  record On(Span span, Expr body, Expr basis) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitOn(this);
    }
  }

  /** The block of {@code basis name { fields }}, or {@code base with { fields }}. */
  record BasisBlock(Span span, @Nullable Expr base, List<Field> fields) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitBasisBlock(this);
    }
  }

  /** The block of {@code mortality name { fields } [closed]}. */
  record MortalityBlock(Span span, List<Field> fields, boolean closed) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitMortalityBlock(this);
    }
  }

  /** The block of {@code decrements name { fields }}. */
  record DecrementsBlock(Span span, List<Field> fields) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitDecrementsBlock(this);
    }
  }

  /** The block of {@code states name { transitions }}. */
  record StatesBlock(Span span, List<Transition> transitions) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitStatesBlock(this);
    }
  }

  /** {@code origin -> destination(x) = value}; the field is named after the destination. */
  record Transition(Name origin, Field force) {}

  /** What follows the name in {@code mortality name from "file" ...}. */
  record MortalityFile(Span span, FileRef file) implements Expr {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visitMortalityFile(this);
    }
  }

  /** {@code name = value}, {@code name(params) = value} or {@code name = value..upper}. */
  record Field(Span span, Name name, List<Param> params, Expr value, @Nullable Expr upper) {}
}
