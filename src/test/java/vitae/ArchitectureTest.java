package vitae;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  /** A package knows only those before it. */
  private static final List<String> ORDER =
      List.of(
          "source", "syntax", "life", "data", "model", "check", "eval", "compile", "book", "output",
          "tools", "api", "spark", "lsp", "repl", "serve", "cli");

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("vitae");

  @Test
  void dataFlowsOneWay() {
    for (int k = 0; k + 1 < ORDER.size(); k++) {
      String[] later =
          ORDER.stream().skip(k + 1L).map(name -> "vitae." + name + "..").toArray(String[]::new);
      noClasses()
          .that()
          .resideInAPackage("vitae." + ORDER.get(k) + "..")
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(later)
          .allowEmptyShould(true)
          .check(CLASSES);
    }
  }

  @Test
  void mathematicsAndReadersKnowNothingOfTheLanguage() {
    noClasses()
        .that()
        .resideInAnyPackage("vitae.life..", "vitae.data..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("vitae.syntax..")
        .check(CLASSES);
  }

  @Test
  void theApiCannotReachAnOptionalDependency() {
    Set<JavaClass> reached = new HashSet<>();
    Deque<JavaClass> waiting = new ArrayDeque<>(CLASSES.getPackage("vitae.api").getClasses());
    while (!waiting.isEmpty()) {
      JavaClass next = waiting.remove();
      if (reached.add(next) && next.getPackageName().startsWith("vitae.")) {
        next.getDirectDependenciesFromSelf().forEach(use -> waiting.add(use.getTargetClass()));
      }
    }
    assertThat(reached.stream().map(JavaClass::getPackageName).distinct())
        .contains("org.dhatim.fastexcel.reader")
        .noneMatch(
            name ->
                name.matches(
                    "(picocli|org.jline|org.eclipse|org.slf4j|com.google|org.apache.spark).*|org.dhatim.fastexcel"));
  }

  /** The API reaches these libraries, but only through a class that reports their absence. */
  @Test
  void theLibrariesForXlsAndParquetAreReachedThroughContainers() {
    String users = "vitae\\.(data|output)\\.(Parquet|Xls).*";
    noClasses()
        .that()
        .haveNameNotMatching(users)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.apache.poi..", "org.apache.parquet..", "org.apache.hadoop..", "io.airlift..")
        .check(CLASSES);
    noClasses()
        .that()
        .haveNameNotMatching(users + "|vitae.data.Containers|vitae.output.Destination")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(users)
        .check(CLASSES);
  }

  @Test
  void theApiShowsNoInternalType() {
    assertThat(
            CLASSES.getPackage("vitae.api").getClasses().stream()
                .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
                .flatMap(type -> type.getMembers().stream())
                .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
                .flatMap(member -> member.getAllInvolvedRawTypes().stream())
                .filter(type -> !type.isPrimitive()))
        .isNotEmpty()
        .allMatch(type -> type.getPackageName().matches("java\\..*|vitae\\.api"))
        .allMatch(type -> type.getModifiers().contains(JavaModifier.PUBLIC));
  }

  @Test
  void noClassNameStandsInTwoPackages() {
    assertThat(
            CLASSES.stream()
                .filter(JavaClass::isTopLevelClass)
                .filter(type -> !type.getPackageName().equals("vitae.api"))
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.equals("package-info")))
        .contains("Checker")
        .doesNotHaveDuplicates();
  }

  @Test
  void antlrStopsAtTheSyntaxPackage() {
    noClasses()
        .that()
        .resideOutsideOfPackage("vitae.syntax..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.antlr..", "vitae.syntax.generated..")
        .check(CLASSES);
  }

  @Test
  void theArchitecturePageNamesRealClasses() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("src"))) {
      List<String> sources = files.map(file -> file.getFileName().toString()).toList();
      assertThat(
              Pattern.compile("`([A-Z]\\w+)[`.]")
                  .matcher(Files.readString(Path.of("docs/contributing/architecture.md")))
                  .results()
                  .map(name -> name.group(1) + ".java"))
          .isNotEmpty()
          .isSubsetOf(sources);
    }
  }
}
