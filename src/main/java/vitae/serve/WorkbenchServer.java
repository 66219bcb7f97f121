package vitae.serve;

import static vitae.serve.RefusedRequestException.BAD_REQUEST;
import static vitae.serve.RefusedRequestException.FAULT;
import static vitae.serve.RefusedRequestException.NOT_FOUND;
import static vitae.serve.RefusedRequestException.UNPROCESSABLE;
import static vitae.serve.RefusedRequestException.WRONG_METHOD;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import vitae.data.DataException;
import vitae.eval.EvaluationException;
import vitae.eval.Limits;
import vitae.output.Json;
import vitae.source.OutOfMemoryMessages;

/** Serves the page and the quote API of a file or folder, on 127.0.0.1, until it is closed. */
public final class WorkbenchServer implements AutoCloseable {
  static final String WARNINGS_HEADER = "Vitae-Warnings";

  private static final Pattern QUOTE = Pattern.compile("/api/products/(.+)/quote");
  private static final String PAGE_CALLS = "/page/";
  private static final int MOST_CONNECTIONS = 256;
  private static final int SECONDS_TO_SEND = 5;

  /** Beyond the time of its calculation: for checking the files, and for the client to read. */
  private static final int SECONDS_TO_ANSWER = 60;

  private final HttpServer http;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final ServedFolder folder;
  private final Calculations calculations;
  private final PageCalls page;

  private WorkbenchServer(HttpServer http, ServedFolder folder, Limits limits) {
    this.http = http;
    this.folder = folder;
    this.calculations = new Calculations(limits);
    this.page = new PageCalls(folder, calculations);
  }

  /**
   * Starts to answer requests, on threads of its own.
   *
   * @param port 0 for any that is free
   * @param limits those of each request; its seconds are counted by the clock
   */
  public static WorkbenchServer start(ServedPaths paths, int port, Limits limits)
      throws IOException {
    ServedFolder folder =
        ServedFolder.of(paths, Math.max(limits.seconds(), Limits.USUAL.seconds()));
    configure(limits);
    HttpServer http;
    try {
      InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
      http = HttpServer.create(new InetSocketAddress(loopback, port), MOST_CONNECTIONS);
    } catch (BindException e) {
      throw new DataException(
          "port " + port + " is in use, or is not open to you",
          "stop the program that has it, or give another with --port; `--port 0` takes a free one");
    }
    WorkbenchServer server = new WorkbenchServer(http, folder, limits);
    http.createContext("/", server::handle);
    http.setExecutor(server.threads);
    http.start();
    server.threads.execute(folder::files);
    return server;
  }

  /** The JDK's server reads these properties once, when the first one in a process is made. */
  private static void configure(Limits limits) {
    // Headers and body are written apart, so Nagle's algorithm would hold each answer for 40 ms.
    System.setProperty("sun.net.httpserver.nodelay", "true");
    System.setProperty("sun.net.httpserver.maxReqTime", String.valueOf(SECONDS_TO_SEND));
    System.setProperty(
        "sun.net.httpserver.maxRspTime",
        String.valueOf(Math.min(limits.seconds(), Integer.MAX_VALUE) + SECONDS_TO_ANSWER));
    System.setProperty("sun.net.httpserver.maxReqHeaderSize", "" + RequestBody.MOST_BYTES);
    // A client that is still sending sees the refusal of its body only if that is read to its end.
    System.setProperty("sun.net.httpserver.drainAmount", "" + (64 << 20));
    System.setProperty("jdk.httpserver.maxConnections", String.valueOf(MOST_CONNECTIONS));
  }

  /** As in {@code http://127.0.0.1:8080/}. */
  public String address() {
    return "http://127.0.0.1:" + http.getAddress().getPort() + "/";
  }

  /** The folder that is served. */
  public Path folder() {
    return folder.root();
  }

  /** Whether a file that is served reads from the data folder. It waits for their checks. */
  public boolean usesData() {
    Path data = folder.readable().data();
    return data != null
        && folder.files().stream()
            .flatMap(file -> file.snapshot().found().stream())
            .anyMatch(path -> path.startsWith(data));
  }

  @Override
  public void close() {
    http.stop(0);
    threads.shutdown();
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      Reply reply;
      try {
        RequestGuard.check(exchange);
        reply = route(exchange);
      } catch (RuntimeException | StackOverflowError | OutOfMemoryError e) {
        RefusedRequestException refusal = refusal(e);
        boolean forPage = exchange.getRequestURI().getPath().startsWith(PAGE_CALLS);
        reply =
            Reply.problems(
                refusal.status,
                forPage
                    ? refusal.problems
                    : refusal.problems.stream().map(ReportedProblem::withoutExcerpt).toList());
      }
      reply.send(exchange);
    }
  }

  private static RefusedRequestException refusal(Throwable failure) {
    if (failure instanceof RefusedRequestException refusal) {
      return refusal;
    } else if (failure instanceof EvaluationException e) {
      return new RefusedRequestException(List.of(ReportedProblem.of(e.diagnostic())));
    } else if (failure instanceof DataException e) {
      return new RefusedRequestException(List.of(ReportedProblem.of(e)));
    } else if (failure instanceof StackOverflowError) {
      return new RefusedRequestException(
          UNPROCESSABLE, "this is too deeply nested to work out", "split long expressions");
    } else if (failure instanceof OutOfMemoryError) {
      return new RefusedRequestException(
          UNPROCESSABLE, OutOfMemoryMessages.ranOut(), OutOfMemoryMessages.remedy());
    }
    return new RefusedRequestException(
        FAULT,
        "a fault in Vitae itself: " + failure,
        "please report it, with the file and the request");
  }

  private Reply route(HttpExchange exchange) throws IOException {
    String path = exchange.getRequestURI().getPath();
    Matcher quote = QUOTE.matcher(path);
    if (quote.matches()) {
      return quote(exchange, Normalizer.normalize(quote.group(1), Normalizer.Form.NFC));
    } else if (path.startsWith(PAGE_CALLS)) {
      return Reply.json(page.answer(path.substring(PAGE_CALLS.length()), posted(exchange)));
    } else if (path.equals("/api/openapi.json")) {
      requireMethod(exchange, "GET", "HEAD");
      return new Reply(200, Reply.JSON, Json.text(OpenApiDocument.of(folder.files())));
    }
    Reply file =
        PageFiles.at(path)
            .orElseThrow(
                () ->
                    new RefusedRequestException(
                        NOT_FOUND,
                        "there is nothing at " + path,
                        "the page is at /, and /api/openapi.json describes the quotes"));
    requireMethod(exchange, "GET", "HEAD");
    return file;
  }

  private Reply quote(HttpExchange exchange, String name) throws IOException {
    RequestBody body = posted(exchange);
    if (exchange.getRequestURI().getRawQuery() != null) {
      throw new RefusedRequestException(
          BAD_REQUEST,
          "a quote takes no inputs after `?` in its address",
          "send them in the body, as in {\"x\": 45}");
    }
    ServedFolder.Match match = folder.product(name);
    CheckedSource file = match.file().current();
    ProductQuotes.Quoted quoted =
        calculations.run(() -> file.quotes(match.product()).quote(body.json()));
    if (!quoted.warnings().isEmpty()) {
      exchange.getResponseHeaders().set(WARNINGS_HEADER, String.join(", ", quoted.warnings()));
    }
    return new Reply(200, Reply.JSON, quoted.json());
  }

  private static RequestBody posted(HttpExchange exchange) throws IOException {
    requireMethod(exchange, "POST");
    return RequestBody.read(exchange.getRequestBody());
  }

  private static void requireMethod(HttpExchange exchange, String... allowed) {
    if (!List.of(allowed).contains(exchange.getRequestMethod())) {
      exchange.getResponseHeaders().set("Allow", String.join(", ", allowed));
      throw new RefusedRequestException(
          WRONG_METHOD, "this address does not take that method", "use " + allowed[0]);
    }
  }
}
