package vitae.tools.diff;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.Repository;
import vitae.data.DataException;
import vitae.output.provenance.Git;
import vitae.source.Storage;

/** Where one version of a product file is read from. */
public record VersionSource(String name, Path file, Storage storage) {
  /** A revision and its colon. A colon within braces, as in a time of day, is part of the name. */
  private static final Pattern REVISION = Pattern.compile("(?:\\{[^}]*+}|[^:])*+:");

  /**
   * A file, or {@code REVISION:path}. The path is from the repository's root, as in git, or else
   * from the current folder; left out, it is that of the other side.
   */
  public static VersionSource of(String written, String other) throws IOException {
    int start = startOfPath(written);
    if (start == 0) {
      return new VersionSource(written, Path.of(written), LfsPointer.refusedOnDisk());
    }
    if (start == 1) {
      throw new DataException(
          "`" + written + "` names git's index, which diff does not read",
          "give a commit, branch or tag, as in HEAD" + written);
    }
    boolean otherIsFile = startOfPath(other) == 0;
    String own = written.substring(start);
    Path path = Path.of(own.isEmpty() ? other.substring(startOfPath(other)) : own);
    Repository repository =
        around(otherIsFile && !path.isAbsolute() ? Path.of(other) : path)
            .or(() -> around(path))
            .orElseThrow(
                () ->
                    new DataException(
                        "there is no file " + written + ", and no git repository to look in",
                        "run this inside the repository"));
    repository = superproject(repository).orElse(repository);
    Path root = root(repository);
    GitRevision revision = new GitRevision(repository, written.substring(0, start - 1), root);
    boolean fromHere =
        path.isAbsolute()
            || path.startsWith(".")
            || path.startsWith("..")
            || (own.isEmpty() && otherIsFile)
            || (!revision.holds(root.resolve(path)) && revision.holds(path));
    Path file = fromHere ? path : Path.of("").toAbsolutePath().relativize(root.resolve(path));
    Path real = revision.resolved(file);
    if (!real.startsWith(root)) {
      throw new DataException(
          path
              + (real.equals(file.toAbsolutePath().normalize())
                  ? ""
                  : " links to " + real + ", which")
              + " is outside the repository "
              + root,
          "name a file that git holds");
    }
    return new VersionSource(written, file, revision);
  }

  /** What a reviewer should know about the files that this side has been asked for. */
  public List<String> notes() {
    return storage instanceof GitRevision revision ? revision.notes() : List.of();
  }

  private static Path root(Repository repository) throws IOException {
    if (repository.isBare()) {
      throw new DataException(
          repository.getDirectory() + " is a bare repository, with no working tree",
          "run this in a clone of it");
    }
    return repository.getWorkTree().toPath().toRealPath();
  }

  /** As in git, a revision is one of the current folder's repository, not of its submodule. */
  private static Optional<Repository> superproject(Repository inner) throws IOException {
    Repository outer = around(Path.of("")).orElse(inner);
    Path folder = root(inner);
    return !outer.isBare()
            && !folder.equals(root(outer))
            && folder.startsWith(root(outer))
            && !Git.usesSha256(outer)
            && outer.resolve(Constants.HEAD) != null
            && new GitRevision(outer, Constants.HEAD, root(outer)).hasSubmodule(folder)
        ? Optional.of(outer)
        : Optional.empty();
  }

  private static Optional<Repository> around(Path path) {
    try {
      return Git.around(path);
    } catch (IOException | IllegalArgumentException e) {
      throw new DataException(
          "the git repository around "
              + path.toAbsolutePath()
              + " cannot be read: "
              + e.getMessage(),
          "see whether `git status` works there");
    }
  }

  /** The position after the revision and its colon; 0 for a plain file. */
  private static int startOfPath(String written) {
    Matcher revision = REVISION.matcher(written);
    return revision.lookingAt() && !new File(written).exists() ? revision.end() : 0;
  }
}
