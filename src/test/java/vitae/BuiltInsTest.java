package vitae;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import vitae.life.LifeFunction;
import vitae.model.BuiltIn;
import vitae.model.BuiltIns;
import vitae.model.Notation;
import vitae.model.Reduction;
import vitae.model.StateFunction;
import vitae.model.Type;

/**
 * Walks the table of built-ins. A call of each is made from its declaration, bare and with each
 * option, and must work in every tool. A parameter with no type needs a sample here.
 */
class BuiltInsTest {
  private static final String DECLARATIONS =
      """
      mortality short_lived { ages = 35..60; q(x) = min(1, (x - 30)^2 / 900) }
      basis b { mortality = short_lived; interest = 5% }
      decrements exits { given = dependent; ages = 20..70; death(x) = 0.01; retirement(x) = if x < 70 then 0.1 else 0.99 }
      states health { well -> ill(x) = 0.02; well -> dead(x) = 0.03; ill -> dead(x) = 0.1 }
      enum status { well, ill, dead }
      paid(s: status): money = if s == ill then 100 else 0
      claim(left: status, entered: status): money = if entered == dead then 500 else 0
      slope(t: number, y: number): number = t - y
      product every {
        using b
        input x: age = 40
        input n: years = 4
        input z = 0.3
        input day: date = 2024-01-31
      """;

  /** Sample arguments by a parameter's name, or failing that by its type. */
  private static final Map<String, String> SAMPLES =
      samples(
          "number: z, integer: 2, probability: z, rate: 3%, years: 2, months: 14, date: day,"
              + " mortality: short_lived, fractional: udd, rounding mode: half_even, life: x,"
              + " count: 1, a: z, b: 2, x: z, days: 45, to: 1, extra: 1%, method: udd, scale: 1%,"
              + " base_year: 2012, born: 1980, slope: slope, start: z, from: 0");

  private static final Map<String, String> STATE_SAMPLES =
      samples(
          "start: well, state: ill, from: well, income: paid, premium: paid, lump: claim, maturity:"
              + " paid");

  /** The calls that export may give as marked values. Any other must have a formula. */
  private static final Pattern NO_SPREADSHEET_FORM =
      Pattern.compile(
          "^(exits\\.|health\\.|seeded_uniform|ode|integral|mu\\(|[ID]A.*moment)|method ="
              + " |preserving|at_least|before =|^(q|[ID]?A.*)\\(.*after =|x:n,"
              + " growth|^[ID].*(growth|certain)|^[ID]?[aä].*x:n, moment");

  /** Options that have no meaning on an annuity certain or an endowment. */
  private static final Pattern REFUSED =
      Pattern.compile("\\(:n, (certain|method)|^I?A(bar)?\\(x:n, (before|after)");

  @TempDir static Path folder;

  /** The formula of each output. */
  private static final Map<String, String> CALLS = new LinkedHashMap<>();

  private static Path product;

  private static Map<String, String> samples(String list) {
    return Pattern.compile(", ")
        .splitAsStream(list)
        .map(sample -> sample.split(": ", 2))
        .collect(Collectors.toMap(sample -> sample[0], sample -> sample[1]));
  }

  @BeforeAll
  static void writeProduct() throws IOException {
    List<String> calls = new ArrayList<>();
    for (BuiltIn function : BuiltIns.functions()) {
      for (String call : calls(function.name(), function, Map.of())) {
        calls.add(scalar(call, function));
      }
    }
    for (Reduction reduction : Reduction.values()) {
      boolean logical = reduction == Reduction.ALL || reduction == Reduction.ANY;
      calls.add(reduction.symbol() + (logical ? "(k > z" : "(k + z") + " for k in 1..3)");
    }
    for (LifeFunction function : LifeFunction.values()) {
      Map<String, String> life = Map.of("life", life(function.term()));
      for (String name : function.names()) {
        calls.addAll(calls(name, Notation.declaration(function), life));
        if (function.isAnnuity()) {
          calls.addAll(calls(name, Notation.declaration(function), Map.of("life", ":n")));
        }
        if (Notation.OF_DECREMENT_TABLE.contains(name) && !function.isInterest()) {
          calls.addAll(calls("exits." + name, Notation.onDecrements(function), life));
        }
      }
    }
    for (StateFunction function : StateFunction.values()) {
      Map<String, String> own = new HashMap<>(STATE_SAMPLES);
      own.put("life", life(function.term()));
      calls.addAll(calls("health." + function.symbol(), function.declaration(), own));
    }
    calls.removeIf(REFUSED.asPredicate());
    calls.replaceAll(call -> call.replaceFirst("(reserve.*)waiting", "$1income = paid, waiting"));
    calls.add("Abar(x, before = x + 3)");
    calls.forEach(call -> CALLS.put("f" + CALLS.size(), call));
    StringBuilder text = new StringBuilder(DECLARATIONS);
    CALLS.forEach((name, call) -> text.append("  %s = %s; output %1$s\n".formatted(name, call)));
    product = Files.writeString(folder.resolve("every.vitae"), text + "}\n");
  }

  private static String life(LifeFunction.Term term) {
    return term == LifeFunction.Term.NONE ? "x" : "x:n";
  }

  /** The call with what it needs, and then with each further argument in turn. */
  private static List<String> calls(String callee, BuiltIn function, Map<String, String> own) {
    List<String> needed = new ArrayList<>();
    List<String> options = new ArrayList<>();
    for (BuiltIn.Parameter parameter : function.parameters()) {
      String sample = own.getOrDefault(parameter.name(), sample(parameter));
      assertThat(sample).as("a sample of `%s` for `%s`", parameter.name(), callee).isNotNull();
      switch (parameter.passing()) {
        case REQUIRED, REPEATED -> needed.add(sample);
        case OPTIONAL, BY_NAME -> options.add(parameter.name() + " = " + sample);
      }
    }
    String start = callee + "(" + String.join(", ", needed);
    if (callee.equals("improved")) { // It needs just one of its two options.
      return List.of(start + ", born = 1980)", start + ", year = 2025)");
    }
    List<String> calls = new ArrayList<>(List.of(needed.isEmpty() ? callee : start + ")"));
    options.forEach(option -> calls.add(start + (needed.isEmpty() ? "" : ", ") + option + ")"));
    return calls;
  }

  private static String sample(BuiltIn.Parameter parameter) {
    Type type = parameter.type();
    String byName = SAMPLES.get(parameter.name());
    return type == null
            || (byName != null && (type.equals(Type.NUMBER) || type.equals(Type.INTEGER)))
        ? byName
        : SAMPLES.get(type.toString());
  }

  /** Something that can be an output, and that depends on the call. */
  private static String scalar(String call, BuiltIn function) {
    return switch (String.valueOf(function.result())) {
      case "life" -> "q(" + call + ")";
      case "mortality" -> "q(life([x], " + call + "))";
      case "fractional" -> "q(x, 0.5) on (b with { fractional = " + call + " })";
      default -> call;
    };
  }

  @Test
  void eachHasHelp() {
    assertThat(BuiltIns.help()).hasSizeGreaterThan(LifeFunction.values().length);
    BuiltIns.help()
        .forEach((name, help) -> assertThat(help).contains(name).containsPattern(": \\S"));
    String questions =
        BuiltIns.help().keySet().stream()
            .map(name -> ":help " + name + "\n")
            .collect(Collectors.joining());
    assertThat(Outcome.typing(questions).succeeded()).contains(BuiltIns.help().values());
  }

  @Test
  void theCheckerAcceptsEach() {
    Outcome checked = Outcome.of("check", product);
    assertThat(checked.status()).as(checked.err()).isZero();
  }

  @Test
  void compiledCodeAgreesWithTheInterpreter() throws IOException {
    Path policies =
        Files.writeString(
            folder.resolve("policies.csv"),
            "id,x,n,z,day\n1,40,10,0.3,2024-01-31\n2,45,3,0.85,1999-12-31\n");
    String interpreted =
        Outcome.of("run", product, "--policies", policies, "--format", "csv", "--plain")
            .succeeded();
    assertThat(interpreted.lines()).hasSize(3);
    assertThat(Outcome.of("run", product, "--policies", policies, "--format", "csv").succeeded())
        .isEqualTo(interpreted);
  }

  /** Export checks each formula against the interpreter, and marks one that differs. */
  @Test
  void exportGivesAFormulaOrSaysWhyNot() throws IOException {
    Path file = folder.resolve("every.xlsx");
    Outcome.of("export", product, "--out", file).succeeded();
    try (ReadableWorkbook workbook = new ReadableWorkbook(file.toFile())) {
      Map<String, Row> values = rows(workbook, "Values");
      assertThat(values).containsKeys(CALLS.keySet().toArray(String[]::new));
      assertThat(rows(workbook, "Marked values").keySet())
          .map(label -> CALLS.get(label.split(":", 2)[0]))
          .filteredOn(Objects::nonNull)
          .isNotEmpty()
          .filteredOn(NO_SPREADSHEET_FORM.asPredicate().negate())
          .isEmpty();
    }
  }

  private static Map<String, Row> rows(ReadableWorkbook workbook, String sheet) throws IOException {
    Map<String, Row> rows = new HashMap<>();
    workbook
        .findSheet(sheet)
        .orElseThrow()
        .read()
        .forEach(row -> rows.put(row.getCellText(0), row));
    return rows;
  }

  /** A symbol or an option that the typesetter left out would make two calls look the same. */
  @Test
  void theReportTypesetsEachInItsOwnWay() {
    Matcher formula =
        Pattern.compile("<div class=\"formula\">(<math.*?>(f\\d+)<.*?</math>)")
            .matcher(Outcome.of("report", product).succeeded());
    Map<String, String> callByMarkup = new HashMap<>();
    Set<String> shown = new HashSet<>();
    while (formula.find()) {
      String name = formula.group(2);
      String call = CALLS.get(name).replace("adue", "ä");
      String markup = formula.group(1).replace(name, "");
      assertThat(callByMarkup.computeIfAbsent(markup, first -> call)).isEqualTo(call);
      shown.add(name);
    }
    assertThat(shown).isEqualTo(CALLS.keySet());
  }

  /** The grammar colours any name before a bracket as a function, so it needs no list. */
  @Test
  void theEditorGrammarTakesEachForAFunction() throws IOException {
    String grammar = Files.readString(Path.of("editors/vscode/syntaxes/vitae.tmLanguage.json"));
    Pattern function =
        JsonParser.parseString(grammar)
            .getAsJsonObject()
            .getAsJsonArray("patterns")
            .asList()
            .stream()
            .map(rule -> rule.getAsJsonObject())
            .filter(rule -> String.valueOf(rule.get("name")).contains("entity.name.function"))
            .map(
                rule ->
                    Pattern.compile(
                        rule.get("match").getAsString(), Pattern.UNICODE_CHARACTER_CLASS))
            .findFirst()
            .orElseThrow();
    assertThat(BuiltIns.help().keySet()).allMatch(name -> function.matcher(name + "(").lookingAt());
  }
}
