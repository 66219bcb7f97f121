package vitae.tools.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import vitae.Outcome;

/** A product exported with some settings, and then some inputs typed over in the workbook. */
record Trial(Path product, List<String> options, Map<String, String> changes) {
  /** Each change is {@code name=value}, or several of those with spaces between. */
  static List<Trial> of(Path product, List<String> options, String... changes) {
    List<Trial> trials = new ArrayList<>(List.of(new Trial(product, options, Map.of())));
    for (String change : changes) {
      Map<String, String> typed = new LinkedHashMap<>();
      Stream.of(change.split(" ", -1))
          .map(one -> one.split("=", 2))
          .forEach(one -> typed.put(one[0], one[1]));
      trials.add(new Trial(product, options, typed));
    }
    return trials;
  }

  /** Each trial's workbook, after LibreOffice has worked out its formulas. */
  static Map<Trial, Spreadsheet> recalculate(List<Trial> trials, Path folder)
      throws IOException, InterruptedException {
    Path done = Files.createTempDirectory(folder, "done");
    Path typed = Files.createTempDirectory(folder, "typed");
    List<String> command =
        new ArrayList<>(
            List.of(
                "soffice",
                "-env:UserInstallation=" + folder.resolve("profile").toUri(),
                "--headless",
                "--convert-to",
                "xlsx",
                "--outdir",
                done.toString()));

    for (int k = 0; k < trials.size(); k++) {
      command.add(trials.get(k).typedOver(folder, typed.resolve(k + ".xlsx")).toString());
    }
    Path log = folder.resolve("soffice.log");
    Process office =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    assertThat(office.waitFor()).as(Files.readString(log)).isZero();
    Map<Trial, Spreadsheet> results = new LinkedHashMap<>();
    for (int k = 0; k < trials.size(); k++) {
      results.put(trials.get(k), Spreadsheet.read(done.resolve(k + ".xlsx")));
    }
    return results;
  }

  /** Writes the workbook to a new file, with the changes typed in. */
  Path typedOver(Path folder, Path file) throws IOException {
    Files.copy(exported(folder), file);
    for (Map.Entry<String, String> change : changes.entrySet()) {
      Spreadsheet.type(file, change.getKey(), change.getValue());
    }
    return file;
  }

  /** The workbook before any change, which trials with the same settings share. */
  Path exported(Path folder) {
    Path file =
        folder.resolve(UUID.nameUUIDFromBytes((product + " " + options).getBytes(UTF_8)) + ".xlsx");
    if (!Files.exists(file)) {
      command("export", List.of("--out", file.toString())).succeeded();
    }
    return file;
  }

  private Outcome command(String name, List<String> more) {
    return Outcome.of(
        Stream.of(List.of(name, product.toString()), options, more)
            .flatMap(List::stream)
            .toArray());
  }

  /** Vitae's own answer for the changed inputs. */
  Outcome run() {
    List<String> more = new ArrayList<>(List.of("--format", "json"));
    changes.forEach((name, value) -> more.addAll(List.of("--set", name + "=" + value)));
    return command("run", more);
  }

  /**
   * Checks every output that the workbook shows against Vitae, and names those it does not show.
   */
  Set<String> compare(Spreadsheet workbook) {
    JsonObject answer = JsonParser.parseString(run().succeeded()).getAsJsonObject();
    Set<String> missing = new TreeSet<>();
    answer
        .getAsJsonObject("values")
        .asMap()
        .forEach(
            (name, value) ->
                check(name, workbook.cell("Results", name, "value"), value, 0, missing));
    answer
        .getAsJsonObject("tables")
        .asMap()
        .forEach(
            (sheet, rows) -> compare(workbook, sheet, rows.getAsJsonArray().asList(), missing));
    return missing;
  }

  private void compare(
      Spreadsheet workbook, String sheet, List<JsonElement> rows, Set<String> missing) {
    for (String name : rows.isEmpty() ? Set.<String>of() : rows.get(0).getAsJsonObject().keySet()) {
      List<Cell> cells = workbook.column(sheet, name);
      List<JsonPrimitive> values =
          rows.stream().map(row -> row.getAsJsonObject().getAsJsonPrimitive(name)).toList();
      double largest =
          values.stream()
              .filter(JsonPrimitive::isNumber)
              .mapToDouble(x -> Math.abs(x.getAsDouble()))
              .max()
              .orElse(0);
      for (int k = 0; k < cells.size(); k++) {
        if (k < values.size()) {
          check(name, cells.get(k), values.get(k), largest, missing);
        } else if (!name.equals(sheet)) {
          assertThat(workbook.column(sheet, "in timeline").get(k).getRawValue())
              .as(this + " row " + k)
              .isIn("0", "#N/A");
        }
      }
      if (cells.size() < values.size()) {
        missing.add(name);
      }
    }
  }

  /**
   * To 1e-9 of the value; a series that passes through zero is measured against its largest step.
   */
  private void check(
      String name, Cell cell, JsonElement expected, double largest, Set<String> missing) {
    JsonPrimitive value = expected.getAsJsonPrimitive();
    String shown = cell.getRawValue();
    String where = this + ": " + name + " in " + cell.getAddress();
    if (Spreadsheet.isError(cell)) {
      missing.add(name);
    } else if (value.isNumber()) {
      double scale = Math.max(Math.abs(value.getAsDouble()), largest == 0 ? 1 : largest / 1000);
      assertThat(Double.parseDouble(shown))
          .as(where)
          .isCloseTo(value.getAsDouble(), within(1e-9 * scale));
    } else if (value.isBoolean()) {
      assertThat(shown).as(where).isEqualTo(value.getAsBoolean() ? "1" : "0");
    } else {
      String text = value.getAsString();
      boolean date = text.matches("\\d{4}-\\d\\d-\\d\\d");
      if (date) {
        assertThat(Double.parseDouble(shown)).as(where).isEqualTo(Spreadsheet.serial(text));
      } else {
        assertThat(shown).as(where).isEqualTo(text);
      }
    }
  }
}
