package io.ictus.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apiguardian.api.API.Status.INTERNAL;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.ictus.gateway.Refusal;
import io.ictus.signal.InvalidInputException;
import io.javalin.Javalin;
import io.javalin.compression.CompressionStrategy;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.HandlerType;
import io.javalin.http.HttpResponseException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.InetSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.util.List;
import org.apiguardian.api.API;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The HTTP server, built on Javalin and Jetty. Every request passes {@link AccessControl}, and
 * every refusal is a JSON object with an {@code error} field.
 */
@API(status = INTERNAL)
public final class WebServer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(WebServer.class);

  /** Each open event stream occupies one of these threads. */
  private static final int MAX_THREADS = 400;

  private final Endpoint endpoint;
  private final ServerSocketChannel socket;
  private @Nullable Javalin server;

  /** Binds the port at once, so that a port in use is reported before the slow stages start. */
  public WebServer(Endpoint endpoint) throws IOException {
    this.endpoint = endpoint;
    socket = ServerSocketChannel.open();
    try {
      socket.bind(new InetSocketAddress(endpoint.address(), endpoint.port()), MAX_THREADS);
    } catch (BindException e) {
      socket.close();
      throw new IOException(
          "cannot listen on port %s of %s (%s); choose another with --port or --host"
              .formatted(endpoint.port(), endpoint.address().getHostAddress(), e.getMessage()),
          e);
    }
  }

  /** Returns the server's root URL, which ends with a slash. */
  public String url() {
    String host = endpoint.address().getHostAddress();
    return (endpoint.tls() == null ? "http://" : "https://")
        + (host.contains(":") ? "[" + host + "]" : host)
        + ":"
        + socket.socket().getLocalPort()
        + "/";
  }

  /** Starts to answer requests. */
  public void serve(List<Route> routes, List<SocketRoute> sockets) {
    AccessControl access = new AccessControl(endpoint.tokens());
    server =
        Javalin.create(
                config -> {
                  config.startup.showJavalinBanner = false;
                  config.startup.showOldJavalinVersionWarning = false;
                  config.startup.startupWatcherEnabled = false;
                  config.http.prefer405over404 = true;
                  config.http.compressionStrategy = CompressionStrategy.NONE;
                  config.jetty.threadPool = new QueuedThreadPool(MAX_THREADS, 4);
                  config.jetty.addConnector(this::connector);
                  config.routes.before(access::admit);
                  routes.forEach(route -> add(config.routes, route, access));
                  WebSockets.add(config, sockets, access);
                  config.routes.exception(
                      HttpResponseException.class,
                      (e, http) ->
                          refuse(
                              http,
                              e.getStatus(),
                              "no route " + http.method() + " " + http.path()));
                  config.routes.exception(
                      Refusal.class, (e, http) -> refuse(http, e.status(), e.getMessage()));
                  config.routes.exception(
                      InvalidInputException.class, (e, http) -> refuse(http, 400, e.getMessage()));
                  config.routes.exception(Exception.class, WebServer::fail);
                })
            .start();
  }

  @Override
  public void close() throws IOException {
    if (server != null) {
      server.stop();
    }
    socket.close();
  }

  private ServerConnector connector(Server jetty, HttpConfiguration http) {
    SslContextFactory.Server tls = null;
    if (endpoint.tls() != null) {
      tls = new SslContextFactory.Server();
      tls.setSslContext(endpoint.tls());
      http.addCustomizer(new SecureRequestCustomizer(false));
    }
    ServerConnector connector = new ServerConnector(jetty, tls, new HttpConnectionFactory(http));
    try {
      connector.open(socket);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return connector;
  }

  private static void add(RoutesConfig routes, Route route, AccessControl access) {
    Handler handler =
        http -> {
          if (route.right() != Right.NONE) {
            access.require(http.header("Authorization"), route.right());
          }
          route.action().answer(new Call(http, access, route.right()));
        };
    routes.addHttpHandler(HandlerType.findOrCreate(route.method()), route.path(), handler);
    // By default Javalin answers HEAD with 200 without running the handler, which would mislead a
    // health probe.
    if (route.method().equals("GET")) {
      routes.head(
          route.path(),
          route.right() == Right.NONE ? handler : http -> http.status(405).header("Allow", "GET"));
    }
  }

  private static void fail(Exception error, Context http) {
    if (error instanceof IOException || error instanceof InterruptedException) {
      LOG.debug("a request was broken off", error);
    } else {
      LOG.warn("a request failed: {}", error.getClass().getName());
      LOG.debug("its cause", error);
    }
    refuse(http, 500, "the request failed: " + error.getMessage());
  }

  private static void refuse(Context http, int status, @Nullable String reason) {
    if (http.res().isCommitted()) {
      return;
    }
    http.res().resetBuffer();
    if (status == 401) {
      http.header("WWW-Authenticate", "Bearer");
    } else if (status == 429 || status == 503) {
      http.header("Retry-After", "1");
    }
    http.status(status)
        .contentType("application/json")
        .result(
            JsonNodeFactory.instance.objectNode().put("error", reason).toString().getBytes(UTF_8));
  }
}
