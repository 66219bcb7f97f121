package vitae.serve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import vitae.Outcome;
import vitae.cli.Main;
import vitae.eval.Limits;

class ServerGuardsTest {
  private static final String SECRET = "31415926";

  @TempDir Path outer;
  private Path folder;
  private Served served;

  @BeforeEach
  void start() throws IOException {
    folder = Files.createDirectory(outer.resolve("products"));
    Files.writeString(folder.resolve("saver.vitae"), Served.SAVER);
    Files.writeString(outer.resolve("secret.csv"), "k,v\n1," + SECRET + "\n");
    Files.writeString(outer.resolve("secret.vitae"), "product hidden { v = " + SECRET + " }\n");
    served = new Served(folder);
  }

  @AfterEach
  void stop() {
    served.close();
  }

  private int status(String target, String... headers) throws IOException {
    String request = "GET " + target + " HTTP/1.1\r\n" + String.join("\r\n", headers) + "\r\n\r\n";
    try (Socket socket = served.open(request)) {
      return Integer.parseInt(
          new String(socket.getInputStream().readNBytes(12), UTF_8).substring(9));
    }
  }

  @Test
  void aForeignHostOrOriginIsRefused() throws IOException {
    String own = "localhost:" + served.port();
    String api = "/api/openapi.json";
    assertThat(status(api, "Host: " + own, "Origin: http://" + own)).isEqualTo(200);
    assertThat(status("/", "Host: " + own, "Sec-Fetch-Site: cross-site")).isEqualTo(200);
    assertThat(
            List.of(
                status(api, "Host: example.com:" + served.port()),
                status("/", "Host: localhost.example.com"),
                status(api, "Accept: */*"),
                status(api, "Host: " + own, "Host: example.com"),
                status(api, "Host: " + own, "Origin: http://example.com"),
                status(api, "Host: " + own, "Origin: http://localhost:1"),
                status(api, "Host: " + own, "Origin: null"),
                status(api, "Host: " + own, "Sec-Fetch-Site: cross-site")))
        .containsOnly(403);
  }

  @Test
  void onlyThePagesOwnFilesAreSent() throws Exception {
    for (String path :
        List.of("/saver.vitae", "/../secret.csv", "/%2e%2e/Reply.class", "/none.js")) {
      assertThat(status(path, "Host: localhost")).as(path).isEqualTo(404);
    }
    for (String path : List.of("", "main.js", "uplot.js", "uplot.css", "report.css")) {
      HttpResponse<String> response = served.get(path).response();
      assertThat(response.statusCode()).isEqualTo(200);
      assertThat(response.headers().firstValue("Content-Security-Policy").orElseThrow())
          .startsWith("default-src 'none'; script-src 'self';")
          .doesNotContain("unsafe");
    }
    assertThat(served.post("page/results", "{\"file\": \"../secret.vitae\"}").refused(404))
        .doesNotContain(SECRET);
  }

  @Test
  void aProductReadsNothingOutsideTheFolder() throws Exception {
    Files.createSymbolicLink(folder.resolve("up"), outer);
    Files.createSymbolicLink(folder.resolve("link.csv"), outer.resolve("secret.csv"));
    Files.createSymbolicLink(folder.resolve("link.vitae"), outer.resolve("secret.vitae"));
    served.quote("hidden", "{}").refused(404);
    for (String statement :
        List.of(
            "import \"../secret.vitae\"",
            "import \"link.vitae\"",
            "table s(k) from \"../secret.csv\"",
            "table s(k) from \"../absent.csv\"",
            "table s(k) from \"up/secret.csv\"",
            "table s(k) from \"link.csv\"",
            "table s(k) from \"" + outer.resolve("secret.csv") + "\"")) {
      assertThat(served.page("prompt", "entry: '" + statement + "'").textAt("messages"))
          .contains("outside the folder that is served");
      Files.writeString(folder.resolve("leak.vitae"), statement + "\nproduct leak { v = 1 }\n");
      assertThat(served.quote("leak", "{}").refused(422))
          .contains("outside the folder that is served");
    }
  }

  @Test
  void aBookIsReadOnlyInsideTheFolderAndIsFollowed() throws Exception {
    String product =
        """
        product row { input k: integer; input v: number }
        book rows of row from "%s"
        product whole { total = sum(r.v for r in rows) }
        """;
    Files.createSymbolicLink(folder.resolve("link.csv"), outer.resolve("secret.csv"));
    for (String path : List.of("../secret.csv", "link.csv")) {
      Files.writeString(folder.resolve("whole.vitae"), product.formatted(path));
      assertThat(served.quote("whole", "{}").refused(422))
          .contains("outside the folder that is served");
    }
    Files.writeString(folder.resolve("whole.vitae"), product.formatted("rows.csv"));
    for (String value : List.of("5", "70")) {
      Files.writeString(folder.resolve("rows.csv"), "k,v\n1," + value + "\n");
      assertThat(served.quote("whole", "{}").textAt("values.total")).isEqualTo(value);
    }
  }

  @Test
  void theLastCommitIsReadOnlyInsideTheFolder() throws Exception {
    Path saver = folder.resolve("saver.vitae");
    Files.writeString(saver, "table s(k) from \"../secret.csv\"\n" + Served.SAVER);
    Served.commit(outer);
    Files.writeString(saver, Served.SAVER);
    assertThat(served.page("changes", "").text())
        .contains("outside the folder that is served")
        .doesNotContain(SECRET);
  }

  @Test
  void thePromptNeitherLoadsNorSaves() throws Exception {
    Path copy = folder.resolve("copy.vitae");
    for (String entry :
        List.of(
            ":save " + copy,
            ":save! " + copy,
            ":load " + outer.resolve("secret.vitae"),
            ":reload")) {
      assertThat(served.page("prompt", "entry: '" + entry + "'").textAt("messages"))
          .startsWith("error: this prompt has no `:");
    }
    try (Stream<Path> files = Files.list(folder)) {
      assertThat(files).containsExactly(folder.resolve("saver.vitae"));
    }
  }

  @Test
  void aLargeOrDeepRequestIsRefused() throws Exception {
    assertThat(served.quote("saver", "{'label': '" + "x".repeat(2_000_000) + "'}").refused(413))
        .contains("64 KB");
    served.quote("saver", "{'n': " + "[".repeat(30_000) + "]".repeat(30_000) + "}").refused(400);
    assertThat(served.quote("saver", "{}").status()).isEqualTo(200);
  }

  @Test
  void clientsThatStallHoldUpNoOther() throws Exception {
    List<Socket> stalled = new ArrayList<>();
    try {
      for (int k = 0; k < 20; k++) {
        stalled.add(
            served.open(
                "POST /api/products/saver/quote HTTP/1.1\r\nHost: localhost\r\n"
                    + (k % 2 == 0 ? "" : "Content-Length: 9\r\n\r\n{")));
      }
      assertThat(served.quote("saver", "{}").status()).isEqualTo(200);
    } finally {
      for (Socket socket : stalled) {
        socket.close();
      }
    }
  }

  @Test
  @Tag("external") // It waits for the server's five seconds.
  void aClientThatStallsIsCutOff() throws IOException {
    try (Socket socket = served.open("POST /api/products/saver/quote HTTP/1.1\r\nHost: local")) {
      assertThat(socket.getInputStream().read()).isEqualTo(-1);
    }
  }

  @Test
  void aRunawayCalculationIsStoppedInCompiledCodeToo() throws Exception {
    Files.writeString(
        folder.resolve("slow.vitae"),
        "product slow { input n = 1e6; input r = 1.5\n"
            + "v = sum(sum(exp(-r * j / k) for j in 1..n) for k in 1..n) }");
    // The rows differ, so that none can use the result of another.
    Files.writeString(
        folder.resolve("rows.csv"),
        IntStream.range(0, 20_000)
            .mapToObj(row -> "1000," + row + ".5\n")
            .collect(Collectors.joining("", "n,r\n", "")));
    Files.writeString(
        folder.resolve("whole.vitae"),
        """
        import "slow.vitae"
        book rows of slow from "rows.csv"
        product whole { total = sum(row.v for row in rows) }
        """);
    try (Served brief = new Served(folder, new Limits(Long.MAX_VALUE / 4, 1, "vitae serve"))) {
      assertThat(brief.quote("slow", "{}").refused(422))
          .contains("has not ended after 1 second", "--max-seconds 10");
      assertThat(brief.quote("whole", "{}").refused(422)).contains("has not ended");
    }
    // The threads that calculate all come to rest; this would otherwise take hours.
    for (int tries = 0; isCalculating(); tries++) {
      assertThat(tries).as("a calculation runs on").isLessThan(600);
      Thread.sleep(100);
    }
  }

  private static boolean isCalculating() {
    return Thread.getAllStackTraces().values().stream()
        .flatMap(Stream::of)
        .anyMatch(frame -> frame.getClassName().matches("vitae\\.(eval\\.CallStack|compile\\.).*"));
  }

  @Test
  void theCommandSaysWhyItCannotStart() {
    Outcome taken = Outcome.of("serve", folder, "--port", served.port());
    assertThat(taken.status()).isEqualTo(1);
    assertThat(taken.err()).contains("port " + served.port() + " is in use", "--port 0");
    assertThat(Outcome.of("serve", outer.resolve("none"), "--port", 0).err())
        .contains("there is no file or folder");
    assertThat(Outcome.of("serve", folder, "--port", 70_000).status()).isEqualTo(2);
  }

  @Test
  void theCommandPrintsItsLoopbackAddressAndServesOneFile() throws Exception {
    Files.writeString(folder.resolve("other.vitae"), "product other { v = 1 }");
    java.io.PipedReader printed = new java.io.PipedReader();
    PrintWriter out = new PrintWriter(new java.io.PipedWriter(printed));
    String[] arguments = {"serve", folder.resolve("saver.vitae").toString(), "--port", "0"};
    Thread command =
        new Thread(
            () ->
                Main.run(
                    InputStream.nullInputStream(),
                    out,
                    new PrintWriter(new StringWriter()),
                    arguments));
    command.start();
    try {
      String address = new BufferedReader(printed).readLine();
      assertThat(address).matches("http://127\\.0\\.0\\.1:\\d+/");
      try (InputStream in = URI.create(address + "api/openapi.json").toURL().openStream()) {
        assertThat(new String(in.readAllBytes(), UTF_8))
            .contains("/saver/")
            .doesNotContain("/other/");
      }
    } finally {
      command.interrupt();
      command.join();
    }
  }
}
