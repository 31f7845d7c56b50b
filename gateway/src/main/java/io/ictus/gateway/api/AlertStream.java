package io.ictus.gateway.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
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
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Streams alerts as server-sent events. Each client reads the shared log at its own pace, on its
 * request's thread.
 */
final class AlertStream implements AutoCloseable {
  private static final int MAX_CLIENTS = 256;
  private static final Duration KEEP_ALIVE = Duration.ofSeconds(5);

  /** This id asks for whatever the log still holds, so it implies no gap. */
  private static final String BEGINNING = "0";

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
    Optional<String> after = call.header("Last-Event-ID").or(() -> query.text("after"));
    Position position = after.map(log::resume).orElseGet(log::end);
    if (after.equals(Optional.of(BEGINNING))) {
      position = log.pastEvicted(position);
    }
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
        List<AlertRecord> records = log.await(position, KEEP_ALIVE);
        Position kept = log.pastEvicted(position);
        if (!kept.equals(position)) {
          out.write("event: gap\nid: " + kept + "\ndata: " + gap(position, kept) + "\n\n");
          position = kept;
          continue;
        }
        for (AlertRecord record : records) {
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

  /** Describes the steps between two positions, which the client can get only from Kafka. */
  private static JsonNode gap(Position from, Position to) {
    return Json.object().put("from", from.toString()).put("to", to.toString());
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
