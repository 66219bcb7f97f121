package vitae.check;

import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.model.Book;
import vitae.model.Node;
import vitae.model.Product;
import vitae.model.Type;
import vitae.source.Spelling;
import vitae.syntax.Expr;

/** Binds {@code policy.name} for a policy of a book whose product has no such member. */
final class BookColumns {
  private BookColumns() {}

  /** The choosing column, where the product of a policy tells its value; otherwise an error. */
  static Node bind(
      BindingContext context, Book book, Node policy, Expr.Member e, List<String> members) {
    String name = e.member().text();
    boolean oneToOne =
        book.cases().size() == book.type().variants().size()
            && book.cases().stream().allMatch(one -> one.value() != null);
    if (name.equals(book.column()) && oneToOne) {
      Type.Choice choice =
          context.scope.find(Scope.ENUM + name) instanceof Symbol.Enumeration named
                  && book.cases().stream()
                      .allMatch(one -> named.type().values().contains(one.value()))
              ? named.type()
              : null;
      return PolicyDispatch.each(
          context, e.span(), policy, (product, one) -> value(book, product.product, choice, e));
    }
    String product = book.type().product().name();
    boolean inSome =
        book.type().variants().stream()
            .flatMap(variant -> variant.formulas().stream())
            .anyMatch(formula -> formula.name().equals(name));
    return context.error(
        e.member().span(),
        "the product `" + product + "` has no `" + name + "`",
        inSome
            ? "only some products of the book have it; define it in `%s` too, and override it"
                .formatted(product)
            : Spelling.suggest(
                name,
                members,
                "if it is a column of the book, declare it with `input` in `" + product + "`"));
  }

  private static Node value(
      Book book, Product product, Type.@Nullable Choice choice, Expr.Member e) {
    String value =
        book.cases().stream()
            .filter(one -> one.product().equals(product))
            .map(one -> String.valueOf(one.value()))
            .findFirst()
            .orElseThrow();
    return choice == null
        ? new Node.Text(e.span(), Type.Simple.TEXT, value)
        : new Node.Constant(e.span(), choice, choice.values().indexOf(value));
  }
}
