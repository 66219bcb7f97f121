package vitae.model;

import java.util.List;
import vitae.data.Table;

/** How a column of a file is read for a value of a type. */
public final class TableKeys {
  private TableKeys() {}

  /** The type is text, or unboxed. */
  public static Table.Key of(String name, Type type) {
    if (type instanceof Type.Choice choice) {
      return new Table.Key(name, Table.Kind.ENUM, choice.values());
    }
    return new Table.Key(
        name,
        type instanceof Type.Simple simple ? Table.Kind.valueOf(simple.name()) : Table.Kind.NUMBER,
        List.of());
  }
}
