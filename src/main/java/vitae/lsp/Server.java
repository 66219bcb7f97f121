package vitae.lsp;

import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.eclipse.lsp4j.ClientCapabilities;
import org.eclipse.lsp4j.CompletionOptions;
import org.eclipse.lsp4j.DidChangeConfigurationParams;
import org.eclipse.lsp4j.DidChangeWatchedFilesCapabilities;
import org.eclipse.lsp4j.DidChangeWatchedFilesParams;
import org.eclipse.lsp4j.DidChangeWatchedFilesRegistrationOptions;
import org.eclipse.lsp4j.FileSystemWatcher;
import org.eclipse.lsp4j.InitializeParams;
import org.eclipse.lsp4j.InitializeResult;
import org.eclipse.lsp4j.InitializedParams;
import org.eclipse.lsp4j.Registration;
import org.eclipse.lsp4j.RegistrationParams;
import org.eclipse.lsp4j.RenameOptions;
import org.eclipse.lsp4j.ServerCapabilities;
import org.eclipse.lsp4j.ServerInfo;
import org.eclipse.lsp4j.TextDocumentSyncKind;
import org.eclipse.lsp4j.TextDocumentSyncOptions;
import org.eclipse.lsp4j.WorkspaceClientCapabilities;
import org.eclipse.lsp4j.jsonrpc.Launcher;
import org.eclipse.lsp4j.jsonrpc.messages.Either;
import org.eclipse.lsp4j.launch.LSPLauncher;
import org.eclipse.lsp4j.services.LanguageClient;
import org.eclipse.lsp4j.services.LanguageServer;
import org.eclipse.lsp4j.services.TextDocumentService;
import org.eclipse.lsp4j.services.WorkspaceService;
import vitae.output.provenance.Provenance;

/** The language server, which speaks the Language Server Protocol over a pair of streams. */
public final class Server implements LanguageServer {
  private final CompletableFuture<LanguageClient> client = new CompletableFuture<>();
  private final CompletableFuture<Integer> status = new CompletableFuture<>();
  private final Set<Path> folders = ConcurrentHashMap.newKeySet();
  private final DocumentService documents =
      new DocumentService(client::join, () -> List.copyOf(folders));
  private volatile boolean shutDown;
  private volatile boolean clientWatchesFiles;

  private Server() {}

  /** Serves until told to exit or the input ends. The status is 0 if a shutdown came first. */
  public static int serve(InputStream in, OutputStream out) {
    Server server = new Server();
    ExecutorService threads = Executors.newCachedThreadPool();
    Launcher<LanguageClient> launcher =
        LSPLauncher.createServerLauncher(server, in, out, threads, new MessageFilter()::wrap);
    server.client.complete(launcher.getRemoteProxy());
    Future<Void> listening = launcher.startListening();
    threads.execute(() -> server.exitAfter(listening));
    int status = server.status.join();
    threads.shutdown();
    return status;
  }

  /** What was asked before the input ended is still answered. */
  private void exitAfter(Future<Void> listening) {
    try {
      listening.get();
      exit();
    } catch (ExecutionException | InterruptedException | CancellationException e) {
      status.complete(1);
    }
  }

  @Override
  @SuppressWarnings("deprecation") // Clients with no workspace folders still send a root.
  public CompletableFuture<InitializeResult> initialize(InitializeParams params) {
    if (params.getWorkspaceFolders() != null) {
      params.getWorkspaceFolders().forEach(root -> folders.add(OpenDocuments.path(root.getUri())));
    } else if (params.getRootUri() != null) {
      folders.add(OpenDocuments.path(params.getRootUri()));
    }
    clientWatchesFiles =
        Optional.ofNullable(params.getCapabilities())
            .map(ClientCapabilities::getWorkspace)
            .map(WorkspaceClientCapabilities::getDidChangeWatchedFiles)
            .map(DidChangeWatchedFilesCapabilities::getDynamicRegistration)
            .orElse(false);
    TextDocumentSyncOptions sync = new TextDocumentSyncOptions();
    sync.setOpenClose(true);
    sync.setChange(TextDocumentSyncKind.Full);
    sync.setSave(true);
    ServerCapabilities can = new ServerCapabilities();
    can.setTextDocumentSync(sync);
    can.setHoverProvider(true);
    can.setDefinitionProvider(true);
    can.setReferencesProvider(true);
    can.setCompletionProvider(new CompletionOptions(false, List.of(".")));
    can.setRenameProvider(new RenameOptions(true));
    can.setDocumentFormattingProvider(true);
    can.setCodeActionProvider(true);
    return CompletableFuture.completedFuture(
        new InitializeResult(can, new ServerInfo("vitae", Provenance.release())));
  }

  /** A table may have any name, so every file is watched. */
  @Override
  @SuppressWarnings(
      "FutureReturnValueIgnored") // If the client declines, requests still check the disk.
  public void initialized(InitializedParams params) {
    if (clientWatchesFiles) {
      var files =
          new DidChangeWatchedFilesRegistrationOptions(
              List.of(new FileSystemWatcher(Either.forLeft("**/*"))));
      client
          .join()
          .registerCapability(
              new RegistrationParams(
                  List.of(new Registration("files", "workspace/didChangeWatchedFiles", files))));
    }
  }

  @Override
  public CompletableFuture<Object> shutdown() {
    shutDown = true;
    return documents.drained();
  }

  @Override
  public void exit() {
    documents.finish();
    status.complete(shutDown ? 0 : 1);
  }

  @Override
  public TextDocumentService getTextDocumentService() {
    return documents;
  }

  @Override
  public WorkspaceService getWorkspaceService() {
    return new WorkspaceEvents(documents);
  }

  /** When a file or a setting changes outside the editor, the open documents are checked again. */
  private record WorkspaceEvents(DocumentService documents) implements WorkspaceService {
    @Override
    public void didChangeConfiguration(DidChangeConfigurationParams params) {
      documents.refresh();
    }

    @Override
    public void didChangeWatchedFiles(DidChangeWatchedFilesParams params) {
      documents.filesChanged(params.getChanges());
    }
  }
}
