package vitae.tools.diff;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import vitae.Outcome;
import vitae.output.provenance.Provenance;

/** Revisions of repositories that git itself makes, in each way that it can lay them out. */
class RepositoriesTest {
  private static final String PRODUCT =
      "table fee(year) from \"tables/fees.csv\"\nproduct p { input k = 1; price = fee(k) }\n";

  @TempDir Path folder;
  private Path home;

  @BeforeEach
  void commitFeesOfThreeAndFourAndEditToFive() throws Exception {
    home = repository("home");
  }

  private Path repository(String name, String... options) throws Exception {
    Path root = folder.resolve(name);
    Files.createDirectories(root.resolve("tables"));
    git(root, Stream.concat(Stream.of("init", "-b", "main"), Stream.of(options)).toArray());
    Files.writeString(root.resolve("p.vitae"), PRODUCT);
    for (int fee = 3; fee <= 4; fee++) {
      setFee(root, fee);
      commit(root);
    }
    setFee(root, 5);
    return root;
  }

  private static String fees(int fee) {
    return "year,fee\n1,1\n2," + fee + "\n";
  }

  private static void setFee(Path root, int fee) throws IOException {
    Files.writeString(root.resolve("tables/fees.csv"), fees(fee));
  }

  private void commit(Path root) throws Exception {
    git(root, "add", "-A");
    git(root, "commit", "-m", "Edit");
  }

  private Path cloned(String... options) throws Exception {
    git(
        folder,
        Stream.concat(Stream.of("clone", home.toUri(), "copy"), Stream.of(options)).toArray());
    setFee(folder.resolve("copy"), 5);
    return folder.resolve("copy");
  }

  private String git(Path where, Object... arguments) throws Exception {
    ProcessBuilder builder =
        new ProcessBuilder(
                Stream.concat(
                        Stream.of(
                            "git", "-c", "user.name=test", "-c", "user.email=test@example.com"),
                        Stream.of(arguments).map(String::valueOf))
                    .toList())
            .directory(where.toFile())
            .redirectErrorStream(true);
    builder.environment().keySet().removeIf(name -> name.startsWith("GIT_"));
    builder.environment().put("GIT_CONFIG_GLOBAL", folder.resolve("no-settings").toString());
    builder.environment().put("GIT_CONFIG_NOSYSTEM", "1");
    Process process;
    try {
      process = builder.start();
    } catch (IOException e) {
      return abort("git is not installed");
    }
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output.strip();
  }

  private static Outcome diff(String revision, Path root) {
    return Outcome.of("diff", revision + ":p.vitae", root.resolve("p.vitae"));
  }

  private static void assertOldFee(Outcome outcome, int fee) {
    assertThat(outcome.out()).as(outcome.err()).contains("fee(year = 2): " + fee + " -> 5");
  }

  private static void assertRefused(Outcome outcome, String... words) {
    assertThat(outcome.err()).contains(words);
    assertThat(outcome.status()).isNotZero();
    assertThat(outcome.out()).isEmpty();
  }

  @Test
  void gitsShortNames() throws Exception {
    Path copy = cloned();
    for (String name : List.of("@", "origin", "origin/main", "@{u}", "main@{upstream}", "@{0}")) {
      assertOldFee(diff(name, copy), 4);
    }
    for (String name : List.of("@~1", "@^", "origin~", "@{u}~1")) {
      assertOldFee(diff(name, copy), 3);
    }
    git(copy, "remote", "set-head", "origin", "--delete");
    assertRefused(diff("origin", copy), "the remote `origin` has no default branch");
    assertRefused(diff("@{u}", home), "`main` has no upstream branch");
    assertRefused(diff("", home), "index");
    assertRefused(diff("@~2", home), "there is no revision `@~2`");
    assertRefused(diff("main@{2020-01-01 10:00}", home), "git rev-parse");
  }

  @Test
  void aRepositoryOrASubfolderReachedThroughALink() throws Exception {
    Path link = Files.createSymbolicLink(folder.resolve("link"), home);
    Path tables = Files.createSymbolicLink(folder.resolve("rates"), home.resolve("tables"));
    for (Path root : List.of(home, link)) {
      for (Path data : List.of(home.resolve("tables"), link.resolve("tables"), tables)) {
        assertOldFee(
            Outcome.of("diff", "HEAD:p.vitae", root.resolve("p.vitae"), "--data", data), 4);
      }
    }
    assertOldFee(Outcome.of("diff", "HEAD:", tables.resolve("../p.vitae")), 4);

    Files.writeString(home.resolve("tables/q.vitae"), PRODUCT.replace("tables/", "../tables/"));
    setFee(home, 2);
    commit(home);
    setFee(home, 5);
    assertOldFee(Outcome.of("diff", "HEAD:", tables.resolve("q.vitae")), 2);
    assertOldFee(Outcome.of("diff", "HEAD:tables/q.vitae", tables.resolve("q.vitae")), 2);
  }

  @Test
  void aLinkLeadsWhereItLedInTheRevision() throws Exception {
    Files.move(home.resolve("tables"), home.resolve("2025"));
    Files.createSymbolicLink(home.resolve("tables"), Path.of("2025"));
    setFee(home, 2);
    commit(home);
    Files.delete(home.resolve("tables"));
    Files.createSymbolicLink(home.resolve("tables"), Files.createDirectory(home.resolve("2026")));
    setFee(home, 5);
    assertOldFee(diff("HEAD", home), 2);
    assertOldFee(diff("HEAD~", home), 4);
  }

  @Test
  void aTableThatGitDoesNotHoldIsPointedOut() throws Exception {
    Path outside = Files.createDirectory(folder.resolve("outside"));
    Files.writeString(outside.resolve("fees.csv"), fees(9));
    assertThat(Outcome.of("diff", "HEAD:", home.resolve("p.vitae"), "--data", outside).err())
        .contains("fees.csv is outside the repository");
    git(home, "rm", "--cached", "tables/fees.csv");
    git(home, "commit", "-m", "Drop");
    assertRefused(diff("HEAD", home), "tables/fees.csv is in the working tree, but not in HEAD");
  }

  @Test
  void aLinkedWorkingTreeHasItsOwnHead() throws Exception {
    Path other = folder.resolve("other");
    git(home, "worktree", "add", "-b", "earlier", other, "HEAD~");
    setFee(other, 5);
    assertOldFee(diff("HEAD", other), 3);
    assertOldFee(diff("main", other), 4);
    assertOldFee(diff("@{0}", other), 3);
    assertThat(manifest(other)).contains('"' + git(other, "rev-parse", "HEAD") + '"');
  }

  @Test
  void aTableInASubmodule() throws Exception {
    Path rates = Files.createDirectory(folder.resolve("rates"));
    git(rates, "init", "-b", "main");
    Files.writeString(rates.resolve("fees.csv"), fees(2));
    commit(rates);
    git(home, "rm", "-rf", "tables");
    git(home, "-c", "protocol.file.allow=always", "submodule", "add", rates, "tables");
    commit(home);
    setFee(home, 5);
    assertOldFee(diff("HEAD", home), 2);
    commit(home.resolve("tables"));
    assertOldFee(diff("HEAD", home), 2);

    git(home, "update-index", "--cacheinfo", "160000," + "1".repeat(40) + ",tables");
    git(home, "commit", "-m", "Move on");
    assertRefused(diff("HEAD", home), "the submodule tables lacks the commit 1111");
    assertRefused(diff("HEAD", cloned()), "tables is a submodule", "git submodule update --init");
  }

  @Test
  void anLfsPointer() throws Exception {
    String hash = HexFormat.of().formatHex(Provenance.sha256().digest(fees(2).getBytes(UTF_8)));
    Files.writeString(
        home.resolve("tables/fees.csv"),
        "version https://git-lfs.github.com/spec/v1\noid sha256:" + hash + "\nsize 17\n");
    commit(home);
    assertRefused(diff("HEAD~", home), "is a Git LFS pointer", "git lfs pull");
    setFee(home, 2);
    assertThat(diff("HEAD", home).succeeded()).isEqualTo("No change in meaning.\n");
    setFee(home, 5);
    assertRefused(diff("HEAD", home), "is a Git LFS pointer", "git lfs fetch");
    Path store =
        home.resolve(".git/lfs/objects/" + hash.substring(0, 2) + "/" + hash.substring(2, 4));
    Files.writeString(Files.createDirectories(store).resolve(hash), fees(2));
    assertOldFee(diff("HEAD", home), 2);
  }

  @Test
  void aShallowClone() throws Exception {
    Path copy = cloned("--depth=1");
    assertOldFee(diff("HEAD", copy), 4);
    assertRefused(diff("HEAD~1", copy), "shallow clone", "git fetch --unshallow");
    assertRefused(diff(git(home, "rev-parse", "HEAD~"), copy), "shallow clone");
  }

  @ParameterizedTest
  @ValueSource(strings = {"blob:none", "tree:0"})
  void aPartialCloneAndItsRemedy(String filter) throws Exception {
    git(home, "config", "uploadpack.allowFilter", "true");
    Path copy = cloned("--filter=" + filter);
    assertOldFee(diff("HEAD", copy), 4);
    assertRefused(diff("HEAD~1", copy), "partial clone", "git diff --stat HEAD~1");
    git(copy, "diff", "--stat", "HEAD~1");
    assertOldFee(diff("HEAD~1", copy), 3);
  }

  @Test
  void aSha256Repository() throws Exception {
    Path root = repository("long", "--object-format=sha256");
    String commit = git(root, "rev-parse", "HEAD");
    assertThat(commit).hasSize(64);
    assertThat(manifest(root)).contains('"' + commit + '"');
    git(root, "pack-refs", "--all");
    assertThat(manifest(root)).contains('"' + commit + '"');

    assertRefused(diff("HEAD", root), "SHA-256", "git worktree add");
    git(root, "worktree", "add", "../old", "HEAD");
    Path old = folder.resolve("old");
    assertOldFee(Outcome.of("diff", old.resolve("p.vitae"), root.resolve("p.vitae")), 4);
    assertThat(manifest(old)).contains('"' + commit + '"');
    assertRefused(diff("HEAD", old), "SHA-256");
  }

  private String manifest(Path root) throws IOException {
    Path book = Files.writeString(folder.resolve("book.csv"), "id,k\na,1\n");
    Outcome.of("run", root.resolve("p.vitae"), "--policies", book, "--out", folder.resolve("r.csv"))
        .succeeded();
    return Files.readString(folder.resolve("r.csv.manifest.json"));
  }
}
