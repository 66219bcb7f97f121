package vitae.check;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import vitae.source.Source;
import vitae.source.Storage;
import vitae.syntax.Decl;
import vitae.syntax.Parsed;

/**
 * What to check.
 *
 * @param product the product to work in, or null for the file's last
 * @param settings inputs of that product by name, each an expression; text may go without quotes
 * @param definitions later declarations, as in the REPL: each name replaces the product's or else
 *     the file's declaration of it, and a new name joins the product, or the file if it has none
 * @param expressions to be checked in the scope of that product
 * @param data a folder searched first for table files
 * @param storage where imports and tables are read from
 * @param books for each book that is named here, the file to read in place of its own
 * @param book a book to work in, in place of {@code product}
 */
public record CheckRequest(
    Parsed file,
    @Nullable String product,
    Map<String, Source> settings,
    List<Decl> definitions,
    List<Source> expressions,
    @Nullable Path data,
    Storage storage,
    Map<String, Path> books,
    @Nullable BookChoice book) {
  /**
   * A book to work in, if there is one of this name. Each setting goes to the products that have
   * the input, and each expression is checked in every product.
   *
   * @param product the position of just one of its products; null for all
   */
  public record BookChoice(String name, @Nullable Integer product) {}

  /** With no book to work in. */
  public CheckRequest(
      Parsed file,
      @Nullable String product,
      Map<String, Source> settings,
      List<Decl> definitions,
      List<Source> expressions,
      @Nullable Path data,
      Storage storage,
      Map<String, Path> books) {
    this(file, product, settings, definitions, expressions, data, storage, books, null);
  }

  public CheckRequest in(@Nullable BookChoice choice) {
    return new CheckRequest(
        file, product, settings, definitions, expressions, data, storage, books, choice);
  }

  /** With these expressions in place of its own. */
  public CheckRequest evaluating(List<Source> others) {
    return new CheckRequest(
        file, product, settings, definitions, others, data, storage, books, book);
  }

  /** With each book read from the file that its declaration names. */
  public CheckRequest(
      Parsed file,
      @Nullable String product,
      Map<String, Source> settings,
      List<Decl> definitions,
      List<Source> expressions,
      @Nullable Path data,
      Storage storage) {
    this(file, product, settings, definitions, expressions, data, storage, Map.of());
  }
}
