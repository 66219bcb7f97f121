package vitae.serve;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import vitae.check.CheckRequest;
import vitae.check.Checker;
import vitae.model.Book;
import vitae.model.Product;
import vitae.model.Program;
import vitae.source.Diagnostic;
import vitae.source.OutOfMemoryMessages;
import vitae.source.SourceFiles;
import vitae.source.UnusableFileException;
import vitae.syntax.Parsed;
import vitae.syntax.Syntax;

/**
 * A product file as it was last saved.
 *
 * @param name its path from the served folder, with forward slashes
 * @param version differs for each check
 * @param products the names of its products; while it has errors, those that it seems to have
 * @param lastGood the latest version that had no errors, which is this one if there are none
 */
record ServedFile(
    String name,
    String version,
    FileSnapshot snapshot,
    List<String> products,
    List<ReportedProblem> errors,
    @Nullable CheckedSource lastGood) {

  /** Reads and checks a file, which needs a large stack. */
  static ServedFile check(String name, FileSnapshot snapshot, @Nullable ServedFile earlier) {
    String version = Long.toHexString(System.nanoTime());
    CheckedSource good = earlier == null ? null : earlier.lastGood;
    Set<String> products = new LinkedHashSet<>(good == null ? List.of() : names(good.products()));
    List<ReportedProblem> errors;
    try {
      Parsed file = Syntax.parse(SourceFiles.read(Path.of(name), snapshot));
      CheckRequest request = request(file, snapshot, Map.of());
      Program program = Checker.check(request);
      // A file of the folder that lacks a book of `--book` is not at fault.
      Map<String, Path> books = snapshot.files().books();
      books.keySet().retainAll(program.books().stream().map(Book::name).toList());
      if (!books.isEmpty()) {
        request = request(file, snapshot, books);
        program = Checker.check(request);
      }
      if (!program.hasErrors()) {
        return new ServedFile(
            name,
            version,
            snapshot,
            names(program.products()),
            List.of(),
            new CheckedSource(request, program));
      }
      products.addAll(names(program.products()));
      errors =
          program.diagnostics().stream()
              .filter(Diagnostic::isError)
              .map(ReportedProblem::of)
              .toList();
    } catch (IOException e) {
      errors =
          error(
              UnusableFileException.problem(e), UnusableFileException.remedy(e, "check the path"));
    } catch (StackOverflowError e) {
      errors = error(name + " is too deeply nested to check", "split long expressions");
    } catch (OutOfMemoryError e) {
      errors = error(OutOfMemoryMessages.ranOut() + " in " + name, OutOfMemoryMessages.remedy());
    } catch (RuntimeException e) {
      // One file must not take the rest of the folder with it.
      errors = error("a fault in Vitae itself: " + e, "please report it, with " + name);
    } finally {
      snapshot.seal();
    }
    return new ServedFile(name, version, snapshot, List.copyOf(products), errors, good);
  }

  /** A file whose check is taking too long to wait for. */
  static ServedFile unfinished(String name, FileSnapshot snapshot, @Nullable ServedFile earlier) {
    return new ServedFile(
        name,
        "unfinished" + Long.toHexString(System.nanoTime()),
        snapshot,
        earlier == null ? List.of() : earlier.products,
        error(name + " is still being checked", "wait, or make the file or its tables smaller"),
        earlier == null ? null : earlier.lastGood);
  }

  private static CheckRequest request(Parsed file, FileSnapshot snapshot, Map<String, Path> books) {
    Path data = snapshot.files().data();
    return new CheckRequest(file, null, Map.of(), List.of(), List.of(), data, snapshot, books);
  }

  private static List<ReportedProblem> error(String message, String help) {
    return List.of(ReportedProblem.error(message, help));
  }

  private static List<String> names(List<Product> products) {
    return products.stream().map(Product::name).toList();
  }

  /** The file as it is saved. While it has errors, the request is refused with them. */
  CheckedSource current() {
    if (!errors.isEmpty()) {
      throw new RefusedRequestException(errors);
    }
    return requireNonNull(lastGood);
  }

  /** The file as it is saved or, while it has errors, as it was before them. */
  CheckedSource currentOrLastGood() {
    return lastGood == null ? current() : lastGood;
  }

  /** A name for one of its products that no other file shares, such as {@code life/term/level}. */
  String fullName(String product) {
    return name.replaceFirst("\\.vitae$", "") + "/" + product;
  }
}
