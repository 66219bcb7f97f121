package vitae.output.provenance;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HeadTest {
  private static final String COMMIT = "0123456789".repeat(4);

  @TempDir Path folder;

  @Test
  void theCommitIsFoundHoweverTheRepositoryHoldsIt() throws IOException {
    Path file = Files.createDirectories(folder.resolve("work/products")).resolve("p.vitae");
    Path git = folder.resolve("work/.git");
    Files.createDirectories(git.resolve("objects"));
    Path branch = Files.createDirectories(git.resolve("refs/heads")).resolve("main");
    Files.writeString(git.resolve("HEAD"), "ref: refs/heads/main\n");
    assertThat(Head.commit(file)).as("before the first commit").isEmpty();

    Files.writeString(git.resolve("packed-refs"), COMMIT + " refs/heads/main\n");
    assertThat(Head.commit(file)).as("packed").contains(COMMIT);

    Files.writeString(branch, "a".repeat(40) + "\n");
    assertThat(Head.commit(file)).as("moved on since").contains("a".repeat(40));

    Files.writeString(git.resolve("HEAD"), "b".repeat(40) + "\n");
    assertThat(Head.commit(file)).as("detached").contains("b".repeat(40));

    Files.writeString(git, "gitdir: " + Files.move(git, folder.resolve("apart")) + "\n");
    assertThat(Head.commit(file)).as("kept elsewhere").contains("b".repeat(40));
  }
}
