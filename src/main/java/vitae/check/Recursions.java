package vitae.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import vitae.check.dependencies.Reachable;
import vitae.syntax.Decl;
import vitae.syntax.Expr;
import vitae.syntax.SyntaxNode;

/**
 * Which definitions of a product lead back to which names. It reads the names as they are written,
 * since {@link SuperMembers} needs the answer while formulas are still being bound.
 */
final class Recursions {
  /** The members that a definition names, of its own policy and after {@code super.}. */
  private record Mentions(Set<String> names, List<DeclarationGroup> overridden) {}

  private final Map<String, DeclarationGroup> latest;
  private final Map<Scope, Map<String, DeclarationGroup>> inherited;
  private final Map<DeclarationGroup, Mentions> mentions = new HashMap<>();
  private final Map<DeclarationGroup, Set<String>> reached = new HashMap<>();

  Recursions(
      Map<String, DeclarationGroup> latest, Map<Scope, Map<String, DeclarationGroup>> inherited) {
    this.latest = latest;
    this.inherited = inherited;
  }

  /** Whether a policy always works it out by its definition, as it does not an input. */
  static boolean isComputed(DeclarationGroup group) {
    Decl.Named first = group.first();
    return first instanceof Decl.Formula
        || first instanceof Decl.Schedule
        || first instanceof Decl.Account;
  }

  /**
   * Whether a definition carries a recursion, as a reserve or a fund does, and does not merely feed
   * one, as a charge on the fund does. It does if it calls itself, or if it has the boundary clause
   * of a cycle in which nothing calls itself.
   */
  boolean rollsForward(DeclarationGroup group) {
    if (callsItself(group)) {
      return true;
    }
    return statements(group).stream().anyMatch(Recursions::isBoundary)
        && closure(group).stream()
            .filter(other -> !other.name().equals(group.name()))
            .noneMatch(
                other -> callsItself(other) && namesReachedFrom(other).contains(group.name()));
  }

  private boolean callsItself(DeclarationGroup group) {
    return group.first() instanceof Decl.Account || of(group).names().contains(group.name());
  }

  /** The names that a definition uses, directly or through other formulas. */
  Set<String> namesReachedFrom(DeclarationGroup group) {
    return reached.computeIfAbsent(
        group,
        start ->
            closure(start).stream()
                .flatMap(one -> of(one).names().stream())
                .collect(Collectors.toSet()));
  }

  private Set<DeclarationGroup> closure(DeclarationGroup start) {
    return Reachable.closure(
        List.of(start),
        group ->
            Stream.concat(
                of(group).overridden().stream(),
                of(group).names().stream()
                    .map(latest::get)
                    .filter(Objects::nonNull)
                    .filter(Recursions::isComputed)));
  }

  private Mentions of(DeclarationGroup group) {
    return mentions.computeIfAbsent(group, this::read);
  }

  private Mentions read(DeclarationGroup group) {
    Mentions found = new Mentions(new HashSet<>(), new ArrayList<>());
    List<Decl.Named> statements = statements(group);
    for (DeclarationGroup level = group; level != null; level = level.overridden) {
      Map<String, DeclarationGroup> parent = inherited.getOrDefault(level.scope, Map.of());
      level.statements.stream()
          .filter(statements::contains)
          .flatMap(statement -> statement.descendants().stream())
          .forEach(node -> note(node, parent, found));
    }
    return found;
  }

  private static void note(SyntaxNode node, Map<String, DeclarationGroup> parent, Mentions found) {
    if (node instanceof Expr.Ref ref) {
      found.names().add(ref.name());
    } else if (node instanceof Expr.Member member) {
      String name = member.member().text();
      if (isNamed(member.target(), "super") && parent.containsKey(name)) {
        found.overridden().add(parent.get(name));
      } else if (isThis(member.target())) {
        found.names().add(name);
      }
    }
  }

  /** Whether an expression is this policy with some inputs changed. */
  static boolean isThis(Expr expr) {
    return expr instanceof Expr.Call call
        ? isNamed(call.callee(), "this")
        : expr instanceof Expr.BasisBlock block
            && block.base() != null
            && (isNamed(block.base(), "this") || isThis(block.base()));
  }

  private static boolean isNamed(Expr expr, String name) {
    return expr instanceof Expr.Ref ref && ref.name().equals(name);
  }

  /** Its own statements, and the inherited clauses that {@link ClauseBinder} keeps beside them. */
  private static List<Decl.Named> statements(DeclarationGroup group) {
    List<Decl.Named> all = new ArrayList<>(group.statements);
    if (group.overridden != null) {
      if (all.stream().allMatch(Recursions::isBoundary)) {
        all.addAll(statements(group.overridden));
      } else if (all.stream().noneMatch(Recursions::isBoundary)
          && group.first().descendants().stream()
              .anyMatch(node -> node instanceof Expr expr && isNamed(expr, group.name()))) {
        statements(group.overridden).stream().filter(Recursions::isBoundary).forEach(all::add);
      }
    }
    return all;
  }

  private static boolean isBoundary(Decl.Named statement) {
    return statement.params().stream().anyMatch(param -> param.point() != null);
  }
}
