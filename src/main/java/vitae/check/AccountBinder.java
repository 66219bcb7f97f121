package vitae.check;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.Function;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.Timeline;
import vitae.model.Type;
import vitae.source.Span;
import vitae.source.Spelling;
import vitae.syntax.Decl;

/**
 * Expands an account into series: its closing balance, and for each step the amount, and the
 * balance before and after.
 */
record AccountBinder(
    CheckerState checker, Scope scope, Decl.Account account, Timeline timeline, String name) {

  static Symbol declare(CheckerState checker, DeclarationGroup group, Decl.Account account) {
    String over = account.timeline().text();
    Symbol found = TypeResolver.find(checker, group.scope, List.of(account.timeline()), "");
    if (found instanceof Symbol.TimelineName steps) {
      return new AccountBinder(checker, group.scope, account, steps.timeline(), group.name())
          .declare(group);
    }
    if (!(found instanceof Symbol.Broken)) {
      checker.error(
          account.timeline().span(),
          "`" + over + "` is not a timeline",
          Spelling.suggest(
              over,
              group.scope.owner.timelines().stream().map(Timeline::name).toList(),
              "declare one, as in `timeline " + over + ": years in 1..n`"));
    }
    BindingContext context = BindingContext.detached(checker, group.scope);
    context.skip(account.opening());
    account.steps().forEach(step -> context.skip(step.amount()));
    return new Symbol.Broken(group.span());
  }

  private FormulaSymbol declare(DeclarationGroup group) {
    String last = "";
    for (Decl.Step step : account.steps()) {
      Symbol earlier = scope.symbols.get(key(step));
      if (earlier == null) {
        step(step, last);
        checker.resolutions.add(step.head().name().span(), entry(key(step)), scope);
        last = key(step) + ".after";
      } else {
        checker.reportDuplicate(
            "the step `" + step.head().name().text() + "`",
            step.head().name().span(),
            earlier.span(),
            "rename one");
      }
    }
    String closing = last;
    Span span = group.span();
    return series(
        Formula.Origin.ACCOUNT,
        span,
        name,
        group.doc(),
        c -> {
          Node opening =
              account.opening() == null
                  ? new Node.Constant(span, Type.LITERAL, 0)
                  : c.bind(account.opening());
          ArithmeticTypes.numeric(c, opening, "opening");
          return List.of(
              new Formula.Clause(opening.span(), List.of(opening(span, timeline)), opening),
              new Formula.Clause(account.span(), List.of(), balance(c, span, closing)));
        });
  }

  /** The step before a timeline, at which an account has its opening balance. */
  static Formula.Point opening(Span span, Timeline timeline) {
    return new Formula.Point(
        0, minusOne(span, new Node.Bound(span, timeline.type(), timeline, false)));
  }

  private void step(Decl.Step step, String previous) {
    String key = key(step);
    Span span = step.head().name().span();
    part(Formula.Origin.BALANCE, span, key + ".before", "", c -> balance(c, span, previous));
    part(
        Formula.Origin.STEP,
        span,
        key,
        step.head().doc(),
        c -> c.withParameters().with("balance", now(c, span, key + ".before")).bind(step.amount()));
    part(
        Formula.Origin.BALANCE,
        span,
        key + ".after",
        "",
        c ->
            ArithmeticTypes.apply(
                c,
                step.amount().span(),
                step.credit() ? Operator.ADD : Operator.SUBTRACT,
                now(c, span, key + ".before"),
                now(c, step.amount().span(), key)));
  }

  private String key(Decl.Step step) {
    return name + "." + step.head().name().text();
  }

  /** The balance after the step with that key, or with no key the last period's closing balance. */
  private Node balance(BindingContext context, Span span, String key) {
    return key.isEmpty()
        ? context.call(span, entry(name), minusOne(span, context.parameter(0)))
        : now(context, span, key);
  }

  private Node now(BindingContext context, Span span, String key) {
    return context.call(span, entry(key), context.parameter(0));
  }

  private FormulaSymbol entry(String key) {
    return (FormulaSymbol) requireNonNull(scope.symbols.get(key));
  }

  private static Node minusOne(Span span, Node step) {
    return new Node.Operation(
        span,
        step.type(),
        Operator.SUBTRACT,
        List.of(step, new Node.Constant(span, Type.LITERAL, 1)));
  }

  private void part(
      Formula.Origin origin,
      Span span,
      String key,
      String doc,
      Function<BindingContext, Node> body) {
    scope.symbols.put(
        key, series(origin, span, key, doc, c -> TypeInference.general(body.apply(c))));
  }

  private FormulaSymbol series(
      Formula.Origin origin,
      Span span,
      String key,
      String doc,
      Function<BindingContext, List<Formula.Clause>> binder) {
    FormulaSymbol entry =
        checker.inference.add(
            scope.owner.add(origin, span, key, doc),
            FormulaSymbol.Signature.series(timeline, null),
            scope,
            binder);
    entry.inAccount = true;
    return entry;
  }
}
