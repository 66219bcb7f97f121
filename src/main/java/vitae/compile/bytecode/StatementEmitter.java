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
import vitae.compile.ir.RecursiveGroup;
import vitae.compile.ir.TrialBody;

/** Emits the blocks of a policy or a search: loops, branches and memo table lookups. */
final class StatementEmitter {
  /** The most nodes in a loop body that is emitted inline, with its variables in registers. */
  static final int MAX_INLINE_NODES = 64;

  /** Roughly the most nodes in a method. By default HotSpot compiles none above 8,000 bytes. */
  private static final int MAX_METHOD_NODES = 256;

  private final ClassAssembler out;
  private final KernelResources resources;
  private final ExpressionEmitter expressions;

  /** In a fast path, where to jump on a memo table miss. */
  private @Nullable Label onMiss;

  StatementEmitter(ClassAssembler out, KernelResources resources) {
    this.out = out;
    this.resources = resources;
    this.expressions = new ExpressionEmitter(out, resources);
  }

  /** Emits the methods that value a policy, and says how many can be interleaved. */
  int policy(Plan plan) {
    List<IrNode> roots = new ArrayList<>(plan.results());
    roots.add(plan.valid());
    CodePlacement placement = new CodePlacement(0, Set.of(), roots);
    List<IrNode> nodes = placement.top.nodes;
    LoopEmitter interleaved =
        nodes.stream()
            .filter(IrNode::isLoop)
            .map(node -> loop(placement, node))
            .filter(loop -> loop.lanes() > 1)
            .findFirst()
            .orElse(null);
    int at = interleaved == null ? -1 : nodes.indexOf(interleaved.result());
    out.method(
        "prologue",
        "()D",
        0,
        () -> {
          if (interleaved != null) {
            sequence(placement, nodes.subList(0, at));
            interleaved.declareResults();
            interleaved.open();
          }
          out.op(Opcodes.DCONST_1, Opcodes.DRETURN);
        });
    if (interleaved != null) {
      int lanes = interleaved.lanes();
      out.method("align", "()Z", 0, new FastPathEmitter(out, expressions, interleaved)::align);
      out.method("steps", "()D", 0, () -> new StatementEmitter(out, resources).steps(interleaved));
      out.method(
          "runInterleaved",
          "([L" + ClassAssembler.KERNEL + ";)V",
          lanes - 1,
          () -> new FastPathEmitter(out, expressions, interleaved).runInterleaved(lanes));
    }
    out.method(
        "epilogue",
        "()D",
        0,
        () -> {
          if (interleaved != null) {
            expressions.nested(interleaved::complete);
          }
          sequence(placement, nodes.subList(at + 1, nodes.size()));
          results(plan);
        });
    return interleaved == null ? 1 : interleaved.lanes();
  }

  /** Bounds that need a loop or a search of their own are too costly to work out twice. */
  private void steps(LoopEmitter loop) {
    List<IrNode> bounds = loop.bounds();
    CodePlacement placement = new CodePlacement(0, Set.of(), bounds);
    if (placement.isLoopFree()) {
      write(placement);
      expressions.push(bounds.get(1), true);
      expressions.push(bounds.get(0), true);
      out.op(Opcodes.ISUB, Opcodes.ICONST_1, Opcodes.IADD, Opcodes.I2D);
    } else {
      out.op(Opcodes.DCONST_0);
    }
    out.op(Opcodes.DRETURN);
  }

  private LoopEmitter loop(CodePlacement placement, IrNode result) {
    return new LoopEmitter(out, expressions, this, requireNonNull(placement.fused.get(result)));
  }

  private void results(Plan plan) {
    out.each(
        IntStream.range(0, plan.results().size()).boxed().toList(),
        k -> {
          out.field("results", "[D");
          out.integer(k);
          expressions.push(plan.results().get(k), false);
          out.op(Opcodes.DASTORE);
        });
    expressions.push(plan.valid(), false);
    out.op(Opcodes.DRETURN);
  }

  void trial(int number) {
    IrNode node = resources.searches().get(number);
    TrialBody search = (TrialBody) node.detail();
    out.code().visitVarInsn(Opcodes.DLOAD, 1);
    out.store(expressions.declare(search.unknown(), false));
    for (int k = 2; k < node.operands().size(); k++) {
      out.element("searchOperands", "[D", number);
      out.integer(k);
      out.op(Opcodes.DALOAD, node.operand(k).isWhole() ? Opcodes.D2I : Opcodes.NOP);
      out.store(expressions.declare(node.operand(k), node.operand(k).isWhole()));
    }
    write(new CodePlacement(search.unknown().level(), Set.of(), List.of(search.body())));
    expressions.push(search.body(), false);
    out.op(Opcodes.DRETURN);
  }

  void member(RecursiveGroup.Member member) {
    new RecursionEmitter(out, expressions, resources).body(member, this);
  }

  void write(CodePlacement placement) {
    sequence(placement, placement.top.nodes);
  }

  /** Emits statements that jump to {@code exit} on a memo table miss. */
  void exitingOnMiss(Label exit, Runnable statements) {
    onMiss = exit;
    statements.run();
    onMiss = null;
  }

  private void sequence(CodePlacement placement, List<IrNode> nodes) {
    if (onMiss != null || weight(placement, nodes) <= MAX_METHOD_NODES) {
      nodes.forEach(node -> statement(placement, node));
      return;
    }
    for (int from = 0, to = 0; from < nodes.size(); from = to) {
      for (int weight = 0; to < nodes.size() && weight < MAX_METHOD_NODES; to++) {
        weight += weight(placement, nodes.get(to));
      }
      List<IrNode> part = nodes.subList(from, to);
      out.outline(() -> part.forEach(node -> statement(placement, node)));
    }
  }

  private static int weight(CodePlacement placement, List<IrNode> nodes) {
    int weight = 0;
    for (int k = 0; k < nodes.size() && weight <= MAX_METHOD_NODES; k++) {
      weight += weight(placement, nodes.get(k));
    }
    return weight;
  }

  /** About how many nodes it adds to a method. */
  private static int weight(CodePlacement placement, IrNode node) {
    if (node.isLoop() || placement.misses.containsKey(node)) {
      return node.isLoop() ? MAX_INLINE_NODES : 6;
    }
    return 1
        + placement.branches.getOrDefault(node, List.of()).stream()
            .mapToInt(branch -> weight(placement, branch.nodes))
            .map(weight -> weight > MAX_METHOD_NODES ? 1 : weight)
            .sum();
  }

  private void statement(CodePlacement placement, IrNode node) {
    if (node.isLoop()) {
      loop(placement, node).write();
    } else if (!placement.staysOnStack(node)) {
      Local result = out.local(node.isWhole() && !placement.isChoiceOfDoubles(node));
      CodePlacement.Block miss = placement.misses.get(node);
      if (miss == null) {
        assign(placement, node, result);
      } else {
        expressions.nested(() -> memoised(placement, node, result, miss));
      }
      expressions.bind(node, result);
    }
  }

  private void assign(CodePlacement placement, IrNode node, Local result) {
    List<CodePlacement.Block> branches = placement.branches.get(node);
    if (branches == null) {
      expressions.compute(node);
      out.store(result);
      return;
    }
    Label otherwise = new Label();
    Label done = new Label();
    expressions.jumpUnless(node.operand(0), otherwise);
    branch(placement, branches.get(0), node.operand(1), result);
    out.jump(Opcodes.GOTO, done);
    out.label(otherwise);
    branch(placement, branches.get(1), node.operand(2), result);
    out.label(done);
  }

  private void branch(
      CodePlacement placement, CodePlacement.Block block, IrNode value, Local result) {
    expressions.nested(
        () -> {
          sequence(placement, block.nodes);
          expressions.push(value, result.isInt());
          out.store(result);
        });
  }

  /** Looks a node up in its memo table. The code for a miss is cold, and so is outlined. */
  private void memoised(
      CodePlacement placement, IrNode node, Local result, CodePlacement.Block miss) {
    MemoLookupEmitter table = new MemoLookupEmitter(out, expressions, resources, node);
    if (onMiss != null) {
      table.jumpIf(false, onMiss);
    } else {
      Label known = new Label();
      table.jumpIf(true, known);
      Local found = out.local(false);
      out.outlineCold(
          () -> {
            sequence(placement, miss.nodes);
            assign(placement, node, found);
          });
      table.fill(found);
      out.label(known);
    }
    table.push();
    out.store(result);
  }
}
