package vitae.serve;

import static java.util.Objects.requireNonNull;
import static vitae.serve.RefusedRequestException.AMBIGUOUS;
import static vitae.serve.RefusedRequestException.NOT_FOUND;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.data.DataException;
import vitae.source.Spelling;

/**
 * The product files that are served: all in and below a folder, or one file. Each is checked again
 * when it, or anything that it reads, has changed. Safe to share between threads.
 */
final class ServedFolder {
  private static final long NANOSECONDS_BETWEEN_SEARCHES = 300_000_000;

  /** The search of a large folder takes at most one part in so many of the time. */
  private static final int SEARCH_SHARE = 10;

  /** A product, and the file that declares it. */
  record Match(ServedFile file, String product) {}

  private final ReadableFiles readable;
  private final @Nullable String onlyFile;
  private final long secondsToCheck;
  private final Map<String, FileCheck> checks = new ConcurrentHashMap<>();
  private volatile List<String> names = List.of();
  private volatile long nextSearch = System.nanoTime();

  private ServedFolder(Path root, @Nullable Path file, ServedPaths paths, long secondsToCheck)
      throws IOException {
    this.readable = new ReadableFiles(root, paths);
    this.onlyFile =
        file == null ? null : root.relativize(file).toString().replace(File.separatorChar, '/');
    this.secondsToCheck = secondsToCheck;
  }

  /** {@code secondsToCheck} is how long requests wait for the check of a file. */
  static ServedFolder of(ServedPaths paths, long secondsToCheck) throws IOException {
    Path path = paths.current().resolve(paths.path());
    if (!Files.exists(path)) {
      throw new IOException("there is no file or folder " + paths.path());
    }
    Path real = path.toRealPath();
    ServedFolder folder =
        Files.isDirectory(real)
            ? new ServedFolder(real, null, paths, secondsToCheck)
            : new ServedFolder(rootFor(real, paths, secondsToCheck), real, paths, secondsToCheck);
    folder.requireGivenBooks();
    return folder;
  }

  /**
   * The folder of a file that is served alone: the smallest that holds it and what it reads, which
   * is wider than its own only as far as the current folder.
   */
  private static Path rootFor(Path file, ServedPaths paths, long seconds) throws IOException {
    Path current = paths.current().toRealPath();
    Path root = requireNonNull(file.getParent());
    if (root.startsWith(current) && !root.equals(current)) {
      ReadableFiles own = new ReadableFiles(root, paths);
      ServedFile trial = new ServedFolder(current, file, paths, seconds).files().get(0);
      for (Path read : trial.snapshot().found()) {
        if (read.startsWith(current) && own.inside(read) == null) {
          while (!read.startsWith(root)) {
            root = requireNonNull(root.getParent());
          }
        }
      }
    }
    return root;
  }

  /** A misspelt name would otherwise leave the book with the policies of its own file. */
  private void requireGivenBooks() {
    for (String book : readable.books().keySet()) {
      List<String> known =
          files().stream()
              .flatMap(file -> Stream.ofNullable(file.lastGood()))
              .flatMap(file -> file.books().stream())
              .toList();
      if (!known.contains(book)) {
        throw new DataException(
            "no file that is served, and has no errors, has a book `" + book + "`",
            Spelling.suggest(book, known, "check the name, and run `vitae check`"));
      }
    }
  }

  ReadableFiles readable() {
    return readable;
  }

  /** The real path of the folder. */
  Path root() {
    return readable.root();
  }

  /**
   * Every file as it is saved, in order of name. One that was added a moment ago may be missing.
   */
  List<ServedFile> files() {
    if (isSearchDue()) {
      search();
    }
    return names.stream().map(this::refreshed).toList();
  }

  ServedFile file(String name) {
    if (!names.contains(name)) {
      search();
    }
    if (!names.contains(name)) {
      throw new RefusedRequestException(
          NOT_FOUND, "there is no file " + name + " in the folder", "choose another product");
    }
    return refreshed(name);
  }

  /** The one product that has this name, or this {@linkplain ServedFile#fullName full name}. */
  Match product(String name) {
    if (!isSearchDue()) {
      List<Match> known =
          matches(checks.values().stream().map(FileCheck::withoutWaiting).toList(), name);
      if (known.size() == 1
          && known.get(0).file.errors().isEmpty()
          && known.get(0).file.snapshot().isCurrent()) {
        return known.get(0);
      }
    }
    search();
    List<ServedFile> files = files();
    List<Match> found = matches(files, name);
    if (found.isEmpty()) {
      throw unknown(files, name);
    } else if (found.size() > 1) {
      throw new RefusedRequestException(
          AMBIGUOUS,
          found.size() + " files have a product `" + name + "`",
          found.stream()
              .map(match -> "`" + match.file.fullName(name) + "`")
              .collect(Collectors.joining(" or ", "give its full name, ", "")));
    }
    return found.get(0);
  }

  static List<Match> matches(Collection<ServedFile> files, String name) {
    String product = name.substring(name.lastIndexOf('/') + 1);
    return files.stream()
        .filter(file -> file.products().contains(product))
        .filter(file -> product.equals(name) || file.fullName(product).equals(name))
        .map(file -> new Match(file, product))
        .toList();
  }

  private static RefusedRequestException unknown(List<ServedFile> files, String name) {
    List<String> products = files.stream().flatMap(file -> file.products().stream()).toList();
    List<String> broken =
        files.stream().filter(file -> !file.errors().isEmpty()).map(ServedFile::name).toList();
    return new RefusedRequestException(
        NOT_FOUND,
        "there is no product `" + name + "`",
        broken.isEmpty()
            ? Spelling.suggest(name, products, "/api/openapi.json lists the products")
            : "check the name, or correct the errors in " + String.join(", ", broken));
  }

  private ServedFile refreshed(String name) {
    return checks.compute(name, this::currentCheck).await();
  }

  private FileCheck currentCheck(String name, @Nullable FileCheck known) {
    if (known == null) {
      return new FileCheck(name, readable, null, secondsToCheck);
    }
    return known.isCurrent()
        ? known
        : new FileCheck(name, readable, known.withoutWaiting(), secondsToCheck);
  }

  private boolean isSearchDue() {
    return System.nanoTime() - nextSearch >= 0;
  }

  private synchronized void search() {
    long start = System.nanoTime();
    List<String> found = new ArrayList<>();
    if (onlyFile != null) {
      found.add(onlyFile);
    } else {
      collect(root(), "", found);
    }
    long taken = System.nanoTime() - start;
    found.forEach(this::refreshed);
    names = List.copyOf(found);
    checks.keySet().retainAll(found);
    nextSearch = System.nanoTime() + Math.max(NANOSECONDS_BETWEEN_SEARCHES, SEARCH_SHARE * taken);
  }

  /**
   * Leaves out what is hidden, and symbolic links: those lead outside, or to a file that is listed
   * under its own name.
   */
  private static void collect(Path folder, String prefix, List<String> found) {
    List<Path> entries;
    try (Stream<Path> listing = Files.list(folder)) {
      entries = listing.sorted().toList();
    } catch (IOException | UncheckedIOException unreadable) {
      return;
    }
    for (Path entry : entries) {
      String name = String.valueOf(entry.getFileName());
      if (name.startsWith(".")) {
        continue;
      }
      if (Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)) {
        collect(entry, prefix + name + "/", found);
      } else if (name.endsWith(".vitae") && Files.isRegularFile(entry, LinkOption.NOFOLLOW_LINKS)) {
        found.add(prefix + name);
      }
    }
  }
}
