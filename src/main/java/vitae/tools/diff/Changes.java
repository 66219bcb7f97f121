package vitae.tools.diff;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.check.CheckRequest;
import vitae.check.Checker;
import vitae.model.Program;
import vitae.source.Source;
import vitae.source.Storage;
import vitae.syntax.Syntax;
import vitae.tools.diff.CheckedMeaning.QualifiedName;

/** The changes between two versions, and the product that any set of them makes of the old one. */
public final class Changes {
  private final ProductVersion old;
  private final ProductVersion now;
  private final Map<String, FileOutline> before;
  private final Map<String, FileOutline> after;
  private final List<Change> all = new ArrayList<>();
  private final List<Change> reorderings = new ArrayList<>();
  private final BookChanges books;

  public Changes(ProductVersion old, ProductVersion now) throws IOException {
    this.old = old;
    this.now = now;
    this.before = old.outlines();
    this.after = now.outlines();
    // A file that only one side imports comes and goes with its import.
    after.forEach(
        (key, file) ->
            compare(
                List.of(key),
                key.equals(ProductVersion.MAIN) ? "" : key + ": ",
                before.getOrDefault(key, file),
                file));
    CheckedMeaning was = old.meaning(old.program());
    CheckedMeaning is = now.meaning(now.program());
    compareTables(was.tables(), is.tables());
    dropHarmlessReorderings(is);
    addUnexplained(was, is);
    books = new BookChanges(old.program(), now.program());
    all.addAll(books.all());
  }

  /** Whether some book is not the same file in both versions, if only in the order of its rows. */
  public boolean bookFilesDiffer() {
    return books.filesDiffer();
  }

  /** Values the old version, and its books, with these changes applied; empty if it has errors. */
  <T> Optional<T> value(Collection<Change> changes, Function<Program, Optional<T>> valuation) {
    Program program = with(changes);
    if (program.hasErrors()) {
      return Optional.empty();
    }
    Program.BookScope scope = now.program().bookScope();
    if (scope != null && program.bookScope() == null) {
      program = PolicyExtract.within(program, scope.book().file());
    }
    return books.during(program, changes, valuation);
  }

  /** A reordering is harmless if the new version means the same without it. */
  private void dropHarmlessReorderings(CheckedMeaning target) {
    if (!reorderings.isEmpty() && isReachedWithout(reorderings, target)) {
      all.removeAll(reorderings);
      return;
    }
    for (Change reordering : reorderings) {
      if (isReachedWithout(List.of(reordering), target)) {
        all.remove(reordering);
      }
    }
  }

  private boolean isReachedWithout(List<Change> omitted, CheckedMeaning target) {
    Program program = with(all.stream().filter(change -> !omitted.contains(change)).toList());
    return !program.hasErrors() && now.meaning(program).differences(target).isEmpty();
  }

  /**
   * Adds whatever still differs between the checked programs once every change to the text is made,
   * so that no change in meaning goes unlisted.
   */
  private void addUnexplained(CheckedMeaning start, CheckedMeaning target) {
    CheckedMeaning reached = start;
    if (!all.isEmpty()) {
      Program program = with(all);
      reached = program.hasErrors() ? target : now.meaning(program);
    }
    List<QualifiedName> moved = start.differences(target);
    for (QualifiedName name : reached.differences(target)) {
      if (moved.contains(name)) {
        all.add(
            new Change(
                List.of(Change.RESOLVED, name.label()),
                name.label(),
                "",
                "",
                List.of("its meaning differs, through the order or the spelling of what it uses")));
      }
    }
  }

  /** In the order of the new files. */
  public List<Change> all() {
    return all;
  }

  private static List<String> childPath(List<String> path, String key) {
    return Stream.concat(path.stream(), Stream.of(key)).toList();
  }

  /** The keys of the new block in order, then the removed ones; the compared product's is last. */
  private static List<String> keys(FileOutline from, FileOutline to) {
    return Stream.concat(
            requireNonNull(to.members()).keySet().stream(),
            requireNonNull(from.members()).keySet().stream())
        .distinct()
        .sorted(Comparator.comparing(FileOutline.CHOSEN::equals))
        .toList();
  }

  private static @Nullable FileOutline member(FileOutline block, String key) {
    return requireNonNull(block.members()).get(key);
  }

  private void compare(
      List<String> path, String label, @Nullable FileOutline from, @Nullable FileOutline to) {
    if (from == null || to == null || !from.isLike(to)) {
      String was = from == null ? "" : from.whole();
      String is = to == null ? "" : to.whole();
      if (from == null
          || to == null
          || from.members() != null
          || !from.meaning().equals(to.meaning())) {
        all.add(new Change(path, label, was, is, new ArrayList<>()));
      }
      return;
    }
    if (!from.meaning().equals(to.meaning())) {
      all.add(new Change(path, label, from.text(), to.text(), new ArrayList<>()));
    }
    String outer = path.get(path.size() - 1).equals(FileOutline.CHOSEN) ? "" : label;
    for (String key : keys(from, to)) {
      String own =
          requireNonNull(Objects.requireNonNullElse(member(to, key), member(from, key))).label();
      compare(
          childPath(path, key),
          outer + (outer.isEmpty() || path.size() == 1 || own.startsWith("[") ? "" : ".") + own,
          member(from, key),
          member(to, key));
    }
    compareOrder(path, outer.isEmpty() || path.size() == 1 ? outer : outer + ": ", from, to);
  }

  private void compareOrder(List<String> path, String prefix, FileOutline from, FileOutline to) {
    Map<String, List<String>> earlier = from.sequences();
    for (Map.Entry<String, List<String>> sequence : to.sequences().entrySet()) {
      List<String> was = new ArrayList<>(earlier.getOrDefault(sequence.getKey(), List.of()));
      was.retainAll(sequence.getValue());
      List<String> is = sequence.getValue().stream().filter(was::contains).toList();
      if (!was.equals(is)) {
        String key = Change.ORDER + sequence.getKey();
        Change change =
            new Change(
                childPath(path, key), prefix + key, texts(from, was), texts(to, is), List.of());
        all.add(change);
        reorderings.add(change);
      }
    }
  }

  private static String texts(FileOutline block, List<String> keys) {
    return keys.stream()
        .map(key -> requireNonNull(member(block, key)).whole())
        .collect(Collectors.joining("\n"));
  }

  private void compareTables(
      Map<QualifiedName, TableCells.Snapshot> earlier,
      Map<QualifiedName, TableCells.Snapshot> later) {
    Map<String, Change> files = new LinkedHashMap<>();
    Set<List<Object>> listed = new HashSet<>();
    later.forEach(
        (table, snapshot) -> {
          TableCells.Snapshot was =
              earlier.getOrDefault(table, moved(table.name(), earlier, later));
          List<String> cells =
              was == null ? List.of() : TableCells.differences(table.name(), was, snapshot);
          // Each product that inherits a table has a copy of it.
          if (was == null || cells.isEmpty() || !listed.add(List.of(snapshot.file(), cells))) {
            return;
          }
          Optional<Change> declaration =
              all.stream()
                  .filter(change -> change.key().equals("name " + table.name()))
                  .findFirst();
          String file = snapshot.file();
          if (was.file().equals(file)
              && (declaration.isEmpty() || !old.contents(file).equals(now.contents(file)))) {
            files
                .computeIfAbsent(
                    file,
                    key -> new Change(List.of(Change.DATA, file), file, "", "", new ArrayList<>()))
                .cells()
                .addAll(cells);
          } else {
            declaration.ifPresent(change -> change.cells().addAll(cells));
          }
        });
    all.addAll(files.values());
  }

  /** An earlier table of this name that is no longer where it was declared. */
  private static TableCells.@Nullable Snapshot moved(
      String name,
      Map<QualifiedName, TableCells.Snapshot> earlier,
      Map<QualifiedName, TableCells.Snapshot> later) {
    return earlier.entrySet().stream()
        .filter(table -> table.getKey().name().equals(name) && !later.containsKey(table.getKey()))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse(null);
  }

  /** The keys of a block, with each sequence in its old order unless its reordering is applied. */
  private static List<String> arranged(
      List<String> path, FileOutline from, FileOutline to, Set<List<String>> applied) {
    List<String> keys = new ArrayList<>(keys(from, to));
    Map<String, List<String>> later = to.sequences();
    for (Map.Entry<String, List<String>> sequence : from.sequences().entrySet()) {
      List<String> was = sequence.getValue();
      List<String> is = later.getOrDefault(sequence.getKey(), List.of());
      boolean reordered = applied.contains(childPath(path, Change.ORDER + sequence.getKey()));
      List<String> order = reordered ? merged(is, was) : merged(was, is);
      Set<String> members = Set.copyOf(order);
      Iterator<String> next = order.iterator();
      keys.replaceAll(key -> members.contains(key) ? next.next() : key);
    }
    return keys;
  }

  /**
   * The keys of {@code order}, and each that only {@code other} has after its predecessor there.
   */
  private static List<String> merged(List<String> order, List<String> other) {
    List<String> keys = new ArrayList<>(order);
    int position = 0;
    for (String key : other) {
      if (!keys.contains(key)) {
        keys.add(position, key);
      }
      position = keys.indexOf(key) + 1;
    }
    return keys;
  }

  private String text(
      List<String> path,
      @Nullable FileOutline from,
      @Nullable FileOutline to,
      Set<List<String>> applied) {
    FileOutline chosen = applied.contains(path) ? to : from;
    if (from == null || to == null || !from.isLike(to)) {
      return chosen == null ? "" : chosen.whole();
    }
    return FileOutline.block(
        requireNonNull(chosen).text(),
        arranged(path, from, to, applied).stream()
            .map(key -> text(childPath(path, key), member(from, key), member(to, key), applied))
            .filter(text -> !text.isEmpty())
            .toList());
  }

  private String fileText(String key, Set<List<String>> applied) {
    FileOutline from = before.getOrDefault(key, after.get(key));
    return text(List.of(key), from, after.getOrDefault(key, from), applied);
  }

  /** Checks the old version with these changes applied. The result may have errors. */
  Program with(Collection<Change> changes) {
    Set<List<String>> applied = changes.stream().map(Change::path).collect(Collectors.toSet());

    CheckRequest request = now.request();
    Storage mixed =
        new Storage() {
          private Path oldPath(Path path) {
            return request.data() != null && path.startsWith(request.data())
                ? path
                : old.request().file().source().folder().resolve(now.key(path));
          }

          @Override
          public String identity(Path path) {
            return request.storage().identity(path);
          }

          @Override
          public boolean has(Path path) {
            return request.storage().has(path) || old.request().storage().has(oldPath(path));
          }

          @Override
          public byte[] read(Path path, int most) throws IOException {
            String key = now.key(path);
            if (before.containsKey(key) || after.containsKey(key)) {
              return fileText(key, applied).getBytes(UTF_8);
            }
            List<String> data = List.of(Change.DATA, String.valueOf(path.getFileName()));
            boolean pending =
                all.stream().anyMatch(change -> change.path().equals(data))
                    && !applied.contains(data);
            boolean isOld =
                old.request().storage().has(oldPath(path))
                    && (pending || !request.storage().has(path));
            return isOld
                ? old.request().storage().read(oldPath(path), most)
                : request.storage().read(path, most);
          }
        };
    Source main = request.file().source();
    return Checker.check(
        new CheckRequest(
            Syntax.parse(
                new Source(main.name(), main.folder(), fileText(ProductVersion.MAIN, applied))),
            request.product(),
            request.settings(),
            List.of(),
            List.of(),
            request.data(),
            mixed,
            request.books(),
            request.book()));
  }
}
