package vitae.tools.diff;

import java.util.List;
import java.util.Set;
import vitae.model.Book;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.Type;

/** Makes a book of a file of policies that no declaration names, so that two can be compared. */
public final class PolicyExtract {
  private PolicyExtract() {}

  /** The program, working in a book of its product that is read from this file. */
  public static Program within(Program program, Book.File file) {
    Product product = program.scope();
    Type.Policy type = new Type.Policy(product, Set.of(product));
    Book book = new Book(product.span(), "policies", "", type, null, List.of(), file);
    return program.ofBook(book, List.of(product));
  }
}
