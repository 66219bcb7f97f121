package vitae.repl;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import vitae.model.Formula;
import vitae.source.Diagnostic;
import vitae.source.WarningKind;
import vitae.syntax.Decl;

/** Warns that a definition such as {@code i = 4%} has not changed the basis behind a value. */
final class UnchangedBasis {
  private static final Set<String> RATES = Set.of("q", "p", "mu", "l");

  private UnchangedBasis() {}

  /** The warning, if the definition is named like an assumption that these formulas rest on. */
  static Optional<Diagnostic> warning(Decl.Formula definition, List<Formula> formulas) {
    String name = definition.name();
    Optional<BasisField> assumption =
        BasisField.named(name)
            .filter(known -> definition.params().isEmpty() || known == BasisField.INTEREST);
    if (assumption.isEmpty() && !RATES.contains(name)) {
      return Optional.empty();
    }
    String field = assumption.map(BasisField::field).orElse("mortality");
    List<Formula> bases = BasisEditor.basesOf(formulas, field);
    if (bases.isEmpty()
        || FormulaUses.of(bases).stream()
            .anyMatch(f -> f.span().equals(definition.head().name().span()))) {
      return Optional.empty();
    }
    Formula basis = bases.get(0);
    String path = BasisEditor.path(basis, field);
    String help;
    if (assumption.isEmpty()) {
      help =
          "to change it, declare `mortality mine { q(x) = ... }` and write `:set %s = mine`"
              .formatted(path);
    } else if (definition.params().isEmpty() && path.contains(".")) {
      help =
          "to change it, write `:set %s = %s`"
              .formatted(path, assumption.get().fieldValue(definition.body().span().text()));
    } else {
      help =
          "to change it, declare the basis again with this `%s` inside its braces".formatted(field);
    }
    return Optional.of(
        Diagnostic.warning(
            WarningKind.UNCHANGED_BASIS,
            definition.head().name().span(),
            "%s is unchanged: it has its own %s, and does not use this `%s`"
                .formatted(BasisEditor.describe(basis), field, name),
            help));
  }
}
