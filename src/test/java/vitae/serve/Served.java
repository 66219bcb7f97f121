package vitae.serve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.Map;
import vitae.Shell;
import vitae.eval.Limits;

/** A workbench in this process, and a client of it. */
final class Served implements AutoCloseable {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private static final Limits PATIENT = new Limits(Limits.USUAL.steps(), 300, "vitae serve");

  /** A level annuity certain, whose figures can be checked by hand. */
  static final String SAVER =
      """
      enum mode { single, regular }
      ## Saves <b>each</b> year.
      product saver {
        input paid: money in 0..1e6 = 1000
        input n: years in 1..40 = 2
        input interest: rate = 10%
        input mode: mode = regular
        input label: text = "plain"
        input start: date = 2026-01-31
        input bonus: boolean = false
        require paid * n <= 2e6, "too much is saved"
        timeline t: years in 1..n
        account fund over t {
          credit premium = if mode == regular or t == 1 then paid else 0
          credit growth = interest * balance
        }
        maturity = fund(n) + (if bonus then 5 else 0)
        output maturity, label as title, start as opened, fund, fund.growth as growth
      }
      test "two years" { expect saver().maturity ~= 2310.00 }
      """;

  /** A status and its JSON. */
  record Answer(int status, String text, HttpResponse<String> response) {
    JsonObject json() {
      return JsonParser.parseString(text).getAsJsonObject();
    }

    /** The part at a path such as {@code values.0.name}, in an answer that succeeded. */
    JsonElement at(String path) {
      assertThat(status).as(text).isEqualTo(200);
      JsonElement part = json();
      for (String key : path.split("\\.")) {
        part =
            part.isJsonArray()
                ? part.getAsJsonArray().get(Integer.parseInt(key))
                : part.getAsJsonObject().get(key);
      }
      return part;
    }

    String textAt(String path) {
      return at(path).getAsString();
    }

    /** The problems, on one line, of an answer that has this status. */
    String refused(int expected) {
      assertThat(status).as(text).isEqualTo(expected);
      return json().getAsJsonArray("problems").toString();
    }
  }

  private final WorkbenchServer server;

  Served(Path path) throws IOException {
    this(path, PATIENT);
  }

  Served(Path path, Limits limits) throws IOException {
    this(new ServedPaths(path, path, null, Map.of()), limits);
  }

  Served(ServedPaths paths) throws IOException {
    this(paths, PATIENT);
  }

  private Served(ServedPaths paths, Limits limits) throws IOException {
    server = WorkbenchServer.start(paths, 0, limits);
  }

  String address() {
    return server.address();
  }

  int port() {
    return URI.create(address()).getPort();
  }

  Answer get(String path) throws Exception {
    return send(HttpRequest.newBuilder(URI.create(address() + path)));
  }

  Answer post(String path, String body) throws Exception {
    return send(
        HttpRequest.newBuilder(URI.create(address() + path))
            .POST(HttpRequest.BodyPublishers.ofString(body)));
  }

  /** The JSON may have single quotes in place of double ones. */
  Answer quote(String product, String json) throws Exception {
    return post("api/products/" + product + "/quote", json.replace('\'', '"'));
  }

  /** A call of the page for saver.vitae, with further members in lenient JSON. */
  Answer page(String call, String members) throws Exception {
    JsonObject body = JsonParser.parseString("{" + members + "}").getAsJsonObject();
    body.addProperty("file", "saver.vitae");
    body.addProperty("product", "saver");
    return post("page/" + call, body.toString());
  }

  private static Answer send(HttpRequest.Builder request) throws Exception {
    HttpResponse<String> response =
        CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString());
    return new Answer(response.statusCode(), response.body(), response);
  }

  /** A connection on which these characters have been sent. */
  Socket open(String sent) throws IOException {
    Socket socket = new Socket("127.0.0.1", port());
    socket.setSoTimeout(120_000);
    socket.getOutputStream().write(sent.getBytes(UTF_8));
    return socket;
  }

  /** Commits all that is in a folder, in a repository that is made if need be. */
  static void commit(Path folder) throws Exception {
    new Shell(folder)
        .run(
            "git init -q && git add -A && git -c user.name=A -c user.email=a@example.com"
                + " -c commit.gpgsign=false commit -qm Save")
        .succeeded();
  }

  @Override
  public void close() {
    server.close();
  }
}
