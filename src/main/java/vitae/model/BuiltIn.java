package vitae.model;

import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The declaration of a built-in function. Calls are checked against it, and help is made from it.
 *
 * @param result null where the type follows from the arguments
 */
public record BuiltIn(
    String name, @Nullable Type result, String meaning, List<Parameter> parameters) {
  BuiltIn(String name, @Nullable Type result, String meaning, Parameter... parameters) {
    this(name, result, meaning, List.of(parameters));
  }

  /** How an argument is given. */
  public enum Passing {
    REQUIRED,
    OPTIONAL,
    /** Optional, and never by position. */
    BY_NAME,
    /** Once or more. */
    REPEATED
  }

  /**
   * A parameter.
   *
   * @param type null where the function has a typing rule of its own for it
   * @param written how help shows it
   * @param label how errors name it; if empty, by its name and the function's
   */
  public record Parameter(
      String name, @Nullable Type type, Passing passing, String written, String label) {
    static Parameter required(String name, @Nullable Type type) {
      return new Parameter(name, type, Passing.REQUIRED, name, "");
    }

    static Parameter byName(String name, @Nullable Type type) {
      return new Parameter(name, type, Passing.BY_NAME, name, "");
    }

    static Parameter repeated(String name, @Nullable Type type) {
      return new Parameter(name, type, Passing.REPEATED, name + ", ...", "");
    }

    Parameter optional() {
      return new Parameter(name, type, Passing.OPTIONAL, written, label);
    }

    Parameter writtenAs(String text) {
      return new Parameter(name, type, passing, text, label);
    }

    Parameter labelled(String text) {
      return new Parameter(name, type, passing, written, text);
    }
  }

  /** The names of the parameters that are given in one of these ways, or with none, of all. */
  public List<String> names(Passing... ways) {
    return parameters.stream()
        .filter(parameter -> ways.length == 0 || List.of(ways).contains(parameter.passing))
        .map(Parameter::name)
        .toList();
  }

  /** One line: how a call is written, and what it means. */
  public String help() {
    String list = parameters.stream().map(Parameter::written).collect(Collectors.joining(", "));
    return name + (list.isEmpty() ? "" : "(" + list + ")") + ": " + meaning;
  }
}
