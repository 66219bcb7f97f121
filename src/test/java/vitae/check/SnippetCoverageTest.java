package vitae.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Every message and help text of the checker and the parser is shown by a snippet. A message is
 * found by its wording, so it may be built anywhere in those packages and in any way: each string
 * constant of three words or more must stand in some {@code .err} file, or in {@code exempt.txt}.
 * The arguments of enum constants are left out, since they are the manual entries of built-ins.
 */
class SnippetCoverageTest {
  private static final Path SNIPPETS = Path.of("src/test/resources/snippets");
  private static final Pattern PROSE = Pattern.compile("(?s).*\\p{L}\\S* \\S+ \\S*\\p{L}.*");

  /** The definition of a built-in, such as {@code D(x) = v^x * l(x)}. */
  private static final Pattern FORMULA =
      Pattern.compile("\\p{L}[\\p{L}\\d]*(\\([^)]*\\))? = [^`]*");

  /** Where a value is put into a format, or into the recipe of a concatenation. */
  private static final Pattern PLACEHOLDER = Pattern.compile("%[,.\\d$]*[sdfX%n]|[\\x01\\x02]");

  @Test
  void everyMessageHasASnippet() throws IOException, URISyntaxException {
    StringBuilder shown = new StringBuilder();
    for (Path file : files(SNIPPETS, ".*\\.err")) {
      shown.append(Files.readString(file));
    }
    List<String> exempt =
        Files.readAllLines(SNIPPETS.resolve("exempt.txt")).stream()
            .filter(line -> !line.isBlank() && !line.startsWith("#"))
            .toList();
    Map<String, String> phrases = phrases();
    assertThat(phrases).hasSizeGreaterThan(200);

    assertThat(
            phrases.keySet().stream()
                .filter(phrase -> shown.indexOf(phrase) < 0 && !exempt.contains(phrase))
                .map(phrase -> "\n" + phrases.get(phrase) + ": " + phrase)
                .sorted()
                .collect(Collectors.joining()))
        .as("wording that needs a snippet under %s, or a reason in exempt.txt", SNIPPETS)
        .isEmpty();
    assertThat(exempt.stream().filter(phrase -> !phrases.containsKey(phrase)))
        .as("lines of exempt.txt whose wording is gone")
        .isEmpty();
  }

  /** Each phrase, with the name of a class that holds it. */
  private static Map<String, String> phrases() throws IOException, URISyntaxException {
    Path classes =
        Path.of(Checker.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    Map<String, String> phrases = new TreeMap<>();
    for (Path file : files(classes, "vitae/(check|syntax)/(?!generated/).*\\.class")) {
      String owner = file.getFileName().toString().replace(".class", "");
      ClassReader reader = new ClassReader(Files.readAllBytes(file));
      boolean isEnum = (reader.getAccess() & Opcodes.ACC_ENUM) != 0;
      reader.accept(
          new ClassVisitor(Opcodes.ASM9) {
            @Override
            public MethodVisitor visitMethod(
                int access, String name, String descriptor, String generic, String[] thrown) {
              return isEnum && name.equals("<clinit>") ? null : new PhraseCollector(owner, phrases);
            }
          },
          ClassReader.SKIP_DEBUG);
    }
    return phrases;
  }

  private static List<Path> files(Path folder, String pattern) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files
          .filter(file -> folder.relativize(file).toString().replace('\\', '/').matches(pattern))
          .toList();
    }
  }

  /** Skips the text of the JDK's exceptions, which is for programmers. */
  private static final class PhraseCollector extends MethodVisitor {
    private static final Pattern EXCEPTION = Pattern.compile("java/.*(Exception|Error)");

    private final String owner;
    private final Map<String, String> phrases;
    private boolean inException;

    PhraseCollector(String owner, Map<String, String> phrases) {
      super(Opcodes.ASM9);
      this.owner = owner;
      this.phrases = phrases;
    }

    @Override
    public void visitTypeInsn(int opcode, String type) {
      inException |= opcode == Opcodes.NEW && EXCEPTION.matcher(type).matches();
    }

    @Override
    public void visitMethodInsn(
        int opcode, String type, String name, String descriptor, boolean isInterface) {
      inException &= !(name.equals("<init>") && EXCEPTION.matcher(type).matches());
    }

    @Override
    public void visitInvokeDynamicInsn(
        String name, String descriptor, Handle bootstrap, Object... constants) {
      Stream.of(constants).forEach(this::visitLdcInsn);
    }

    @Override
    public void visitLdcInsn(Object constant) {
      if (constant instanceof String text && !inException) {
        PLACEHOLDER
            .splitAsStream(text)
            .map(String::strip)
            .filter(PROSE.asMatchPredicate().and(FORMULA.asMatchPredicate().negate()))
            .forEach(phrase -> phrases.put(phrase, owner));
      }
    }
  }
}
