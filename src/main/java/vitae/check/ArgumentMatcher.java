package vitae.check;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import vitae.source.Spelling;
import vitae.syntax.Expr;
import vitae.syntax.Name;

/** Pairs the arguments of a call with the parameters that they are for. */
final class ArgumentMatcher {
  private ArgumentMatcher() {}

  /**
   * The arguments by parameter, or null once a fault is reported. The first {@code positional}
   * parameters may be given without their names, and all of {@code needed} must be given.
   */
  static @Nullable Map<String, Expr> match(
      BindingContext context,
      Expr.Call call,
      List<String> parameters,
      int positional,
      List<String> needed,
      String usage) {
    String callee = "`" + call.callee().span().text() + "`";
    Map<String, Expr> given = new LinkedHashMap<>();
    int faults = context.diagnostics().size();
    boolean named = false;
    for (Expr.Argument argument : call.arguments()) {
      Name name = argument.name();
      Expr value = argument.value();
      if (name != null) {
        named = true;
        if (!parameters.contains(name.text())) {
          context.error(
              name.span(),
              callee + " takes no `" + name.text() + "`",
              Spelling.suggest(name.text(), parameters, help(call, argument, parameters, usage)));
        } else if (given.put(name.text(), value) != null) {
          context.error(name.span(), "`" + name.text() + "` is given twice", "leave one out");
        }
      } else if (named) {
        context.error(
            value.span(),
            "an argument without a name follows a named one",
            "write it as `name = value` too");
      } else if (given.size() >= positional) {
        context.error(
            value.span(),
            positional < parameters.size()
                ? "this argument of " + callee + " needs its name"
                : callee + " is given too many arguments",
            help(call, argument, parameters, usage));
        break;
      } else {
        given.put(parameters.get(given.size()), value);
      }
    }
    List<String> missing = needed.stream().filter(name -> !given.containsKey(name)).toList();
    if (!missing.isEmpty() && faults == context.diagnostics().size()) {
      context.error(call.span(), callee + " needs `" + String.join("`, `", missing) + "`", usage);
    }
    if (faults < context.diagnostics().size()) {
      context.skipArguments(call);
      return null;
    }
    return given;
  }

  /** The functions that take a life with a term are those that can also be deferred. */
  private static String help(
      Expr.Call call, Expr.Argument extra, List<String> parameters, String usage) {
    return parameters.contains("life") && parameters.contains("defer") && !parameters.contains("t")
        ? TextbookSpellings.misplacedTerm(call, parameters.indexOf("life"), extra, usage)
        : usage;
  }
}
