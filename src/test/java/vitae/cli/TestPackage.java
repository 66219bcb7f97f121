package vitae.cli;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import vitae.Shell;

/** The package's layout and launchers, with a jar that refers to the classes under test. */
final class TestPackage {
  private TestPackage() {}

  static Path write(Path root) throws IOException {
    Files.createDirectories(root.resolve("bin"));
    for (String launcher : List.of("bin/vitae", "bin/vitae.cmd", "bin/vitae.ps1")) {
      Files.copy(Path.of(launcher), root.resolve(launcher), StandardCopyOption.COPY_ATTRIBUTES);
    }
    Manifest manifest = new Manifest();
    Attributes attributes = manifest.getMainAttributes();
    attributes.put(Attributes.Name.MANIFEST_VERSION, "1.0");
    attributes.put(Attributes.Name.MAIN_CLASS, Main.class.getName());
    attributes.put(
        Attributes.Name.CLASS_PATH,
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .map(entry -> Path.of(entry).toUri().toString())
            .collect(Collectors.joining(" ")));
    new JarOutputStream(Files.newOutputStream(root.resolve("vitae.jar")), manifest).close();
    return root;
  }

  /** A shell in which the launcher can make no cache, and so spends no time on one. */
  static Shell shell(Path folder) {
    return new Shell(folder)
        .with("XDG_CACHE_HOME", "/dev/null")
        .with("JAVA_OPTS", "-XX:TieredStopAtLevel=1");
  }
}
