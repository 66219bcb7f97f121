package vitae.model;

import java.util.List;
import vitae.data.Table;

/** How a column of a file is read for a value of a type. */
public final class TableKeys {
  private TableKeys() {}

  /** The type must be scalar. */
  public static Table.Key of(String name, Type type) {
    return switch (type.kind()) {
      case NUMBER -> new Table.Key(name, Table.Kind.NUMBER, List.of());
      case BOOLEAN -> new Table.Key(name, Table.Kind.BOOLEAN, List.of());
      case DATE -> new Table.Key(name, Table.Kind.DATE, List.of());
      case TEXT -> new Table.Key(name, Table.Kind.TEXT, List.of());
      case ENUM -> new Table.Key(name, Table.Kind.ENUM, ((Type.Choice) type).values());
      case OBJECT -> throw new IllegalArgumentException("no cell holds " + type.description());
    };
  }
}
