package vitae.tools.convert;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import vitae.data.ReadOptions;
import vitae.eval.Values;
import vitae.model.Formula;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.Type;
import vitae.source.Diagnostic;

/**
 * The text of a product that extends a conventional one with a monthly account.
 *
 * @param original checked in the scope of the product to convert; its settings go into the test
 * @param rule an expression for the fractional-age rule
 */
public record Conversion(Program original, String rule, ChargeTiming timing) {
  /** A placeholder: a value to fill in if in capitals, and otherwise a name to make unique. */
  private static final Pattern PLACEHOLDER = Pattern.compile("\\{(\\w+)}");

  private static final String RISK_STEP = "    charge risk_charge = {monthly_charge}({month})\n";

  /** Why the product cannot be converted, if it cannot. */
  public Optional<Diagnostic> obstacle() {
    Product product = original.scope();
    if (product.timelines().stream()
        .noneMatch(timeline -> timeline.span().source().name().equals("std.conventional"))) {
      return Optional.of(
          Diagnostic.error(
              product.span(),
              product.isFiles()
                  ? "this file has no product to convert"
                  : "`" + product.name() + "` does not extend `conventional`",
              "write `import std.conventional` and `product NAME extends conventional`, or"
                  + " choose another product with `--product`"));
    }
    return product.formulas().stream()
        .filter(formula -> formula.name().equals("fund"))
        .findFirst()
        .map(
            fund ->
                Diagnostic.error(
                    fund.span(),
                    "the new account needs the name `fund`",
                    "rename this, and convert again"));
  }

  /**
   * The new file, which imports the original by {@code path}.
   *
   * @param tested the inputs of the policy that its test uses, besides those that were set
   */
  public String text(String path, Map<Formula, Object> tested) {
    return fill(template("account.template") + "\n" + template("test.template"), path, tested);
  }

  /** The new file without its test, which cannot be written until a policy is chosen. */
  public String untestedText(String path) {
    return fill(template("account.template"), path, Map.of());
  }

  private String fill(String outline, String path, Map<Formula, Object> tested) {
    Map<String, String> given = new HashMap<>();
    given.put("PRODUCT", original.scope().name());
    given.put("CONVERTED", product());
    given.put("FILE", ReadOptions.quoted(path));
    given.put("RULE", rule);
    given.put("INPUTS", inputs(tested));
    String template =
        outline
            .replace("{CHARGE}", timing.formulas())
            .replace("{IN_ADVANCE}", timing.inAdvance() ? RISK_STEP : "")
            .replace("{IN_ARREARS}", timing.inAdvance() ? "" : RISK_STEP);
    return PLACEHOLDER
        .matcher(template)
        .replaceAll(m -> Matcher.quoteReplacement(given.computeIfAbsent(m.group(1), this::unused)));
  }

  /** The name of the new product. */
  public String product() {
    return unused(original.scope().name() + "_monthly");
  }

  /** Expressions in the new product: its largest difference, and its largest benefit. */
  public List<String> measures() {
    return List.of(unused("largest_difference"), unused("largest_benefit"));
  }

  private String unused(String wanted) {
    String name = wanted;
    for (int suffix = 2; original.semantics().names().containsKey(name); suffix++) {
      name = wanted + "_" + suffix;
    }
    return name;
  }

  private String inputs(Map<Formula, Object> tested) {
    return Stream.concat(
            original.settings().entrySet().stream()
                .map(setting -> argument(setting.getKey(), setting.getValue().span().text())),
            tested.entrySet().stream()
                .map(
                    input ->
                        input.getKey().name() + " = " + literal(input.getKey(), input.getValue()))
                .sorted())
        .collect(joining(", "));
  }

  /** A text literal cannot hold a line break, so one becomes a space. */
  private static String literal(Formula input, Object value) {
    return value instanceof String text
        ? ReadOptions.quoted(text).replace('\n', ' ')
        : Values.text(input.type(), value);
  }

  private static String argument(Formula input, String value) {
    boolean bareText = input.type() == Type.Simple.TEXT && !value.startsWith("\"");
    return input.name() + " = " + (bareText ? ReadOptions.quoted(value) : value);
  }

  private static String template(String name) {
    try (InputStream in = Conversion.class.getResourceAsStream(name)) {
      return new String(requireNonNull(in).readAllBytes(), UTF_8).replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
