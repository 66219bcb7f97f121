package vitae.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The compatibility suite notices a loss or a change, and allows an addition. */
class ComparisonTest {
  private static List<String> differences(String command, Case.Result old, Case.Result today) {
    return Comparison.differences(new Case(List.of(), command, Case.ARITHMETIC, old), old, today);
  }

  private static Case.Result printed(String text) {
    return new Case.Result(0, text.replace('/', '\n'), Map.of());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          run --format json | {a: 100}        | {b: 1, a: 100.00000000001} | true
          run --format json | {a: 100}        | {a: 100.000000001}         | false
          run --format json | {a: 1, b: 2}    | {a: 1}                     | false
          run --format json | {a: [1, 2]}     | {a: [1, 2, 3]}             | false
          run --format json | {a: 1e6, q: 0.5} | {a: 1e6, q: 0.50000001}   | false
          run --format json | {a: 1e6, b: 0}  | {a: 1e6, b: 1e-10}         | true
          run --format json | {error: old}    | {error: reworded}          | true
          run --format json | {sex: M}        | {sex: F}                   | false
          run --format csv  | a,b/1,2         | a,b,c/1,2,3                | true
          run --format csv  | a,b/1,2         | b,a/2,1                    | false
          run --format csv  | id/0017         | id/17                      | false
          eval -e x         | 1/2             | 1/3/2                      | false
          eval -e x         | 5               | -5                         | false
          run f             | premium 1,321.31 | premium 1,321.31/more 2   | true
          run f             | premium 1,321.31 | premium 1,321.32          | false
          run f             | premium 1,321.31 | price 1,321.31            | false
          explain f         | x = 4, std.a:10 | x is 4, std.a:12           | true
          explain f         | x = 4           | x = 5                      | false
          """)
  void outputs(String command, String old, String today, boolean compatible) {
    assertThat(differences(command, printed(old), printed(today)).isEmpty()).isEqualTo(compatible);
  }

  @Test
  void anotherStatusOrAMissingFileIsADifference() {
    assertThat(differences("run f", printed(""), new Case.Result(1, "", Map.of()))).hasSize(1);
    assertThat(differences("run f", new Case.Result(0, "", Map.of("a.csv", "a")), printed("")))
        .containsExactly("a.csv is not written");
  }
}
