package vitae.check;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.model.Construction;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.Type;
import vitae.model.Type.Quantity;
import vitae.model.Type.Simple;
import vitae.source.Diagnostic;
import vitae.source.Span;
import vitae.source.WarningKind;
import vitae.syntax.Expr;

/** Turns an expression into a typed tree. */
record ExpressionBinder(BindingContext context, @Nullable Type hint) implements Expr.Visitor<Node> {

  /** {@code hint} is the type expected, which gives a bare enum value its meaning. */
  static Node bind(BindingContext context, Expr expr, @Nullable Type hint) {
    context.count(expr.span());
    return expr.accept(new ExpressionBinder(context, hint));
  }

  @Override
  public Node visitNumeral(Expr.Numeral e) {
    return new Node.Constant(
        e.span(), e.percent() ? Type.RATE : Type.LITERAL, e.value().doubleValue());
  }

  @Override
  public Node visitBool(Expr.Bool e) {
    return truth(e.span(), e.value());
  }

  @Override
  public Node visitText(Expr.Text e) {
    return new Node.Text(e.span(), Simple.TEXT, e.value());
  }

  @Override
  public Node visitDate(Expr.Date e) {
    return new Node.Constant(e.span(), Simple.DATE, (double) e.value().toEpochDay());
  }

  @Override
  public Node visitCall(Expr.Call e) {
    return CallBinder.bind(context, e);
  }

  @Override
  public Node visitSelected(Expr.Selected e) {
    return make(
        e.span(),
        new Construction.Life<>(context.bind(e.age(), Type.AGE, "the age at selection"), true));
  }

  @Override
  public Node visitLoop(Expr.Loop e) {
    return LoopBinder.loop(context, e);
  }

  @Override
  public Node visitMembership(Expr.Membership e) {
    return SetBinder.membership(context, e);
  }

  @Override
  public Node visitSolve(Expr.Solve e) {
    return LoopBinder.solve(context, e);
  }

  @Override
  public Node visitBasisBlock(Expr.BasisBlock e) {
    return e.base() == null
        ? AssumptionBinder.basis(context, e, null)
        : WithBinder.bind(context, e.base(), e);
  }

  @Override
  public Node visitMortalityBlock(Expr.MortalityBlock e) {
    return AssumptionBinder.mortality(context, e);
  }

  @Override
  public Node visitDecrementsBlock(Expr.DecrementsBlock e) {
    return DecrementTableBinder.bind(context, e);
  }

  @Override
  public Node visitStatesBlock(Expr.StatesBlock e) {
    return StateModelBinder.bind(context, e);
  }

  @Override
  public Node visitMortalityFile(Expr.MortalityFile e) {
    return context.checker.data.mortality(e.file(), context.formulaName());
  }

  @Override
  public Node visitRef(Expr.Ref e) {
    return NameResolver.value(context, NameResolver.resolve(context, e, hint), e.span());
  }

  @Override
  public Node visitMember(Expr.Member e) {
    return NameResolver.value(context, NameResolver.resolve(context, e, hint), e.span());
  }

  static Node make(Span span, Construction<Node> life) {
    return new Node.Make(
        span,
        life instanceof Construction.Term ? Simple.LIFE_WITH_TERM : Simple.LIFE,
        span.text(),
        life);
  }

  private static Node truth(Span span, boolean value) {
    return new Node.Constant(span, Simple.BOOLEAN, value ? 1 : 0);
  }

  @Override
  public Node visitUnary(Expr.Unary e) {
    if (e.operator().equals(":")) {
      return NotationBinder.misplacedTerm(context, e);
    }
    if (e.operator().equals("not")) {
      return new Node.Operation(
          e.span(),
          Simple.BOOLEAN,
          Operator.NOT,
          List.of(context.bind(e.operand(), Simple.BOOLEAN, "what follows `not`")));
    }
    Node operand = context.bind(e.operand());
    Type type = ArithmeticTypes.numeric(context, operand, e.operator());
    if (e.operator().equals("+")) {
      return operand;
    }
    if (operand instanceof Node.Constant constant) {
      return new Node.Constant(e.span(), type, 0 - constant.value());
    }
    return new Node.Operation(
        e.span(), type.is(Type.Unit.AGE) ? Type.NUMBER : type, Operator.NEGATE, List.of(operand));
  }

  @Override
  public Node visitIf(Expr.If e) {
    Node condition = context.bind(e.condition(), Simple.BOOLEAN, "a condition");
    Node yes = bind(context, e.yes(), hint == null ? EnumNames.clash(context, e.yes()) : hint);
    Node no = bind(context, e.no(), hint == null ? yes.type() : hint);
    Type shared =
        hint == Simple.FRACTIONAL
            ? hint
            : yes.type() == Simple.LIFE || no.type() == Simple.LIFE
                ? Simple.LIFE
                : hint instanceof Type.Function ? hint : null;
    if (shared != null) {
      yes = context.pass(yes, shared, "this branch");
      no = context.pass(no, shared, "this branch");
    }
    return new Node.If(
        e.span(),
        ArithmeticTypes.common(context, List.of(yes, no), "the branches of `if`"),
        condition,
        yes,
        no);
  }

  @Override
  public Node visitOn(Expr.On e) {
    BindingContext.On on = new BindingContext.On(NotationBinder.basis(context, e.basis()));
    Node body = bind(context.on(on), e.body(), hint);
    if (!on.used && !TypeResolver.isUnknown(body.type())) {
      context.report(
          Diagnostic.warning(
              WarningKind.UNUSED_BASIS,
              e.basis().span(),
              "`on` changes nothing here, since no actuarial function is written in its"
                  + " expression",
              "named formulas keep their own basis; make the basis an input or a parameter to"
                  + " vary it"));
    }
    return body;
  }

  @Override
  public Node visitBinary(Expr.Binary e) {
    Span span = e.span();
    String side = "each side of `" + e.operator() + "`";
    return switch (e.operator()) {
      case "and", "or" -> {
        Node left = context.bind(e.left(), Simple.BOOLEAN, side);
        Node right = context.bind(e.right(), Simple.BOOLEAN, side);
        yield e.operator().equals("and")
            ? new Node.If(span, Simple.BOOLEAN, left, right, truth(span, false))
            : new Node.If(span, Simple.BOOLEAN, left, truth(span, true), right);
      }
      case "otherwise" -> OtherwiseBinder.bind(context, e, hint);
      case "&", "|" ->
          make(
              span,
              new Construction.Pair<>(
                  context.bind(e.left(), Simple.LIFE, side),
                  context.bind(e.right(), Simple.LIFE, side),
                  e.operator().equals("&")));
      case ":" ->
          make(
              span,
              new Construction.Term<>(
                  context.bind(e.left(), Simple.LIFE, "what stands before `:`"),
                  context.bind(e.right(), Type.YEARS, "a term")));
      case "==", "!=", "<", "<=", ">", ">=" -> comparison(context, e);
      case "+", "-", "*", "/", "^", "div", "mod" -> arithmetic(context, e);
      default -> throw new IllegalArgumentException("unhandled operator " + e.operator());
    };
  }

  private static Operator operator(Expr.Binary e) {
    return Arrays.stream(Operator.values())
        .filter(o -> o.symbol().equals(e.operator()))
        .findFirst()
        .orElseThrow();
  }

  private static Node arithmetic(BindingContext context, Expr.Binary e) {
    Operator operator = operator(e);
    Node left = context.bind(e.left());
    if (left.type() == Simple.LIFE && (operator == Operator.ADD || operator == Operator.SUBTRACT)) {
      Node years = context.bind(e.right(), Type.YEARS, "the time added to a life");
      if (operator == Operator.SUBTRACT) {
        years = new Node.Operation(years.span(), Type.YEARS, Operator.NEGATE, List.of(years));
      }
      if (left instanceof Node.Make make
          && make.construction() instanceof Construction.Older<Node> older) {
        // One shift, so that `[x] - 1 + t` never passes through a life before its selection.
        years =
            new Node.Operation(e.span(), Type.YEARS, Operator.ADD, List.of(older.years(), years));
        left = older.life();
      }
      return make(e.span(), new Construction.Older<>(left, years));
    }
    return ArithmeticTypes.apply(context, e.span(), operator, left, context.bind(e.right()));
  }

  private static Node comparison(BindingContext context, Expr.Binary e) {
    Operator operator = operator(e);
    Node left;
    Node right;
    if (EnumNames.needsExpectedType(context, e.left())) {
      right = bind(context, e.right(), EnumNames.clash(context, e.right()));
      left = bind(context, e.left(), right.type());
    } else {
      left = bind(context, e.left(), EnumNames.clash(context, e.left()));
      right = bind(context, e.right(), left.type());
    }
    if (BookMessages.refusesKey(context, e.span(), left, right)) {
      return BindingContext.unknown(e.span(), Simple.BOOLEAN);
    }
    Type type =
        ArithmeticTypes.common(
            context, List.of(left, right), "the two sides of `" + e.operator() + "`");
    boolean equality = operator == Operator.EQUAL || operator == Operator.NOT_EQUAL;
    boolean comparable =
        equality ? type.isScalar() : type instanceof Quantity || type == Simple.DATE;
    if (!comparable
        && !TypeResolver.isUnknown(type)
        && (left.type().equals(right.type())
            || (left.type() instanceof Type.Policy && right.type() instanceof Type.Policy))) {
      context.error(
          e.span(),
          "`" + e.operator() + "` cannot compare " + type.description() + " with another",
          equality
              ? "compare numbers worked out from them"
              : "only numbers and dates have an order");
    }
    return new Node.Operation(e.span(), Simple.BOOLEAN, operator, List.of(left, right));
  }
}
