package vitae.repl;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.jline.reader.Candidate;
import org.jline.reader.EOFError;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.ParsedLine;
import org.jline.reader.UserInterruptException;
import org.jline.reader.impl.DefaultParser;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;

/** The REPL on a terminal: editing, history, completion and Ctrl-C. */
final class Prompt {
  /** Parts a line into names for completion, and asks for more lines while an entry is open. */
  private static final class Entries extends DefaultParser {
    @Override
    public ParsedLine parse(String line, int cursor, ParseContext context) {
      if (context == ParseContext.ACCEPT_LINE && Repl.needsMore(line + "\n")) {
        throw new EOFError(-1, -1, "unfinished");
      }
      return super.parse(line, cursor, context);
    }

    @Override
    public boolean isDelimiterChar(CharSequence buffer, int position) {
      char c = buffer.charAt(position);
      return !(Character.isLetterOrDigit(c) || c == '_' || c == '.' || (c == ':' && position == 0));
    }
  }

  private Prompt() {}

  static void run(Repl repl) throws IOException {
    try (Terminal terminal =
        TerminalBuilder.builder().system(true).encoding(StandardCharsets.UTF_8).build()) {
      Entries parser = new Entries();
      parser.setEscapeChars(new char[0]);
      parser.setQuoteChars(new char[0]);
      LineReader reader =
          LineReaderBuilder.builder()
              .terminal(terminal)
              .parser(parser)
              .completer((r, line, candidates) -> complete(repl, line.word(), candidates))
              .variable(
                  LineReader.HISTORY_FILE,
                  Path.of(
                      System.getenv().getOrDefault("HOME", System.getProperty("user.home")),
                      ".vitae_history"))
              .variable(LineReader.SECONDARY_PROMPT_PATTERN, "  ...> ")
              .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
              .build();
      Thread loop = Thread.currentThread();
      terminal.handle(Terminal.Signal.INT, signal -> loop.interrupt());
      terminal.writer().println("Vitae. Type :help for help, :quit to leave.");
      boolean going = true;
      while (going) {
        try {
          going = repl.enter(reader.readLine("vitae> "));
        } catch (UserInterruptException e) {
          Thread.interrupted();
        } catch (EndOfFileException e) {
          going = false;
        }
      }
    }
  }

  private static void complete(Repl repl, String word, List<Candidate> candidates) {
    for (String name : word.startsWith(":") ? Repl.COMMANDS : repl.names().keySet()) {
      candidates.add(new Candidate(name, name, null, null, null, null, word.startsWith(":")));
    }
  }
}
