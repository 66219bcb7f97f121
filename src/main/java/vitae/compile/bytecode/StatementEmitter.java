package vitae.compile.bytecode;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import vitae.compile.bytecode.ClassAssembler.Local;
import vitae.compile.ir.IrNode;
import vitae.compile.ir.Plan;
import vitae.compile.ir.TrialBody;

/** Writes the terms of a policy or a search: their blocks, choices and tables. */
final class StatementEmitter {
  /**
   * The most terms in a loop that keeps its variables in registers. A longer body is a method of
   * its own.
   */
  static final int TIGHT = 64;

  /** About the most terms in one method. Left to itself, a JVM compiles none above 8,000 bytes. */
  private static final int LONGEST = 256;

  private final ClassAssembler out;
  private final KernelResources fittings;
  private final ExpressionEmitter operands;

  /** Where to go when a table lacks a value, rather than working it out. */
  private @Nullable Label onMiss;

  StatementEmitter(ClassAssembler out, KernelResources fittings) {
    this.out = out;
    this.fittings = fittings;
    this.operands = new ExpressionEmitter(out, fittings);
  }

  /** Writes the methods that value a policy, and says whether two can go abreast. */
  boolean policy(Plan plan) {
    List<IrNode> roots = new ArrayList<>(plan.results());
    roots.add(plan.valid());
    CodePlacement layout = new CodePlacement(0, Set.of(), roots);
    List<IrNode> terms = layout.top.terms;
    LoopEmitter paired =
        terms.stream()
            .filter(IrNode::isLoop)
            .map(term -> loop(layout, term))
            .filter(LoopEmitter::pairs)
            .findFirst()
            .orElse(null);
    int at = paired == null ? -1 : terms.indexOf(paired.result());
    out.method(
        "before",
        "()D",
        0,
        () -> {
          if (paired != null) {
            sequence(layout, terms.subList(0, at));
            paired.declareResults();
            paired.open();
          }
          out.op(Opcodes.DCONST_1, Opcodes.DRETURN);
        });
    if (paired != null) {
      out.method(
          "abreast",
          "(L" + ClassAssembler.KERNEL + ";)Z",
          1,
          new FastPathEmitter(out, operands, paired)::abreast);
    }
    out.method(
        "after",
        "()D",
        0,
        () -> {
          if (paired != null) {
            operands.nested(paired::complete);
          }
          sequence(layout, terms.subList(at + 1, terms.size()));
          results(plan);
        });
    return paired != null;
  }

  private LoopEmitter loop(CodePlacement layout, IrNode result) {
    return new LoopEmitter(out, operands, this, requireNonNull(layout.fused.get(result)));
  }

  private void results(Plan plan) {
    out.each(
        IntStream.range(0, plan.results().size()).boxed().toList(),
        k -> {
          out.field("results", "[D");
          out.integer(k);
          operands.push(plan.results().get(k), false);
          out.op(Opcodes.DASTORE);
        });
    operands.push(plan.valid(), false);
    out.op(Opcodes.DRETURN);
  }

  void trial(int number) {
    IrNode term = fittings.searches().get(number);
    TrialBody search = (TrialBody) term.detail();
    out.code().visitVarInsn(Opcodes.DLOAD, 1);
    out.store(operands.declare(search.unknown(), false));
    for (int k = 2; k < term.operands().size(); k++) {
      out.element("imports", "[D", number);
      out.integer(k);
      out.op(Opcodes.DALOAD, term.operand(k).isWhole() ? Opcodes.D2I : Opcodes.NOP);
      out.store(operands.declare(term.operand(k), term.operand(k).isWhole()));
    }
    write(new CodePlacement(search.unknown().level(), Set.of(), List.of(search.body())));
    operands.push(search.body(), false);
    out.op(Opcodes.DRETURN);
  }

  void write(CodePlacement layout) {
    sequence(layout, layout.top.terms);
  }

  /** Writes statements that give up at a value that is not yet in its table. */
  void givingUp(Label exit, Runnable statements) {
    onMiss = exit;
    statements.run();
    onMiss = null;
  }

  private void sequence(CodePlacement layout, List<IrNode> terms) {
    if (onMiss != null || weight(layout, terms) <= LONGEST) {
      terms.forEach(term -> statement(layout, term));
      return;
    }
    for (int from = 0, to = 0; from < terms.size(); from = to) {
      for (int weight = 0; to < terms.size() && weight < LONGEST; to++) {
        weight += weight(layout, terms.get(to));
      }
      List<IrNode> part = terms.subList(from, to);
      out.apart(() -> part.forEach(term -> statement(layout, term)));
    }
  }

  private static int weight(CodePlacement layout, List<IrNode> terms) {
    int weight = 0;
    for (int k = 0; k < terms.size() && weight <= LONGEST; k++) {
      weight += weight(layout, terms.get(k));
    }
    return weight;
  }

  /** About how many terms it adds to a method. */
  private static int weight(CodePlacement layout, IrNode term) {
    if (term.isLoop() || layout.misses.containsKey(term)) {
      return term.isLoop() ? TIGHT : 6;
    }
    return 1
        + layout.branches.getOrDefault(term, List.of()).stream()
            .mapToInt(branch -> weight(layout, branch.terms))
            .map(weight -> weight > LONGEST ? 1 : weight)
            .sum();
  }

  private void statement(CodePlacement layout, IrNode term) {
    if (term.isLoop()) {
      loop(layout, term).write();
    } else if (!layout.isFleeting(term)) {
      Local result = out.local(term.isWhole());
      CodePlacement.Block miss = layout.misses.get(term);
      if (miss == null) {
        assign(layout, term, result);
      } else {
        operands.nested(() -> tabulated(layout, term, result, miss));
      }
      operands.bind(term, result);
    }
  }

  private void assign(CodePlacement layout, IrNode term, Local result) {
    List<CodePlacement.Block> branches = layout.branches.get(term);
    if (branches == null) {
      operands.compute(term);
      out.store(result);
      return;
    }
    Label otherwise = new Label();
    Label done = new Label();
    operands.jumpUnless(term.operand(0), otherwise);
    branch(layout, branches.get(0), term.operand(1), result);
    out.jump(Opcodes.GOTO, done);
    out.label(otherwise);
    branch(layout, branches.get(1), term.operand(2), result);
    out.label(done);
  }

  private void branch(CodePlacement layout, CodePlacement.Block block, IrNode value, Local result) {
    operands.nested(
        () -> {
          sequence(layout, block.terms);
          operands.push(value, result.whole());
          out.store(result);
        });
  }

  /**
   * Looks a term up by its keys. What runs when the table lacks it is seldom needed, and so is kept
   * apart.
   */
  private void tabulated(
      CodePlacement layout, IrNode term, Local result, CodePlacement.Block miss) {
    MemoLookupEmitter table = new MemoLookupEmitter(out, operands, fittings, term);
    if (onMiss != null) {
      table.jumpIf(false, onMiss);
    } else {
      Label known = new Label();
      table.jumpIf(true, known);
      Local found = out.local(false);
      out.seldom(
          () -> {
            sequence(layout, miss.terms);
            assign(layout, term, found);
          });
      table.fill(found);
      out.label(known);
    }
    table.push();
    out.store(result);
  }
}
