package vitae.model;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.source.Source;

/** The modules of the standard library, which are the resources {@code std/NAME.vitae}. */
public final class StandardLibrary {
  /** The module that needs no import. */
  public static final String PRELUDE = "std.prelude";

  /**
   * The module of each name that starts a line. An error message should not wait for the whole
   * library to be parsed, so a pattern finds them, and a test compares it with the parser.
   */
  private static final class Heads {
    static final Map<String, String> MODULES = new HashMap<>();

    static {
      Pattern head = Pattern.compile("(?m)^(?:\\w+ )?(\\w+)(?:[(:]| [={]| extends )");
      for (String module : modules()) {
        head.matcher(requireNonNull(source(module)).text())
            .results()
            .forEach(name -> MODULES.putIfAbsent(name.group(1), module));
      }
    }
  }

  private StandardLibrary() {}

  /** The text of a module such as {@code std.tariff}, or null if there is none. */
  public static @Nullable Source source(String module) {
    String resource = "/" + module.replace('.', '/') + ".vitae";
    try (InputStream in =
        module.startsWith("std.") ? StandardLibrary.class.getResourceAsStream(resource) : null) {
      return in == null
          ? null
          : new Source(module, Path.of(""), new String(in.readAllBytes(), StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The names of all the modules, in alphabetical order. */
  public static List<String> modules() {
    try {
      return resources().stream()
          .filter(resource -> resource.matches("std/\\w+\\.vitae"))
          .map(resource -> resource.replace(".vitae", "").replace('/', '.'))
          .sorted()
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (URISyntaxException e) {
      throw new IllegalStateException("the standard library has no valid location", e);
    }
  }

  /** Help that names the import which gives a product, formula or enum, if any does. */
  public static Optional<String> importOf(String name) {
    return Optional.ofNullable(Heads.MODULES.get(name))
        .filter(module -> !module.equals(PRELUDE))
        .map(module -> "it is in the standard library: write `import " + module + "`");
  }

  private static List<String> resources() throws IOException, URISyntaxException {
    URL prelude = requireNonNull(StandardLibrary.class.getResource("/std/prelude.vitae"));
    if (prelude.openConnection() instanceof JarURLConnection connection) {
      // A cached jar is shared with other readers, and must not be closed.
      connection.setUseCaches(false);
      try (JarFile jar = connection.getJarFile()) {
        return jar.stream().map(JarEntry::getName).toList();
      }
    } else if (!prelude.getProtocol().equals("file")) {
      // An application's own class loader may serve resources that cannot be listed.
      return List.of();
    }
    try (Stream<Path> files = Files.list(Path.of(prelude.toURI()).getParent())) {
      return files.map(file -> "std/" + file.getFileName()).toList();
    }
  }
}
