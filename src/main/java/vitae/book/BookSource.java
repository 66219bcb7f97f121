package vitae.book;

import java.util.List;
import vitae.model.Formula;

/** The policies that {@code --policies} names. */
public final class BookSource implements PolicySource, AutoCloseable {
  private final List<PolicyFile> files;

  public BookSource(PolicyFile file) {
    this.files = List.of(file);
  }

  /** The file as its first product reads it. */
  public PolicyFile file() {
    return files.get(0);
  }

  /** For each product, the inputs that the file has columns for. */
  public List<List<Formula>> given() {
    return files.stream().map(PolicyFile::given).toList();
  }

  @Override
  public void fill(IdentifiedBatch rows) {
    file().fill(rows);
  }

  @Override
  public String describe(IdentifiedBatch rows, int policy) {
    return file().describe(rows, policy);
  }

  @Override
  public double progress() {
    return file().progress();
  }

  @Override
  public void close() {
    file().close();
  }
}
