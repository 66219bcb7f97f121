package vitae.book;

import org.jspecify.annotations.Nullable;

/** One policy: that of a file with a given id, or else the product's defaults and settings. */
public final class SinglePolicy implements PolicySource {
  private final @Nullable PolicyFile file;
  private final String id;
  private boolean given;

  public SinglePolicy() {
    this(null, "");
  }

  public SinglePolicy(@Nullable PolicyFile file, String id) {
    this.file = file;
    this.id = id;
  }

  @Override
  public void fill(IdentifiedBatch rows) {
    if (given) {
      return;
    }
    given = true;
    if (file == null) {
      rows.add(id, 0);
    } else {
      file.pick(id, rows);
    }
  }

  @Override
  public String describe(IdentifiedBatch rows, int policy) {
    return file == null ? "the policy" : file.describe(rows, policy);
  }

  @Override
  public double progress() {
    return 0;
  }
}
