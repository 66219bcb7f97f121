package vitae.compatibility;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import javax.tools.ToolProvider;

/** Compiles a release's Java example against the API on the class path, and runs it. */
public final class JavaExample {
  private JavaExample() {}

  /** What the example prints. Its classes are written to the scratch folder. */
  public static String output(Path release, Path scratch)
      throws IOException, ReflectiveOperationException {
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    String[] options = {
      "-proc:none",
      "-cp",
      System.getProperty("java.class.path"),
      "-d",
      scratch.toString(),
      release.resolve("java/Quotes.java").toString()
    };
    if (ToolProvider.getSystemJavaCompiler().run(null, printed, printed, options) != 0) {
      throw new AssertionError("the example does not compile:\n" + printed);
    }
    printed.reset();
    PrintStream usual = System.out;
    try (URLClassLoader loader =
        new URLClassLoader(
            new URL[] {scratch.toUri().toURL()}, JavaExample.class.getClassLoader())) {
      System.setOut(new PrintStream(printed, true, StandardCharsets.UTF_8));
      String[] arguments = {release.resolve("files/products").toString()};
      loader
          .loadClass("example.Quotes")
          .getMethod("main", String[].class)
          .invoke(null, (Object) arguments);
    } finally {
      System.setOut(usual);
    }
    return printed.toString(StandardCharsets.UTF_8);
  }
}
