package vitae.repl;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import vitae.check.CheckRequest;
import vitae.data.DataException;
import vitae.eval.EvaluationException;
import vitae.eval.LargeStack;
import vitae.eval.Policy;
import vitae.eval.Session;
import vitae.eval.Values;
import vitae.model.Formula;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.Timeline;
import vitae.output.Results;
import vitae.output.TextTable;
import vitae.source.Diagnostic;
import vitae.source.OutOfMemoryMessages;
import vitae.syntax.Syntax;
import vitae.tools.explain.Explanation;

/** The read-eval-print loop. An error in an entry is reported, and the session goes on. */
public final class Repl {
  private static final int USUAL_WIDTH = 80;
  private static final Pattern POLICY =
      Pattern.compile("(?:^|\\s)--policy[\\s=]+(?:\"([^\"]*)\"|(\\S+))");
  private static final Pattern DEPTH =
      Pattern.compile("(?:^|\\s)--depth[\\s=]+(\\d{1,6})(?:\\s+|$)");

  private static final Pattern CONTINUATION =
      Pattern.compile("\\s+([-+*/^<>=&|]|(and|or|div|mod|on|with)\\b)");

  private final ReplSession session;
  private final Consumer<ReplCommandName> permit;
  private final PrintWriter out;
  private final PrintWriter err;
  private final Set<String> warned = new HashSet<>();
  private int width = USUAL_WIDTH;
  private boolean leaving;

  /** {@code options} holds an empty file, and the options for any file that is loaded. */
  public Repl(CheckRequest options, PrintWriter out, PrintWriter err) {
    this(new ReplSession(options, err), command -> {}, out, err);
  }

  /** {@code permit} is told of each command before it runs, and throws to refuse it. */
  Repl(ReplSession session, Consumer<ReplCommandName> permit, PrintWriter out, PrintWriter err) {
    this.session = session;
    this.permit = permit;
    this.out = out;
    this.err = err;
  }

  public void interact() throws IOException {
    Prompt.run(this);
  }

  /** Reads piped input, in which an indented line may carry on a definition, as in a file. */
  public void read(InputStream in) throws IOException {
    BufferedReader lines = new BufferedReader(new InputStreamReader(in, StandardCharsets.UTF_8));
    String entry = "";
    for (String line = lines.readLine(); line != null; line = lines.readLine()) {
      if (!needsMore(entry) && !CONTINUATION.matcher(line).lookingAt()) {
        if (!enter(entry)) {
          return;
        }
        entry = "";
      }
      entry += line + "\n";
      // A definition prints nothing, so it can wait for the next line.
      if (!needsMore(entry) && (entry.matches("(?s)\\s*[:=].*") || !Syntax.isDeclaration(entry))) {
        if (!enter(entry)) {
          return;
        }
        entry = "";
      }
    }
    enter(entry);
  }

  /** An empty line ends an unfinished entry, unless it is inside a block. */
  static boolean needsMore(String entry) {
    boolean inBlock =
        entry.chars().filter(c -> c == '{').count() > entry.chars().filter(c -> c == '}').count();
    boolean onlyDoc =
        entry.lines().allMatch(line -> line.strip().startsWith("##")) && !entry.isEmpty();
    return !entry.strip().startsWith(":")
        && (onlyDoc || Syntax.isUnfinished(entry))
        && (inBlock || !entry.endsWith("\n\n"));
  }

  /** Answers an entry; false means that it is time to leave. */
  boolean enter(String entry) {
    String text = entry.strip();
    if (!text.isEmpty()) {
      guard(() -> answer(PlainWords.translate(text, this::isDefined)));
    }
    return !leaving;
  }

  private boolean isDefined(String name) {
    return session.state().attempt(List.of()).semantics().names().containsKey(name);
  }

  public void load(Path file) {
    guard(() -> session.load(file));
  }

  /** Tells how many columns the terminal has; 0 means that it is not known. */
  void fit(int columns) {
    width = columns > 0 ? columns : USUAL_WIDTH;
  }

  Completion complete(String line) {
    return LargeStack.call(() -> Completion.of(line, session.state()));
  }

  private void guard(Runnable work) {
    warned.clear();
    try {
      LargeStack.call(
          () -> {
            work.run();
            return true;
          });
    } catch (ReplException e) {
      err.print(e.render());
    } catch (EvaluationException e) {
      err.print(e.diagnostic().render());
    } catch (DataException e) {
      err.println("error: " + e.getMessage() + "; " + e.remedy());
    } catch (CancellationException e) {
      err.println("stopped");
    } catch (StackOverflowError e) {
      err.println("error: this is too deeply nested to work out; split long expressions");
    } catch (OutOfMemoryError e) {
      err.println(
          "error: "
              + OutOfMemoryMessages.ranOut()
              + "; ask for fewer rows, or "
              + OutOfMemoryMessages.remedy());
    } catch (RuntimeException e) {
      err.println("error: a fault in Vitae itself, which we would like to hear of: " + e);
    }
    err.flush();
  }

  /** Shows each warning once in an answer, though it may hold many policies. */
  private void warn(Diagnostic warning) {
    if (warned.add(warning.span() + warning.message())) {
      show(warning.render());
    }
  }

  private void show(String lines) {
    err.print(lines);
    err.flush();
  }

  private void answer(String text) {
    if (text.startsWith(":")) {
      String[] words = text.split("\\s+", 2);
      command(words[0], words.length > 1 ? words[1] : "");
    } else if (Syntax.isDeclaration(text)) {
      explainingErrors(
          () -> {
            session.define(text);
            return true;
          },
          state -> state.define(text).attempt(List.of()));
    } else {
      evaluate(text);
    }
  }

  /** Does some work; if its entry does not check, the errors say what to type next. */
  private <T> T explainingErrors(Supplier<T> work, Function<SessionState, Program> attempt) {
    try {
      return work.get();
    } catch (ReplException e) {
      List<Diagnostic> errors = MissingBasisHelp.errors(session.state(), attempt);
      throw errors.isEmpty() ? e : new ReplException("", errors);
    }
  }

  private Program check(String expression) {
    Program program =
        explainingErrors(
            () -> session.check(session.state(), List.of(expression)),
            state -> state.attempt(List.of(expression)));
    session.warnOfUnchangedBases(program.expressions());
    return program;
  }

  private void evaluate(String text) {
    Program program = check(text);
    Formula formula = program.expressions().get(0);
    Policy policy = new Session(program, this::warn).start();
    Results.Column column = Results.column(policy, text, formula);
    Timeline timeline = formula.definition().timeline();
    out.println(
        timeline == null
            ? column.texts().get(0)
            : TextTable.table(List.of(Results.steps(policy, timeline), column)).stripTrailing());
  }

  private void command(String word, String argument) {
    ReplCommandName command = ReplCommandName.named(word);
    permit.accept(command);
    if (!command.takesArguments() && !argument.isEmpty() && !argument.startsWith("#")) {
      throw command.needs("nothing after it");
    }
    switch (command) {
      case SET -> {
        if (argument.isEmpty()) {
          listInputs();
        } else {
          session.set(argument);
        }
      }
      case UNSET -> session.unset(argument);
      case TABLE, SWEEP -> out.println(TextTable.table(columns(command, argument)).stripTrailing());
      case PLOT -> out.println(Plot.of(columns(command, argument), width));
      case EXPLAIN -> explain(argument);
      case TYPE -> {
        Formula formula = check(needed(command, "an expression", argument)).expressions().get(0);
        Timeline timeline = formula.definition().timeline();
        out.println((timeline == null ? "" : "(" + timeline.type() + ") -> ") + formula.type());
      }
      case HELP ->
          out.println(
              Help.on(Normalizer.normalize(argument, Normalizer.Form.NFC), session.state()));
      case LOAD -> session.load(EntrySplitter.path(needed(command, "a file", argument)));
      case RELOAD -> session.reload();
      case SAVE ->
          session.save(EntrySplitter.path(needed(command, "a file", argument)), word.endsWith("!"));
      case RESET -> session.reset();
      case LIST -> out.println(Help.definitions(session.state()));
      case QUIT -> leaving = true;
    }
  }

  private void explain(String argument) {
    Matcher policy = POLICY.matcher(argument);
    String id = policy.find() ? policy.group(policy.group(1) == null ? 2 : 1) : null;
    Matcher option = DEPTH.matcher(policy.replaceFirst(""));
    int depth = option.find() ? Integer.parseInt(option.group(1)) : Explanation.USUAL_DEPTH;
    Program program =
        check(needed(ReplCommandName.EXPLAIN, "an expression", option.replaceFirst("")));
    Explanation explanation =
        Explanation.of(program, Map.of(), program.expressions().get(0), id, this::warn);
    out.println(explanation.text(depth).stripTrailing());
    explanation.requireNamedPolicy();
  }

  private static String needed(ReplCommandName command, String what, String argument) {
    if (argument.isEmpty()) {
      throw command.needs(what);
    }
    return argument;
  }

  private List<Results.Column> columns(ReplCommandName command, String argument) {
    return new SweepTable(session, command, this::warn, omitted -> show(omitted.render()))
        .of(argument);
  }

  private void listInputs() {
    Program program = session.state().check();
    if (program.scope().inputs().isEmpty()) {
      throw new ReplException("there are no inputs here; `:load` a product that has some");
    }
    Session evaluation = new Session(program, this::warn);
    Policy policy = evaluation.policy(program.scope(), evaluation.settings(), false);
    for (Product.Input input : program.scope().inputs()) {
      Formula formula = input.formula();
      String value;
      try {
        value = " = " + Values.text(formula.type(), policy.value(formula));
      } catch (EvaluationException e) {
        value = "  # " + e.getMessage();
      }
      out.println(
          formula.name()
              + ": "
              + formula.type()
              + value
              + (program.settings().containsKey(formula) ? "  # set" : ""));
    }
  }
}
