package io.ictus.cli.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;

/** A recorder that appends to an EDF file, and the {@code ingest edf} process that follows it. */
final class RecorderSource implements LiveSource {
  private static final Duration CATCHING_UP = Duration.ofSeconds(45);

  private final Web web;
  private final RunLog log;
  private final byte[] bytes;
  private final int headerBytes;
  private final Path recording;
  private final Daemon process;
  private final String session;
  private int written;

  RecorderSource(Deployment ward, String bed, LoopedPatient patient, RunLog log)
      throws IOException, InterruptedException {
    this.log = log;
    web = ward.web("gateway");
    bytes = Files.readAllBytes(patient.file);
    headerBytes = Integer.parseInt(new String(bytes, 184, 8, UTF_8).strip());
    Path folder = Files.createTempDirectory(ward.folder, "recorder");
    recording = Files.write(folder.resolve("growing.edf"), Arrays.copyOf(bytes, headerBytes));
    String newest = "/api/v1/sessions?limit=1&bed=" + bed;
    String earlier = idOfFirst(web.awaitJson(newest, any -> true));
    process =
        EnduranceIT.launch(
            folder,
            "ingest",
            "-Xmx256m -Djava.io.tmpdir=" + folder,
            List.of(
                "edf",
                recording,
                "--from-start",
                "--bed",
                bed,
                "--bootstrap",
                ward.address("localhost:9092")));
    try {
      process.awaitOutput("(Publishing)");
      send(0);
      session = idOfFirst(web.awaitJson(newest, list -> !idOfFirst(list).equals(earlier)));
    } catch (IOException | RuntimeException | AssertionError e) {
      process.close();
      throw e;
    }
  }

  @Override
  public String session() {
    return session;
  }

  @Override
  public boolean send(int second) throws IOException {
    int recordBytes = (bytes.length - headerBytes) / LoopedPatient.SECONDS;
    for (; written <= second; written++) {
      int from = headerBytes + written * recordBytes;
      Files.write(
          recording,
          Arrays.copyOfRange(bytes, from, from + recordBytes),
          StandardOpenOption.APPEND);
    }
    if (!process.isAlive()) {
      throw new IOException("ingest has ended: " + process.output());
    }
    return true;
  }

  @Override
  public boolean allowsGaps() {
    return false;
  }

  @Override
  public void end() throws InterruptedException {
    awaitRead();
    process.stop();
  }

  @Override
  public void close() {
    try (process) {
      if (process.isAlive()) {
        log.attempt("ingest", this::awaitRead);
      }
    }
    log.attempt("ingest", () -> Files.delete(recording));
  }

  /** What is in the file counts as sent once it is scored, or the process has had ample time. */
  private void awaitRead() throws InterruptedException {
    long deadline = System.nanoTime() + CATCHING_UP.toNanos();
    while (web.call("GET", "/api/v1/sessions/" + session, null).json().path("seconds").asInt()
        < written - 2) {
      if (System.nanoTime() - deadline > 0) {
        log.count("a followed file was not scored to its end");
        break;
      }
      Thread.sleep(500);
    }
    log.sent(session, 0, written);
  }

  private static String idOfFirst(JsonNode list) {
    return list.at("/sessions/0/id").asText();
  }
}
