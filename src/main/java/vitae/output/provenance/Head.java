package vitae.output.provenance;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Finds the commit that is checked out. JGit is slow to load and cannot read SHA-256 names, so it
 * gets only the cases that plain files do not answer.
 */
public final class Head {
  private static final String BRANCH = "ref: ";
  private static final String ELSEWHERE = "gitdir: ";

  private Head() {}

  /** Absent outside a repository, and before its first commit. */
  public static Optional<String> commit(Path file) {
    return workingTree(file)
        .flatMap(root -> inPlainFiles(root.resolve(".git")).or(() -> Git.head(root)));
  }

  /**
   * The root of the working tree that holds a path, which need not exist: where its symbolic links
   * lead, or failing that as it is written.
   */
  static Optional<Path> workingTree(Path path) {
    Path absolute = path.toAbsolutePath();
    return Stream.concat(
            upwardFrom(absolute).flatMap(Head::real).limit(1), Stream.of(absolute.normalize()))
        .flatMap(Head::upwardFrom)
        .filter(
            folder ->
                Files.isRegularFile(folder.resolve(".git"))
                    || Files.exists(folder.resolve(".git/HEAD")))
        .findFirst();
  }

  private static Stream<Path> upwardFrom(Path path) {
    Path parent = path.getParent();
    return parent == null ? Stream.of(path) : Stream.concat(Stream.of(path), upwardFrom(parent));
  }

  private static Stream<Path> real(Path path) {
    try {
      return Stream.of(path.toRealPath());
    } catch (IOException absent) {
      return Stream.empty();
    }
  }

  private static Optional<String> inPlainFiles(Path dotGit) {
    try {
      Path own =
          Files.isDirectory(dotGit)
              ? dotGit
              : dotGit.resolveSibling(line(dotGit).replaceFirst(ELSEWHERE, ""));
      Path common = own.resolve("commondir");
      Path shared = Files.exists(common) ? own.resolve(line(common)) : own;
      String head = line(own.resolve("HEAD"));
      return (head.startsWith(BRANCH)
              ? branch(shared, head.substring(BRANCH.length()))
              : Optional.of(head))
          .filter(id -> id.matches("[0-9a-f]{40}|[0-9a-f]{64}"));
    } catch (IOException | InvalidPathException keptAnotherWay) {
      return Optional.empty();
    }
  }

  private static Optional<String> branch(Path repository, String name) throws IOException {
    if (Files.exists(repository.resolve(name))) {
      return Optional.of(line(repository.resolve(name)));
    }
    return Files.readAllLines(repository.resolve("packed-refs")).stream()
        .filter(line -> line.endsWith(" " + name))
        .map(line -> line.substring(0, line.indexOf(' ')))
        .findFirst();
  }

  private static String line(Path file) throws IOException {
    return Files.readString(file).strip();
  }
}
