package vitae.api;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import vitae.check.CheckRequest;
import vitae.check.Checker;
import vitae.eval.LargeStackPool;
import vitae.model.Program;
import vitae.source.ConfinedStorage;
import vitae.source.Source;
import vitae.source.SourceFiles;
import vitae.source.Span;
import vitae.source.Storage;
import vitae.source.UnusableFileException;
import vitae.syntax.Syntax;

/**
 * Compiles products. Immutable, and safe to share between threads.
 *
 * <pre>{@code
 * Product product = Vitae.confinedTo(folder).compile(Path.of("term.vitae")).product();
 * double premium = product.quote(Map.of("x", 45)).number("net_premium");
 * }</pre>
 *
 * <p>Every file is read while compiling, except that of a book, which is read when a total over it
 * is needed. A product reads nothing else afterwards, and writes nothing.
 */
public final class Vitae {
  private final Path folder;
  private final Storage storage;
  private final @Nullable String product;
  private final @Nullable Path data;
  private final Map<String, Path> books;

  private Vitae(
      Path folder,
      Storage storage,
      @Nullable String product,
      @Nullable Path data,
      Map<String, Path> books) {
    this.folder = folder;
    this.storage = storage;
    this.product = product;
    this.data = data;
    this.books = books;
  }

  /** Reads whatever this process may read. Relative paths start at the working directory. */
  public static Vitae unconfined() {
    return new Vitae(Path.of(""), Storage.disk(), null, null, Map.of());
  }

  /**
   * Reads only files in and below a folder, at which relative paths start. An import or a table
   * that leaves it, by {@code ..}, an absolute path or a symbolic link, is an error in the product.
   *
   * @throws IllegalArgumentException if there is no such folder
   */
  public static Vitae confinedTo(Path folder) {
    try {
      return new Vitae(folder, ConfinedStorage.of(folder), null, null, Map.of());
    } catch (IOException e) {
      throw new IllegalArgumentException("there is no folder " + folder, e);
    }
  }

  /** A copy that compiles the product of this name rather than the file's last. */
  public Vitae withProduct(String name) {
    return new Vitae(folder, storage, name, data, books);
  }

  /** A copy that searches a folder first for table files, as {@code --data} does. */
  public Vitae withData(Path tables) {
    Storage searched = storage instanceof ConfinedStorage confined ? confined.searched() : storage;
    return new Vitae(folder, searched, product, folder.resolve(tables), books);
  }

  /** A copy that reads the book of this name from another file, as {@code --book} does. */
  public Vitae withBook(String name, Path file) {
    Map<String, Path> more = new LinkedHashMap<>(books);
    more.put(name, folder.resolve(file));
    return new Vitae(folder, storage, product, data, more);
  }

  /**
   * Reads and checks a product file, with its imports and tables.
   *
   * @throws CancellationException if the thread is interrupted, and its interrupt status stays set
   */
  public Compilation compile(Path file) {
    try {
      return compile(SourceFiles.read(folder.resolve(file), storage));
    } catch (IOException e) {
      return Compilation.failed(
          new Source(file.toString(), folder, ""),
          UnusableFileException.problem(e),
          UnusableFileException.remedy(e, "check the path"));
    }
  }

  /**
   * Checks the text of a product file, as if it were in the folder where relative paths start.
   *
   * @param name the file name that is shown in problems
   * @throws CancellationException if the thread is interrupted, and its interrupt status stays set
   */
  public Compilation compile(String name, String text) {
    return compile(new Source(name, folder, text));
  }

  private Compilation compile(Source source) {
    try {
      return LargeStackPool.call(() -> check(source));
    } catch (StackOverflowError e) {
      return new Compilation(null, List.of(Problem.tooDeep(new Span(source, 0, 0))));
    }
  }

  private Compilation check(Source source) {
    // A data folder that is missing would silently give way to the tables beside the product.
    if (data != null && !Files.isDirectory(data)) {
      return Compilation.failed(
          source, "there is no folder " + data, "check the path given to `withData`");
    }
    Program program =
        Checker.check(
            new CheckRequest(
                Syntax.parse(source),
                product,
                Map.of(),
                List.of(),
                List.of(),
                data,
                storage,
                books));
    List<Problem> problems = program.diagnostics().stream().map(Problem::of).toList();
    if (program.hasErrors()) {
      return new Compilation(null, problems);
    }
    if (program.scope().isFiles()) {
      return Compilation.failed(
          source,
          source.name() + " has no complete product",
          "declare one, as in `product name { input x: age ... }`");
    }
    return new Compilation(new Product(program), problems);
  }
}
