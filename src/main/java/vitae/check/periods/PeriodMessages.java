package vitae.check.periods;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.stream.Stream;
import vitae.check.periods.Evidence.Basis;
import vitae.check.periods.Measure.Kind;
import vitae.model.Node;
import vitae.model.Type;
import vitae.source.Diagnostic;
import vitae.source.Span;
import vitae.source.WarningKind;

/** The wording of conflicts, with their remedies and fixes. */
final class PeriodMessages {
  private static final int LONGEST_QUOTATION = 60;
  private static final String CONVERTED_TWICE =
      "it is converted twice, or by the wrong number; convert it once, from the period in which it"
          + " is given";

  private PeriodMessages() {}

  private static Diagnostic report(boolean error, Span span, String message) {
    return error
        ? Diagnostic.error(span, message)
        : Diagnostic.warning(WarningKind.WRONG_PERIOD, span, message);
  }

  private static boolean isShort(Span span) {
    return span.end() - span.start() <= LONGEST_QUOTATION && !span.text().contains("\n");
  }

  /** The text of an operand; for one within the standard library, that of the user's value. */
  static String quoted(Operand operand) {
    Evidence evidence = operand.measure().evidence();
    Span span =
        operand.inLibrary()
                && evidence != null
                && !operand.measure().isDeclared()
                && !evidence.span().source().isStandard()
            ? evidence.span()
            : operand.node().span();
    return isShort(span) ? "`" + span.text() + "`" : "this";
  }

  private static String period(Operand operand) {
    Measure measure = operand.measure();
    String per = "per " + PeriodConversions.name(measure.perYear());
    if (measure.isMixed() && !operand.isMoney()) {
      return quoted(operand) + " holds a rate " + per;
    }
    return quoted(operand)
        + (measure.restsOn(Basis.NAME) || measure.restsOn(Basis.DEATH_RATES)
            ? " seems to be "
            : " is ")
        + per;
  }

  /** Adds a note of where the period comes from, unless that is plain to see. */
  private static Diagnostic withOrigin(Diagnostic diagnostic, Operand operand) {
    Evidence evidence = operand.measure().evidence();
    Diagnostic placed =
        operand.inLibrary() ? diagnostic.withNote(operand.node().span(), "used here") : diagnostic;
    if (evidence == null || diagnostic.span().contains(evidence.span())) {
      return placed;
    }
    return placed.withNote(
        evidence.span(),
        switch (evidence.basis()) {
          case SIZE -> "the rate comes from here";
          case NAME -> "its name suggests the period";
          case DEATH_RATES -> "these figures are like yearly death rates";
          case CONVERSION, NOTATION, ANNUITY -> "the period comes from here";
          case LIBRARY, STATED -> "the period is declared here";
        });
  }

  static Diagnostic disagreement(Operand left, Operand right, boolean error) {
    boolean first = left.measure().perYear() < right.measure().perYear();
    Operand longer = first ? left : right;
    Operand shorter = first ? right : left;
    Diagnostic conflict =
        report(error, longer.place(), period(longer) + ", but " + period(shorter));
    return converting(
        withOrigin(withOrigin(conflict, longer), shorter),
        longer,
        longer.measure().perYear(),
        shorter.measure().perYear(),
        "");
  }

  static Diagnostic expected(Operand value, double wanted, String subject, boolean error) {
    Diagnostic conflict =
        report(
            error,
            value.place(),
            period(value) + ", but " + subject + " per " + PeriodConversions.name(wanted));
    return converting(withOrigin(conflict, value), value, value.measure().perYear(), wanted, "");
  }

  static Diagnostic step(Operand value, Measure step) {
    Measure measure = value.measure();
    String name = PeriodConversions.name(step.perYear());
    Diagnostic conflict =
        report(
            measure.restsOn(Basis.STATED),
            value.place(),
            period(value) + ", but is applied once a " + name);
    String otherwise = "";
    if (measure.restsOn(Basis.NAME) || measure.restsOn(Basis.DEATH_RATES)) {
      otherwise = meant(value, name);
    } else if (PeriodConversions.same(measure.perYear(), 1)) {
      otherwise =
          "; to apply it once a year, put it under a condition such as `if t mod "
              + Math.round(step.perYear())
              + " == 0`";
    }
    return converting(
        withOrigin(conflict, value), value, measure.perYear(), step.perYear(), otherwise);
  }

  private static String meant(Operand value, String period) {
    return "; if it is meant for each %s, declare it as `%s per %1$s`"
        .formatted(period, value.isMoney() ? "money" : "rate");
  }

  static Diagnostic yearlySize(Operand value, Measure step) {
    Measure measure = value.measure();
    String name = PeriodConversions.name(step.perYear());
    double rate = measure.isDecrement() ? -measure.rateSize() : measure.rateSize();
    String message =
        "%s applies %s once a %s, which compounds to %s a year"
            .formatted(
                quoted(value),
                percent(measure.rateSize()),
                name,
                percent(Math.abs(Math.pow(1 + rate, step.perYear()) - 1)));
    return converting(
        withOrigin(report(false, value.place(), message), value),
        value,
        1,
        step.perYear(),
        meant(value, name));
  }

  private static String percent(double rate) {
    return new BigDecimal(rate * 100, new MathContext(3)).stripTrailingZeros().toPlainString()
        + "%";
  }

  /** Adds the help, and where the whole operand has the one period, a fix that converts it. */
  private static Diagnostic converting(
      Diagnostic conflict, Operand value, double from, double to, String otherwise) {
    Measure measure = value.measure();
    if (!PeriodConversions.isNamed(from) || !PeriodConversions.isNamed(to)) {
      return conflict.withHelp(CONVERTED_TWICE);
    }
    boolean exact = isEditable(value) && !measure.isMixed();
    String text =
        exact
            ? value.node().span().text()
            : value.isMoney() ? "amount" : measure.isDecrement() ? "q" : "j";
    String bracketed = exact ? bracketed(value.node()) : text;
    long ratio = Math.round(Math.max(from, to) / Math.min(from, to));
    String power = " ^ " + (to > from ? "(1 / " + ratio + ")" : String.valueOf(ratio));
    String simple = bracketed + (to > from ? " / " : " * ") + ratio;
    String converted;
    if (value.isMoney()) {
      converted = simple;
    } else if (exact && measure.is(Kind.FACTOR)) {
      converted = bracketed + power;
    } else {
      converted =
          measure.isDecrement()
              ? "1 - (1 - " + bracketed + ")" + power
              : "(1 + " + text + ")" + power + " - 1";
    }
    String help =
        "to turn %s per %s into one per %s, write `%s`"
            .formatted(
                value.isMoney() ? "an amount" : "a rate",
                PeriodConversions.name(from),
                PeriodConversions.name(to),
                converted);
    boolean rate = !value.isMoney() && !(exact && measure.is(Kind.FACTOR));
    if (rate && !measure.isDecrement()) {
      help += ", or for a nominal rate or a force `" + simple + "`";
    }
    if (measure.isDecrement() && measure.restsOn(Basis.NOTATION) && from == 1) {
      help += ", or give the period, as in `q(x, 1 / " + ratio + ")`";
    }
    Diagnostic helped = conflict.withHelp(help + otherwise);
    if (!exact) {
      return helped;
    }
    helped = rewriting(helped, value, converted);
    return rate ? rewriting(helped, value, simple) : helped;
  }

  /** Adds a fix that writes a text in place of an operand. */
  private static Diagnostic rewriting(Diagnostic conflict, Operand value, String text) {
    return conflict.withFix(
        "Write " + text, value.node().span(), fitted(value.node().span(), text));
  }

  /** Not so in the library, nor a helper's parameter, which other calls may pass rightly. */
  private static boolean isEditable(Operand value) {
    Node node = value.node();
    return !value.inLibrary()
        && isShort(node.span())
        && node.type() instanceof Type.Quantity
        && !(node instanceof Node.Schedule)
        && !(node instanceof Node.Call call && call.formula().span().equals(node.span()))
        && node.descendants().noneMatch(part -> part instanceof Node.Local && isRate(part.type()));
  }

  private static boolean isRate(Type type) {
    return type.is(Type.Unit.RATE) || type.is(Type.Unit.PROBABILITY);
  }

  private static String bracketed(Node node) {
    Node inner = node instanceof Node.Declared declared ? declared.value() : node;
    boolean compound =
        inner instanceof Node.If
            || inner instanceof Node.Solve
            || (inner instanceof Node.Operation operation && !isCall(operation));
    return compound ? "(" + node.span().text() + ")" : node.span().text();
  }

  /** Whether it is written with a name, as {@code min(a, b)} and {@code years(t)} are. */
  private static boolean isCall(Node.Operation operation) {
    List<Node> operands = operation.operands();
    return !operation.operator().declaration().parameters().isEmpty()
        || operands.get(operands.size() - 1).span().equals(operation.span());
  }

  /** New text for a span, in brackets unless what stands around it makes them needless. */
  private static String fitted(Span span, String text) {
    String source = span.source().text();
    String before = source.substring(Math.max(0, span.start() - 3), span.start()).stripTrailing();
    String after =
        source.substring(span.end(), Math.min(source.length(), span.end() + 3)).replace(" ", "");
    boolean call = text.matches("\\w+\\([^()]*\\)");
    boolean opens = before.isEmpty() || "(,=".indexOf(before.charAt(before.length() - 1)) >= 0;
    boolean closes = after.isEmpty() || "),;}".indexOf(after.charAt(0)) >= 0;
    return call || (opens && closes) ? text : "(" + text + ")";
  }

  static Diagnostic exponent(Node power, Operand base, Operand exponent) {
    Measure factor = base.measure();
    double wanted = factor.hasPeriod() ? factor.perYear() : 1;
    String read =
        factor.hasPeriod()
            ? period(base)
            : quoted(base) + " holds " + percent(factor.rateSize()) + ", the size of a yearly rate";
    Span span = base.inLibrary() ? base.place() : power.span();
    Diagnostic conflict =
        withOrigin(
            report(
                factor.restsOn(Basis.STATED),
                span,
                read + ", but its exponent " + counts(exponent)),
            base);
    String otherwise =
        factor.hasPeriod() ? "" : meant(base, PeriodConversions.name(exponent.measure().perYear()));
    return recounting(conflict, exponent, wanted, false, otherwise);
  }

  private static String counts(Operand count) {
    double unit = count.measure().perYear();
    return PeriodConversions.isNamed(unit)
        ? "counts " + PeriodConversions.name(unit) + "s"
        : "counts in steps of " + PeriodConversions.name(unit);
  }

  static Diagnostic time(
      Operand value, double wanted, String what, boolean numbered, String otherwise) {
    String message =
        quoted(value)
            + " "
            + counts(value)
            + ", but "
            + what
            + " is in "
            + PeriodConversions.name(wanted)
            + "s";
    Diagnostic conflict = Diagnostic.warning(WarningKind.WRONG_TIME_UNIT, value.place(), message);
    return recounting(conflict, value, wanted, numbered, otherwise);
  }

  private static Diagnostic recounting(
      Diagnostic conflict, Operand count, double to, boolean key, String otherwise) {
    double from = count.measure().perYear();
    if (!PeriodConversions.isNamed(from) || !PeriodConversions.isNamed(to)) {
      return conflict.withHelp(CONVERTED_TWICE);
    }
    // In `x + t` only a part is to be converted.
    Stream<Node> names =
        count
            .node()
            .descendants()
            .filter(part -> part instanceof Node.Local || part instanceof Node.Call);
    boolean exact =
        isEditable(count)
            && names.count() == 1
            && (conflict.kind() != WarningKind.WRONG_TIME_UNIT
                || count.node() instanceof Node.Local);
    String text = exact ? bracketed(count.node()) : "t";
    long ratio = Math.round(Math.max(from, to) / Math.min(from, to));
    String elapsed = to > from ? ratio + " * " + text : text + " / " + ratio;
    if (exact && ratio == 12 && !Double.isNaN(PeriodConversions.of(count.node().type()))) {
      elapsed = PeriodConversions.name(to) + "s(" + count.node().span().text() + ")";
    }
    String numbered = "(" + text + " - 1) div " + ratio + " + 1";
    String help = "for the " + PeriodConversions.name(to) + "s gone by, write `" + elapsed + "`";
    if (conflict.kind() == WarningKind.WRONG_TIME_UNIT && to < from) {
      help += ", or for whole ones `" + text + " div " + ratio + "`";
    }
    if (key && to < from) {
      help =
          "for the %s in which %s %s falls, counting both from 1, write `%s`; for the whole %1$ss gone by, `%3$s div %5$s`"
              .formatted(
                  PeriodConversions.name(to), PeriodConversions.name(from), text, numbered, ratio);
    }
    Diagnostic helped = conflict.withHelp(help + otherwise);
    Span span = count.node().span();
    if (exact && key && to < from) {
      String whole = text + " div " + ratio;
      return helped
          .withFix("Count from 1: " + numbered, span, fitted(span, numbered))
          .withFix("Count from 0: " + whole, span, fitted(span, whole));
    }
    return exact ? rewriting(helped, count, elapsed) : helped;
  }

  static Diagnostic of(PendingConflict pending) {
    Operand subject = pending.subject();
    Measure rate = subject.measure();
    double unit = pending.count().perYear();
    Span span = subject.inLibrary() ? subject.place() : pending.span();
    return switch (pending.form()) {
      case PRODUCT -> {
        boolean annuity = pending.count().is(Kind.ANNUITY);
        String other =
            annuity
                ? "this annuity takes an amount per "
                    + PeriodConversions.name(unit)
                    + ", whatever its `m`"
                : "is multiplied by a number of " + PeriodConversions.name(unit) + "s";
        Diagnostic conflict =
            report(annuity && rate.restsOn(Basis.STATED), span, period(subject) + ", but " + other);
        yield proportional(withOrigin(conflict, subject), subject, rate.perYear(), unit);
      }
      case SUM -> {
        Diagnostic conflict =
            report(
                rate.restsOn(Basis.STATED),
                span,
                period(subject) + ", but is added once a " + PeriodConversions.name(unit));
        yield proportional(withOrigin(conflict, subject), subject, rate.perYear(), unit);
      }
      case EXPONENT -> {
        String message =
            "%s holds %s, the size of a yearly rate, but is multiplied by a number of %ss"
                .formatted(quoted(subject), percent(rate.rateSize()), PeriodConversions.name(unit));
        yield proportional(withOrigin(report(false, span, message), subject), subject, 1, unit);
      }
      case TOO_LARGE, TOO_SMALL -> scale(pending, span);
    };
  }

  private static Diagnostic proportional(
      Diagnostic conflict, Operand value, double from, double to) {
    if (!PeriodConversions.isNamed(from) || !PeriodConversions.isNamed(to)) {
      return converting(conflict, value, from, to, "");
    }
    long ratio = Math.round(Math.max(from, to) / Math.min(from, to));
    boolean exact = isEditable(value) && !value.measure().isMixed();
    String converted =
        (exact ? bracketed(value.node()) : "amount") + (to > from ? " / " : " * ") + ratio;
    Diagnostic helped =
        conflict.withHelp("for one " + PeriodConversions.name(to) + ", write `" + converted + "`");
    return exact ? rewriting(helped, value, converted) : helped;
  }

  private static Diagnostic scale(PendingConflict pending, Span span) {
    Operand figures = pending.subject();
    Span source = figures.measure().scale().source();
    Span declared = source == null ? figures.node().span() : source;
    String name = "`" + declared.text() + "`";
    if (pending.form() == PendingConflict.Form.TOO_SMALL) {
      return Diagnostic.warning(
              WarningKind.PER_THOUSAND,
              span,
              name + " is declared with a scale, and is divided again here",
              "leave out the division by 1000, or the scale in the declaration")
          .withNote(declared, "its figures are divided as they are read");
    }
    Diagnostic conflict =
        Diagnostic.warning(
                WarningKind.PER_THOUSAND,
                span,
                name + " seems to be per 1000, but is used as a rate for each 1",
                "divide by 1000, or declare a schedule or table as `rate per 1000`; if the figures"
                    + " are percentages or multiples, write them with `%`, as in `250%`")
            .withNote(declared, "its figures are here");
    Span place = figures.node().span();
    return isEditable(figures)
        ? conflict.withFix(
            "Divide by 1000", place, fitted(place, bracketed(figures.node()) + " / 1000"))
        : conflict;
  }
}
