package vitae.repl;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import vitae.check.CheckRequest;
import vitae.syntax.Syntax;

/**
 * The REPL for a caller that has its own prompt, and keeps the definitions and settings between
 * entries. It reads only through the request's storage, and writes no file.
 */
public final class EmbeddedPrompt {
  private static final Set<ReplCommandName> REFUSED =
      EnumSet.of(
          ReplCommandName.LOAD, ReplCommandName.RELOAD, ReplCommandName.SAVE, ReplCommandName.QUIT);

  /**
   * What an entry printed, and the state after it.
   *
   * @param messages its errors and warnings
   */
  public record Answer(
      String output, String messages, List<String> definitions, Map<String, String> settings) {}

  private EmbeddedPrompt() {}

  /** Whether an entry goes on in a further line. */
  public static boolean needsMore(String entry) {
    return Repl.needsMore(entry + "\n");
  }

  /** Answers an entry in the request's product and policy, after the earlier definitions. */
  public static Answer answer(CheckRequest request, List<String> definitions, String entry) {
    SessionState state = new SessionState(request);
    for (String definition : definitions) {
      state = state.define(Syntax.parse(SessionState.entry(definition)).declarations());
    }
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    PrintWriter messages = new PrintWriter(err);
    ReplSession session =
        new ReplSession(
            request, state.over(request.file(), request.product(), request.settings()), messages);
    session.skipKnownWarnings();
    new Repl(session, EmbeddedPrompt::permit, new PrintWriter(out), messages).enter(entry);
    CheckRequest after = session.state().request();
    Map<String, String> settings = new LinkedHashMap<>();
    after.settings().forEach((name, value) -> settings.put(name, value.text()));
    return new Answer(
        out.toString(),
        err.toString(),
        after.definitions().stream().map(decl -> decl.span().text()).toList(),
        settings);
  }

  private static void permit(ReplCommandName command) {
    if (REFUSED.contains(command)) {
      throw new ReplException(
          "this prompt has no `"
              + command.word()
              + "`: it follows the product that is shown, and writes no file; edit the file in your"
              + " editor, or use `vitae repl`");
    }
  }
}
