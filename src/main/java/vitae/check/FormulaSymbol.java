package vitae.check;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import vitae.model.Formula;
import vitae.model.Timeline;
import vitae.model.Type;
import vitae.source.Diagnostic;
import vitae.source.Span;

/** A formula being checked: what is declared of it, and how to bind its clauses. */
final class FormulaSymbol implements Symbol {
  /** What is known before the clauses are read; a null {@code type} is to be inferred. */
  record Signature(
      List<Formula.Parameter> parameters, @Nullable Type type, @Nullable Timeline timeline) {
    static Signature value(@Nullable Type type) {
      return new Signature(List.of(), type, null);
    }

    static Signature series(Timeline timeline, @Nullable Type type) {
      return new Signature(
          List.of(new Formula.Parameter(timeline.name(), timeline.type())), type, timeline);
    }
  }

  final Formula formula;
  final Signature signature;
  final Scope scope;
  final Function<BindingContext, List<Formula.Clause>> binder;

  /** The formulas that read its current type, and must be bound again if that changes. */
  final Set<FormulaSymbol> readers = new LinkedHashSet<>();

  Type type;
  List<Diagnostic> diagnostics = List.of();
  Resolutions resolutions = new Resolutions();

  /** The statements that define it; null if it has no declaration of its own. */
  @Nullable DeclarationGroup group;

  int bindings;
  int changes;

  /** Whether it is part of an account, where a literal may still turn out to be money. */
  boolean inAccount;

  FormulaSymbol(
      Formula formula,
      Signature signature,
      Scope scope,
      Function<BindingContext, List<Formula.Clause>> binder) {
    this.formula = formula;
    this.signature = signature;
    this.scope = scope;
    this.binder = binder;
    this.type = signature.type() == null ? Type.Simple.PENDING : signature.type().withoutPeriod();
    formula.declareType(signature.type());
  }

  @Override
  public Span span() {
    return formula.span();
  }

  /** As in {@code reserve(t: years)}. */
  String heading() {
    List<String> parameters =
        signature.parameters().stream().map(p -> p.name() + ": " + p.type()).toList();
    return formula.name() + (parameters.isEmpty() ? "" : "(" + String.join(", ", parameters) + ")");
  }
}
