package vitae.model;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import vitae.data.ReadOptions;
import vitae.source.Span;
import vitae.source.Storage;

/**
 * A file of policies, of one product or of several that a column chooses between. The checker does
 * not read it. Compared by identity.
 */
public final class Book {
  /**
   * The product of the rows whose choosing column holds {@code value}.
   *
   * @param value null for every value that no other case has
   */
  public record Case(Span span, @Nullable String value, Product product) {}

  /**
   * Where the policies are, and how they are read.
   *
   * @param span the place of the file's name, or of the book's if the declaration names no file
   * @param path null if no file is named; a file that is named need not exist
   * @param onDisk where it can be streamed from; null if it must be read from the storage
   * @param options its warnings go nowhere until {@link ReadOptions#warningTo} says where
   * @param columns the header or position of each input whose column is not of its name
   * @param id the column of the ids; null for the usual one
   */
  public record File(
      Span span,
      @Nullable Path path,
      @Nullable Path onDisk,
      Storage storage,
      ReadOptions options,
      Map<String, String> columns,
      @Nullable String id) {
    /** Another file, read in the same way. A sheet and a range apply only if it ends alike. */
    public File at(Path other, Storage holder) {
      ReadOptions reading =
          path == null || ending(path).equals(ending(other))
              ? options
              : new ReadOptions(
                  null, options.decimal(), options.dates(), options.flags(), options.warnings());
      return new File(span, other, holder.onDisk(other).orElse(null), holder, reading, columns, id);
    }

    private static String ending(Path file) {
      String name = file.toString().toLowerCase(Locale.ROOT);
      return name.substring(name.lastIndexOf('.') + 1);
    }
  }

  /** A reduction over the book, and the formula in which it stands. */
  public record Use(Formula formula, Node.Aggregate node) {}

  private final Span span;
  private final String name;
  private final String doc;
  private final Type.Policy type;
  private final @Nullable String column;
  private final List<Case> cases;
  private File file;
  private final List<Use> uses = new ArrayList<>();
  private final Map<Class<?>, Object> shared = new ConcurrentHashMap<>();

  public Book(
      Span span,
      String name,
      String doc,
      Type.Policy type,
      @Nullable String column,
      List<Case> cases,
      File file) {
    this.span = span;
    this.name = name;
    this.doc = doc;
    this.type = type;
    this.column = column;
    this.cases = cases;
    this.file = file;
  }

  /** The place of its name. */
  public Span span() {
    return span;
  }

  public String name() {
    return name;
  }

  public String doc() {
    return doc;
  }

  /** The type of each policy. Its variants are the products that rows can be of, in order. */
  public Type.Policy type() {
    return type;
  }

  /** The column that chooses each row's product; null for a book of one product. */
  public @Nullable String column() {
    return column;
  }

  /** Empty for a book of one product. */
  public List<Case> cases() {
    return cases;
  }

  public File file() {
    return file;
  }

  /** Replaces its file. Call it before anything has read the book. */
  public void readFrom(File other) {
    file = other;
  }

  /** Every reduction over it in the program. The checker fills the list. */
  public List<Use> uses() {
    return uses;
  }

  /** The one object of a class that all who run this program share for the book, on any thread. */
  public <T> T shared(Class<T> kind, Supplier<T> first) {
    return kind.cast(shared.computeIfAbsent(kind, k -> first.get()));
  }
}
