package io.ictus.gateway.webhook;

import static java.util.Objects.requireNonNullElse;

import io.ictus.gateway.state.AlertRecord;
import io.ictus.schemas.state.Webhook;
import java.net.ConnectException;
import java.net.http.HttpClient;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Posts alerts to a webhook's URL as signed CloudEvents. */
final class HttpDestination implements Destination {
  private static final Duration TIMEOUT = Duration.ofSeconds(10);
  private static final HttpClient CLIENT =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .followRedirects(HttpClient.Redirect.NEVER)
          .connectTimeout(TIMEOUT)
          .build();

  private final Webhook webhook;
  private final AllowList allowed;

  HttpDestination(Webhook webhook, AllowList allowed) {
    this.webhook = webhook;
    this.allowed = allowed;
  }

  /** Checks the allow-list at every attempt, since a stored webhook may predate a narrower list. */
  @Override
  public CompletableFuture<Optional<String>> send(AlertRecord record) {
    CompletableFuture<HttpResponse<Void>> answer;
    try {
      answer =
          CLIENT.sendAsync(
              SignedEvent.request(
                  allowed.check(webhook.getUrl()),
                  webhook.getSecret(),
                  record,
                  System.currentTimeMillis()),
              HttpResponse.BodyHandlers.discarding());
    } catch (RuntimeException e) {
      return CompletableFuture.completedFuture(Optional.of(String.valueOf(e.getMessage())));
    }
    // A request's own timeout would not cover a body that never ends.
    return answer
        .handle(
            (response, error) ->
                error == null ? failureOf(response.statusCode()) : Optional.of(describe(error)))
        .completeOnTimeout(
            Optional.of("no answer in " + TIMEOUT.toSeconds() + " s"),
            TIMEOUT.toSeconds(),
            TimeUnit.SECONDS)
        .whenComplete((failure, error) -> answer.cancel(true));
  }

  private static Optional<String> failureOf(int status) {
    return status / 100 == 2
        ? Optional.empty()
        : Optional.of("HTTP " + status + (status / 100 == 3 ? "; redirects are not followed" : ""));
  }

  private static String describe(Throwable error) {
    Throwable cause = requireNonNullElse(error.getCause(), error);
    return cause instanceof ConnectException ? "cannot connect" : cause.toString();
  }
}
