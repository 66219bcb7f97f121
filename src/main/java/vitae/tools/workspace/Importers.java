package vitae.tools.workspace;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import vitae.source.SourceFiles;
import vitae.source.Storage;
import vitae.syntax.Decl;
import vitae.syntax.Parsed;
import vitae.syntax.Syntax;

/** Finds the files that import a file, directly or through others. It reads each of them once. */
public final class Importers {
  private final Supplier<List<Path>> candidates;
  private final Storage storage;
  private final Map<String, Optional<Parsed>> read = new HashMap<>();

  /** Searches the {@code candidates}, and the folder of the imported file. */
  public Importers(Supplier<List<Path>> candidates, Storage storage) {
    this.candidates = candidates;
    this.storage = storage;
  }

  public List<Parsed> of(Path file) {
    Map<String, Parsed> others = new LinkedHashMap<>();
    Stream.concat(candidates.get().stream(), beside(file).stream())
        .forEach(
            path -> parse(path).ifPresent(parsed -> others.put(storage.identity(path), parsed)));
    Deque<String> pending = new ArrayDeque<>(List.of(storage.identity(file)));
    others.remove(pending.element());
    List<Parsed> importers = new ArrayList<>();
    while (!pending.isEmpty()) {
      String imported = pending.remove();
      for (String other : List.copyOf(others.keySet())) {
        if (imports(requireNonNull(others.get(other)), imported)) {
          importers.add(others.remove(other));
          pending.add(other);
        }
      }
    }
    return importers;
  }

  private static List<Path> beside(Path file) {
    try {
      return SourceTree.in(file.toAbsolutePath().resolveSibling(""));
    } catch (IOException unlisted) {
      return List.of();
    }
  }

  private Optional<Parsed> parse(Path path) {
    return read.computeIfAbsent(
        storage.identity(path),
        key -> {
          try {
            return Optional.of(Syntax.parse(SourceFiles.read(path, storage)));
          } catch (IOException unreadable) {
            return Optional.empty();
          }
        });
  }

  private boolean imports(Parsed file, String identity) {
    return file.declarations().stream()
        .anyMatch(
            decl ->
                decl instanceof Decl.Import statement
                    && statement.quoted()
                    && leadsTo(statement, identity));
  }

  private boolean leadsTo(Decl.Import statement, String identity) {
    try {
      return storage
          .identity(statement.span().source().folder().resolve(statement.path()))
          .equals(identity);
    } catch (InvalidPathException notAPath) {
      return false;
    }
  }
}
