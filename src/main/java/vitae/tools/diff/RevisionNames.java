package vitae.tools.diff;

import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jgit.errors.AmbiguousObjectException;
import org.eclipse.jgit.errors.IncorrectObjectTypeException;
import org.eclipse.jgit.errors.MissingObjectException;
import org.eclipse.jgit.errors.RevisionSyntaxException;
import org.eclipse.jgit.lib.BranchConfig;
import org.eclipse.jgit.lib.Config;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;
import org.jspecify.annotations.Nullable;
import vitae.data.DataException;
import vitae.output.provenance.Git;

/** Resolves a revision as git does, and says why a repository lacks one. Nothing is fetched. */
final class RevisionNames {
  /** A name, then perhaps the suffix for its upstream branch, then the steps back from there. */
  private static final Pattern PARTS =
      Pattern.compile("(?is)(.*?)(@\\{(?:u|upstream)})?((?:[~^]|@\\{).*)?");

  private RevisionNames() {}

  /** The tree of files that a revision names. */
  static ObjectId tree(Repository repository, String name) throws IOException {
    if (Git.usesSha256(repository)) {
      throw new DataException(
          "the repository "
              + location(repository)
              + " names its commits by SHA-256, which diff cannot read",
          "check the revision out with `git worktree add ../old "
              + name
              + "`, and compare the two files");
    }
    ObjectId tree;
    try {
      tree = repository.resolve(expandShortForms(repository, name) + "^{tree}");
    } catch (MissingObjectException e) {
      throw missing(repository, name, "the revision `" + name + "`");
    } catch (AmbiguousObjectException e) {
      throw new DataException("several commits begin with `" + name + "`", "give more digits");
    } catch (RevisionSyntaxException | IncorrectObjectTypeException e) {
      throw new DataException(
          "`" + name + "` is not a form of revision that diff reads",
          "give a branch, a tag, or the commit that `git rev-parse` prints for it");
    }
    if (tree == null) {
      throw absent(repository, name);
    }
    return tree;
  }

  /** Rewrites the short forms that git knows and JGit does not. */
  private static String expandShortForms(Repository repository, String name) throws IOException {
    Matcher parts = PARTS.matcher(name);
    if (!parts.matches()) {
      return name;
    }
    String base = parts.group(1).equals("@") ? Constants.HEAD : parts.group(1);
    if (parts.group(2) != null) {
      base =
          upstream(
              repository,
              base.isEmpty() || base.equals(Constants.HEAD) ? repository.getBranch() : base);
    } else if (repository.getRemoteNames().contains(base) && repository.findRef(base) == null) {
      String head = Constants.R_REMOTES + base + "/" + Constants.HEAD;
      if (repository.exactRef(head) == null) {
        throw new DataException(
            "the remote `" + base + "` has no default branch in this repository",
            "name one, as in " + base + "/main, or run `git remote set-head " + base + " --auto`");
      }
      base = head;
    }
    return base + (parts.group(3) == null ? "" : parts.group(3));
  }

  private static String upstream(Repository repository, @Nullable String branch) {
    String tracked =
        branch == null
            ? null
            : new BranchConfig(repository.getConfig(), branch).getTrackingBranch();
    if (tracked == null) {
      throw new DataException(
          "`" + branch + "` has no upstream branch", "name the other branch, as in origin/main");
    }
    return tracked;
  }

  private static DataException absent(Repository repository, String name) throws IOException {
    String absence = "there is no revision `" + name + "` in " + location(repository);
    if (isShallow(repository)) {
      return new DataException(
          absence + ", which is a shallow clone and lacks older commits",
          "check the name, or fetch the history with `git fetch --unshallow`");
    }
    return repository.resolve(Constants.HEAD) == null
        ? new DataException(absence + ", whose branch has no commits yet", "commit the files first")
        : new DataException(absence, "give a commit, branch or tag, as in HEAD:product.vitae");
  }

  /** The error for an object that the revision refers to and the repository does not hold. */
  static DataException missing(Repository repository, String name, String what) throws IOException {
    Config config = repository.getConfig();
    if (config.getString("extensions", null, "partialclone") != null
        || repository.getRemoteNames().stream()
            .anyMatch(remote -> config.getBoolean("remote", remote, "promisor", false))) {
      return new DataException(
          what + " has not been fetched, because " + location(repository) + " is a partial clone",
          "have git fetch the files, as `git diff --stat " + name + "` does, and try again");
    }
    return isShallow(repository)
        ? absent(repository, name)
        : new DataException(
            what + " is missing from " + location(repository),
            "fetch it with `git fetch`, or check the repository with `git fsck`");
  }

  private static boolean isShallow(Repository repository) throws IOException {
    return !repository.getObjectDatabase().getShallowCommits().isEmpty();
  }

  private static String location(Repository repository) {
    return String.valueOf(
        repository.isBare() ? repository.getDirectory() : repository.getWorkTree());
  }
}
