package vitae.repl;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jline.reader.Candidate;
import org.jline.reader.CompletingParsedLine;
import org.jline.reader.EOFError;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.ParsedLine;
import org.jline.reader.Parser.ParseContext;
import org.jline.reader.UserInterruptException;
import org.jline.reader.impl.DefaultHighlighter;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jline.utils.AttributedString;
import vitae.source.Printable;

/** The REPL on a terminal: editing, history, completion, highlighting and Ctrl-C. */
final class Prompt {

  /** A line as JLine wants it: one word, which ends at the cursor and needs no escaping. */
  private record Typed(String line, int cursor, String word, List<String> choices)
      implements CompletingParsedLine {
    @Override
    public int wordCursor() {
      return word.length();
    }

    @Override
    public int wordIndex() {
      return 0;
    }

    @Override
    public List<String> words() {
      return List.of(word);
    }

    @Override
    public CharSequence escape(CharSequence candidate, boolean complete) {
      return candidate;
    }

    @Override
    public int rawWordCursor() {
      return word.length();
    }

    @Override
    public int rawWordLength() {
      return word.length();
    }
  }

  /** Leaves the text being searched for to JLine. */
  private static final class Colours extends DefaultHighlighter {
    @Override
    public AttributedString highlight(LineReader reader, String buffer) {
      return reader.getSearchTerm() != null || buffer.matches("(?s).*[\\p{Cntrl}&&[^\n\t]].*")
          ? super.highlight(reader, buffer)
          : Highlighting.of(buffer);
    }
  }

  private Prompt() {}

  static void run(Repl repl) throws IOException {
    try (Terminal terminal =
        TerminalBuilder.builder().system(true).encoding(StandardCharsets.UTF_8).build()) {
      LineReader reader = reader(repl, terminal);
      Thread loop = Thread.currentThread();
      terminal.handle(Terminal.Signal.INT, signal -> loop.interrupt());
      terminal.writer().println("Vitae. Type :help for help, :quit to leave.");
      boolean going = true;
      while (going) {
        try {
          String entry = reader.readLine("vitae> ");
          repl.fit(terminal.getSize().getColumns());
          going = repl.enter(entry);
        } catch (UserInterruptException e) {
          Thread.interrupted();
        } catch (EndOfFileException e) {
          going = false;
        }
      }
    }
  }

  private static LineReader reader(Repl repl, Terminal terminal) {
    LineReaderBuilder builder =
        LineReaderBuilder.builder()
            .terminal(terminal)
            .parser((line, cursor, context) -> parse(repl, line, cursor, context))
            .completer(
                (reader, line, candidates) ->
                    ((Typed) line)
                        .choices().stream().map(Prompt::candidate).forEach(candidates::add))
            .variable(LineReader.HISTORY_FILE, EntrySplitter.home().resolve(".vitae_history"))
            .variable(LineReader.SECONDARY_PROMPT_PATTERN, "  ...> ")
            .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true);
    if (System.getenv().getOrDefault("NO_COLOR", "").isEmpty()) {
      builder.highlighter(new Colours());
    } else {
      // JLine takes a plain style for none, and falls back to cyan.
      builder.variable(LineReader.COMPLETION_STYLE_STARTING, "bold");
    }
    return builder.build();
  }

  /** Asks for more lines while an entry is open. */
  private static ParsedLine parse(Repl repl, String line, int cursor, ParseContext context) {
    if (context == ParseContext.ACCEPT_LINE && Repl.needsMore(line + "\n")) {
      throw new EOFError(-1, -1, "unfinished");
    } else if (context != ParseContext.COMPLETE) {
      return new Typed(line, cursor, "", List.of());
    }
    Completion completion = repl.complete(line.substring(0, cursor));
    String word = line.substring(completion.start(), cursor);
    return new Typed(
        line,
        cursor,
        word,
        completion.choices().stream().filter(choice -> choice.startsWith(word)).toList());
  }

  private static Candidate candidate(String word) {
    return new Candidate(word, Printable.line(word), null, null, null, null, word.startsWith(":"));
  }
}
