package vitae.output.provenance;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.eclipse.jgit.lib.Config;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.storage.file.FileBasedConfig;
import org.eclipse.jgit.storage.file.FileRepositoryBuilder;
import org.eclipse.jgit.util.FS;
import org.eclipse.jgit.util.SystemReader;

/** Opens git repositories for reading. */
public final class Git {
  /** Left to itself, JGit runs {@code git}, times the disk, and writes to the home folder. */
  private static final class Quiet extends SystemReader.Delegate {
    Quiet(SystemReader reader) {
      super(reader);
    }

    @Override
    public FileBasedConfig openUserConfig(Config parent, FS fs) {
      return new Unsaved(parent, fs);
    }

    @Override
    public FileBasedConfig openSystemConfig(Config parent, FS fs) {
      return new Unsaved(parent, fs);
    }

    @Override
    public FileBasedConfig openJGitConfig(Config parent, FS fs) {
      return new Unsaved(parent, fs);
    }

    @Override
    public org.eclipse.jgit.lib.StoredConfig getUserConfig() {
      return new Unsaved(new Config(), FS.DETECTED);
    }
  }

  /**
   * Settings that are never loaded or saved. They fix the timestamp resolution, so JGit does not
   * measure it.
   */
  private static final class Unsaved extends FileBasedConfig {
    Unsaved(Config parent, FS fs) {
      super(parent, null, fs);
    }

    @Override
    public void load() {}

    @Override
    public void save() {}

    @Override
    public boolean isOutdated() {
      return false;
    }

    @Override
    public long getTimeUnit(
        String section, String subsection, String name, long otherwise, TimeUnit unit) {
      return section.equals("filesystem") ? unit.convert(2, TimeUnit.SECONDS) : otherwise;
    }
  }

  static {
    SystemReader.setInstance(new Quiet(SystemReader.getInstance()));
  }

  private Git() {}

  /** The repository whose working tree holds a path, which need not exist. */
  public static Optional<Repository> around(Path path) throws IOException {
    Path root = Head.workingTree(path).orElse(null);
    return root == null
        ? Optional.empty()
        : Optional.of(new FileRepositoryBuilder().setWorkTree(root.toFile()).build());
  }

  /** Whether objects are named by SHA-256. JGit would misread such a repository. */
  public static boolean usesSha256(Repository repository) {
    return "sha256"
        .equalsIgnoreCase(repository.getConfig().getString("extensions", null, "objectformat"));
  }

  static Optional<String> head(Path file) {
    try (Repository repository = around(file).orElse(null)) {
      return Optional.ofNullable(
              repository == null || usesSha256(repository)
                  ? null
                  : repository.resolve(Constants.HEAD))
          .map(ObjectId::name);
    } catch (IOException | IllegalArgumentException unreadable) {
      return Optional.empty();
    }
  }
}
