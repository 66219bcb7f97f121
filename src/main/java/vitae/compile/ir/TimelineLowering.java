package vitae.compile.ir;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import vitae.compile.ir.SymbolicValue.Holder;
import vitae.eval.Policy;
import vitae.model.Formula;
import vitae.model.Operator;
import vitae.model.Timeline;

/** Lowers timelines to loop bounds. */
final class TimelineLowering {
  /**
   * The extent of one timeline for one policy.
   *
   * @param valid whether its bounds are valid
   * @param forward its loop, which stops early if it has an {@code until}
   */
  record Course(IrNode valid, IrNode first, IrNode high, LoopVariable forward, boolean endsEarly) {}

  private final PartialEvaluator translator;
  private final Map<List<Object>, Course> courses = new HashMap<>();
  private final Map<Course, IrNode> ends = new HashMap<>();
  private final List<IrNode> assumed = new ArrayList<>();

  TimelineLowering(PartialEvaluator translator) {
    this.translator = translator;
  }

  /** Conditions that are tested once for a policy, rather than at each use of a series. */
  List<IrNode> assumptions() {
    return assumed;
  }

  Course of(Timeline timeline, Holder whole) {
    Course course = courses.get(List.of(timeline, whole));
    if (course == null) {
      Holder policy = translator.reach.narrow(whole, timeline);
      course = courses.get(List.of(timeline, policy));
      course = course != null ? course : make(timeline, policy);
      courses.put(List.of(timeline, whole), course);
    }
    return course;
  }

  private Course make(Timeline timeline, Holder policy) {
    IrBuilder terms = translator.terms;
    Simplifier algebra = translator.algebra;
    IrNode low = algebra.step(translator.inliner.single(timeline.low(), policy));
    IrNode high = algebra.step(translator.inliner.single(timeline.high(), policy));
    IrNode span = algebra.apply(Operator.SUBTRACT, high, low);
    IrNode valid = algebra.holds(Operator.LESS, span, terms.constant(Policy.LONGEST_TIMELINE));
    if (valid.level() == 0) {
      assumed.add(valid);
      valid = terms.yes;
    }
    IrNode first = IrBuilder.isCountable(low) ? IrBuilder.bare(low) : terms.no;
    IrNode last = IrBuilder.isCountable(high) ? IrBuilder.bare(high) : terms.no;
    Formula until = timeline.until();
    int level = policy.level() + 1;
    LoopVariable forward =
        until == null
            ? terms.range(level, first, last, false)
            : new LoopVariable(level, List.of(first, last), false);
    Course course = new Course(valid, first, last, forward, until != null);
    courses.put(List.of(timeline, policy), course);
    if (until != null) {
      List<SymbolicValue> step = List.of(terms.variable(forward));
      Inliner inliner = translator.inliner;
      forward.endWhen((IrNode) inliner.aside(() -> inliner.call(until, policy, step)));
    }
    return course;
  }

  IrNode last(Course course) {
    if (!course.endsEarly()) {
      return course.high();
    }
    if (course.forward().until() == null) {
      throw new NotCompilableException(
          "the end of its timeline depends on it, at a step that is not tied to the current one");
    }
    IrBuilder terms = translator.terms;
    return ends.computeIfAbsent(
        course,
        c -> {
          Recurrence counter = terms.recurrence(c.forward());
          counter.define(c.high(), terms.variable(c.forward()));
          return IrBuilder.bare(translator.algebra.step(terms.of(IrNode.Kind.LAST, counter)));
        });
  }

  /** The loop over a timeline, nested at least {@code level} deep. */
  LoopVariable range(Course course, int level, boolean backward) {
    return !backward && level <= course.forward().level()
        ? course.forward()
        : translator.terms.range(
            Math.max(level, course.forward().level()), course.first(), last(course), backward);
  }

  /**
   * Whether an int is in the timeline. While {@code until} is lowered, only the steps so far count.
   */
  IrNode holds(Course course, IrNode step) {
    IrBuilder terms = translator.terms;
    Simplifier algebra = translator.algebra;
    IrNode now = terms.variable(course.forward());
    boolean reached =
        course.endsEarly()
            && step.mentions(course.forward())
            && (course.forward().until() == null || LinearForm.isAtMost(step, now));
    IrNode upper =
        reached ? now : LinearForm.isAtMost(step, course.first()) ? course.high() : last(course);
    return terms.both(
        algebra.compare(Operator.AT_LEAST, step, course.first()),
        algebra.compare(Operator.AT_MOST, step, upper));
  }
}
