package vitae.compatibility;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import vitae.Manual;
import vitae.Outcome;

/**
 * Makes a release's folder of the compatibility suite, with the results of the Vitae on the class
 * path. Its arguments are a built checkout of the release and the folder. Run again, it records
 * only the commands that have no result.
 */
public final class Recorder {
  private static final Pattern INTEGRATES =
      Pattern.compile("\\b(ode|integral)\\(|(?m)^\\s*states |continuous_account");
  private static final Pattern PRODUCT = Pattern.compile("(?m)^product ");
  private static final Pattern NAME = Pattern.compile("# (\\w+\\.vitae)\n");

  private final Path checkout;
  private final Path release;

  private Recorder(Path checkout, Path release) {
    this.checkout = checkout;
    this.release = release;
  }

  public static void main(String[] arguments) throws Exception {
    Path checkout = Path.of(arguments[0]);
    Recorder recorder = new Recorder(checkout, Path.of(arguments[1]));
    Path scratch = Files.createTempDirectory(checkout.resolve("target"), "recording");
    if (!Files.exists(recorder.release.resolve("signatures.txt"))) {
      Files.createDirectories(recorder.release.resolve("transcripts"));
      recorder.freezeProducts();
      recorder.freezeManual();
      recorder.freezeJava(scratch);
    }
    recorder.recordResults(Files.createDirectory(scratch.resolve("files")));
  }

  private void freezeProducts() throws IOException {
    Path files = release.resolve("files");
    Replay.copy(checkout.resolve("products"), files.resolve("products"));
    Outcome.of("init", files.resolve("init"));
    for (Path file : under(files, "glob:**/{products,init}/**.vitae")) {
      String path = files.relativize(file).toString();
      String text = Files.readString(file);
      List<String> commands = new ArrayList<>(List.of("fmt --check ./" + path, "test ./" + path));
      if (PRODUCT.matcher(text).find()) {
        commands.add("run ./" + path + " --format json");
      }
      transcribe(path.replace(".vitae", "").replace('/', '-'), commands, text);
    }
  }

  private void freezeManual() throws IOException {
    List<Path> pages = new ArrayList<>(under(checkout.resolve("docs"), "glob:**.md"));
    pages.add(checkout.resolve("README.md"));
    for (Path page : pages) {
      String name =
          checkout.relativize(page).toString().replaceAll("^docs/|\\.md$", "").replace('/', '-');
      String text = Files.readString(page);
      List<String> commands = new ArrayList<>();
      int number = 0;
      for (Matcher block = Manual.BLOCK.matcher(text); block.find(); ) {
        commands.addAll(freezeBlock("./docs/" + name + "/", ++number, block));
      }
      if (!commands.isEmpty()) {
        transcribe("docs-" + name, commands, text);
      }
    }
  }

  /** Saves a block of the manual that is a file, and gives the commands that try the block. */
  private List<String> freezeBlock(String folder, int number, Matcher block) throws IOException {
    String text = block.group(3).replace(" products/", " ./products/");
    switch (block.group(1)) {
      case "vitae" -> {
        Matcher name = NAME.matcher(text);
        String file = folder + (name.lookingAt() ? name.group(1) : "example" + number + ".vitae");
        save(file, text);
        return PRODUCT.matcher(text).find() && !text.contains("monthly_universal_life")
            ? List.of("test " + file, "run " + file + " --format json")
            : List.of("test " + file);
      }
      case "csv" -> save(folder + block.group(2), text);
      case "console" -> {
        return after("$ vitae ", text.replace("$ bin/vitae ", "$ vitae "))
            .map(line -> line.replaceAll(" (\\w+\\.(vitae|csv|json|xlsx))\\b", " " + folder + "$1"))
            .toList();
      }
      case "repl" -> {
        String file = folder + "entries" + number + ".txt";
        save(file, after("vitae> ", text).collect(joining("\n", "", "\n")));
        return List.of("repl < " + file);
      }
      default -> {
        // Shell scripts and excerpts of Java are not commands of Vitae.
      }
    }
    return List.of();
  }

  private static Stream<String> after(String prompt, String text) {
    return text.lines().filter(l -> l.startsWith(prompt)).map(l -> l.substring(prompt.length()));
  }

  private void freezeJava(Path scratch) throws IOException, ReflectiveOperationException {
    Replay.copy(checkout.resolve("examples/quote/src/main/java/example"), release.resolve("java"));
    Files.writeString(release.resolve("java/output.txt"), JavaExample.output(release, scratch));
    Path classes = checkout.resolve("target/classes");
    List<String> signatures = new ArrayList<>();
    for (Path file : under(classes, "glob:**/vitae/{api,spark}/*.class")) {
      signatures.addAll(
          PublicSignatures.of(classes.relativize(file).toString().replace(".class", "")));
    }
    Files.write(release.resolve("signatures.txt"), signatures);
  }

  private void recordResults(Path scratch) throws Exception {
    Replay replay = new Replay(release, scratch);
    for (Path transcript : Transcript.in(release)) {
      List<Case> cases = new ArrayList<>();
      for (Case next : Transcript.read(transcript)) {
        if (next.result() == null) {
          Replay.Run run = replay.run(next.command());
          System.out.println(run.result().status() + " " + next.command());
          run.err().lines().limit(1).forEach(line -> System.out.println("    " + line));
          cases.add(new Case(next.comments(), next.command(), next.tolerance(), run.result()));
        } else {
          if (next.preparesFiles()) {
            replay.run(next.command());
          }
          cases.add(next);
        }
      }
      Transcript.write(transcript, cases);
    }
  }

  private void save(String name, String text) throws IOException {
    Path file = release.resolve("files").resolve(name).normalize();
    Files.createDirectories(file.getParent());
    Files.writeString(file, text);
  }

  private void transcribe(String name, List<String> commands, String source) throws IOException {
    double tolerance = INTEGRATES.matcher(source).find() ? Case.INTEGRATION : Case.ARITHMETIC;
    Transcript.write(
        release.resolve("transcripts/" + name + ".txt"),
        commands.stream().map(command -> new Case(List.of(), command, tolerance, null)).toList());
  }

  private static List<Path> under(Path folder, String glob) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(folder.getFileSystem().getPathMatcher(glob)::matches).sorted().toList();
    }
  }
}
