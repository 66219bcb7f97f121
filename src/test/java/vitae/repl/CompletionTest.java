package vitae.repl;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import vitae.check.CheckRequest;
import vitae.source.SourceFiles;
import vitae.source.Storage;
import vitae.syntax.Parsed;
import vitae.syntax.Syntax;

class CompletionTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1 + cash_v                     | cash_value
          :sw                            | :sweep
          :set ann                       | annual_premium
          :set d                         | ''
          :sweep npv(20) over prem       | premium_years
          max(fund.c                     | coi
          fund.coi.b                     | before
          2 * type_b(x = min(1, 2)).cash | cash_value
          standard_select.eb             | ebar
          sum(k for k in 1..premium_y    | premium_years
          nothing.a                      | ''
          :load products/conv            | conventional/ conversion/
          table z(k) from "products/data/lo | lotter.csv
          :load nowhere/                 | ''
          """)
  void offersWhatMayStandThere(String line, String expected) throws IOException {
    Parsed file =
        Syntax.parse(
            SourceFiles.read(
                Path.of("products/universal_life/universal_life.vitae"), Storage.disk()));
    SessionState notebook =
        new SessionState(
            new CheckRequest(file, null, Map.of(), List.of(), List.of(), null, Storage.disk()));

    Completion completion = Completion.of(line, notebook);

    assertThat(
            completion.choices().stream()
                .filter(c -> c.startsWith(line.substring(completion.start())))
                .collect(Collectors.joining(" ")))
        .isEqualTo(expected);
  }
}
