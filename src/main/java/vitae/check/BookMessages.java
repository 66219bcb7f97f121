package vitae.check;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import vitae.model.Book;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.Type;
import vitae.source.Diagnostic;
import vitae.source.Span;
import vitae.source.WarningKind;
import vitae.syntax.Expr;

/** What is said of a book, or of its policies, written by the habits of a spreadsheet or SQL. */
final class BookMessages {
  private BookMessages() {}

  /** For {@code inforce} or {@code inforce.value} where one value is wanted. */
  static Node bookAsValue(BindingContext context, Span book, String member) {
    return context.error(
        book,
        "`" + book.text() + "` is a book of many policies, and has no one value",
        "write `sum(policy.%s for policy in %s)`, or `count(%2$s)`".formatted(member, book.text()));
  }

  static Node bookAsSet(BindingContext context, Span book) {
    return context.error(
        book,
        "`" + book.text() + "` is a book of policies, and not a set of values",
        "say which value of each, as in `distinct(policy.id for policy in " + book.text() + ")`");
  }

  static Node productAsBook(BindingContext context, Span product) {
    return context.error(
        product,
        "`" + product.text() + "` is a product, and not a book of its policies",
        "declare `book inforce of " + product.text() + " from \"policies.csv\"`, and use its name");
  }

  /** For {@code sum(inforce.value)} and {@code max(inforce.claims(t))}; null for any other call. */
  static @Nullable Node columnOfBook(BindingContext context, String function, Expr.Call call) {
    Expr argument = call.arguments().size() == 1 ? call.arguments().get(0).value() : null;
    Expr root = argument;
    while (root instanceof Expr.Member || root instanceof Expr.Call) {
      root = root instanceof Expr.Member member ? member.target() : ((Expr.Call) root).callee();
    }
    if (argument == null
        || !(root instanceof Expr.Ref name)
        || context.locals().containsKey(name.name())
        || !(context.scope.find(name.name()) instanceof BookSymbol)) {
      return null;
    }
    context.skip(name);
    String rest = argument.span().text().substring(name.name().length());
    String meant =
        "%s(policy%s for policy in %s)"
            .formatted(function, rest.isEmpty() ? ".value" : rest, name.name());
    Diagnostic error =
        Diagnostic.error(
            call.span(), "`" + function + "` over a book needs `for`", "write `" + meant + "`");
    return context.report(
        rest.startsWith(".") ? error.withFix("Write " + meant, call.span(), meant) : error);
  }

  /** For an undefined name that a policy in a variable has; null if none has it. */
  static @Nullable Node missingPolicy(BindingContext context, Span name) {
    for (Map.Entry<String, Node> local : new TreeMap<>(context.locals()).entrySet()) {
      if (local.getValue().type() instanceof Type.Policy type && has(context, type, name.text())) {
        String meant = local.getKey() + "." + name.text();
        return context.report(
            Diagnostic.error(
                    name,
                    "`" + name.text() + "` is not defined here, though each policy has one",
                    "write `" + meant + "`")
                .withFix("Write " + meant, name, meant));
      }
    }
    return null;
  }

  private static boolean has(BindingContext context, Type.Policy type, String name) {
    return context.checker.symbolOf(type.product()).members.get(name) instanceof FormulaSymbol;
  }

  /**
   * Warns where the values, the filter or an equation in it never look at the policy, but use a
   * name that the policy has too.
   */
  static void warnOfMissingPolicy(
      BindingContext context, Book book, Node.Local variable, @Nullable Node filter, Node body) {
    List<Node> parts = new ArrayList<>(List.of(body));
    if (filter != null && !variable.isUsedBy(filter)) {
      parts.add(filter);
    } else if (filter != null) {
      Node.conjuncts(filter).stream()
          .filter(part -> part instanceof Node.Operation test && test.operator() == Operator.EQUAL)
          .forEach(parts::add);
    }
    for (Node part : parts) {
      if (variable.isUsedBy(part)
          || part.descendants().anyMatch(node -> TypeResolver.isUnknown(node.type()))) {
        continue;
      }
      for (Node node : part.descendants().toList()) {
        if (node instanceof Node.Call call
            && call.policy() == null
            && call.span().text().startsWith(call.formula().name())
            && has(context, book.type(), call.formula().name())) {
          context.report(samePerPolicy(call, variable));
          break;
        }
      }
    }
  }

  private static Diagnostic samePerPolicy(Node.Call call, Node.Local variable) {
    String meant = variable.name() + "." + call.span().text();
    return Diagnostic.warning(
            WarningKind.MISSING_POLICY,
            call.span(),
            "`%s` is the same for every `%s` of the book here"
                .formatted(call.span().text(), variable.name()),
            "for that of each policy, write `" + meant + "`")
        .withNote(call.formula().span(), "it is this one")
        .withFix("Write " + meant, call.span(), meant);
  }

  /** Reports a key of a book that is text on one side of {@code ==} and a number on the other. */
  static boolean refusesKey(BindingContext context, Span span, Node left, Node right) {
    Node text = left.type() == Type.Simple.TEXT ? left : right;
    Node number = left.type() == Type.Simple.TEXT ? right : left;
    boolean mixed =
        text.type() == Type.Simple.TEXT
            && number.type() instanceof Type.Quantity
            && text.descendants().anyMatch(Node.Call.class::isInstance)
            && number.descendants().anyMatch(Node.Call.class::isInstance)
            && (isOfBook(context, left) || isOfBook(context, right));
    if (mixed) {
      context.error(
          span,
          "`%s` is text and `%s` is %s, so they can never be equal"
              .formatted(text.span().text(), number.span().text(), number.type().description()),
          "declare both inputs `integer`, for which 0017 is 17; or both `text`, for which it is"
              + " not");
    }
    return mixed;
  }

  private static boolean isOfBook(BindingContext context, Node node) {
    return node.descendants().anyMatch(part -> context.checker.bookOfType.containsKey(part.type()));
  }
}
