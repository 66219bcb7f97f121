package vitae.tools.diff;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.book.BookRecords;
import vitae.data.NearKeys;
import vitae.data.SheetReader;

/**
 * The policies of two versions of a book, matched with each other. Rows with the same id and values
 * match first, wherever they stand. Of the rest, one row on each side with an id is a changed
 * record; any other row is an exit or new business. The old rows are held in memory, as are the new
 * ones that differ.
 */
final class MatchedRecords {
  /** The header of the ids in a file that {@link #write} gives. No input can have this name. */
  static final String ID_COLUMN = "policy-id";

  private static final int EXAMPLES = 10;
  private static final String SEPARATOR = "\0";

  /** The fields of a row before its inputs: its id, its product, and whether it is unreadable. */
  private static final int LEADING = 3;

  /** One policy; its fields are joined into one text, which takes least memory. */
  private static final class Policy {
    final String text;
    final String kind;
    final long line;

    /** The next old policy with the same text. */
    @Nullable Policy twin;

    /** What an old policy has become: itself if it is unchanged, and null if it has left. */
    @Nullable Policy successor;

    Policy(BookRecords.Entry row) {
      StringBuilder fields = new StringBuilder(row.id().replace('\0', ' '));
      fields.append(SEPARATOR).append(row.product());
      fields.append(SEPARATOR).append(row.isReadable() ? "" : "?");
      row.cells().forEach(cell -> fields.append(SEPARATOR).append(cell.replace('\0', ' ')));
      text = fields.toString();
      kind = row.kind().isEmpty() ? "" : row.kind().intern();
      line = row.line();
    }

    String id() {
      return text.substring(0, text.indexOf(SEPARATOR));
    }

    List<String> fields() {
      return Arrays.asList(text.split(SEPARATOR, -1));
    }

    String name() {
      return id().isEmpty() ? "row " + line : id();
    }
  }

  private final List<String> inputs;

  /** The columns that choose the product in either version, and are not inputs. */
  private final List<String> kindColumns;

  private final List<Policy> old = new ArrayList<>();
  private final List<Policy> changed = new ArrayList<>();
  private final List<Policy> exits;
  private final List<Policy> entrants = new ArrayList<>();
  private final List<String> doubts = new ArrayList<>();
  private long newCount;

  MatchedRecords(BookVersion before, BookVersion after) {
    inputs = Stream.concat(after.inputs().stream(), before.inputs().stream()).distinct().toList();
    kindColumns =
        Stream.of(after, before)
            .flatMap(side -> Stream.ofNullable(side.book().column()))
            .filter(name -> SheetReader.position(inputs, name) < 0)
            .distinct()
            .toList();
    readOld(before, after);
    matchUnchanged(before, after);
    matchById();
    exits = old.stream().filter(policy -> policy.successor == null).toList();
    if (!doubts.isEmpty()) {
      doubts.add("a change to such a row may count as an exit and as new business");
    }
    noteUnlikelyIds();
  }

  private void readOld(BookVersion before, BookVersion after) {
    IdCensus ids = new IdCensus();
    before.forEach(
        after,
        inputs,
        row -> {
          old.add(new Policy(row));
          ids.add(row.id());
        });
    doubts.addAll(ids.doubts("old"));
  }

  private void matchUnchanged(BookVersion before, BookVersion after) {
    Map<String, Policy> waiting = new HashMap<>(2 * old.size());
    for (int k = old.size() - 1; k >= 0; k--) {
      old.get(k).twin = waiting.put(old.get(k).text, old.get(k));
    }
    IdCensus ids = new IdCensus();
    after.forEach(
        before,
        inputs,
        row -> {
          newCount++;
          ids.add(row.id());
          Policy policy = new Policy(row);
          Policy same = waiting.remove(policy.text);
          if (same == null) {
            entrants.add(policy);
            return;
          }
          same.successor = same;
          if (same.twin != null) {
            waiting.put(same.text, same.twin);
          }
        });
    doubts.addAll(ids.doubts("new"));
  }

  private void matchById() {
    List<Policy> unmatched = old.stream().filter(policy -> policy.successor == null).toList();
    Map<String, Policy> earlier = bySoleId(unmatched);
    Map<String, Policy> later = bySoleId(entrants);
    earlier.keySet().retainAll(later.keySet());
    for (Policy policy : unmatched) {
      if (earlier.containsKey(policy.id())) {
        Policy successor = requireNonNull(later.get(policy.id()));
        boolean differs = !differences(policy, successor).isEmpty();
        policy.successor = differs ? successor : policy;
        if (differs) {
          changed.add(policy);
        }
      }
    }
    entrants.removeIf(policy -> earlier.containsKey(policy.id()));
  }

  /** The policies whose id no other of these has. */
  private static Map<String, Policy> bySoleId(List<Policy> policies) {
    Map<String, Policy> byId = new HashMap<>();
    Set<String> repeated = new HashSet<>(Set.of(""));
    for (Policy policy : policies) {
      if (byId.put(policy.id(), policy) != null) {
        repeated.add(policy.id());
      }
    }
    repeated.forEach(byId::remove);
    return byId;
  }

  /** For each column that differs, its two values. */
  private Map<String, String> differences(Policy before, Policy after) {
    List<String> was = before.fields();
    List<String> is = after.fields();
    Map<String, String> found = new LinkedHashMap<>();
    if (!was.get(2).equals(is.get(2))) {
      return Map.of("the row", was.get(2).isEmpty() ? "cannot be read" : "can be read again");
    } else if (!kindColumns.isEmpty()
        && !was.get(1).equals(is.get(1))
        && !SheetReader.fold(before.kind).equals(SheetReader.fold(after.kind))) {
      found.put(kindColumns.get(0), shown(before.kind) + " -> " + shown(after.kind));
    }
    for (int k = LEADING; k < was.size(); k++) {
      if (!was.get(k).equals(is.get(k))) {
        found.put(inputs.get(k - LEADING), shown(was.get(k)) + " -> " + shown(is.get(k)));
      }
    }
    return found;
  }

  private static String shown(String cell) {
    return cell.isEmpty() ? "blank" : cell;
  }

  /**
   * A spreadsheet that drops leading zeros, or a wrong column of ids, turns the whole book over.
   */
  private void noteUnlikelyIds() {
    Map<String, String> left = new HashMap<>();
    exits.forEach(policy -> left.put(NearKeys.fold(policy.id()), policy.id()));
    for (Policy policy : entrants) {
      String alike = left.get(NearKeys.fold(policy.id()));
      if (alike != null && !alike.equals(policy.id())) {
        doubts.add(
            "ids must match exactly: \"%s\" in the old file is not \"%s\" in the new"
                .formatted(alike, policy.id()));
        return;
      }
    }
    if (doubts.isEmpty() && exits.size() == old.size() && Math.min(old.size(), newCount) > 1) {
      doubts.add("no id is in both files: check which column holds the ids");
    }
  }

  long count(BookCause cause) {
    return switch (cause) {
      case EXITS -> exits.size();
      case CHANGED_RECORDS -> changed.size();
      case NEW_BUSINESS -> entrants.size();
    };
  }

  /** The count of a cause and some examples, in words. */
  List<String> describe(BookCause cause) {
    List<String> lines = new ArrayList<>();
    switch (cause) {
      case EXITS -> lines.add(listed(exits, old.size(), "old"));
      case NEW_BUSINESS -> lines.add(listed(entrants, newCount, "new"));
      case CHANGED_RECORDS -> describeChanged(lines);
    }
    boolean isFirst =
        Stream.of(BookCause.values()).takeWhile(c -> c != cause).allMatch(c -> count(c) == 0);
    if (isFirst) {
      doubts.forEach(doubt -> lines.add("note: " + doubt));
    }
    return lines;
  }

  private static String listed(List<Policy> policies, long total, String side) {
    return String.format(
        Locale.ROOT,
        "%,d of %,d in the %s file: %s%s",
        policies.size(),
        total,
        side,
        policies.stream().limit(EXAMPLES).map(Policy::name).collect(Collectors.joining(", ")),
        policies.size() > EXAMPLES ? ", ..." : "");
  }

  private void describeChanged(List<String> lines) {
    Map<String, Integer> columns = new LinkedHashMap<>();
    List<String> examples = new ArrayList<>();
    for (Policy policy : changed) {
      Map<String, String> found = differences(policy, requireNonNull(policy.successor));
      found.keySet().forEach(column -> columns.merge(column, 1, Integer::sum));
      if (examples.size() < EXAMPLES) {
        examples.add(
            found.entrySet().stream()
                .map(cell -> cell.getKey() + " " + cell.getValue())
                .collect(Collectors.joining(", ", policy.name() + ": ", "")));
      }
    }
    lines.add(
        String.format(
            Locale.ROOT,
            "%,d of %,d in both files: %s",
            changed.size(),
            old.size() - exits.size(),
            columns.entrySet().stream()
                .map(c -> String.format(Locale.ROOT, "%s in %,d", c.getKey(), c.getValue()))
                .collect(Collectors.joining(", "))));
    lines.addAll(examples);
    if (changed.size() > EXAMPLES) {
      lines.add("...");
    }
  }

  /**
   * Writes the old book with some causes applied, as CSV with a column for each input. A row that
   * cannot be read is in no total, and is left out.
   */
  void write(Set<BookCause> applied, Writer out) throws IOException {
    // The first column keeps a row from being blank.
    List<String> header = new ArrayList<>(List.of("file-row", ID_COLUMN));
    header.addAll(kindColumns);
    header.addAll(inputs);
    out.write(String.join(",", header) + "\n");
    for (Policy policy : old) {
      Policy successor = policy.successor;
      if (successor != null) {
        write(applied.contains(BookCause.CHANGED_RECORDS) ? successor : policy, out);
      } else if (!applied.contains(BookCause.EXITS)) {
        write(policy, out);
      }
    }
    for (Policy policy : applied.contains(BookCause.NEW_BUSINESS) ? entrants : List.<Policy>of()) {
      write(policy, out);
    }
  }

  private void write(Policy policy, Writer out) throws IOException {
    List<String> fields = policy.fields();
    if (fields.get(2).isEmpty()) {
      StringBuilder row = new StringBuilder().append(policy.line);
      append(fields.get(0), row);
      kindColumns.forEach(column -> append(policy.kind, row));
      IntStream.range(LEADING, fields.size()).forEach(k -> append(fields.get(k), row));
      out.append(row.append('\n'));
    }
  }

  private static void append(String cell, StringBuilder row) {
    row.append(',');
    if (!cell.isEmpty()) {
      row.append('"').append(cell.replace("\"", "\"\"")).append('"');
    }
  }
}
