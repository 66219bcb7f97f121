package vitae.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code vitae init}. */
@Command(
    name = "init",
    description = "Starts a product repository: a sample product, its tests and a CI recipe.",
    footer = "Example: vitae init my-products")
final class InitCommand extends Subcommand {
  private static final String PRODUCT = "endowment.vitae";

  /** Each is copied from the resource of its bare name, less any leading dot. */
  private static final List<String> FILES =
      List.of(PRODUCT, "README.md", ".gitattributes", ".gitignore", ".github/workflows/vitae.yml");

  @Parameters(
      paramLabel = "DIR",
      arity = "0..1",
      description = "The folder, which is made if need be (default: this one).")
  private Path folder = Path.of("");

  @Override
  public Integer call() {
    Path product = folder.resolve(PRODUCT);
    if (isTaken(product)) {
      return console.error(
          product + " is already there, so nothing was written",
          "name a new folder, as in `vitae init my-products`");
    }
    for (String name : FILES) {
      Path file = folder.resolve(name);
      if (isTaken(file)) {
        console.status("kept " + file + ", which is already there");
        continue;
      }
      try (InputStream template = template(name)) {
        Files.createDirectories(file.toAbsolutePath().getParent());
        Files.copy(template, file);
      } catch (IOException e) {
        return console.error("cannot write " + file, "name a folder that may be written to");
      }
      console.out().println(file);
    }
    console.status("Next: `vitae run " + product + "`, then put the folder under git.");
    return 0;
  }

  private static boolean isTaken(Path file) {
    return Files.exists(file, LinkOption.NOFOLLOW_LINKS);
  }

  private static InputStream template(String file) {
    return requireNonNull(
        InitCommand.class.getResourceAsStream("init/" + file.replaceFirst("^(.*/|\\.)", "")));
  }
}
