package vitae.cli;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;
import vitae.source.WarningKind;

/** Warns of the options on a command line that will have no effect. */
final class IgnoredOptions {
  private IgnoredOptions() {}

  static void warn(ParseResult command, Console console) {
    boolean scenarios = command.hasMatchedOption("--scenarios");
    boolean policies = command.hasMatchedOption("--policies");
    if (!scenarios) {
      for (String name : matched(command, List.of("--percentiles", "--tail"))) {
        console.warn(
            WarningKind.IGNORED_OPTION,
            name + " has no effect without --scenarios",
            "it is taken across scenarios, not policies; add `--scenarios FILE`, or leave it out");
      }
    }
    if (!scenarios && !policies && command.commandSpec().findOption("--policies") != null) {
      for (String name : matched(command, List.of("--sheet", "--range", "--decimal", "--dates"))) {
        console.warn(
            WarningKind.IGNORED_OPTION,
            name + " has no effect here: it is for a file of policies or scenarios",
            "for a table, write `"
                + name.substring(2)
                + " ...` after its file name in the product");
      }
    }
    if (!policies && command.commandSpec().findOption("--policies") != null) {
      for (String name : matched(command, List.of("--column", "--id"))) {
        console.warn(
            WarningKind.IGNORED_OPTION,
            name + " has no effect without --policies",
            "add `--policies FILE`, or leave it out");
      }
    }
    OptionSpec set = command.matchedOption("--set");
    if (set != null) {
      warnOfRepeats(set.originalStringValues(), console);
    }
  }

  private static List<String> matched(ParseResult command, List<String> names) {
    return names.stream().filter(command::hasMatchedOption).toList();
  }

  private static void warnOfRepeats(List<String> settings, Console console) {
    Map<String, String> values = new HashMap<>();
    for (String setting : settings) {
      String name = setting.substring(0, setting.indexOf('=')).strip();
      String earlier = values.put(name, setting);
      if (earlier != null && !earlier.equals(setting)) {
        console.warn(
            WarningKind.IGNORED_OPTION,
            "`--set " + earlier + "` has no effect, since `--set " + setting + "` follows it",
            "set each input once; to compare values, use --scenarios");
      }
    }
  }
}
