package vitae.compile;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import vitae.check.CheckRequest;
import vitae.check.Checker;
import vitae.compile.bytecode.CompiledPlan;
import vitae.compile.ir.ValuationTask;
import vitae.eval.LargeStack;
import vitae.eval.Session;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.TestCase;
import vitae.model.Type;
import vitae.output.OutputSelection;
import vitae.source.Source;
import vitae.source.SourceFiles;
import vitae.source.Storage;
import vitae.syntax.Syntax;

/** Compiled code and the interpreter give the same bits, and the same errors. */
class DifferentialTest {
  private static final int PROGRAMS = Integer.getInteger("vitae.programs", 150);
  private static final int POLICIES = 24;

  @TempDir Path folder;

  /** Policies that have values, and those of them that compiled code bailed out on. */
  private long valued;

  private long bailouts;

  private static Program check(Source source, String product) {
    return Checker.check(
        new CheckRequest(
            Syntax.parse(source), product, Map.of(), List.of(), List.of(), null, Storage.disk()));
  }

  private static List<Object> outcomes(KernelCompiler compiler, List<List<Object>> policies) {
    ValuationTask task = compiler.task();
    Batch batch = new Batch(task, policies.size());
    for (List<Object> inputs : policies) {
      int policy = batch.add();
      IntStream.range(0, inputs.size())
          .filter(k -> inputs.get(k) != null)
          .forEach(k -> batch.set(policy, k, inputs.get(k)));
    }
    compiler.admit(batch);
    BatchValuer valuer = new BatchValuer(compiler, Session.USUAL_STEPS, warning -> {});
    List<Object> outcomes = new ArrayList<>();
    valuer.value(
        batch,
        policy ->
            outcomes.add(
                batch.failure(policy) != null
                    ? batch.failure(policy).cause()
                    : List.of(
                        IntStream.range(0, task.scalars().size())
                            .mapToObj(k -> batch.result(policy, k))
                            .toList(),
                        valuer.seriesResults().stream()
                            .map(
                                s ->
                                    IntStream.rangeClosed(s.first, s.last)
                                        .mapToObj(t -> t + ": " + (s.values.get(t) + 0.0))
                                        .toList())
                            .toList())));
    return outcomes;
  }

  private KernelCompiler compare(ValuationTask task, List<List<Object>> policies, String context) {
    KernelCompiler fast = new KernelCompiler(task, false);
    LargeStack.call(
        () -> {
          List<Object> expected = outcomes(new KernelCompiler(task, true), policies);
          List<Object> actual = outcomes(fast, policies);
          for (int k = 0; k < policies.size(); k++) {
            assertThat(actual.get(k))
                .as(() -> context + "\n" + policies)
                .isEqualTo(expected.get(k));
          }
          return valued += expected.stream().filter(List.class::isInstance).count();
        });
    bailouts += fast.code.compiled() == null ? policies.size() : fast.bailouts();
    return fast;
  }

  /** Only policies whose series are not wanted are interleaved; false if these cannot be. */
  private boolean compareInterleaved(
      Program program, List<Formula> given, List<List<Object>> policies, String context) {
    ValuationTask task = OutputSelection.ofRows(program.scope()).task(program, given);
    CompiledPlan code = new KernelCompiler(task, false).code.compiled();
    boolean several = code != null && code.lanes() > 1;
    if (several) {
      compare(task, policies, "interleaved: " + context);
    }
    return several;
  }

  private static ValuationTask everyOutput(Program program, List<Formula> given) {
    return new ValuationTask(
        program,
        given,
        OutputSelection.ofRows(program.scope()).task(program, given).scalars(),
        OutputSelection.ofTotals(program.scope(), false, true).task(program, given).series());
  }

  @Test
  void generatedPrograms() throws IOException {
    Files.writeString(
        folder.resolve("grid.csv"), "row,0,1\n0,1,2\n1,0.5,\n2,4,0.25\n3,2,1\n5,-1,3\n");
    int sound = 0;
    List<BooleanSupplier> interleavedLater = new ArrayList<>();
    for (int seed = 0; seed < PROGRAMS; seed++) {
      String text = RandomProduct.of(seed);
      Program program = check(new Source("random.vitae", folder, text), null);
      if (program.hasErrors()) {
        continue;
      }
      sound++;
      Random random = new Random(seed);
      // Every other program has only whole, filled cells, and so is planned on whole numbers.
      boolean tidy = seed % 2 == 0;
      List<List<Object>> choices =
          List.of(
              List.of(20.0, 45.0, 80.0, 60.0, 81.0, 40.5),
              List.of(3.0, 6.0, 8.0, 1.0, 0.0, 2.5),
              List.of(0.0, 2.0, -1.0, 3.0, 1e300, 0.3),
              List.of(1.0, 0.0, 4.0, 2.0, -2.0, 1.75),
              List.of(0.0, 1.0, 0.0, 2.0, -1.0, 0.5),
              List.of(0.0, 1.0),
              List.of(0.0, 1.0, 2.0),
              List.of("a", "b", "a", "c", "other"));
      List<List<Object>> policies =
          Stream.generate(
                  () ->
                      choices.stream()
                          .map(
                              values ->
                                  !tidy && random.nextInt(5) == 0
                                      ? null
                                      : values.get(
                                          random.nextInt(
                                              Math.min(
                                                  values.size(),
                                                  random.nextInt(4) > 0 ? 4 : tidy ? 5 : 6))))
                          .toList())
              .limit(POLICIES)
              .toList();
      List<Formula> given = program.scope().inputs().stream().map(Product.Input::formula).toList();
      String context = "seed " + seed + "\n" + text;
      compare(everyOutput(program, given), policies, context);
      interleavedLater.add(() -> compareInterleaved(program, given, policies, context));
    }
    assertThat(sound).isGreaterThan(PROGRAMS * 3 / 4);
    assertThat(valued).as("policies with values").isGreaterThan((long) sound * POLICIES / 10);
    assertThat(bailouts).as("of " + valued + " given up on").isLessThan(valued / 10);

    // These come last, so that their policies do not count towards the bounds above.
    assertThat(interleavedLater.stream().filter(BooleanSupplier::getAsBoolean).count())
        .as("programs whose policies are interleaved")
        .isGreaterThan(sound / 5);
    assertThat(bailouts).as("with those, of " + valued + " given up on").isLessThan(valued / 10);
  }

  @Test
  void generatedMonthlyProjections() {
    int interleaved = 0;
    for (int seed = 0; seed < PROGRAMS; seed++) {
      String text = RandomProjection.of(seed);
      Program program = check(new Source("random.vitae", folder, text), null);
      Random random = new Random(seed);
      List<List<Object>> policies =
          Stream.generate(
                  () ->
                      List.<Object>of(
                          (double) random.nextInt(-14, 26),
                          (double) random.nextInt(14, 70),
                          0.75 * random.nextInt(1, 5),
                          (double) random.nextInt(3)))
              .limit(2L * POLICIES)
              .toList();
      List<Formula> given = program.scope().inputs().stream().map(Product.Input::formula).toList();
      if (!program.hasErrors() && compareInterleaved(program, given, policies, text)) {
        interleaved++;
      }
    }
    assertThat(interleaved).isGreaterThan(PROGRAMS / 2);
    assertThat(valued).isGreaterThan((long) interleaved * POLICIES);
    assertThat(bailouts).as("of " + valued + " given up on").isLessThan(valued / 10);
  }

  @Test
  void generatedOverridesAndStresses() throws IOException {
    Files.writeString(folder.resolve("grid.csv"), "row,0,1\n0,1,2\n1,0.5,3\n2,4,0.25\n3,2,1\n");
    int sound = 0;
    for (int seed = 0; seed < PROGRAMS / 5; seed++) {
      String text = RandomProduct.extended(seed);
      Program program = check(new Source("random.vitae", folder, text), null);
      if (!program.hasErrors()) {
        sound++;
        List<Formula> given =
            program.scope().inputs().stream().map(Product.Input::formula).toList();
        compare(everyOutput(program, given), nearDefaults(given), "seed " + seed + "\n" + text);
      }
    }
    assertThat(sound).isGreaterThan(PROGRAMS / 10);
    assertThat(valued).as("policies with values").isGreaterThan(sound / 2);
    assertThat(bailouts).as("of " + valued + " given up on").isLessThanOrEqualTo(valued / 10);
  }

  @Test
  void generatedRecursions() throws IOException {
    Files.writeString(folder.resolve("grid.csv"), "row,0,1\n0,1,2\n1,0.5,3\n2,4,0.25\n3,2,1\n");
    int compiled = 0;
    for (int seed = 0; seed < PROGRAMS / 5; seed++) {
      String text = RandomProduct.recursive(seed);
      Program program = check(new Source("random.vitae", folder, text), null);
      if (!program.hasErrors()) {
        List<Formula> given =
            program.scope().inputs().stream().map(Product.Input::formula).toList();
        KernelCompiler compiler =
            compare(everyOutput(program, given), nearDefaults(given), "seed " + seed + "\n" + text);
        assertThat(compiler.interpretedFormulas()).as(text).isEmpty();
        compiled++;
      }
    }
    assertThat(compiled).isGreaterThan(PROGRAMS / 10);
    assertThat(valued).as("policies with values").isGreaterThan(2L * compiled);
    assertThat(bailouts).as("of " + valued + " given up on").isLessThanOrEqualTo(valued / 50);
  }

  @ParameterizedTest
  @ValueSource(strings = {"doubled", "floored", "rider", "bundle", "priced"})
  void overridesAndChoicesOfProductAreCompiled(String product) throws IOException {
    Path file = Path.of("src/test/resources/programs/inheritance.vitae");
    Program program = check(SourceFiles.read(file, Storage.disk()), product);
    List<Formula> given = program.scope().inputs().stream().map(Product.Input::formula).toList();
    KernelCompiler compiler = compare(everyOutput(program, given), nearDefaults(given), product);
    assertThat(compiler.interpretedFormulas()).isEmpty();
    assertThat(valued).isEqualTo(nearDefaults(given).size());
    assertThat(bailouts).isZero();
  }

  /** Compiled code makes these lives, options and bases itself. Some policies have no value. */
  @Test
  void lifeFunctionsAtAnyAgeAndRate() {
    String text =
        """
        mortality rates { q(x) = min(1, 0.0003 + 0.00002 * 1.1 ^ x) }
        basis b { mortality = rates; interest = 4%; fractional = udd }
        product lives {
          input x: age = 40
          input y: age = 45
          input n: years = 10
          input j: rate = 3%
          basis own = b with { interest = j }
          basis law { mortality = standard_select; interest = j; fractional = linear_d }
          basis curve = b with { interest(year: years) = j + 0.001 * year }
          chosen = if x < y then own else b
          insured = life(x, standard_ultimate)
          timeline t: years in 0..3
          reserves = sum(own.A(x + t : n - t) + chosen.ä(insured + t : n - t, m = 12) for t)
          selected = law.Abar([floor(x)] + 0.5 : n, moment = 2) + curve.a(x:n, m = 4)
          couple = own.ä(x | y, m = 12, defer = n) + own.A1((x & y):n) + b.ä(at_least(2, x, y, 50):n)
          ordered = own.a(y, after = x) + own.A1(x:n, before = y)
          altered = own.ä(x, certain = n, growth = j / 2) + own.ä(x:n, m = 12, method = woolhouse)
          others = own.a(:n) + rates.q(x, 1 / 12) + own.N(x) + own.i(x)
        }
        """;
    Program program = check(new Source("lives.vitae", folder, text), null);
    List<Formula> given = program.scope().inputs().stream().map(Product.Input::formula).toList();
    Random random = new Random(2);
    List<List<Object>> policies =
        Stream.generate(
                () ->
                    List.<Object>of(
                        20 + 50 * random.nextDouble(),
                        20 + 50 * random.nextDouble(),
                        (double) random.nextInt(12),
                        random.nextInt(8) / 100.0 - 0.01))
            .limit(30)
            .toList();
    assertThat(compare(everyOutput(program, given), policies, text).interpretedFormulas())
        .isEmpty();
    assertThat(valued).isBetween(15L, 29L);
    assertThat(bailouts).isZero();
  }

  /** Timelines of every length, empty ones too, meet gaps in a table and policies out of range. */
  @Test
  void interleavedPolicies() throws IOException {
    Files.writeString(
        folder.resolve("rates.csv"),
        IntStream.range(0, 60)
            .filter(age -> age != 52)
            .mapToObj(age -> age + "," + age / 1000.0 + "\n")
            .reduce("age,rate\n", String::concat));
    String text =
        """
        table rate(age) from "rates.csv"
        product pairs {
          input x in 0..55 = 30
          input months = 12
          input amount = 1
          timeline t in 0..months - 1
          alive(0) = 1
          alive(t) = alive(t - 1) * (1 - rate(x + (t + 5) div 12))
          value = sum(amount * alive(t) * 1.003 ^ -t for t)
          spread = sum((alive(t) - value) ^ 2 for t)
        }
        """;
    Program program = check(new Source("pairs.vitae", folder, text), null);
    List<Formula> given = program.scope().inputs().stream().map(Product.Input::formula).toList();
    Random random = new Random(1);
    for (int size : new int[] {2, 3, 4, 5, 2000}) {
      List<List<Object>> policies =
          Stream.generate(
                  () ->
                      List.<Object>of(
                          (double) random.nextInt(58),
                          (double) random.nextInt(100),
                          random.nextDouble()))
              .limit(size)
              .toList();
      assertThat(compareInterleaved(program, given, policies, text)).isTrue();
    }
    assertThat(valued).isBetween(1200L, 1900L);
    assertThat(bailouts).isZero();
  }

  /** Each policy starts and ends at its own point of a year, forwards or backwards. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "f(0) = 1; f(t) = f(t - 1) * 0.99 ^ ((t + lag) div 12) + t",
        "f(t = n) = 1; f(t) = f(t + 1) * 0.99 ^ ((t + lag) div 12) + t",
        "f(0) = 1; f(t) = f(t - 1) * 0.99 ^ ((t - lag) div 3) + 1.01 ^ (t div 12)",
        "f(0) = 1; f(t) = f(t - 1) * 0.99 ^ ((t + lag) div 52) + t",
        "f(0) = 1; f(t) = f(t - 1) * 0.99 ^ lag + t"
      })
  void interleavedPeriods(String series) {
    String text =
        "product p { input n = 1; input lag = 0; timeline t in 0..n; %s; value = f(0) + f(n) }"
            .formatted(series);
    Program program = check(new Source("periods.vitae", folder, text), null);
    List<Formula> given = program.scope().inputs().stream().map(Product.Input::formula).toList();
    Random random = new Random(1);
    List<List<Object>> policies =
        Stream.generate(
                () -> List.<Object>of(1.0 + random.nextInt(70), (double) random.nextInt(30)))
            .limit(300)
            .toList();
    assertThat(compareInterleaved(program, given, policies, text)).isTrue();
    assertThat(valued).isEqualTo(300);
    assertThat(bailouts).isZero();
  }

  static List<Path> files() throws IOException {
    try (Stream<Path> products = Files.walk(Path.of("products"));
        Stream<Path> programs = Files.walk(Path.of("src/test/resources/programs"))) {
      return Stream.concat(products, programs)
          .filter(file -> file.toString().endsWith(".vitae"))
          .sorted()
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("files")
  void shippedProductsAndTheirTests(Path file) throws IOException {
    Source source = SourceFiles.read(file, Storage.disk());
    Program whole = check(source, null);
    org.junit.jupiter.api.Assumptions.assumeTrue(
        file.startsWith("products") || !whole.hasErrors(), "it needs the shared tables");
    for (Product product : whole.products()) {
      Program program = check(source, product.name());
      List<Formula> given =
          program.scope().inputs().stream()
              .map(Product.Input::formula)
              .filter(input -> input.type().unboxed())
              .toList();
      KernelCompiler compiler =
          compare(everyOutput(program, given), nearDefaults(given), file + ", " + product.name());
      compareInterleaved(program, given, nearDefaults(given), file + ", " + product.name());
      if (file.startsWith("products")) {
        assertThat(compiler.interpretedFormulas()).as(product.name()).isEmpty();
      }
    }
    for (TestCase test : whole.tests()) {
      Program program =
          new Program(
              whole.files(),
              whole.products(),
              whole.books(),
              List.of(),
              test.scope(),
              List.of(),
              Map.of(),
              whole.semantics(),
              whole.allowances(),
              List.of(),
              null);
      List<Formula> figures =
          test.scope().formulas().stream()
              .filter(f -> f.definition().parameters().isEmpty() && f.type().unboxed())
              .toList();
      compare(
          new ValuationTask(program, List.of(), figures, List.of()),
          List.of(List.of()),
          file + ", " + test.title());
    }
    assertThat(valued).isPositive();
  }

  /** The defaults, and then each written default changed a little. */
  private static List<List<Object>> nearDefaults(List<Formula> given) {
    List<List<Object>> policies = new ArrayList<>(List.of(Collections.nCopies(given.size(), null)));
    for (int k = 0; k < given.size(); k++) {
      List<Formula.Clause> clauses = given.get(k).definition().clauses();
      Node body = clauses.isEmpty() ? null : clauses.get(0).body();
      if ((body instanceof Node.Declared declared ? declared.value() : body)
          instanceof Node.Constant usual) {
        List<Object> inputs = new ArrayList<>(policies.get(0));
        double x = usual.value();
        inputs.set(
            k,
            !(given.get(k).type() instanceof Type.Quantity)
                ? (x == 0 ? 1.0 : x - 1)
                : x == Math.rint(x) ? x + 1 : x * 0.9);
        policies.add(inputs);
      }
    }
    return policies;
  }
}
