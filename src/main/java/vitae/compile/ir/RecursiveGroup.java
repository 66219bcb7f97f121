package vitae.compile.ir;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Formulas that call one another, each compiled as a method whose results are remembered.
 *
 * <p>A call is identified by its key: the number of the member, and then its arguments. Its result
 * also depends on the context, which is the policy and any arguments that are not scalars.
 */
public final class RecursiveGroup {
  /** One formula, compiled for one choice of which arguments are whole numbers. */
  public static final class Member {
    private final RecursiveGroup group;
    private final int number;
    private @Nullable IrNode body;

    private Member(RecursiveGroup group, int number) {
      this.group = group;
      this.number = number;
    }

    public RecursiveGroup group() {
      return group;
    }

    /** Its position among the members. */
    public int number() {
      return number;
    }

    public IrNode body() {
      return requireNonNull(body);
    }

    void define(IrNode value) {
      body = value;
    }
  }

  /** A position in the key of the call that is being worked out. */
  public record Parameter(Member member, int position) {}

  private final LoopVariable variable;
  private final List<IrNode> context;
  private final List<Member> members = new ArrayList<>();
  private List<IrNode> imports = List.of();
  private int keyLength;

  RecursiveGroup(int level, List<IrNode> context) {
    this.variable = new LoopVariable(level, List.of(), false);
    this.context = context;
  }

  /** Stands for the call that is being worked out. Whatever depends on that call mentions it. */
  public LoopVariable variable() {
    return variable;
  }

  /** The numbers that decide the context. */
  public List<IrNode> context() {
    return context;
  }

  public List<Member> members() {
    return members;
  }

  /** The nodes that the members use and that depend on the context alone. */
  public List<IrNode> imports() {
    return imports;
  }

  /** The length of the longest key. A shorter one is filled out with zeros. */
  public int keyLength() {
    return keyLength;
  }

  Member add(int arguments) {
    Member member = new Member(this, members.size());
    members.add(member);
    keyLength = Math.max(keyLength, 1 + arguments);
    return member;
  }

  /** Finds the imports, once every member is defined. */
  void close() {
    List<IrNode> bodies = members.stream().map(Member::body).toList();
    imports = List.copyOf(LoopBody.of(variable, List.of(), bodies).imports());
  }
}
