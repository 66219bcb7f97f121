package vitae.data;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import vitae.data.SoaFile.Part;

/**
 * The roles of an SOA file's tables in a mortality. No field gives them, so they are inferred from
 * the tables' shapes and, failing that, from their descriptions.
 *
 * @param select grids of age and duration, or rates by age for a select period of one year
 * @param ultimate rates by age, in one table or in several over adjoining ages
 */
record SoaRoles(List<Part> select, List<Part> ultimate) {
  static final String AS_TABLE =
      "load it with `table`, and work out the rates in `mortality name { ... }`";

  static final String NO_LAYOUT = " does not say which age keys its select rates";

  /** The roles in table number {@code part}, or in the whole file if that is 0. */
  static SoaRoles of(SoaFile file, int part) {
    List<Part> parts = part > 0 ? List.of(file.part(part)) : file.parts();
    refuseOtherContent(file, parts);
    List<Part> grids = parts.stream().filter(p -> p.axes() == 2).toList();
    List<Part> columns = parts.stream().filter(p -> p.axes() == 1).toList();
    for (Part column : columns) {
      if (isAbridged(column, file.parts())) {
        throw new DataException(
            file.name()
                + " is abridged: it has no rate for each single age, and its rates may span several"
                + " years",
            singleAges(file) + AS_TABLE);
      }
    }
    if (grids.isEmpty() && columns.size() == 2 && isSelectPair(columns.get(0), columns.get(1))) {
      return new SoaRoles(columns.subList(0, 1), columns.subList(1, 2));
    }
    for (int k = 1; k < columns.size(); k++) {
      if (first(columns.get(k)) != last(columns.get(k - 1)) + 1) {
        throw new DataException(
            file.name() + " holds " + columns.size() + " tables by age",
            "choose one with `part 1` to `part %s`; `vitae table %s` describes them"
                .formatted(parts.size(), file.name()));
      }
    }
    return new SoaRoles(grids, columns);
  }

  /** The start of a remedy that names a table of the file with every age, if it has one. */
  private static String singleAges(SoaFile file) {
    List<Part> parts = file.parts();
    for (int k = 0; k < parts.size(); k++) {
      if (parts.get(k).axes() == 1 && !isAbridged(parts.get(k), parts)) {
        return "`part " + (k + 1) + "` has single ages; for the rest, ";
      }
    }
    return "";
  }

  private static void refuseOtherContent(SoaFile file, List<Part> parts) {
    String content = file.contentType().toLowerCase(Locale.ROOT);
    String title = file.title().toLowerCase(Locale.ROOT).split("\\b(with|using|without)\\b", -1)[0];
    String holds =
        content.contains("projection")
            ? "improvement factors"
            : content.contains("selection factor")
                    || title.matches(
                        "(?s).*\\b(select|selection|adjustment|improvement|reduction|projection|trend|factoring"
                            + " out|sickness|accident) factors?\\b.*")
                ? "factors"
                : content.contains("termination")
                    ? "rates of termination"
                    : content.contains("claim cost") ? "claim costs" : "";
    if (!holds.isEmpty()) {
      throw new DataException(file.name() + " holds " + holds + ", not death rates", AS_TABLE);
    }
    for (Part part : parts) {
      List<String> axes = part.axisNames();
      if (axes.isEmpty()
          || !axes.get(0).matches("(?i)(.* )?ages?")
          || (part.axes() == 2 && part.cells().get(0).keys().get(1) > 1 && axes.contains("Year"))) {
        throw new DataException(
            file.name()
                + " does not hold death rates by age: its keys are "
                + String.join(" and ", axes),
            AS_TABLE);
      }
    }
  }

  /** Ages 0 and 1 followed by a table from 5 are abridged too: the rate at 1 spans four years. */
  private static boolean isAbridged(Part column, List<Part> all) {
    int next = all.indexOf(column) + 1;
    return skipsAges(column)
        || (next < all.size()
            && first(all.get(next)) > last(column) + 1
            && skipsAges(all.get(next)));
  }

  private static boolean skipsAges(Part column) {
    return column.keys(0).size() < last(column) - first(column) + 1;
  }

  /** The ultimate table of a(55) says that it is; that of IMA92 only declares a duration axis. */
  private static boolean isSelectPair(Part first, Part second) {
    return says(first, "select")
        && !says(first, "ultimate")
        && (says(second, "ultimate") || second.axisNames().size() == 2);
  }

  private static boolean says(Part part, String role) {
    String prose =
        part.description()
            .toString()
            .toLowerCase(Locale.ROOT)
            .replaceAll("select (and|&) ultimate", "");
    return prose.contains(role);
  }

  private static double first(Part part) {
    return part.keys(0).get(0);
  }

  private static double last(Part part) {
    return Collections.max(part.keys(0));
  }

  /** The UK files, whose ultimate table declares a second axis, come in both layouts. */
  boolean needsLayout() {
    return select.stream().anyMatch(p -> p.axes() == 2 && p.keys(1).size() > 1)
        && ultimate.stream().anyMatch(p -> p.axisNames().size() == 2);
  }

  /**
   * Whether the prose says that the rows are attained ages, as AF92's "values of q[x-t]+t" does.
   */
  boolean statesAttainedAge() {
    return select.stream()
        .map(p -> p.description().toString().replace(" ", ""))
        .anyMatch(text -> text.matches("(?s).*\\[x-[a-z]]\\+[a-z].*"));
  }
}
