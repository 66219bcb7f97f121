package vitae.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import vitae.book.PolicyColumns;
import vitae.book.PolicyFile;
import vitae.data.DataSource;
import vitae.data.ReadOptions;
import vitae.data.SheetReader;
import vitae.model.Product;

/**
 * The names of a book's columns, as a file with no rows. It lets the ordinary readers match columns
 * to inputs and parse cells of text, exactly as on one machine.
 */
final class HeaderOnlySheet implements Serializable {
  static final String NAME = "the book";

  private static final long serialVersionUID = 1;

  // Not a record, which Kryo cannot send.
  final String[] names;
  final char separator;

  HeaderOnlySheet(String[] names, char separator) {
    this.names = names;
    this.separator = separator;
  }

  DataSource source() {
    String text =
        Stream.of(names)
            .map(name -> '"' + name.replace("\"", "\"\"") + '"')
            .collect(
                Collectors.joining(String.valueOf(separator), "sep=" + separator + "\n", "\n"));
    return new DataSource(Path.of(NAME), text.getBytes(UTF_8));
  }

  /** Which columns give the inputs of the bundle's product, and the ids. */
  PolicyFile columns(ProductBundle bundle, ProductBundle.Unpacked product, ReadOptions reading) {
    try (PolicyFile file =
        new PolicyFile(
            source(),
            reading,
            product.program().scope(),
            product.overridden(),
            List.of(),
            new PolicyColumns(bundle.columns, bundle.id, true))) {
      return file;
    }
  }

  SheetReader sheet(Product product, ReadOptions reading) {
    return new SheetReader(
        source(), reading, product.inputs().stream().map(input -> input.formula().name()).toList());
  }
}
