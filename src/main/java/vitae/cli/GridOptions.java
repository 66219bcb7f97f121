package vitae.cli;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.Stack;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.IParameterPreprocessor;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import vitae.book.GridKey;
import vitae.book.GridKeyResolver;
import vitae.check.CheckRequest;
import vitae.check.dependencies.Reachable;
import vitae.check.warnings.UnchangedBooks;
import vitae.data.DataException;
import vitae.model.Formula;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.Type;
import vitae.output.OutputSelection;
import vitae.source.WarningKind;

/** The options that say which rates a rate book holds. */
final class GridOptions {
  /** Joins {@code x=20..60 step 5} into one argument, where it was typed without quotes. */
  static final class StepJoiner implements IParameterPreprocessor {
    @Override
    @SuppressWarnings("JdkObsolete") // Picocli's interface takes a Stack.
    public boolean preprocess(
        Stack<String> words, CommandSpec command, ArgSpec option, Map<String, Object> info) {
      while (words.size() > 2 && List.of("step", "by").contains(words.get(words.size() - 2))) {
        words.push(words.pop() + " " + words.pop() + " " + words.pop());
      }
      return false;
    }
  }

  @Option(
      names = "--over",
      paramLabel = "name[=values]",
      preprocessor = StepJoiner.class,
      description = "Varies an input, as in x=18..65, n=10,20 or sex; may be repeated.")
  List<String> over = new ArrayList<>();

  @Option(names = "--series", description = "Gives the series, with a row for each step.")
  boolean series;

  /** The keys of --over. One option may hold several bare names, as in {@code x,sex}. */
  List<GridKey.Request> requests() {
    List<GridKey.Request> keys = new ArrayList<>();
    for (String option : over) {
      GridKey.Request key = request("--over", option);
      if (key.values() != null) {
        keys.add(key);
      } else {
        for (String name : key.name().split(",", -1)) {
          keys.add(request("--over", name));
        }
      }
    }
    Set<String> names = new HashSet<>();
    for (GridKey.Request key : keys) {
      if (!names.add(key.name())) {
        throw new UsageException(
            "--over names `" + key.name() + "` twice",
            "give all its values at once, as in `--over " + key.name() + "=10,20,30..40`");
      }
    }
    return keys;
  }

  static GridKey.Request request(String option, String text) {
    Matcher parts =
        Pattern.compile("(?s)([^=]+?)(?:(?:\\s*=|\\s+in\\s)(.*))?").matcher(text.strip());
    if (!parts.matches()) {
      throw new UsageException(
          "`" + option + " " + text + "` lacks the name of an input",
          "write `" + option + " NAME` or `" + option + " NAME=VALUES`");
    }
    return new GridKey.Request(parts.group(1), parts.group(2));
  }

  /** The keys with their values. Refuses to go on if an input that is needed has no value. */
  List<GridKey> keys(
      Console console, CheckRequest request, Program program, List<GridKey.Request> wanted) {
    List<GridKey> keys = new GridKeyResolver(request, program, console::warn).resolve(wanted);
    List<Formula> given = keys.stream().map(GridKey::input).toList();
    List<Formula> roots = new ArrayList<>();
    outputs(Console.silent(), program, given).forEach(output -> roots.add(output.formula()));
    program.scope().requirements().forEach(requirement -> roots.add(requirement.condition()));
    Set<Formula> used = Reachable.from(roots);
    for (Product.Input declared : program.scope().inputs()) {
      Formula input = declared.formula();
      if (given.contains(input) && !used.contains(input)) {
        console.warn(
            WarningKind.IGNORED_OPTION,
            "no output that is shown uses `" + input.name() + "`, so its values all give the same",
            "use it in a formula or basis of the product, or leave it out of --over");
      } else if (!given.contains(input)
          && used.contains(input)
          && input.definition().clauses().isEmpty()
          && !program.settings().containsKey(input)) {
        throw new DataException(
            "the input `" + input.name() + "` has no value",
            "add `--over %s` or `--set %1$s=VALUE`".formatted(input.name()));
      }
    }
    UnchangedBooks.ofInputs(program, given, "varying").forEach(console::warn);
    return keys;
  }

  /** The scalar outputs, less those that only repeat a key; or with --series, the series. */
  List<Product.Output> outputs(Console console, Program program, List<Formula> keys) {
    List<Product.Output> shown = shown(console, program, keys);
    if (shown.isEmpty()) {
      throw noOutputs(program);
    }
    return shown;
  }

  DataException noOutputs(Program program) {
    return new DataException(
        "`" + program.productName() + "` outputs no " + (series ? "series" : "scalar"),
        "add one to its `output`, or " + (series ? "leave out" : "add") + " --series");
  }

  /** Likewise, where there may be none. */
  List<Product.Output> shown(Console console, Program program, List<Formula> keys) {
    List<Product.Output> shown = new ArrayList<>();
    for (Product.Output output : program.scope().outputs()) {
      Formula formula = output.formula();
      if ((formula.definition().timeline() != null) != series
          || (keys.contains(OutputSelection.namedBy(output))
              && OutputSelection.namedBy(output).name().equals(output.name()))) {
        continue;
      }
      if (series && formula.type() == Type.Simple.TEXT) {
        console.note(
            "--series leaves out `" + output.name() + "`, a series of text; an enum is shown");
      } else {
        shown.add(output);
      }
    }
    return shown;
  }

  OutputSelection selection(List<Product.Output> outputs) {
    return new OutputSelection(series ? List.of() : outputs, series ? outputs : List.of());
  }
}
