package io.ictus.cli.deploy;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.ictus.cli.Run;
import io.ictus.ingest.read.Block;
import io.ictus.runtime.TestWard;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** A device that pushes over HTTP or a WebSocket, and repeats what is not acknowledged. */
final class PushSource implements LiveSource {
  private static final HttpClient CLIENT = HttpClient.newHttpClient();
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Web web;
  private final LoopedPatient patient;
  private final RunLog log;
  private final boolean overSocket;
  private final String session;
  private final String path;
  private WebSocket socket;
  private Replies replies;

  private static final class Replies implements WebSocket.Listener {
    final BlockingQueue<String> whole = new LinkedBlockingQueue<>();
    private final StringBuilder parts = new StringBuilder();

    @Override
    public CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
      parts.append(part);
      if (last) {
        whole.add(parts.toString());
        parts.setLength(0);
      }
      from.request(1);
      return null;
    }
  }

  PushSource(Web web, String bed, LoopedPatient patient, RunLog log, boolean overSocket)
      throws IOException, InterruptedException {
    this.web = web;
    this.patient = patient;
    this.log = log;
    this.overSocket = overSocket;
    TestWard.Answer answer =
        web.call(
            "POST",
            "/api/v1/beds/" + bed + "/sessions",
            Map.of(
                "channels",
                patient.format.channels(),
                "rateHz",
                LoopedPatient.RATE_HZ,
                "simulated",
                true));
    if (answer.status() != 201) {
      throw new IOException("no session was opened: " + answer);
    }
    session = answer.json().get("session").asText();
    path = "/api/v1/sessions/" + session + "/samples";
  }

  @Override
  public String session() {
    return session;
  }

  @Override
  public boolean send(int second) throws IOException, InterruptedException {
    Map<String, Object> message =
        Map.of(
            "firstSample",
            (long) LoopedPatient.RATE_HZ * second,
            "gap",
            true,
            "samples",
            Block.bySignal(Arrays.asList(patient.at(second).microvolts()), LoopedPatient.RATE_HZ));
    do {
      int status = overSocket ? exchange(message) : web.call("POST", path, message).status();
      if (status == 200) {
        log.sent(session, second, second + 1);
        return true;
      }
      log.count("samples were answered with " + status);
      if (status == 404) {
        return false;
      }
    } while (log.rest(1000));
    return false;
  }

  @Override
  public void end() throws InterruptedException {
    log.count("a device's end was answered with " + web.call("DELETE", path, null).status());
  }

  @Override
  public void close() {
    if (socket != null) {
      socket.abort();
      socket = null;
    }
  }

  /** Returns the status of the reply, or 0 if none comes. */
  private int exchange(Object message) throws IOException, InterruptedException {
    try {
      if (socket == null) {
        replies = new Replies();
        socket =
            CLIENT
                .newWebSocketBuilder()
                .header("Authorization", "Bearer " + web.token())
                .buildAsync(URI.create(web.root().replace("http:", "ws:") + path), replies)
                .get(30, TimeUnit.SECONDS);
      }
      socket.sendText(JSON.writeValueAsString(message), true).get(30, TimeUnit.SECONDS);
      String reply = replies.whole.poll(30, TimeUnit.SECONDS);
      if (reply == null) {
        throw new TimeoutException();
      }
      return Run.parse(reply).path("status").asInt(200);
    } catch (ExecutionException | TimeoutException e) {
      close();
      return 0;
    }
  }
}
