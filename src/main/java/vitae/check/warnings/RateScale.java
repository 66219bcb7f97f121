package vitae.check.warnings;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import vitae.check.dependencies.Reachable;
import vitae.check.warnings.InterestUses.Use;
import vitae.data.Table;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Product;
import vitae.model.Type;
import vitae.source.Diagnostic;
import vitae.source.Numbers;
import vitae.source.Span;
import vitae.source.WarningKind;

/**
 * Tells when the value of one input is probably a percentage without its sign, as 4 for 4%: it
 * makes interest of 100% or more, or it is a {@code rate} far beyond its default. Immutable.
 */
public final class RateScale {
  /** Above this multiple of the default, the value read as a percentage is nearer the default. */
  private static final double FAR = 10;

  /** The highest default of an input that is taken for interest because it is compounded. */
  private static final double HIGHEST_USUAL_INTEREST = 0.2;

  private final Formula input;
  private final List<Use> uses = new ArrayList<>();
  private final double usual;

  /** Above this a value is refused, and needs no warning. */
  private final double highest;

  /** Above this a bare number is out of scale. */
  private final double limit;

  private RateScale(Product.Input declared, List<Use> all, DefaultValueEstimator estimates) {
    input = declared.formula();
    usual = estimates.of(input);
    highest = declared.high() == null ? Double.NaN : estimates.of(declared.high());
    boolean rate = input.type().is(Type.Unit.RATE);
    limit =
        rate && declared.high() == null
            ? FAR * (Math.abs(usual) > 0 ? Math.abs(usual) : 1)
            : Double.POSITIVE_INFINITY;
    boolean likeInterest =
        declared.high() == null
            && (rate
                ? !(usual > HIGHEST_USUAL_INTEREST)
                : usual > 0 && usual <= HIGHEST_USUAL_INTEREST);
    for (Use use : all) {
      if (use.inBasis() || likeInterest) {
        uses.add(use);
      }
    }
  }

  /** For each input of a product of which some value would be in doubt. */
  public static Map<Formula, RateScale> of(Product product) {
    DefaultValueEstimator estimates = new DefaultValueEstimator();
    return of(product, InterestUses.in(Reachable.from(product.formulas()), estimates), estimates);
  }

  private static Map<Formula, RateScale> of(
      Product product, List<Use> uses, DefaultValueEstimator estimates) {
    Map<Formula, List<Use>> byInput = new HashMap<>();
    for (Use use : uses) {
      if (use.source() instanceof Node.Call call) {
        byInput.computeIfAbsent(call.formula(), f -> new ArrayList<>()).add(use);
      }
    }
    Map<Formula, RateScale> scales = new HashMap<>();
    for (Product.Input input : product.inputs()) {
      if (input.formula().type() instanceof Type.Quantity q && q.power() == 0 && !q.isTime()) {
        RateScale scale =
            new RateScale(input, byInput.getOrDefault(input.formula(), List.of()), estimates);
        if (!scale.uses.isEmpty() || Double.isFinite(scale.limit)) {
          scales.put(input.formula(), scale);
        }
      }
    }
    return scales;
  }

  /** Whether a value is in doubt; {@code bare} if it was written without {@code %}. */
  public boolean doubts(double x, boolean bare) {
    return Math.abs(x) >= 1
        && !(x > highest)
        && (interest(x) >= 1 || (bare && Math.abs(x) > limit));
  }

  /** Whether a number was written without a sign of scale. */
  public static boolean isBare(String written) {
    return written.indexOf('%') < 0 && written.indexOf('‰') < 0;
  }

  /** The first rate of interest of 100% or more that a value makes, or else 0. */
  private double interest(double x) {
    for (Use use : uses) {
      double rate = use.rate().applyAsDouble(x);
      if (rate >= 1 && Double.isFinite(rate)) {
        return rate;
      }
    }
    return 0;
  }

  /** Where the input is declared. */
  public Span declaration() {
    return input.span();
  }

  /** Why a value is in doubt. */
  public String message(double x) {
    String start = "the input `" + input.name() + "` is " + Numbers.exact(x);
    double interest = interest(x);
    if (interest >= 1) {
      return start + ", which makes interest of " + percent(interest);
    }
    return start
        + ", which is "
        + percent(x)
        + (Double.isFinite(usual) ? ", where its default is " + percent(usual) : "");
  }

  /** What to do about a value that is in doubt. */
  public String help(double x) {
    return remedy(x)
        + (interest(x) >= 1 ? "" : "; if it is meant, give the input a range that allows it");
  }

  /** The warning at the input's declaration, whose help is the same for every value. */
  public Diagnostic warning(double x) {
    return Diagnostic.warning(
        WarningKind.MISSING_PERCENT,
        input.span(),
        message(x),
        "give a rate as a fraction, such as 0.04 for 4%");
  }

  private static String remedy(double x) {
    return "for %s%%, write %1$s%% or %s"
        .formatted(
            Numbers.exact(x),
            BigDecimal.valueOf(x).movePointLeft(2).stripTrailingZeros().toPlainString());
  }

  static String percent(double x) {
    return new BigDecimal(x, new MathContext(6))
            .movePointRight(2)
            .stripTrailingZeros()
            .toPlainString()
        + "%";
  }

  /** The warnings of a checked program: of its settings, and of interest written in its files. */
  public static List<Diagnostic> warnings(
      Collection<Formula> formulas, Product scope, Map<Formula, Formula> settings) {
    DefaultValueEstimator estimates = new DefaultValueEstimator();
    List<Use> uses = InterestUses.in(formulas, estimates);
    Map<Span, Diagnostic> warnings = new LinkedHashMap<>();
    for (Use use : uses) {
      written(use).ifPresent(warning -> warnings.putIfAbsent(warning.span(), warning));
    }
    for (Diagnostic warning : BarePercentages.warnings(formulas)) {
      warnings.putIfAbsent(warning.span(), warning);
    }
    Map<Formula, RateScale> scales = settings.isEmpty() ? Map.of() : of(scope, uses, estimates);
    settings.forEach(
        (input, value) -> {
          RateScale scale = scales.get(input);
          double x = estimates.of(value);
          if (scale != null && Double.isFinite(x) && scale.doubts(x, isBare(value.span().text()))) {
            warnings.put(
                value.span(),
                Diagnostic.warning(
                    WarningKind.MISSING_PERCENT, value.span(), scale.message(x), scale.help(x)));
          }
        });
    return List.copyOf(warnings.values());
  }

  /** The warnings of these tables, where a product uses them as interest. */
  public static List<Diagnostic> warnings(Product product, Collection<Table> tables) {
    return InterestUses.in(Reachable.from(product.formulas()), new DefaultValueEstimator()).stream()
        .filter(use -> use.source() instanceof Node.Lookup cell && tables.contains(cell.table()))
        .flatMap(use -> written(use).stream())
        .toList();
  }

  private static Optional<Diagnostic> written(Use use) {
    Span span = use.source().span();
    if (use.inBasis()
        && use.source() instanceof Node.Constant literal
        && isBare(span.text())
        && isTooHigh(use, literal.value())) {
      return Optional.of(tooHigh(use, "`" + span.text() + "`", literal.value()));
    }
    if (use.inBasis() && use.source() instanceof Node.Lookup lookup) {
      for (Table.Cell cell : lookup.table().cells()) {
        Double x = cell.value();
        if (x != null && isTooHigh(use, x)) {
          String what =
              "the %s in row %s of %s"
                  .formatted(Numbers.exact(x), cell.line(), lookup.table().name());
          return Optional.of(tooHigh(use, what, x));
        }
      }
    }
    return Optional.empty();
  }

  private static boolean isTooHigh(Use use, double x) {
    double rate = x >= 1 ? use.rate().applyAsDouble(x) : 0;
    return rate >= 1 && Double.isFinite(rate);
  }

  private static Diagnostic tooHigh(Use use, String what, double x) {
    Span span = use.source().span();
    Diagnostic warning =
        Diagnostic.warning(
            WarningKind.MISSING_PERCENT,
            span,
            what + " makes interest of " + percent(use.rate().applyAsDouble(x)),
            remedy(x));
    if (use.source() instanceof Node.Constant) {
      warning = warning.withFix("Write " + span.text() + "%", span, span.text() + "%");
    }
    return span.equals(use.place())
        ? warning
        : warning.withNote(use.place(), "used as interest here");
  }
}
