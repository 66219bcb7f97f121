package vitae.tools.diff;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.eclipse.jgit.errors.MissingObjectException;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.treewalk.TreeWalk;
import org.jspecify.annotations.Nullable;
import vitae.data.DataException;
import vitae.output.provenance.Git;
import vitae.output.provenance.Provenance;
import vitae.source.Storage;

/**
 * The files of a git revision and of its submodules, at the paths that they have in the working
 * tree. A path that leads outside the working tree is read from the disk.
 */
final class GitRevision implements Storage {
  private static final int MAX_LINKS = 40;

  /** A book of more bytes than this is copied to the disk, and streamed from there. */
  private static final int MOST_HELD = 1 << 20;

  /** What a revision holds at a path; {@code type} is one of those of {@link FileMode}. */
  private record Entry(GitRevision holder, int type, ObjectId id) {}

  private final Repository repository;
  private final String name;
  private final ObjectId tree;
  private final Path root;
  private final Map<Path, GitRevision> submodules = new HashMap<>();
  private final Set<String> notes = new LinkedHashSet<>();

  /** {@code root} is the real path of the working tree. */
  GitRevision(Repository repository, String name, Path root) throws IOException {
    this.repository = repository;
    this.name = name;
    this.tree = RevisionNames.tree(repository, name);
    this.root = root;
  }

  /** What a reviewer should know of the files that were asked for and are not in the revision. */
  List<String> notes() {
    return List.copyOf(notes);
  }

  /**
   * The absolute path with every symbolic link followed: as the revision has it, or as the disk has
   * it where the revision holds nothing.
   */
  Path resolved(Path path) throws IOException {
    Path absolute = path.toAbsolutePath();
    Path reached = requireNonNull(absolute.getRoot());
    Deque<Path> remaining = new ArrayDeque<>();
    absolute.forEach(remaining::add);
    int links = 0;
    while (!remaining.isEmpty()) {
      Path next = reached.resolve(remaining.remove()).normalize();
      Path target = linkTarget(next);
      if (target == null) {
        reached = next;
      } else if (++links > MAX_LINKS) {
        throw new DataException(
            "the symbolic links on the way to " + path + " form a loop in " + name,
            "compare with a revision in which they lead to a file");
      } else {
        reached = requireNonNullElse(target.getRoot(), reached);
        for (int k = target.getNameCount() - 1; k >= 0; k--) {
          remaining.push(target.getName(k));
        }
      }
    }
    return reached;
  }

  private @Nullable Path linkTarget(Path full) throws IOException {
    Entry entry = entry(full);
    if (entry == null) {
      return Files.isSymbolicLink(full) ? Files.readSymbolicLink(full) : null;
    }
    return entry.type() == FileMode.TYPE_SYMLINK
        ? Path.of(new String(entry.holder().blob(entry.id(), full, Short.MAX_VALUE), UTF_8))
        : null;
  }

  private @Nullable Entry entry(Path full) throws IOException {
    Entry entry = null;
    Path reached = root;
    if (full.startsWith(root) && !full.equals(root)) {
      for (Path part : root.relativize(full)) {
        if (entry != null && entry.type() == FileMode.TYPE_GITLINK) {
          return submodule(reached, entry.id()).entry(full);
        }
        reached = reached.resolve(part);
        try (TreeWalk walk = TreeWalk.forPath(repository, inTree(reached), tree)) {
          if (walk == null) {
            return null;
          }
          entry = new Entry(this, walk.getRawMode(0) & FileMode.TYPE_MASK, walk.getObjectId(0));
        } catch (MissingObjectException e) {
          throw RevisionNames.missing(repository, name, inTree(full) + " of " + name);
        }
      }
    }
    return entry;
  }

  private String inTree(Path full) {
    return root.relativize(full).toString().replace(File.separatorChar, '/');
  }

  /** Whether the revision has a submodule at this real path. */
  boolean hasSubmodule(Path folder) throws IOException {
    Entry entry = entry(folder);
    return entry != null && entry.type() == FileMode.TYPE_GITLINK;
  }

  private GitRevision submodule(Path folder, ObjectId commit) throws IOException {
    GitRevision known = submodules.get(folder);
    if (known == null) {
      Repository inner =
          Files.exists(folder.resolve(Constants.DOT_GIT)) ? Git.around(folder).orElse(null) : null;
      if (inner == null) {
        throw new DataException(
            inTree(folder) + " is a submodule in " + name + ", and is not checked out",
            "run `git submodule update --init`");
      }
      if (!inner.getObjectDatabase().has(commit)) {
        throw new DataException(
            "the submodule %s lacks the commit %s, which %s uses"
                .formatted(inTree(folder), commit.name(), name),
            "run `git fetch` in it, with `--unshallow` if it is a shallow clone");
      }
      known = new GitRevision(inner, commit.name(), folder);
      submodules.put(folder, known);
    }
    return known;
  }

  /** Whether the revision itself has a file at the path. */
  boolean holds(Path path) throws IOException {
    Entry entry = entry(resolved(path));
    return entry != null && entry.type() == FileMode.TYPE_FILE;
  }

  @Override
  public boolean has(Path path) {
    try {
      if (holds(path)) {
        return true;
      }
      Path full = resolved(path);
      boolean onDisk = Storage.disk().has(full);
      if (onDisk && full.startsWith(root)) {
        notes.add(inTree(full) + " is in the working tree, but not in " + name);
      }
      return onDisk && !full.startsWith(root);
    } catch (IOException e) {
      throw new DataException(
          "the revision `" + name + "` cannot be read", "check the repository with `git fsck`");
    }
  }

  @Override
  public byte[] read(Path path, int most) throws IOException {
    Path full = resolved(path);
    if (!full.startsWith(root)) {
      byte[] bytes = LfsPointer.refusedOnDisk().read(full, most);
      noteOutside(full);
      return bytes;
    }
    Entry entry = entry(full);
    if (entry == null || entry.type() != FileMode.TYPE_FILE) {
      throw new IOException("there is no file " + inTree(full) + " in " + name);
    }
    byte[] bytes = entry.holder().blob(entry.id(), full, most);
    LfsPointer pointer = LfsPointer.in(bytes).orElse(null);
    return pointer == null ? bytes : entry.holder().fromLfs(pointer, full, most);
  }

  private void noteOutside(Path full) {
    notes.add(full + " is outside the repository, so " + name + " is run with it as it is today");
  }

  @Override
  public Optional<Path> onDisk(Path path) {
    try {
      Path full = resolved(path);
      if (!full.startsWith(root)) {
        Storage.disk().onDisk(full).ifPresent(this::noteOutside);
        return LfsPointer.refusedOnDisk().onDisk(full);
      }
      Entry entry = entry(full);
      return entry == null || entry.type() != FileMode.TYPE_FILE
          ? Optional.empty()
          : entry.holder().copied(entry.id(), full);
    } catch (IOException e) {
      throw new DataException(
          path + " of " + name + " cannot be copied to the temporary folder: " + e.getMessage(),
          "check that the folder has room, and the repository with `git fsck`");
    }
  }

  /** A copy of a large file under its own name, which lasts until the program ends. */
  private Optional<Path> copied(ObjectId id, Path full) throws IOException {
    byte[] start = blob(id, full, MOST_HELD);
    LfsPointer pointer = LfsPointer.in(start).orElse(null);
    if (pointer == null ? start.length <= MOST_HELD : !Storage.disk().has(inLfsStore(pointer))) {
      return Optional.empty();
    }
    Path folder = Files.createTempDirectory("vitae");
    Path copy = folder.resolve(String.valueOf(full.getFileName()));
    folder.toFile().deleteOnExit();
    copy.toFile().deleteOnExit();
    try (InputStream in =
        pointer == null
            ? repository.open(id).openStream()
            : Files.newInputStream(inLfsStore(pointer))) {
      Files.copy(in, copy);
    }
    return Optional.of(copy);
  }

  private Path inLfsStore(LfsPointer pointer) {
    String store =
        requireNonNullElse(repository.getConfig().getString("lfs", null, "storage"), "lfs");
    return pointer.below(repository.getCommonDirectory().toPath().resolve(store));
  }

  private byte[] blob(ObjectId id, Path full, int most) throws IOException {
    try (InputStream in = repository.open(id).openStream()) {
      return in.readNBytes(most + 1);
    } catch (MissingObjectException e) {
      throw RevisionNames.missing(repository, name, inTree(full) + " of " + name);
    }
  }

  /** The contents from the local LFS store, or from the working tree if they are unchanged. */
  private byte[] fromLfs(LfsPointer pointer, Path full, int most) throws IOException {
    for (Path place : List.of(inLfsStore(pointer), full)) {
      if (Storage.disk().has(place)) {
        byte[] bytes = Storage.disk().read(place, most);
        if (bytes.length > most
            || HexFormat.of().formatHex(Provenance.sha256().digest(bytes)).equals(pointer.hash())) {
          return bytes;
        }
      }
    }
    throw new DataException(
        inTree(full) + " of " + name + " is a Git LFS pointer whose contents have not been fetched",
        "run `git lfs fetch origin " + name + "`");
  }

  @Override
  public String identity(Path path) {
    try {
      return resolved(path).toString();
    } catch (IOException unreadable) {
      return Storage.super.identity(path);
    }
  }
}
