package vitae.serve;

import static vitae.serve.RefusedRequestException.FORBIDDEN;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import java.util.List;
import java.util.regex.Pattern;

/** Refuses what a page of another site could make a browser send to this server. */
final class RequestGuard {
  /** Any port is accepted, since a tunnel may change it; it is the name that another site holds. */
  private static final Pattern LOOPBACK =
      Pattern.compile("(?i)(127\\.0\\.0\\.1|localhost|\\[::1])(:\\d{1,5})?");

  private RequestGuard() {}

  static void check(HttpExchange exchange) {
    Headers headers = exchange.getRequestHeaders();
    List<String> hosts = headers.getOrDefault("Host", List.of());
    if (hosts.size() != 1
        || !LOOPBACK.matcher(hosts.get(0)).matches()
        || exchange.getRequestURI().getRawAuthority() != null) {
      throw new RefusedRequestException(
          FORBIDDEN,
          "the request is for another host",
          "address the workbench as 127.0.0.1 or localhost");
    }
    String own = "http://" + hosts.get(0);
    String site = headers.getFirst("Sec-Fetch-Site");
    boolean foreignOrigin =
        !headers.getOrDefault("Origin", List.of()).stream().allMatch(own::equalsIgnoreCase);
    // A link from anywhere may open the page itself.
    boolean foreignSite =
        site != null
            && !List.of("same-origin", "none").contains(site)
            && !"/".equals(exchange.getRequestURI().getPath());
    if (foreignOrigin || foreignSite) {
      throw new RefusedRequestException(
          FORBIDDEN,
          "the request comes from a page of another site",
          "call the workbench from its own page, or from a program");
    }
  }
}
