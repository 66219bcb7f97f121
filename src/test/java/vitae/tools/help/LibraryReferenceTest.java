package vitae.tools.help;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import vitae.model.StandardLibrary;
import vitae.tools.help.LibraryEntry.Role;

/**
 * The manual's reference of the standard library follows its {@code ##} text. With the environment
 * variable {@code LIBRARY=write}, the pages are written afresh.
 */
class LibraryReferenceTest {
  private static final Path FOLDER = Path.of("docs/library");
  private static final String NOTICE =
      "<!-- Generated from the standard library by LibraryReferenceTest. Do not edit. -->\n";

  private final LibraryIndex library = LibraryIndex.get();

  @Test
  void everyModuleAndNameIsDescribed() {
    assertThat(library.modules())
        .contains("std.prelude", "std.tariff")
        .allSatisfy(module -> assertThat(library.summary(module)).as(module).endsWith("."));
    assertThat(library.entries())
        .filteredOn(entry -> entry.doc().isEmpty() && entry.role() != Role.STEP)
        .map(entry -> entry.statements().get(0) + " " + entry.name())
        .as("names with no ## text")
        .isEmpty();
  }

  /** The index finds a product's parent by its name alone. */
  @Test
  void noTwoProductsShareAName() {
    assertThat(library.entries())
        .filteredOn(entry -> entry.role() == Role.PRODUCT)
        .map(LibraryEntry::name)
        .doesNotHaveDuplicates();
  }

  @Test
  void thePagesAreCurrent() throws IOException {
    Map<Path, String> pages = new TreeMap<>(Map.of(FOLDER.resolve("README.md"), index()));
    library.modules().forEach(module -> pages.put(FOLDER.resolve(file(module)), page(module)));
    if ("write".equals(System.getenv("LIBRARY"))) {
      Files.createDirectories(FOLDER.resolve("std"));
      for (Map.Entry<Path, String> page : pages.entrySet()) {
        Files.writeString(page.getKey(), page.getValue());
      }
    }
    for (Map.Entry<Path, String> page : pages.entrySet()) {
      assertThat(page.getKey())
          .as("run this test with LIBRARY=write to bring the pages up to date")
          .hasContent(page.getValue());
    }
    try (Stream<Path> files = Files.list(FOLDER.resolve("std"))) {
      assertThat(files).as("delete the page of a module that is gone").isSubsetOf(pages.keySet());
    }
  }

  private static String file(String module) {
    return module.replace('.', '/') + ".md";
  }

  private static String link(String module) {
    return "[`%s`](../%s)".formatted(module, file(module));
  }

  private String index() {
    return NOTICE
        + """
        # The standard library, name by name

        Each page lists the names of a module. `vitae help NAME` describes any of them, and
        `vitae help PRODUCT.NAME` shows the formula in one product. The modules are written in Vitae, and the
        package has their text in its folder `std`. The [guides](../README.md#the-library) have examples.

        | Module | Holds |
        |---|---|
        """
        + library.modules().stream()
            .map(name -> "| [`%s`](%s) | %s |\n".formatted(name, file(name), library.summary(name)))
            .collect(Collectors.joining());
  }

  private String page(String module) {
    StringBuilder page = new StringBuilder(NOTICE + "# `" + module + "`\n\n");
    page.append(library.description(module)).append("\n");
    if (!module.equals(StandardLibrary.PRELUDE)) {
      page.append("\nWrite `import ").append(module).append("`.");
      page.append(
          library.imports(module).isEmpty()
              ? "\n"
              : library.imports(module).stream()
                  .map(LibraryReferenceTest::link)
                  .collect(Collectors.joining(", ", " That also gives the names of ", ".\n")));
    }
    List<LibraryEntry> names = library.topLevel(module);
    page.append(table("Name", names, entry -> entry.role() != Role.PRODUCT));
    names.stream()
        .filter(entry -> entry.role() == Role.PRODUCT)
        .forEach(product -> page.append(product(product)));
    return page.toString();
  }

  private String product(LibraryEntry product) {
    String name = product.name();
    List<LibraryEntry> members = library.members(name);
    String parent =
        library
            .parent(name)
            .map(
                up ->
                    "\nIt extends [`%s`](../%s#%1$s), and has that product's formulas too.\n"
                        .formatted(up, file(library.moduleOf(up))))
            .orElse("");
    return "\n## `%s`\n\n%s\n%s".formatted(name, product.doc(), parent)
        + table("You must define", members, entry -> entry.role() == Role.REQUIRED)
        + table("Input", members, entry -> entry.role() == Role.INPUT)
        + table(
            "Formula, to use or override",
            members,
            entry ->
                entry.product().equals(name)
                    && (entry.role() == Role.VALUE || entry.role() == Role.STEP));
  }

  private static String table(String title, List<LibraryEntry> all, Predicate<LibraryEntry> shown) {
    String rows =
        all.stream()
            .filter(shown)
            .map(entry -> "| `%s` | %s |\n".formatted(cell(heading(entry)), cell(entry.doc())))
            .collect(Collectors.joining());
    return rows.isEmpty() ? "" : "\n| " + title + " | Meaning |\n|---|---|\n" + rows;
  }

  private static String heading(LibraryEntry entry) {
    return entry.role() == Role.STEP
        ? entry.signature().split(" ", 2)[0] + " " + entry.name()
        : entry.signature().replaceFirst("^(required|input) ", "");
  }

  private static String cell(String text) {
    return text.replaceAll("\\s+", " ").replace("|", "\\|");
  }
}
