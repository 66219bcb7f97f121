package vitae.compile;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import vitae.compile.bytecode.CompiledPlan;
import vitae.compile.ir.InputProfile;
import vitae.compile.ir.Plan;
import vitae.compile.ir.StringPool;
import vitae.eval.LargeStack;
import vitae.model.Formula;
import vitae.model.Type;
import vitae.source.Span;

/** Code for the policies seen so far, compiled again when one falls outside it. Thread-safe. */
final class SpecialisedCode {
  private static final String LEFT = "` is left to the interpreter: ";

  final StringPool strings;
  private final BiFunction<InputProfile, Consumer<String>, Optional<Plan>> planner;
  private InputProfile profile;
  private @Nullable InputProfile planned;
  private @Nullable CompiledPlan compiled;
  private String obstacle = "";

  /**
   * @param parameters how many numbers follow the inputs that each policy gives
   * @param planner gives the plan for a profile, or says why there is none
   */
  SpecialisedCode(
      StringPool strings,
      List<Formula> given,
      int parameters,
      BiFunction<InputProfile, Consumer<String>, Optional<Plan>> planner) {
    this.strings = strings;
    this.planner = planner;
    double[] widest = new double[given.size() + parameters];
    for (int k = 0; k < given.size() && strings.needsEveryText(); k++) {
      widest[k] = given.get(k).type() == Type.Simple.TEXT ? StringPool.LARGEST_CODE : 0;
    }
    this.profile = InputProfile.narrowest(widest.length).fitting(widest, 1);
  }

  /** Encodes a batch's texts as numbers, and widens the input profile to cover the batch. */
  void admit(Batch batch) {
    for (int policy = 0; batch.texts.length > 0 && policy < batch.size(); policy++) {
      encodeTexts(batch, policy * batch.width);
    }
    synchronized (strings) {
      profile = profile.fitting(batch.inputs, batch.size());
    }
  }

  /** A text that the product does not name is numbered by the first input that has it. */
  private void encodeTexts(Batch batch, int from) {
    for (int at = from; at < from + batch.width; at++) {
      String text = batch.texts[at];
      if (text != null) {
        int code = strings.admit(text);
        batch.inputs[at] = code >= 0 ? code : strings.size() + firstInputWith(text, batch, from);
      }
    }
  }

  private static int firstInputWith(String text, Batch batch, int from) {
    int input = 0;
    while (!text.equals(batch.texts[from + input])) {
      input++;
    }
    return input;
  }

  /** Code that fits every batch admitted so far, or null if there can be none. */
  synchronized @Nullable CompiledPlan compiled() {
    InputProfile wanted;
    synchronized (strings) {
      wanted = profile;
    }
    if (obstacle.isEmpty() && !wanted.equals(planned)) {
      compiled =
          LargeStack.call(
                  () ->
                      planner.apply(wanted, reason -> obstacle = reason).flatMap(CompiledPlan::of))
              .orElse(null);
      planned = wanted;
      obstacle =
          compiled == null && obstacle.isEmpty() ? "it is too large for one JVM class" : obstacle;
    }
    return compiled;
  }

  /** What is left to the interpreter, and why; {@code whole} is the name for all of it. */
  synchronized List<String> interpretedFormulas(String whole) {
    CompiledPlan code = compiled();
    if (code == null) {
      return List.of("`" + whole + LEFT + obstacle);
    }
    List<String> lines = new ArrayList<>();
    code.plan()
        .interpreted()
        .forEach(
            (formula, reason) ->
                lines.add(formula.span() + ": `" + formula.name() + LEFT + reason));
    for (Span place : code.plan().interpretedIntegrals()) {
      lines.add(
          place + ": this `integral" + LEFT + "it may jump, and calls a recursion from within one");
    }
    return lines;
  }
}
