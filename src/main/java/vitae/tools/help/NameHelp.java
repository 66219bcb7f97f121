package vitae.tools.help;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import vitae.life.LifeFunction;
import vitae.model.BuiltIns;
import vitae.model.Notation;
import vitae.model.StandardLibrary;
import vitae.syntax.Keywords;
import vitae.tools.help.LibraryEntry.Role;

/** The help on built-in and library names, as the command and the REPL print it. */
public final class NameHelp {
  private static final int WIDTH = 100;

  private NameHelp() {}

  /**
   * All that a name means among the built-in functions and in the standard library. The topic may
   * also be a module, or {@code library} for a list of the modules.
   */
  public static Optional<String> on(String topic) {
    LibraryIndex library = LibraryIndex.get();
    if (topic.matches("library|std")) {
      return Optional.of(modules(library));
    }
    List<String> meanings = new ArrayList<>();
    builtIn(topic).ifPresent(meanings::add);
    List<LibraryEntry> found = library.find(topic);
    boolean alone = meanings.size() + found.size() == 1;
    found.forEach(entry -> meanings.add(describe(library, entry, alone)));
    if (!meanings.isEmpty()) {
      return Optional.of(String.join("\n\n", meanings));
    }
    return library.modules().stream()
        .filter(module -> module.equals(topic) || module.equals("std." + topic))
        .findFirst()
        .map(module -> module(library, module))
        .or(() -> keyword(topic));
  }

  /** The topics that a misspelt one may have been meant for. */
  public static List<String> topics() {
    LibraryIndex library = LibraryIndex.get();
    return Stream.of(
            List.of("library"),
            library.modules(),
            library.entries().stream().map(LibraryEntry::name).toList(),
            library.entries().stream()
                .filter(entry -> !entry.product().isEmpty())
                .map(entry -> entry.product() + "." + entry.name())
                .toList(),
            BuiltIns.help().keySet())
        .flatMap(names -> names.stream())
        .toList();
  }

  private static Optional<String> keyword(String word) {
    return Keywords.ALL.contains(word)
        ? Optional.of(
            "`"
                + word
                + "` is part of the language: see docs/reference/language.md in Vitae's folder")
        : Optional.empty();
  }

  private static Optional<String> builtIn(String name) {
    LifeFunction notation = BuiltIns.notation(name);
    return Optional.ofNullable(
        notation != null ? Notation.longHelp(notation) : BuiltIns.help().get(name));
  }

  private static String modules(LibraryIndex library) {
    return "The modules of the standard library. Ask for help on one to see its names.\n\n"
        + library.modules().stream()
            .map(module -> module + "\n" + wrap(library.summary(module)))
            .collect(Collectors.joining("\n"));
  }

  private static String module(LibraryIndex library, String module) {
    List<String> lines = new ArrayList<>(List.of(library.description(module)));
    List<LibraryEntry> names = library.topLevel(module);
    list(lines, "Products:", names, Role.PRODUCT);
    list(lines, "Formulas:", names, Role.VALUE);
    list(lines, "Enums:", names, Role.ENUM);
    if (!library.imports(module).isEmpty()) {
      lines.add("It also gives the names of " + String.join(", ", library.imports(module)) + ".");
    }
    lines.add(module + ": " + howToUse(module));
    return String.join("\n", lines);
  }

  /** The formula is shown only where it is the one answer, so that several answers stay short. */
  private static String describe(LibraryIndex library, LibraryEntry entry, boolean inFull) {
    List<String> lines = new ArrayList<>(List.of(entry.signature(), entry.doc()));
    if (entry.role() == Role.PRODUCT) {
      List<LibraryEntry> members = library.members(entry.name());
      list(lines, "You must define:", members, Role.REQUIRED);
      list(lines, "Inputs:", members, Role.INPUT);
      list(lines, "Formulas, which you may use or override:", members, Role.VALUE);
    } else if (inFull && !entry.source().strip().equals(entry.signature())) {
      lines.add(entry.source().stripTrailing());
    }
    String place = "in " + entry.module() + ":" + entry.statements().get(0).line();
    lines.add(
        entry.product().isEmpty()
            ? place + "; " + howToUse(entry.module())
            : "%s, as `%s.%s`; %s, and extend that product"
                .formatted(place, entry.product(), entry.name(), howToUse(entry.module())));
    lines.remove("");
    return String.join("\n", lines);
  }

  private static String howToUse(String module) {
    return module.equals(StandardLibrary.PRELUDE)
        ? "it needs no import"
        : "write `import " + module + "`";
  }

  private static void list(List<String> lines, String title, List<LibraryEntry> all, Role role) {
    List<String> names =
        all.stream().filter(entry -> entry.role() == role).map(LibraryEntry::name).toList();
    if (!names.isEmpty()) {
      lines.add(title + "\n" + wrap(String.join(", ", names)));
    }
  }

  /** The text in indented lines that fit a terminal. */
  private static String wrap(String text) {
    return text.replaceAll("(.{1," + (WIDTH - 2) + "})( |$)", "  $1\n").stripTrailing();
  }
}
