package io.ictus.gateway.webhook;

import io.ictus.gateway.state.AlertRecord;
import io.ictus.schemas.state.Webhook;
import java.net.ConnectException;
import java.net.http.HttpClient;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Makes one attempt at one delivery. Any thread may use it. */
final class Sender {
  private static final Duration TIMEOUT = Duration.ofSeconds(10);

  private final AllowList allowed;
  private final HttpClient client =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .followRedirects(HttpClient.Redirect.NEVER)
          .connectTimeout(TIMEOUT)
          .build();

  Sender(AllowList allowed) {
    this.allowed = allowed;
  }

  /**
   * Returns why it failed, if it did. The list is asked each time, since a restart may narrow it.
   */
  Optional<String> send(Webhook webhook, AlertRecord record) throws InterruptedException {
    CompletableFuture<HttpResponse<Void>> answer;
    try {
      answer =
          client.sendAsync(
              SignedEvent.request(
                  allowed.check(webhook.getUrl()),
                  webhook.getSecret(),
                  record,
                  System.currentTimeMillis()),
              HttpResponse.BodyHandlers.discarding());
    } catch (RuntimeException e) {
      return Optional.of(String.valueOf(e.getMessage()));
    }
    try {
      // A request's own timeout would not cover a body that never ends.
      int status = answer.get(TIMEOUT.toSeconds(), TimeUnit.SECONDS).statusCode();
      return status / 100 == 2
          ? Optional.empty()
          : Optional.of(
              "HTTP " + status + (status / 100 == 3 ? "; redirects are not followed" : ""));
    } catch (ExecutionException e) {
      return Optional.of(
          e.getCause() instanceof ConnectException
              ? "cannot connect"
              : String.valueOf(e.getCause()));
    } catch (TimeoutException e) {
      return Optional.of("no answer in " + TIMEOUT.toSeconds() + " s");
    } finally {
      answer.cancel(true);
    }
  }
}
