package vitae.check;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import vitae.model.BuiltIn;
import vitae.model.BuiltIn.Parameter;
import vitae.model.BuiltIn.Passing;
import vitae.model.Node;
import vitae.model.Type;
import vitae.source.Spelling;
import vitae.syntax.Expr;
import vitae.syntax.Name;

/** Pairs the arguments of a call with the parameters that they are for. */
final class ArgumentMatcher {
  private ArgumentMatcher() {}

  /**
   * The checked arguments of a built-in by parameter, in the order written, or null once a fault is
   * reported. {@code untyped} binds those whose parameter declares no type, and gives null for one
   * that it keeps itself.
   */
  static @Nullable Map<String, Node> bind(
      BindingContext context,
      Expr.Call call,
      BuiltIn function,
      String usage,
      BiFunction<String, Expr, @Nullable Node> untyped) {
    Map<String, Parameter> parameters = new LinkedHashMap<>();
    List<String> needed = new ArrayList<>(function.names(Passing.REQUIRED));
    for (Parameter parameter : function.parameters()) {
      if (parameter.passing() != Passing.REPEATED) {
        parameters.put(parameter.name(), parameter);
        continue;
      }
      int count = Math.max(1, call.arguments().size() - parameters.size());
      for (int k = 1; k <= count; k++) {
        parameters.put(parameter.name() + " " + k, parameter);
        needed.add(parameter.name() + " " + k);
      }
    }
    int positional = parameters.size() - function.names(Passing.BY_NAME).size();
    Map<String, Expr> given =
        match(context, call, List.copyOf(parameters.keySet()), positional, needed, usage);
    if (given == null) {
      return null;
    }
    Map<String, Node> arguments = new LinkedHashMap<>();
    given.forEach(
        (name, value) -> {
          Parameter parameter = requireNonNull(parameters.get(name));
          Type type = parameter.type();
          String label =
              parameter.label().isEmpty() ? label(name, function.name()) : parameter.label();
          Node argument =
              type == null ? untyped.apply(name, value) : context.bind(value, type, label);
          if (argument != null) {
            arguments.put(name, argument);
          }
        });
    return arguments;
  }

  /** How errors name an argument of a built-in. */
  static String label(String parameter, String function) {
    return "`" + parameter + "` of `" + function + "`";
  }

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
