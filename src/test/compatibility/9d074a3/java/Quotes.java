package example;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import vitae.api.Compilation;
import vitae.api.Product;
import vitae.api.Quote;
import vitae.api.Vitae;

/** Quotes whole life insurance at several ages at once. Its argument is the folder of products. */
public final class Quotes {
  private Quotes() {}

  public static void main(String[] arguments) {
    Path folder = Path.of(arguments[0]);
    Compilation compilation =
        Vitae.confinedTo(folder).compile(Path.of("conventional/whole_life.vitae"));
    compilation.problems().forEach(System.err::println);
    if (!compilation.succeeded()) {
      System.exit(1);
    }
    Product product = compilation.product().withTimeLimit(Duration.ofSeconds(30));

    Stream.of(15, 50, 95)
        .parallel()
        .map(age -> describe(product, age))
        .forEachOrdered(System.out::println);
  }

  private static String describe(Product product, int age) {
    Quote quote = product.quote(Map.of("x", age, "sum_insured", 100_000));
    if (!quote.succeeded()) {
      return "declined: " + quote.problems().get(0).message();
    }
    double premium = quote.number("net_premium");
    double reserve = quote.series("net_reserve").number(10);
    return String.format(Locale.ROOT, "age %d: premium %.2f, reserve %.2f", age, premium, reserve);
  }
}
