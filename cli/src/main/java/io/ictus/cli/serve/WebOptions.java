package io.ictus.cli.serve;

import static java.util.Objects.requireNonNullElse;

import io.ictus.cli.options.Converters;
import io.ictus.cli.terminal.Terminal;
import io.ictus.gateway.http.Endpoint;
import io.ictus.gateway.http.Tokens;
import io.ictus.gateway.http.WebServer;
import io.ictus.gateway.webhook.AllowList;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options for the web server's address, tokens, TLS, webhook targets and spool. */
final class WebOptions {
  private static final String PASSWORD_VARIABLE = "ICTUS_TLS_PASSWORD";

  @Option(
      names = "--port",
      paramLabel = "PORT",
      converter = Converters.Port.class,
      description = "The HTTP port; 0 for any. Default: ${DEFAULT-VALUE}.")
  private int port = 8080;

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description =
          "The address to listen on. Any but loopback needs --tokens. Default: ${DEFAULT-VALUE}.")
  private String host = "127.0.0.1";

  @Option(
      names = "--tokens",
      paramLabel = "FILE",
      description = "Ask for the access tokens in this file, which `ictus token` writes.")
  private @Nullable Path tokens;

  @Option(
      names = "--tls-keystore",
      paramLabel = "FILE",
      description =
          "Serve HTTPS with this PKCS #12 file. Its password is in " + PASSWORD_VARIABLE + ".")
  private @Nullable Path keystore;

  @Option(
      names = "--webhook-allow",
      paramLabel = "URL",
      description = "Let webhooks reach this URL and what lies below it. Default: none.")
  private List<String> webhookTargets = new ArrayList<>();

  @Option(
      names = "--spool-minutes",
      paramLabel = "M",
      description = "How much of a pushed bed's signal may wait for the broker. Default: 60.")
  private double spoolMinutes = 60;

  double spoolMinutes() {
    return spoolMinutes;
  }

  WebServer listen(Terminal terminal) throws IOException {
    Endpoint endpoint =
        new Endpoint(
            address(),
            port,
            tokens == null ? null : new Tokens(tokens),
            keystore == null
                ? null
                : Endpoint.loadTls(
                    keystore, requireNonNullElse(System.getenv(PASSWORD_VARIABLE), "")));
    if (endpoint.tls() == null && !endpoint.address().isLoopbackAddress()) {
      terminal.note(
          "warning: tokens and EEG will cross the network in the clear; see --tls-keystore");
    }
    return new WebServer(endpoint);
  }

  AllowList webhookTargets() {
    return new AllowList(webhookTargets);
  }

  private InetAddress address() {
    try {
      return InetAddress.getByName(host);
    } catch (UnknownHostException e) {
      throw new InvalidInputException("--host \"" + host + "\" is not an address", e);
    }
  }
}
