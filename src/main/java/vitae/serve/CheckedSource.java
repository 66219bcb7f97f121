package vitae.serve;

import static vitae.serve.RefusedRequestException.NOT_FOUND;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import vitae.check.CheckRequest;
import vitae.check.Checker;
import vitae.model.Book;
import vitae.model.Product;
import vitae.model.Program;
import vitae.source.Source;

/** One version of a product file that has no errors. Safe to share between threads. */
final class CheckedSource {
  private final CheckRequest whole;
  private final Program program;
  private final Map<String, Program> programs = new ConcurrentHashMap<>();
  private final Map<String, ProductQuotes> quotes = new ConcurrentHashMap<>();

  /** {@code program} is the file as {@code whole} checks it, with no product asked for. */
  CheckedSource(CheckRequest whole, Program program) {
    this.whole = whole;
    this.program = program;
  }

  List<Product> products() {
    return program.products();
  }

  List<String> books() {
    return program.books().stream().map(Book::name).toList();
  }

  /** With no product, the scope is the file's last product, or else the file itself. */
  CheckRequest request(@Nullable String product, Map<String, Source> settings) {
    return new CheckRequest(
        whole.file(),
        product,
        settings,
        List.of(),
        List.of(),
        whole.data(),
        whole.storage(),
        whole.books());
  }

  /** The file checked for one of its products, with nothing set. */
  Program program(@Nullable String product) {
    if (product == null || product.equals(program.scope().name())) {
      return program;
    } else if (products().stream().noneMatch(known -> known.name().equals(product))) {
      throw new RefusedRequestException(
          NOT_FOUND,
          "there is no product `" + product + "` in " + whole.file().source().name(),
          "choose another");
    }
    return programs.computeIfAbsent(product, name -> Checker.check(request(name, Map.of())));
  }

  ProductQuotes quotes(String product) {
    return quotes.computeIfAbsent(product, name -> new ProductQuotes(program(name)));
  }
}
