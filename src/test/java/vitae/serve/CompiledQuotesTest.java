package vitae.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import vitae.check.CheckRequest;
import vitae.check.Checker;
import vitae.eval.Session;
import vitae.model.Program;
import vitae.output.Results;
import vitae.source.Source;
import vitae.source.Storage;
import vitae.syntax.Syntax;

/** Repeated quotes move to compiled code, and keep the interpreter's answers and warnings. */
class CompiledQuotesTest {
  private static final String TEXT =
      """
      enum mode { yearly, single }
      mortality short { ages = 0..70; q(x) = 0.01 }
      product cover {
        input x: age in 20..70 = 40
        input n: years = 3
        input mode: mode = yearly
        input label: text = "a"
        input start: date = 2026-01-31
        input table: mortality = standard_ultimate
        timeline t in 0..n
        timeline u in 1..2
        alive(t) = table.p(x, t) * short.p(x, t)
        paying(t) = mode == yearly or t == 0
        due(t) = add_months(start, 12 * t)
        named(u) = if u == 1 then label else "b"
        total = sum(alive(t) for t where paying(t))
        output total, label, alive, paying, due, named
      }
      """;

  private final Program program =
      Checker.check(
          new CheckRequest(
              Syntax.parse(new Source("cover.vitae", Path.of("."), TEXT)),
              null,
              Map.of(),
              List.of(),
              List.of(),
              null,
              Storage.disk()));
  private final ProductQuotes interpreted = new ProductQuotes(program, Long.MAX_VALUE, work -> {});
  private final ProductQuotes eager = new ProductQuotes(program, 0, Runnable::run);

  private static JsonObject json(String text) {
    return JsonParser.parseString(text).getAsJsonObject();
  }

  @Test
  void codeIsGeneratedAndThenGivesTheQuote() {
    CompiledQuotes quotes = new CompiledQuotes(program, Runnable::run);
    Session session = new Session(program, warning -> {});
    assertThat(quotes.quote(Map.of(), session::start)).isEmpty();
    assertThat(quotes.quote(Map.of(), session::start))
        .contains(Results.of(program.scope(), session.start()));
  }

  @Test
  void theAnswersAndWarningsAreTheInterpreters() {
    for (String inputs :
        List.of(
            "{}",
            "{'x': 50.5, 'label': 'z', 'mode': 'single', 'start': '2024-02-29'}",
            "{'n': -1}",
            "{'x': 70}",
            "{'x': 41}")) {
      for (int again = 0; again < 3; again++) {
        assertThat(eager.quote(json(inputs))).isEqualTo(interpreted.quote(json(inputs)));
      }
    }
    assertThat(eager.quote(json("{'x': 70}")).warnings()).isNotEmpty();
    assertThat(eager.quote(json("{'x': 41}")).warnings()).isEmpty();
    assertThatThrownBy(() -> eager.quote(json("{'x': 90}")))
        .isInstanceOf(RefusedRequestException.class);
  }
}
