package vitae.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Product;
import vitae.model.Type;
import vitae.source.Diagnostic;
import vitae.source.Span;
import vitae.syntax.Expr;
import vitae.syntax.Name;
import vitae.syntax.TypeName;

/** Where an expression stands: its formula, scope, local names and basis. */
final class BindingContext {
  /** The basis of an enclosing {@code on}. */
  static final class On {
    final Node basis;
    boolean used;

    On(Node basis) {
      this.basis = basis;
    }
  }

  /** Shared by all the contexts of one binding of a formula. */
  private static final class Frame {
    final List<Diagnostic> diagnostics = new ArrayList<>();
    final Resolutions resolutions;
    int slots;

    Frame(Resolutions resolutions) {
      this.resolutions = resolutions;
    }
  }

  final CheckerState checker;
  final Scope scope;
  final @Nullable On on;
  final FormulaSymbol entry;
  private final Frame frame;
  private final Map<String, Node> locals;

  BindingContext(CheckerState checker, FormulaSymbol entry) {
    this(checker, entry, new Frame(new Resolutions()), entry.scope, Map.of(), null);
    frame.slots = entry.signature.parameters().size();
  }

  private BindingContext(
      CheckerState checker,
      FormulaSymbol entry,
      Frame frame,
      Scope scope,
      Map<String, Node> locals,
      @Nullable On on) {
    this.checker = checker;
    this.entry = entry;
    this.frame = frame;
    this.scope = scope;
    this.locals = locals;
    this.on = on;
  }

  /** For resolving names in a scope, without adding anything to the program or its diagnostics. */
  static BindingContext detached(CheckerState checker, Scope scope) {
    Span span = scope.owner.span();
    Formula nothing = new Product(span, "", "", false).add(span, "", "");
    FormulaSymbol entry =
        new FormulaSymbol(nothing, FormulaSymbol.Signature.value(null), scope, c -> List.of());
    return new BindingContext(
        checker, entry, new Frame(checker.resolutions), scope, Map.of(), null);
  }

  BindingContext in(Scope other) {
    return new BindingContext(checker, entry, frame, other, locals, on);
  }

  BindingContext on(On basis) {
    return new BindingContext(checker, entry, frame, scope, locals, basis);
  }

  BindingContext with(String name, Node value) {
    Map<String, Node> more = new HashMap<>(locals);
    more.put(name, value);
    return new BindingContext(checker, entry, frame, scope, more, on);
  }

  /** With a parameter, loop variable or unknown in scope, and its declaration recorded. */
  BindingContext declare(Name name, Node.Local local) {
    BindingContext inner = with(name.text(), local);
    inner.record(
        name.span(),
        new NameResolver.Value(
            new Node.Local(name.span(), local.type(), name.text(), local.slot())),
        null,
        null);
    return inner;
  }

  /** With the formula's parameters in scope under their declared names. */
  BindingContext withParameters() {
    BindingContext inner = this;
    for (int slot = 0; slot < entry.signature.parameters().size(); slot++) {
      Node.Local parameter = parameter(slot);
      inner = inner.with(parameter.name(), parameter);
    }
    return inner;
  }

  Node.Local parameter(int slot) {
    var parameter = entry.signature.parameters().get(slot);
    return new Node.Local(entry.span(), parameter.type(), parameter.name(), slot);
  }

  Node.Local newLocal(Span span, String name, Type type) {
    return new Node.Local(span, type, name, frame.slots++);
  }

  Map<String, Node> locals() {
    return locals;
  }

  String formulaName() {
    return entry.formula.name();
  }

  /** Within an account, its step of that name. */
  @Nullable FormulaSymbol step(String name) {
    String account = formulaName().substring(0, Math.max(0, formulaName().lastIndexOf('.')));
    return entry.formula.origin() == Formula.Origin.STEP
            && scope.symbols.get(account + "." + name) instanceof FormulaSymbol step
        ? step
        : null;
  }

  /** Counts an expression towards the size of the program, unless it is only being bound again. */
  void count(Span expression) {
    checker.sizeLimit.spend(entry.bindings > 1 ? 0 : 1, expression);
  }

  int slots() {
    return frame.slots;
  }

  Type typeOf(FormulaSymbol other) {
    return checker.inference.typeOf(other, entry);
  }

  /** A call whose arguments are known to be right. */
  Node call(Span span, FormulaSymbol callee, Node... arguments) {
    return new Node.Call(span, typeOf(callee), null, callee.formula, List.of(arguments));
  }

  Node bind(Expr expr) {
    return ExpressionBinder.bind(this, expr, null);
  }

  /** Binds something that is passed or used as {@code type}; {@code what} names it in errors. */
  Node bind(Expr expr, Type type, String what) {
    return Coercion.pass(this, ExpressionBinder.bind(this, expr, type), type, what, null);
  }

  /** A bound value, passed or used as {@code type}. */
  Node pass(Node value, Type type, String what) {
    return Coercion.pass(this, value, type, what, null);
  }

  /** The type that is written, or a number if none is. */
  Type resolve(@Nullable TypeName written) {
    return TypeResolver.resolve(checker, scope, written, Type.NUMBER, this::report);
  }

  /** A formula of an age, whose body is made from that age. */
  Node.Lambda ofAge(Span span, Function<Node.Local, Node> body) {
    Node.Local age = newLocal(span, "x", Type.AGE);
    Node value = body.apply(age);
    return new Node.Lambda(
        span, new Type.Function(List.of(Type.AGE), value.type()), List.of(age.slot()), value);
  }

  /** Binds the right side of a declaration, whose type may be left to inference. */
  Node define(Expr expr, @Nullable Type type, String what) {
    return type == null
        ? bind(expr)
        : Coercion.declare(this, ExpressionBinder.bind(this, expr, type), type, what);
  }

  /** Reports a problem, and gives a node that lets checking go on. */
  Node error(Span span, String message, String help) {
    return report(Diagnostic.error(span, message, help));
  }

  Node report(Diagnostic diagnostic) {
    frame.diagnostics.add(diagnostic);
    return unknown(diagnostic.span(), Type.Simple.ERROR);
  }

  static Node unknown(Span span, Type type) {
    return new Node.Constant(span, type, 0);
  }

  List<Diagnostic> diagnostics() {
    return frame.diagnostics;
  }

  Resolutions resolutions() {
    return frame.resolutions;
  }

  /** Records what a name means; see {@link Resolutions.ResolvedName}. */
  void record(
      Span name,
      NameResolver.Target target,
      @Nullable Span expression,
      NameResolver.@Nullable Target receiver) {
    frame.resolutions.names.add(
        new Resolutions.ResolvedName(name, target, scope, this, expression, receiver));
  }

  /** Skips an expression; its names are resolved later, if a tool asks for the semantic model. */
  void skip(@Nullable Expr expr) {
    if (expr != null) {
      frame.resolutions.deferred.add(() -> bind(expr));
    }
  }

  void skipArguments(Expr.Call call) {
    call.arguments().forEach(argument -> skip(argument.value()));
  }
}
