package vitae.serve;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** One tab of headless Chromium, driven through its DevTools protocol. */
final class Chromium implements AutoCloseable {
  private static final int MOST_SECONDS = 90;
  private static final int PAUSE_MILLISECONDS = 50;

  private final Process process;
  private final WebSocket socket;
  private final Map<Integer, CompletableFuture<JsonObject>> calls = new ConcurrentHashMap<>();
  private final List<String> events = Collections.synchronizedList(new ArrayList<>());
  private String session;

  Chromium(Path profile) throws Exception {
    List<String> command =
        new ArrayList<>(
            List.of(
                "chromium",
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--window-size=1366,768",
                "--remote-debugging-port=0",
                "--user-data-dir=" + profile));
    if (System.getProperty("user.name").equals("root")) {
      command.add("--no-sandbox");
    }
    process =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    try {
      socket = connect(profile.resolve("DevToolsActivePort"));
      JsonElement tab = call("Target.createTarget", Map.of("url", "about:blank")).get("targetId");
      session =
          call("Target.attachToTarget", Map.of("targetId", tab, "flatten", true))
              .get("sessionId")
              .getAsString();
      for (String domain : List.of("Runtime", "Log", "Network")) {
        call(domain + ".enable", Map.of());
      }
    } catch (Exception | AssertionError e) {
      close();
      throw e;
    }
  }

  private WebSocket connect(Path address) throws Exception {
    for (int k = 0; !Files.exists(address) || Files.readAllLines(address).size() < 2; k++) {
      assertThat(k * PAUSE_MILLISECONDS).as("Chromium starts").isLessThan(1000 * MOST_SECONDS);
      Thread.sleep(PAUSE_MILLISECONDS);
    }
    StringBuilder message = new StringBuilder();
    WebSocket.Listener listener =
        new WebSocket.Listener() {
          @Override
          public CompletableFuture<Void> onText(WebSocket from, CharSequence part, boolean last) {
            message.append(part);
            if (last) {
              receive(JsonParser.parseString(message.toString()).getAsJsonObject());
              message.setLength(0);
            }
            from.request(1);
            return null;
          }
        };
    URI uri = URI.create("ws://127.0.0.1:" + String.join("", Files.readAllLines(address)));
    return HttpClient.newHttpClient().newWebSocketBuilder().buildAsync(uri, listener).get();
  }

  private void receive(JsonObject message) {
    if (message.has("id")) {
      calls.get(message.get("id").getAsInt()).complete(message);
      return;
    }
    JsonObject facts = message.getAsJsonObject("params");
    switch (message.get("method").getAsString()) {
      case "Runtime.exceptionThrown", "Log.entryAdded" -> events.add("fault " + facts);
      case "Network.requestWillBeSent" ->
          events.add(facts.getAsJsonObject("request").get("url").getAsString());
      default -> {}
    }
  }

  /** The address of each request so far, and after the word "fault", each error of the page. */
  List<String> events() {
    return List.copyOf(events);
  }

  JsonObject call(String method, Map<String, ?> parameters) throws Exception {
    int id = calls.size();
    CompletableFuture<JsonObject> answer = new CompletableFuture<>();
    calls.put(id, answer);
    Map<String, Object> message =
        new HashMap<>(Map.of("id", id, "method", method, "params", parameters));
    message.put("sessionId", session);
    socket.sendText(new Gson().toJson(message), true).get();
    JsonObject reply = answer.get(MOST_SECONDS, TimeUnit.SECONDS);
    assertThat(reply.get("error")).isNull();
    return reply.getAsJsonObject("result");
  }

  /** The value of some JavaScript, as text. */
  String evaluate(String script) throws Exception {
    JsonObject result =
        call(
            "Runtime.evaluate",
            Map.of("expression", script, "awaitPromise", true, "returnByValue", true));
    assertThat(result.get("exceptionDetails")).isNull();
    JsonElement value = result.getAsJsonObject("result").get("value");
    return value == null || value.isJsonNull() ? "" : value.getAsString();
  }

  /** Waits until the value of some JavaScript holds a text. */
  void awaitValue(String script, String text) throws Exception {
    long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(MOST_SECONDS);
    while (!evaluate(script).contains(text) && System.nanoTime() < end) {
      Thread.sleep(PAUSE_MILLISECONDS);
    }
    assertThat(evaluate(script)).as(script).contains(text);
  }

  void await(String selector, String text) throws Exception {
    awaitValue(find(selector) + "?.innerText", text);
  }

  static String find(String selector) {
    return "document.querySelector(" + new JsonPrimitive(selector) + ")";
  }

  /** Clicks with the mouse, so that an element which is covered is not reached. */
  void click(String selector) throws Exception {
    String[] middle =
        evaluate(
                "(e => { e.scrollIntoView({block: 'center'}); const r = e.getBoundingClientRect();"
                    + " return [r.x + r.width / 2, r.y + r.height / 2].join() })("
                    + find(selector)
                    + ")")
            .split(",");
    for (String type : List.of("mouseMoved", "mousePressed", "mouseReleased")) {
      call(
          "Input.dispatchMouseEvent",
          Map.of(
              "type",
              type,
              "x",
              Double.valueOf(middle[0]),
              "y",
              Double.valueOf(middle[1]),
              "button",
              type.equals("mouseMoved") ? "none" : "left",
              "clickCount",
              1));
    }
  }

  /** Replaces the text of a field. */
  void type(String selector, String text) throws Exception {
    evaluate("(e => { e.focus(); e.select() })(" + find(selector) + ")");
    call("Input.insertText", Map.of("text", text));
  }

  void pressEnter() throws Exception {
    call("Input.dispatchKeyEvent", Map.of("type", "keyDown", "key", "Enter"));
  }

  @Override
  public void close() throws InterruptedException {
    List<ProcessHandle> all =
        Stream.concat(process.descendants(), Stream.of(process.toHandle())).toList();
    process.destroy();
    process.waitFor(MOST_SECONDS, TimeUnit.SECONDS);
    all.forEach(ProcessHandle::destroyForcibly);
  }
}
