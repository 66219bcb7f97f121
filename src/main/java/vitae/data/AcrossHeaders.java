package vitae.data;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the key that each header of a grid ends in. */
final class AcrossHeaders {
  private static final Pattern LAST_NUMBER =
      Pattern.compile("(\\p{L}(?:.*[\\p{L}_ =])?)?(-?\\d+(?:\\.\\d+)?)");
  private static final Pattern HYPHENATED = Pattern.compile("(.*\\p{L}) ?[-–] ?(\\d+\\+?)");
  private static final Pattern STEM = Pattern.compile("\\p{L}[\\p{L}_ =.]*");

  /**
   * A header that ends in a number or a band.
   *
   * @param stem the letters before that, in lower case
   */
  record Numbered(String stem, double number, @Nullable KeyBand band) {
    Object key() {
      return band == null ? Double.valueOf(number) : band;
    }
  }

  private AcrossHeaders() {}

  /** Null if the header ends in neither. */
  static @Nullable Numbered numbered(String header) {
    Matcher stem = STEM.matcher(header);
    int end = stem.lookingAt() ? stem.end() : 0;
    for (int start : new int[] {0, end}) {
      KeyBand band = KeyBand.of(header.substring(start));
      if (band != null) {
        return new Numbered(letters(header.substring(0, start)), band.key(), band);
      }
    }
    Matcher number = LAST_NUMBER.matcher(header);
    return number.matches()
        ? new Numbered(
            letters(header.substring(0, number.start(2))),
            Double.parseDouble(number.group(2)),
            null)
        : null;
  }

  private static String letters(String text) {
    return text.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}]+", " ").strip();
  }

  /**
   * Takes the hyphens out of {@code Year-1, Year-2}. They stay as minus signs in {@code t-2, t-1},
   * which count down, and beside a header that has none.
   */
  static List<String> withoutHyphens(List<String> headers) {
    List<String> plain = new ArrayList<>();
    List<Double> numbers = new ArrayList<>();
    for (String header : headers) {
      Matcher parts = HYPHENATED.matcher(header);
      boolean hyphenated = parts.matches() && !header.matches(".* -\\d+");
      if (!hyphenated && numbered(header) != null) {
        return headers;
      }
      plain.add(hyphenated ? parts.group(1) + " " + parts.group(2) : header);
      if (hyphenated) {
        numbers.add(Double.valueOf(parts.group(2).replace("+", "")));
      }
    }
    boolean countsDown =
        numbers.size() > 1
            && IntStream.range(1, numbers.size())
                .allMatch(k -> numbers.get(k) < numbers.get(k - 1));
    return countsDown ? headers : plain;
  }

  /** For each header a String, a Double or a {@link KeyBand}. */
  static List<Object> keys(String file, Table.Key key, List<String> headers) {
    return (key.kind() == Table.Kind.NUMBER ? withoutHyphens(headers) : headers)
        .stream().map(header -> key(file, key, header)).toList();
  }

  private static Object key(String file, Table.Key key, String header) {
    if (key.kind() == Table.Kind.TEXT) {
      return header;
    }
    Numbered numbered = key.kind() == Table.Kind.NUMBER ? numbered(header) : null;
    if (numbered != null) {
      return numbered.key();
    }
    int position = SheetReader.position(key.values(), header);
    if (position < 0) {
      position = SheetReader.position(key.values(), header.replaceFirst("(?s).*[= _]", ""));
    }
    if (position < 0) {
      throw new DataException(
          file + ": the header `" + header + "` does not end in a value of `" + key.name() + "`",
          "leave that column out with `range`, or declare it as a key");
    }
    return (double) position;
  }
}
