package io.ictus.gateway.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ictus.gateway.Refusal;
import io.ictus.gateway.http.Call;
import io.ictus.gateway.http.Right;
import io.ictus.gateway.http.Route;
import io.ictus.schemas.event.Alert;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Serves the ward page's files, the API specifications and the alert schema from the jar. */
final class PageRoutes {
  private static final Pattern NAME = Pattern.compile("[a-z-]+\\.([a-z]+)");
  private static final Map<String, String> TYPES =
      Map.of(
          "html",
          "text/html; charset=utf-8",
          "css",
          "text/css; charset=utf-8",
          "js",
          "text/javascript; charset=utf-8",
          "svg",
          "image/svg+xml",
          "yaml",
          "application/yaml");

  /**
   * The plotting library's files lie in its own jar. Its version is also in pom.xml and check-page.
   */
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";

  private static final Map<String, String> LIBRARY =
      Map.of("uplot.js", UPLOT + "uPlot.esm.js", "uplot.css", UPLOT + "uPlot.min.css");

  /** A report holds its styles and pictures inline, so the page that shows one must allow those. */
  private static final Map<String, String> REPORT_HEADERS =
      Map.of(
          "Content-Security-Policy",
          "default-src 'self'; style-src 'unsafe-inline'; img-src 'self' data:; base-uri 'none';"
              + " form-action 'none'; frame-ancestors 'none'; object-src 'none'");

  private PageRoutes() {}

  static List<Route> routes() {
    return List.of(
        Route.get("/", Right.NONE, call -> send(call, "page/", "index.html")),
        Route.get("/page/{file}", Right.NONE, call -> send(call, "page/", call.path("file"))),
        Route.get(Json.API + "/openapi.yaml", Right.NONE, call -> send(call, "", "openapi.yaml")),
        Route.get(Json.API + "/asyncapi.yaml", Right.NONE, call -> send(call, "", "asyncapi.yaml")),
        Route.get(
            Json.API + "/alert.avsc",
            Right.NONE,
            call ->
                call.answer(
                    200, "application/json", Alert.getClassSchema().toString().getBytes(UTF_8))));
  }

  private static void send(Call call, String folder, String name) throws IOException {
    Matcher parts = NAME.matcher(name);
    String type = parts.matches() ? TYPES.get(parts.group(1)) : null;
    try (InputStream in =
        type == null
            ? null
            : PageRoutes.class.getResourceAsStream(LIBRARY.getOrDefault(name, folder + name))) {
      if (type == null || in == null) {
        throw Refusal.notFound("file", name);
      }
      if (name.equals("report.html")) {
        in.transferTo(call.stream(type, REPORT_HEADERS));
      } else {
        call.answer(200, type, in.readAllBytes());
      }
    }
  }
}
