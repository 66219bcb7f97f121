package vitae.data;

import static vitae.data.DeclarationOffers.identifier;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import vitae.data.SoaFile.Part;
import vitae.source.Numbers;

/**
 * Says what a table file holds, and how to declare it. Each declaration has been tried on the file.
 */
public final class TableFileSummary {
  private static final int LONGEST_CAPTION = 24;

  private final DataSource source;
  private final ReadOptions options;
  private final DeclarationOffers out = new DeclarationOffers();
  private final String name;

  private TableFileSummary(DataSource source, ReadOptions options) {
    this.source = source;
    this.name = identifier(source.name().replaceFirst("\\.\\w+$", ""));
    // The file is read once for each declaration, but a warning is given once.
    Set<String> seen = new HashSet<>();
    this.options =
        options.warningTo(
            warning -> {
              if (seen.add(warning.message())) {
                options.warnings().accept(warning);
              }
            });
  }

  public static String describe(DataSource source, ReadOptions options) {
    TableFileSummary summary = new TableFileSummary(source, options);
    if (SoaFile.isSoaFile(source)) {
      summary.library(SoaFile.read(source));
    } else {
      summary.sheet();
    }
    return summary.out.text();
  }

  private void library(SoaFile file) {
    out.line(file.title() + " (" + file.contentType() + ")");
    boolean several = file.parts().size() > 1;
    for (int k = 1; k <= file.parts().size(); k++) {
      Part part = file.part(k);
      out.line("");
      out.line("Part " + k + ": " + part.description());
      List<Table.Key> keys = new ArrayList<>();
      for (int axis = 0; axis < part.axes(); axis++) {
        String key =
            axis < part.axisNames().size() ? identifier(part.axisNames().get(axis)) : "key";
        keys.add(Table.Key.number(keys.contains(Table.Key.number(key)) ? key + "_2" : key));
        List<Double> held = part.keys(axis);
        double last = held.get(held.size() - 1);
        out.line(
            "  "
                + key
                + " "
                + Numbers.exact(held.get(0))
                + ".."
                + Numbers.exact(last)
                + (held.size() == last - held.get(0) + 1
                    ? ""
                    : ", with only " + held.size() + " keys"));
      }
      out.line(
          "  " + DeclarationOffers.spread(part.cells().stream().map(SoaFile.Cell::value).toList()));
      try {
        Table table = new Table(file.name(), keys, Table.Key.number("value"), false, false);
        new TableSpec(keys, null, k, false, false, ColumnChoice.NONE).fill(table, file, options);
        out.table(
            name + (several ? "_" + k : ""),
            table.finish(),
            options.clause(source.path()) + (several ? " part " + k : ""));
      } catch (DataException e) {
        out.refusal("table", e);
      }
    }
    out.line("");
    new MortalityOffers(source, options, out).ofSoaFile(name, file.parts().size());
  }

  private void sheet() {
    List<SheetBlocks.Block> blocks =
        options.range() == null ? SheetBlocks.find(source, options) : List.of();
    if (blocks.isEmpty()) {
      try (SheetReader sheet = open(options)) {
        new BlockSummary(source, sheet, out, name, "")
            .describe(source.name() + ": " + form(sheet.separator()));
      }
      return;
    }
    out.line(
        source.name() + " holds " + blocks.size() + (blocks.size() == 1 ? " block" : " blocks"));
    for (SheetBlocks.Block block : blocks) {
      String caption = block.caption();
      boolean names = !caption.isEmpty() && caption.length() <= LONGEST_CAPTION;
      String own = names ? identifier(caption) : name + "_" + (blocks.indexOf(block) + 1);
      String title =
          "Range "
              + block.range()
              + (caption.isEmpty() || caption.equals(block.range()) ? "" : " (" + caption + ")");
      out.line("");
      try (SheetReader sheet = open(options.within(block.range()))) {
        new BlockSummary(source, sheet, out, own, own + " ").describe(title);
      } catch (DataException e) {
        out.line(title);
        out.refusal("table", e);
      }
    }
  }

  private SheetReader open(ReadOptions reading) {
    return TableRows.open(source, reading, List.of(), ColumnChoice.NONE, true);
  }

  private String form(char separator) {
    return switch (separator) {
      case 0 -> source.isParquet() ? "a Parquet file" : "a workbook";
      case '\t' -> "cells separated by tabs";
      case ' ' -> "cells separated by spaces";
      default -> "cells separated by `" + separator + "`";
    };
  }
}
