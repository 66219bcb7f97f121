package vitae.independent;

import java.io.IOException;
import org.junit.jupiter.api.Test;

/** A curve through thirteen par swaps. */
class SmithWilsonFiguresTest {
  @Test
  void theCurveThatConverges() throws IOException {
    SmithWilson curve = SmithWilson.converging();
    StatedFigures stated = new StatedFigures("curves/smith_wilson.vitae");
    stated.confirm("swap_curve.alpha", curve.alpha);
    stated.confirm("swap_curve.spot(11)", curve.spot(11));
    stated.confirm("swap_curve.spot(60)", curve.spot(60));
    stated.confirm("swap_curve.price(0.5)", curve.price(0.5));
  }
}
