package io.ictus.gateway.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ictus.gateway.Refusal;
import io.ictus.gateway.http.Call;
import io.ictus.gateway.http.Query;
import io.ictus.gateway.http.Right;
import io.ictus.gateway.http.Route;
import io.ictus.gateway.state.AlertFilter;
import io.ictus.gateway.state.AlertLog;
import io.ictus.gateway.state.AlertRecord;
import io.ictus.gateway.state.Position;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.time.Duration;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * Streams alerts as server-sent events. Each client reads the shared log at its own pace, on its
 * request's thread.
 */
final class AlertStream implements AutoCloseable {
  private static final int MAX_CLIENTS = 256;
  private static final Duration KEEP_ALIVE = Duration.ofSeconds(5);

  private final AlertLog log;
  private final Set<Thread> clients = new HashSet<>();

  AlertStream(AlertLog log, MeterRegistry meters) {
    this.log = log;
    Gauge.builder("ictus.stream.clients", this::count)
        .description("Open streams of server-sent events")
        .register(meters);
  }

  Route route() {
    return Route.get("/alerts/stream", Right.VIEW, this::follow);
  }

  @Override
  public synchronized void close() {
    clients.forEach(Thread::interrupt);
  }

  private void follow(Call call) throws IOException, InterruptedException {
    Query query = call.query("bed", "kind", "origin", "after");
    AlertFilter filter = AlertRoutes.filter(query);
    Position position =
        call.header("Last-Event-ID")
            .or(() -> query.text("after"))
            .map(log::resume)
            .orElseGet(log::end);
    addClient();
    try {
      Writer out =
          new OutputStreamWriter(
              call.stream("text/event-stream", Map.of("X-Accel-Buffering", "no")), UTF_8);
      out.write("retry: 1000\n");
      while (call.holds(Right.VIEW)) {
        // An id without data fires no event, but it updates the position from which the client
        // resumes, and it keeps the connection alive.
        out.write("id: " + position + "\n\n");
        out.flush();
        for (AlertRecord record : log.await(position, KEEP_ALIVE)) {
          position = position.after(record);
          if (filter.accepts(record.alert())) {
            out.write("id: " + position + "\ndata: " + record.toJson() + "\n\n");
          }
        }
      }
    } finally {
      removeClient();
    }
  }

  private synchronized void addClient() {
    if (clients.size() >= MAX_CLIENTS) {
      throw Refusal.unavailable("there are " + MAX_CLIENTS + " open streams already");
    }
    clients.add(Thread.currentThread());
  }

  private synchronized void removeClient() {
    clients.remove(Thread.currentThread());
  }

  private synchronized int count() {
    return clients.size();
  }
}
