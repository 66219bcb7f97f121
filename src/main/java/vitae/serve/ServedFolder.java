package vitae.serve;

import static java.util.Objects.requireNonNull;
import static vitae.serve.RefusedRequestException.AMBIGUOUS;
import static vitae.serve.RefusedRequestException.NOT_FOUND;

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
import vitae.eval.LargeStackPool;
import vitae.source.ConfinedStorage;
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

  private final Path root;
  private final ConfinedStorage storage;
  private final @Nullable String onlyFile;
  private final Map<String, ServedFile> checked = new ConcurrentHashMap<>();
  private volatile List<String> names = List.of();
  private volatile long nextSearch = System.nanoTime();

  ServedFolder(Path path) throws IOException {
    if (!Files.exists(path)) {
      throw new IOException("there is no file or folder " + path);
    }
    Path real = path.toRealPath();
    boolean folder = Files.isDirectory(real);
    root = folder ? real : requireNonNull(real.getParent());
    onlyFile = folder ? null : String.valueOf(real.getFileName());
    storage = ConfinedStorage.of(root);
  }

  /** The real path of the folder, outside which nothing is read. */
  Path root() {
    return root;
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
      List<Match> known = matches(checked.values(), name);
      if (known.size() == 1 && known.get(0).file.snapshot().isCurrent()) {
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
    ServedFile known = checked.get(name);
    return known != null && known.snapshot().isCurrent() ? known : checkAgain(name);
  }

  private synchronized ServedFile checkAgain(String name) {
    ServedFile known = checked.get(name);
    if (known != null && known.snapshot().isCurrent()) {
      return known;
    }
    ServedFile file =
        LargeStackPool.call(() -> ServedFile.check(name, new FileSnapshot(root, storage), known));
    checked.put(name, file);
    return file;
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
      collect(root, "", found);
    }
    long taken = System.nanoTime() - start;
    found.forEach(this::refreshed);
    names = List.copyOf(found);
    checked.keySet().retainAll(found);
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
