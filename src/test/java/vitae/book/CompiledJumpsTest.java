package vitae.book;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CompiledJumpsTest {
  @TempDir Path folder;

  @Test
  void aBookFindsEachPolicysOwnJumps() throws IOException {
    BookRuns runs = new BookRuns(folder);
    String product =
        """
        schedule by_month(k) { ..2: 0; 3: 12; 4..: 0 }
        product p {
          input start = 0.3
          input width = 0.01
          paid(s) = if s > start and s < start + width then 100 else 0
          slope(t, y) = paid(t)
          mortality m { force(x) = paid(x - 40) }
          area = round(integral(paid(s) for s in 0..1), 8)
          month = round(integral(by_month(floor(12 * s / start)) for s in 0..1), 8)
          fund = round(ode(slope, 0, 0, 1), 8)
          hazard = round(-ln(m.p(40)), 8)
          force = round(integral(m.mu(40 + s) for s in 0..1), 8)
          output area, month, fund, hazard, force
        }
        """;
    Path book = runs.file("book.csv", "start,width\n0.3,0.01\n0.62,0.002\n");
    assertThat(runs.both(product, "--policies", book).succeeded())
        .contains("1,0.3,1,1,1", "0.2,0.62,0.2,0.2,0.2");
  }
}
