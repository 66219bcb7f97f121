package vitae.compile.ir;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import vitae.data.NearKeys;
import vitae.data.Table;
import vitae.eval.NearKeyWarnings;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Program;

/**
 * Interns the texts that a product names, so that compiled code holds them as numbers. Any other
 * text is only ever compared, so within a policy it is numbered by the first input that holds it.
 *
 * <p>A few spare numbers go to the first texts that nearly match a key of a table or formula with a
 * fallback, so that the interpreter sees them as they are written and can warn.
 *
 * <p>Where a book or a set may be searched for a text, the interpreter must see every text as it is
 * written. Each thread then numbers the other texts itself, in a pool {@link #forThread}.
 */
public final class StringPool {
  /** The largest number that a thread gives to the text of an input. */
  public static final int LARGEST_CODE = (1 << 17) - 1;

  private static final String PLACEHOLDER = "\uFFFF";

  private static final int SPARE_FOR_EACH_KEY = 32;

  /** The texts of one key, and the spare numbers from {@code next} up to {@code end}. */
  private static final class Watched {
    final NearKeys keys;
    volatile int next;
    int end;

    Watched(NearKeys keys) {
      this.keys = keys;
    }
  }

  private final List<String> texts;
  private final Map<String, Integer> codes;
  private final List<Watched> watched = new ArrayList<>();
  private final int firstSpare;
  private final boolean needsEveryText;

  /** The further texts that one thread has numbered, from {@link #size} on. */
  private final List<String> ownTexts = new ArrayList<>();

  private final Map<String, Integer> ownCodes = new HashMap<>();

  private StringPool(StringPool shared) {
    texts = shared.texts;
    codes = shared.codes;
    firstSpare = shared.firstSpare;
    needsEveryText = true;
  }

  public StringPool(Program program) {
    this(new Reachability(program), List.of());
  }

  /** For the formulas that are reached, and some further texts. */
  StringPool(Reachability reach, List<String> further) {
    texts = new ArrayList<>();
    codes = new ConcurrentHashMap<>();
    needsEveryText = reach.hasAggregate();
    further.forEach(this::add);
    Set<Table> seen = new HashSet<>();
    for (Formula formula : reach.formulas()) {
      watch(NearKeyWarnings.keysOf(formula));
      formula
          .definition()
          .nodes()
          .forEach(
              node -> {
                if (node instanceof Node.Text text) {
                  add(text.value());
                } else if (node instanceof Node.Lookup lookup) {
                  lookup.table().texts().forEach(this::add);
                  if (lookup.table().otherwise().isPresent() && seen.add(lookup.table())) {
                    watch(lookup.table().nearKeys());
                  }
                } else if (node instanceof Node.Schedule schedule) {
                  schedule.rows().stream()
                      .flatMap(row -> row.keys().stream())
                      .map(Node.Key::text)
                      .filter(Objects::nonNull)
                      .forEach(this::add);
                }
              });
    }
    firstSpare = texts.size();
    for (Watched key : watched) {
      key.next = texts.size();
      key.end = key.next + SPARE_FOR_EACH_KEY;
      texts.addAll(Collections.nCopies(SPARE_FOR_EACH_KEY, ""));
    }
  }

  public boolean needsEveryText() {
    return needsEveryText;
  }

  /** The pool for one thread, with none of its own numbers yet. */
  public StringPool forThread() {
    return needsEveryText ? new StringPool(this) : this;
  }

  /**
   * If every text is needed, gives each of a batch its number among the inputs. False if this
   * thread's numbers have run out.
   */
  public boolean numberAll(@Nullable String[] cells, double[] inputs) {
    for (int at = 0; needsEveryText && at < cells.length; at++) {
      String text = cells[at];
      if (text != null) {
        inputs[at] = recode(text);
      }
    }
    return !needsEveryText || size() + ownTexts.size() <= LARGEST_CODE;
  }

  private void watch(Map<Integer, NearKeys> keys) {
    keys.values().forEach(known -> watched.add(new Watched(known)));
  }

  /** As {@link #code}, for a text of a policy, which may be given a spare number. */
  public int admit(String text) {
    int code = code(text);
    for (int k = 0; code < 0 && k < watched.size(); k++) {
      Watched key = watched.get(k);
      if (key.next < key.end && key.keys.nearMiss(text) != null) {
        code = spare(key, text);
      }
    }
    return code;
  }

  private synchronized int spare(Watched key, String text) {
    int next = key.next;
    if (next < key.end && !codes.containsKey(text)) {
      texts.set(next, text);
      codes.put(text, next);
      key.next = next + 1;
    }
    return code(text);
  }

  /** The spare numbers run from this up to {@link #size}. */
  int firstSpare() {
    return firstSpare;
  }

  /** The numbers of the product's own texts that nearly match one of these keys. */
  IntStream nearMisses(NearKeys keys) {
    return IntStream.range(0, firstSpare).filter(code -> keys.nearMiss(texts.get(code)) != null);
  }

  private void add(String text) {
    if (codes.putIfAbsent(text, texts.size()) == null) {
      texts.add(text);
    }
  }

  public int size() {
    return texts.size();
  }

  /** The number of a text that the product names or that {@link #text} gave; else -1. */
  public int code(String text) {
    return codes.getOrDefault(text, -1);
  }

  /** As {@link #code}, for a text that has come back from the interpreter. */
  int recode(String text) {
    if (needsEveryText) {
      Integer code = ownCodes.getOrDefault(text, codes.get(text));
      if (code == null) {
        code = size() + ownTexts.size();
        ownTexts.add(text);
        ownCodes.put(text, code);
      }
      return code;
    }
    return text.startsWith(PLACEHOLDER) ? Integer.parseInt(text.substring(1)) : code(text);
  }

  /** Past {@link #size}, this thread's own text, or a stand-in that equals no other text. */
  public String text(int code) {
    if (code < texts.size()) {
      return texts.get(code);
    }
    return code - size() < ownTexts.size() ? ownTexts.get(code - size()) : PLACEHOLDER + code;
  }
}
