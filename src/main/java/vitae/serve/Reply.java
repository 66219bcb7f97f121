package vitae.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import vitae.output.Json;

/** The answer to a request. */
record Reply(int status, String type, String body) {
  /** Writes records, and leaves out their null parts. */
  static final Gson GSON = new GsonBuilder().disableHtmlEscaping().create();

  static final String JSON = "application/json; charset=utf-8";

  /** Whatever a product holds, the page runs and loads only this server's own files. */
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self';"
          + " connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

  static Reply json(Object value) {
    return new Reply(200, JSON, GSON.toJson(value));
  }

  static Reply problems(int status, List<ReportedProblem> problems) {
    return new Reply(status, JSON, Json.text(GSON.toJsonTree(Map.of("problems", problems))));
  }

  void send(HttpExchange exchange) throws IOException {
    Headers headers = exchange.getResponseHeaders();
    headers.set("Content-Type", type);
    headers.set("Content-Security-Policy", POLICY);
    headers.set("X-Content-Type-Options", "nosniff");
    headers.set("Cache-Control", "no-store");
    if (exchange.getRequestMethod().equals("HEAD")) {
      exchange.sendResponseHeaders(status, -1);
      return;
    }
    byte[] bytes = body.getBytes(UTF_8);
    exchange.sendResponseHeaders(status, bytes.length);
    exchange.getResponseBody().write(bytes);
  }
}
