package vitae.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import vitae.Manual;
import vitae.Shell;

/**
 * Builds the example as a project of its own, against Vitae installed in a repository of its own.
 */
@Tag("distribution")
class EmbeddingIT {
  /** Whatever else the example needs is copied from the usual local repository, if it is there. */
  private static final String SETTINGS =
      """
      <settings><profiles><profile>
        <activation><activeByDefault>true</activeByDefault></activation>
        <repositories><repository>%1$s</repository></repositories>
        <pluginRepositories><pluginRepository>%1$s</pluginRepository></pluginRepositories>
      </profile></profiles></settings>
      """;

  @Test
  void theExampleRunsWithoutTheDependenciesOfTheCommand(@TempDir Path folder) throws Exception {
    String usual =
        "<id>usual</id><url>%s</url><releases><checksumPolicy>ignore</checksumPolicy></releases>"
            .formatted(Path.of(System.getProperty("vitae.repository")).toUri());
    Files.writeString(folder.resolve("settings.xml"), SETTINGS.formatted(usual));
    Shell shell = new Shell(folder);
    shell
        .run(
            """
            mkdir .mvn
            printf '%s\n' --batch-mode "--settings=$PWD/settings.xml" "-Dmaven.repo.local=$PWD/repository" >.mvn/maven.config
            cp -R "$1/examples" "$1/products" .
            rm -rf examples/quote/target
            mvn --quiet org.apache.maven.plugins:maven-install-plugin:3.1.4:install-file \\
              "-Dfile=$1/target/vitae.jar" "-DpomFile=$1/pom.xml"
            """,
            Path.of("").toAbsolutePath())
        .succeeded();
    assertThat(folder.resolve("repository/vitae/vitae")).isDirectory();

    // The figures at 50 are those of Hardy, Dickson and Waters, example SN2.3.
    assertThat(
            shell
                .run(Manual.block("docs/reference/embedding.md", "sh", EmbeddingIT.class))
                .succeeded())
        .endsWith(Manual.block("docs/reference/embedding.md", "text", EmbeddingIT.class));
    assertThat(String.join(" ", folder.resolve("examples/quote/target/dependency").toFile().list()))
        .contains("vitae-", "antlr4-runtime")
        .doesNotContain("picocli", "jline", "jgit", "lsp4j", "gson", "slf4j", "spark", "opczip");
  }
}
