package vitae.book.passes;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;

/** A mixed book with riders, and a with-profits fund of the same policies. */
final class SampleBooks {
  static final String PRODUCTS =
      """
      enum kind { TERM, ENDOWMENT }
      product term {
        input id: text
        input region: text
        input cohort: integer
        input x: age
        input n: years
        input sum_insured: money
        input load: rate = 100%
        timeline t: years in 1..n
        dying(t) = load * standard_ultimate.q(x + t - 1)
        alive(1) = 1
        alive(t) = alive(t - 1) * (1 - dying(t - 1))
        claims(t) = sum_insured * alive(t) * dying(t)
        value = sum(claims(t) / 1.03 ^ t for t)
        overhead = value / sum(p.value for p in inforce)
        share = value / sum(p.value for p in inforce where p.region == region)
        rider_cover = sum(r.amount for r in riders where r.policy == id)
        output value, overhead, share, rider_cover
      }
      product endowment extends term {
        override claims(t) = if t == n then sum_insured * alive(t) else super.claims(t)
      }
      product rider {
        input policy: text
        input amount: money
      }
      book inforce of term by kind { TERM: term; ENDOWMENT: endowment } from "policies.csv"
      book riders of rider from "riders.csv"

      product member {
        input x: age
        input n: years
        input sum_insured: money
        timeline t: years in 0..min(n, 8)
        benefit(0) = sum_insured
        benefit(t) = benefit(t - 1) * (1 + fund().bonus(t))
        liability(t) = benefit(t) * standard_ultimate.p(x, t) * 1.02 ^ (t - n)
        last_benefit = benefit(min(n, 8))
        output last_benefit
      }
      book members of member from "policies.csv"
      product fund {
        timeline t: years in 0..8
        liability(t): money = sum(policy.liability(t) otherwise 0 for policy in members)
        assets(0) = 1.2 * liability(0)
        assets(t): money = 1.04 * assets(t - 1) - sum(0.001 * (policy.benefit(t) otherwise 0) for policy in members)
        bonus(0) = 0%
        bonus(t): rate = min(0.2 * (assets(t - 1) / liability(t - 1) - 1), 6%)
      }
      """;

  private SampleBooks() {}

  /** Writes so many policies, and riders on some of the first. */
  static void write(Path folder, int count) throws IOException {
    Random random = new Random(1);
    List<String> regions = List.of("north", "south", "west");
    try (Writer policies = Files.newBufferedWriter(folder.resolve("policies.csv"));
        Writer riders = Files.newBufferedWriter(folder.resolve("riders.csv"))) {
      policies.write("id,kind,region,cohort,x,n,sum_insured\n");
      riders.write("rider,policy,amount\n");
      for (int k = 1; k <= count; k++) {
        policies.write(
            String.join(
                    ",",
                    "P" + k,
                    k % 5 == 0 ? "ENDOWMENT" : "TERM",
                    regions.get(random.nextInt(3)),
                    Integer.toString(2021 + random.nextInt(4)),
                    Integer.toString(25 + random.nextInt(30)),
                    Integer.toString(5 + random.nextInt(15)),
                    Integer.toString(1000 * (10 + random.nextInt(300))))
                + "\n");
        if (k <= 100) {
          riders.write("R" + k + ",P" + (1 + k * k % 61) + "," + 100 * k + "\n");
        }
      }
    }
  }
}
