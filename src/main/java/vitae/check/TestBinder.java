package vitae.check;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Product;
import vitae.model.TestCase;
import vitae.model.Type;
import vitae.model.Type.Simple;
import vitae.syntax.Decl;
import vitae.syntax.Expr;

/** Checks a {@code test} block. */
record TestBinder(CheckerState checker, Scope scope) {
  static TestCase declare(CheckerState checker, Scope file, Decl.Test test) {
    Scope scope = Scope.of(new Product(test.span(), test.title(), "", false), file);
    checker.blocks.put(test.span(), scope);
    Placement.check(checker, test.members(), Placement.TEST);
    MemberDeclarer members = new MemberDeclarer(checker);
    members.add(test.members(), scope);
    members.declare();
    TestBinder tests = new TestBinder(checker, scope);
    List<TestCase.Expectation> expectations = new ArrayList<>();
    for (Decl decl : test.members()) {
      if (decl instanceof Decl.Expect expect) {
        expectations.add(tests.expect(expect));
      } else if (decl instanceof Decl.Matches matches) {
        expectations.add(tests.matches(matches));
      }
    }
    // Language 1 accepts a test whose expectations are all in comments.
    if (expectations.isEmpty() && !test.span().text().contains("expect")) {
      checker.error(
          test.span(),
          "this test expects nothing",
          "add a line such as `expect premium ~= 1435.89`");
    }
    return new TestCase(test.span(), test.title(), scope.owner, expectations);
  }

  private FormulaSymbol formula(Expr expr, Function<BindingContext, Node> body) {
    return checker.inference.unnamed(scope, expr.span(), expr.span().text(), null, body);
  }

  private TestCase.Expectation expect(Decl.Expect expect) {
    Expr left = expect.actual();
    Expr right = expect.expected();
    if (right == null) {
      return new TestCase.Holds(
          expect.span(),
          formula(left, c -> c.bind(left, Simple.BOOLEAN, "what is expected")).formula);
    }
    FormulaSymbol actual = formula(left, c -> number(c, left));
    FormulaSymbol expected =
        formula(
            right,
            c -> {
              Node figure = number(c, right);
              ArithmeticTypes.common(c, List.of(number(c, left), figure), "the two sides of `~=`");
              return figure;
            });
    return new TestCase.Near(
        expect.span(),
        actual.formula,
        expected.formula,
        expect.within() == null
            ? formula(right, c -> lastDigit(c, right)).formula
            : tolerance(expect.within()));
  }

  private static Node number(BindingContext context, Expr expr) {
    Node node = context.bind(expr);
    return ArithmeticTypes.numeric(context, node, "~=") == Simple.ERROR
        ? BindingContext.unknown(expr.span(), Simple.ERROR)
        : node;
  }

  private Formula tolerance(Expr within) {
    return formula(within, c -> number(c, within)).formula;
  }

  /** Half a unit of the last digit written. */
  static double halfUnit(BigDecimal figure) {
    return BigDecimal.valueOf(5, figure.scale() + 1).doubleValue();
  }

  private static Node lastDigit(BindingContext context, Expr figure) {
    if (figure instanceof Expr.Unary signed) {
      return lastDigit(context, signed.operand());
    }
    return figure instanceof Expr.Numeral numeral
        ? new Node.Constant(figure.span(), Type.LITERAL, halfUnit(numeral.value()))
        : context.error(
            figure.span(),
            "this is not a written figure, so its digits give no tolerance",
            "add one, as in `within 1e-9`");
  }

  private TestCase.Expectation matches(Decl.Matches matches) {
    Expr series = matches.series();
    FormulaSymbol.Signature signature =
        new FormulaSymbol.Signature(List.of(new Formula.Parameter("key", Type.NUMBER)), null, null);
    FormulaSymbol actual =
        checker.inference.add(
            scope.owner.add(series.span(), series.span().text(), ""),
            signature,
            scope,
            c -> {
              Node function = c.bind(series);
              if (function.type() instanceof Type.Function f
                  && f.parameters().size() == 1
                  && f.parameters().get(0) instanceof Type.Quantity
                  && (f.result() instanceof Type.Quantity || TypeResolver.isUnknown(f.result()))) {
                return TypeInference.general(
                    new Node.Apply(series.span(), f.result(), function, List.of(c.parameter(0))));
              }
              return TypeInference.general(
                  TypeResolver.isUnknown(function.type())
                      ? function
                      : c.error(
                          series.span(),
                          "`matches` needs a series or a formula of one number, but this is "
                              + function.type().description(),
                          "name it without arguments, as in `policy.fund`"));
            });
    return new TestCase.Matches(
        matches.span(),
        actual.formula,
        matches.file().path(),
        checker.data.figures(matches.file()),
        matches.within() == null ? null : tolerance(matches.within()));
  }
}
