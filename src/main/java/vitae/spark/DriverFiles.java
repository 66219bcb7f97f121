package vitae.spark;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import vitae.data.ReadOptions;
import vitae.model.Book;
import vitae.model.Program;
import vitae.source.Storage;

/** The driver's disk, on which each book that Spark gives stands as a file of its own name. */
final class DriverFiles implements Storage {
  final Map<String, SparkBook> books;

  /** Set once it has been checked, since it declares how its books write numbers. */
  @Nullable Program program;

  DriverFiles(Map<String, SparkBook> books) {
    this.books = books;
  }

  @Override
  public boolean has(Path path) {
    return isRemote(path) || Storage.disk().has(path);
  }

  @Override
  public byte[] read(Path path, int most) throws IOException {
    SparkBook rows = books.get(path.toString());
    if (rows == null || program == null) {
      return Storage.disk().read(path, most);
    }
    ReadOptions.Mark mark = null;
    for (Book book : program.books()) {
      mark = path.equals(book.file().path()) ? book.file().options().decimal() : mark;
    }
    return rows.collect(mark);
  }

  @Override
  public Optional<Path> onDisk(Path path) {
    return isRemote(path) ? Optional.empty() : Storage.disk().onDisk(path);
  }

  @Override
  public boolean isRemote(Path path) {
    return books.containsKey(path.toString());
  }

  @Override
  public String identity(Path path) {
    return Storage.disk().identity(path);
  }
}
