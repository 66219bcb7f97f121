package vitae.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.Optional;

/** The files of the page, from the class path. No path that a request gives reaches the disk. */
final class PageFiles {
  /** The version is that of the dependency in pom.xml. */
  private static final String CHARTS = "/META-INF/resources/webjars/uplot/1.6.30/dist/";

  private static final Map<String, String> ELSEWHERE =
      Map.of(
          "/",
          "page/index.html",
          "/uplot.js",
          CHARTS + "uPlot.esm.js",
          "/uplot.css",
          CHARTS + "uPlot.min.css",
          "/report.css",
          "/vitae/tools/report/report.css");

  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html", "js", "text/javascript", "css", "text/css", "svg", "image/svg+xml");

  private PageFiles() {}

  static Optional<Reply> at(String path) throws IOException {
    String resource =
        path.matches("/[a-z]+\\.(js|css|svg)")
            ? ELSEWHERE.getOrDefault(path, "page" + path)
            : ELSEWHERE.get(path);
    if (resource == null) {
      return Optional.empty();
    }
    String type = TYPES.get(resource.substring(resource.lastIndexOf('.') + 1)) + "; charset=utf-8";
    try (InputStream in = PageFiles.class.getResourceAsStream(resource)) {
      return in == null
          ? Optional.empty()
          : Optional.of(new Reply(200, type, new String(in.readAllBytes(), UTF_8)));
    }
  }
}
