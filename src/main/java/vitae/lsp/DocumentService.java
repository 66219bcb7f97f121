package vitae.lsp;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.eclipse.lsp4j.CodeAction;
import org.eclipse.lsp4j.CodeActionParams;
import org.eclipse.lsp4j.Command;
import org.eclipse.lsp4j.CompletionItem;
import org.eclipse.lsp4j.CompletionList;
import org.eclipse.lsp4j.CompletionParams;
import org.eclipse.lsp4j.DefinitionParams;
import org.eclipse.lsp4j.Diagnostic;
import org.eclipse.lsp4j.DiagnosticSeverity;
import org.eclipse.lsp4j.DidChangeTextDocumentParams;
import org.eclipse.lsp4j.DidCloseTextDocumentParams;
import org.eclipse.lsp4j.DidOpenTextDocumentParams;
import org.eclipse.lsp4j.DidSaveTextDocumentParams;
import org.eclipse.lsp4j.DocumentFormattingParams;
import org.eclipse.lsp4j.FileEvent;
import org.eclipse.lsp4j.Hover;
import org.eclipse.lsp4j.HoverParams;
import org.eclipse.lsp4j.Location;
import org.eclipse.lsp4j.LocationLink;
import org.eclipse.lsp4j.MarkupContent;
import org.eclipse.lsp4j.MarkupKind;
import org.eclipse.lsp4j.MessageParams;
import org.eclipse.lsp4j.MessageType;
import org.eclipse.lsp4j.Position;
import org.eclipse.lsp4j.PrepareRenameDefaultBehavior;
import org.eclipse.lsp4j.PrepareRenameParams;
import org.eclipse.lsp4j.PrepareRenameResult;
import org.eclipse.lsp4j.PublishDiagnosticsParams;
import org.eclipse.lsp4j.Range;
import org.eclipse.lsp4j.ReferenceParams;
import org.eclipse.lsp4j.RenameParams;
import org.eclipse.lsp4j.TextDocumentPositionParams;
import org.eclipse.lsp4j.TextEdit;
import org.eclipse.lsp4j.WorkspaceEdit;
import org.eclipse.lsp4j.jsonrpc.ResponseErrorException;
import org.eclipse.lsp4j.jsonrpc.messages.Either;
import org.eclipse.lsp4j.jsonrpc.messages.Either3;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseError;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseErrorCode;
import org.eclipse.lsp4j.services.LanguageClient;
import org.eclipse.lsp4j.services.TextDocumentService;
import org.jspecify.annotations.Nullable;
import vitae.eval.LargeStack;
import vitae.model.Declaration;
import vitae.model.Reference;
import vitae.source.Source;
import vitae.source.Span;
import vitae.syntax.Formatter;
import vitae.syntax.Parsed;
import vitae.tools.workspace.Importers;
import vitae.tools.workspace.SourceTree;

/** Answers an editor about its documents. All work is done in order of arrival, on one thread. */
final class DocumentService implements TextDocumentService {
  /** How long an editor is kept waiting for a calculation, in nanoseconds. */
  static final long TIME_LIMIT = TimeUnit.SECONDS.toNanos(2);

  private final ExecutorService worker = Executors.newSingleThreadExecutor(LargeStack::thread);
  private final OpenDocuments documents = new OpenDocuments();
  private final Locations locations = new Locations();
  private final AtomicInteger changes = new AtomicInteger();
  private final Supplier<LanguageClient> client;
  private final Supplier<List<Path>> folders;

  /** The problems last published for each open document, if it has not changed since. */
  private final Map<String, List<DiagnosticsProvider.Shown>> shown = new HashMap<>();

  /** Work that may find a file unreadable. */
  private interface Work<T> {
    @Nullable T run() throws IOException;
  }

  DocumentService(Supplier<LanguageClient> client, Supplier<List<Path>> folders) {
    this.client = client;
    this.folders = folders;
  }

  /** A failure becomes an error response, with a message and no stack trace. */
  private <T> CompletableFuture<T> answer(Work<T> work) {
    CompletableFuture<T> answer = new CompletableFuture<>();
    worker.execute(
        () -> {
          try {
            // Not every client watches files, and none watches those outside its workspace.
            publishIfStale();
            answer.complete(answer.isCancelled() ? null : work.run());
          } catch (IOException | RuntimeException | StackOverflowError | OutOfMemoryError e) {
            answer.completeExceptionally(
                new ResponseErrorException(
                    new ResponseError(ResponseErrorCode.RequestFailed, explain(e), null)));
          }
        });
    return answer;
  }

  private static String explain(Throwable failure) {
    if (failure instanceof StackOverflowError) {
      return "the file is too deeply nested; split its long expressions";
    }
    return failure instanceof IOException || failure instanceof Renaming.Refusal
        ? String.valueOf(failure.getMessage())
        : "a fault in Vitae itself: " + failure;
  }

  /** Completes once all earlier work is done. */
  CompletableFuture<Object> drained() {
    return answer(() -> null);
  }

  /** Waits for the work in hand, and takes no more. */
  synchronized void finish() {
    if (!worker.isShutdown()) {
      drained().join();
      worker.shutdown();
    }
  }

  /** Checks the open documents again, after a change on the disk. */
  void refresh() {
    change(documents::refresh);
  }

  /** Checks the open documents again if a file that they read, or any product file, has changed. */
  void filesChanged(List<FileEvent> events) {
    if (events.stream().anyMatch(event -> event.getUri().endsWith(".vitae"))) {
      refresh();
    } else {
      worker.execute(this::publishIfStale);
    }
  }

  private void publishIfStale() {
    if (documents.stamps.anyChanged()) {
      documents.refresh();
      publishAll(changes.get());
    }
  }

  /** Makes a change, then checks every open document, unless a later change is waiting. */
  private void change(Runnable edit) {
    int number = changes.incrementAndGet();
    worker.execute(
        () -> {
          edit.run();
          shown.clear();
          publishAll(number);
        });
  }

  /** Stops early if a change later than the one with that number is waiting. */
  private void publishAll(int change) {
    documents.stamps.clear();
    Importers importers = importers();
    List<String> uris = documents.uris();
    for (int k = uris.size() - 1; k >= 0 && change == changes.get(); k--) {
      publish(uris.get(k), importers);
    }
  }

  private void publish(String uri, Importers importers) {
    List<Diagnostic> problems;
    shown.remove(uri);
    try {
      List<DiagnosticsProvider.Shown> found =
          new DiagnosticsProvider(documents, locations).of(OpenDocuments.path(uri), importers);
      shown.put(uri, found);
      problems = found.stream().map(DiagnosticsProvider.Shown::converted).toList();
    } catch (IOException | RuntimeException | StackOverflowError | OutOfMemoryError e) {
      Range start = new Range(new Position(0, 0), new Position(0, 0));
      problems = List.of(new Diagnostic(start, explain(e), DiagnosticSeverity.Error, "vitae"));
    }
    client.get().publishDiagnostics(new PublishDiagnosticsParams(uri, problems));
  }

  private Importers importers() {
    return new Importers(
        () ->
            Stream.concat(
                    documents.uris().stream().map(OpenDocuments::path),
                    folders.get().stream().flatMap(this::productFiles))
                .toList(),
        documents);
  }

  private Stream<Path> productFiles(Path folder) {
    try {
      return SourceTree.under(folder).stream();
    } catch (IOException e) {
      client.get().logMessage(new MessageParams(MessageType.Warning, explain(e)));
      return Stream.empty();
    }
  }

  @Override
  public void didOpen(DidOpenTextDocumentParams params) {
    change(
        () -> documents.put(params.getTextDocument().getUri(), params.getTextDocument().getText()));
  }

  @Override
  public void didChange(DidChangeTextDocumentParams params) {
    String uri = params.getTextDocument().getUri();
    change(() -> params.getContentChanges().forEach(whole -> documents.put(uri, whole.getText())));
  }

  @Override
  public void didSave(DidSaveTextDocumentParams params) {
    refresh();
  }

  @Override
  public void didClose(DidCloseTextDocumentParams params) {
    String uri = params.getTextDocument().getUri();
    change(
        () -> {
          documents.close(uri);
          client.get().publishDiagnostics(new PublishDiagnosticsParams(uri, List.of()));
        });
  }

  @Override
  public CompletableFuture<List<Either<Command, CodeAction>>> codeAction(CodeActionParams params) {
    return answer(
        () -> {
          String uri = params.getTextDocument().getUri();
          List<DiagnosticsProvider.Shown> problems = shown.get(uri);
          if (problems == null) {
            problems =
                new DiagnosticsProvider(documents, locations)
                    .of(OpenDocuments.path(uri), importers());
          }
          List<Either<Command, CodeAction>> actions = new ArrayList<>();
          for (DiagnosticsProvider.Shown problem : problems) {
            if (sharesALine(problem.converted().getRange(), params.getRange())) {
              PositionMapper positions = new PositionMapper(problem.place().source(), documents);
              QuickFixes.of(problem, uri, positions)
                  .forEach(fix -> actions.add(Either.forRight(fix)));
            }
          }
          return actions;
        });
  }

  private static boolean sharesALine(Range one, Range other) {
    return one.getStart().getLine() <= other.getEnd().getLine()
        && other.getStart().getLine() <= one.getEnd().getLine();
  }

  /** A place in a document. */
  private record Cursor(CheckedFile file, PositionMapper positions, int offset) {
    Optional<Reference> name() {
      return file.referenceAt(offset);
    }
  }

  private Cursor cursor(TextDocumentPositionParams params) throws IOException {
    CheckedFile file = documents.check(OpenDocuments.path(params.getTextDocument().getUri()));
    PositionMapper positions = new PositionMapper(file.source(), documents);
    return new Cursor(file, positions, positions.offset(params.getPosition()));
  }

  @Override
  public CompletableFuture<Hover> hover(HoverParams params) {
    return answer(
        () -> {
          Cursor at = cursor(params);
          Reference name = at.name().orElse(null);
          String text = name == null ? "" : HoverProvider.describe(at.file(), name);
          return name == null || text.isEmpty()
              ? null
              : new Hover(
                  new MarkupContent(MarkupKind.MARKDOWN, text), at.positions().range(name.span()));
        });
  }

  @Override
  public CompletableFuture<Either<List<? extends Location>, List<? extends LocationLink>>>
      definition(DefinitionParams params) {
    return answer(
        () -> {
          Cursor at = cursor(params);
          return Either.forLeft(
              locate(
                  at.name().map(Reference::declaration).map(Declaration::span).stream().toList()));
        });
  }

  @Override
  public CompletableFuture<List<? extends Location>> references(ReferenceParams params) {
    return answer(
        () -> {
          Cursor at = cursor(params);
          Occurrences found = occurrences(at).orElse(null);
          boolean all = params.getContext().isIncludeDeclaration();
          return found == null
              ? List.of()
              : locate(
                  found.places().stream()
                      .filter(place -> all || !place.equals(found.declaration().span()))
                      .toList());
        });
  }

  private Optional<Occurrences> occurrences(Cursor at) throws IOException {
    return Occurrences.at(at.file(), at.offset(), documents, importers());
  }

  private List<Location> locate(List<Span> spans) throws IOException {
    List<Location> found = new ArrayList<>();
    for (Span span : spans) {
      found.add(locations.locate(span, documents));
    }
    return found;
  }

  @Override
  public CompletableFuture<Either<List<CompletionItem>, CompletionList>> completion(
      CompletionParams params) {
    return answer(
        () -> {
          Source source =
              documents.parse(OpenDocuments.path(params.getTextDocument().getUri())).source();
          int offset = new PositionMapper(source, documents).offset(params.getPosition());
          return Either.forLeft(CompletionProvider.at(source, offset, documents));
        });
  }

  @Override
  public CompletableFuture<Either3<Range, PrepareRenameResult, PrepareRenameDefaultBehavior>>
      prepareRename(PrepareRenameParams params) {
    return answer(
        () -> {
          Cursor at = cursor(params);
          renaming(at).checkPossible();
          return Either3.forFirst(at.positions().range(at.name().orElseThrow().span()));
        });
  }

  @Override
  public CompletableFuture<WorkspaceEdit> rename(RenameParams params) {
    return answer(() -> renaming(cursor(params)).to(params.getNewName()));
  }

  private Renaming renaming(Cursor at) throws IOException {
    return new Renaming(
        occurrences(at)
            .orElseThrow(() -> new Renaming.Refusal("There is no name of your own here.")),
        documents);
  }

  /** A document with syntax errors is left as it is. */
  @Override
  public CompletableFuture<List<? extends TextEdit>> formatting(DocumentFormattingParams params) {
    return answer(
        () -> {
          Parsed file = documents.parse(OpenDocuments.path(params.getTextDocument().getUri()));
          String typed = documents.typed(file.source());
          String text = file.diagnostics().isEmpty() ? Formatter.format(file) : typed;
          return text.equals(typed)
              ? List.of()
              : List.of(new TextEdit(new PositionMapper(file.source(), documents).whole(), text));
        });
  }
}
