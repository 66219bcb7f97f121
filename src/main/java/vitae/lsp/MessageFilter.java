package vitae.lsp;

import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.eclipse.lsp4j.jsonrpc.MessageConsumer;
import org.eclipse.lsp4j.jsonrpc.RemoteEndpoint;
import org.eclipse.lsp4j.jsonrpc.messages.Message;
import org.eclipse.lsp4j.jsonrpc.messages.NotificationMessage;
import org.eclipse.lsp4j.jsonrpc.messages.RequestMessage;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseError;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseErrorCode;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseMessage;

/**
 * Passes on the client's messages that the server handles in its present state. Any other request
 * gets the protocol's error, and any other notification is dropped.
 */
final class MessageFilter {
  private static final Set<String> REQUESTS =
      Set.of(
          "initialize",
          "shutdown",
          "textDocument/hover",
          "textDocument/definition",
          "textDocument/references",
          "textDocument/completion",
          "textDocument/prepareRename",
          "textDocument/rename",
          "textDocument/codeAction",
          "textDocument/formatting");
  private static final Set<String> NOTIFICATIONS =
      Set.of(
          "initialized",
          "$/cancelRequest",
          "textDocument/didOpen",
          "textDocument/didChange",
          "textDocument/didSave",
          "textDocument/didClose",
          "workspace/didChangeConfiguration",
          "workspace/didChangeWatchedFiles");

  private enum State {
    STARTING,
    RUNNING,
    SHUT_DOWN
  }

  private final CompletableFuture<MessageConsumer> client = new CompletableFuture<>();
  private State state = State.STARTING;

  /** LSP4J calls this once for the outgoing messages, and once for the incoming ones. */
  MessageConsumer wrap(MessageConsumer consumer) {
    if (consumer instanceof RemoteEndpoint) {
      return message -> {
        if (admit(message)) {
          consumer.consume(message);
        }
      };
    }
    client.complete(consumer);
    return consumer;
  }

  private boolean admit(Message message) {
    if (message instanceof NotificationMessage notification) {
      String method = notification.getMethod();
      return method.equals("exit") || (state == State.RUNNING && NOTIFICATIONS.contains(method));
    }
    if (!(message instanceof RequestMessage request)) {
      return true;
    }
    String method = request.getMethod();
    boolean initialize = method.equals("initialize");
    if (state == State.STARTING && !initialize) {
      return refuse(request, ResponseErrorCode.ServerNotInitialized, "send `initialize` first");
    } else if (state == State.SHUT_DOWN) {
      return refuse(request, ResponseErrorCode.InvalidRequest, "only `exit` may follow `shutdown`");
    } else if (state == State.RUNNING && initialize) {
      return refuse(
          request, ResponseErrorCode.InvalidRequest, "`initialize` may be sent only once");
    } else if (!REQUESTS.contains(method)) {
      return refuse(
          request, ResponseErrorCode.MethodNotFound, "the server has no method " + method);
    }
    state = method.equals("shutdown") ? State.SHUT_DOWN : State.RUNNING;
    return true;
  }

  private boolean refuse(RequestMessage request, ResponseErrorCode code, String reason) {
    ResponseMessage response = new ResponseMessage();
    response.setRawId(request.getRawId());
    response.setError(new ResponseError(code, reason, null));
    client.join().consume(response);
    return false;
  }
}
