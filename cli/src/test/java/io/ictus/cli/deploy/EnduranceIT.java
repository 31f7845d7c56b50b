package io.ictus.cli.deploy;

import static java.util.stream.Collectors.joining;

import io.ictus.cli.SoakOnly;
import io.ictus.cli.deploy.ResourceLog.Column;
import io.ictus.model.Ward;
import io.ictus.model.bundle.ModelBundle;
import io.ictus.model.inference.Provider;
import io.ictus.model.inference.Scorer;
import io.ictus.schemas.Cluster;
import io.ictus.schemas.Topic;
import io.ictus.schemas.TopicReader;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.Producer;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs one all-in-one service for {@code -Dictus.minutes} (three at least), while simulated sources
 * come and go by the plan of {@code -Dictus.seed}. Slow answers and refusals are counted, and do
 * not stop the run. Each minute's figures go to the folder {@code -Dictus.report}.
 */
@EnabledOnOs(OS.LINUX)
class EnduranceIT {
  private static final int MINUTES = Math.max(3, Integer.getInteger("ictus.minutes", 3));
  private static final long SEED = Long.getLong("ictus.seed", 1);
  private static final Path REPORT =
      Path.of(System.getProperty("ictus.report", "target/endurance")).toAbsolutePath();

  /** From this length on, EEG has begun to expire before the first third is measured. */
  private static final int LEVEL_MINUTES = 90;

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path folder;

  private final RunLog log = new RunLog();

  /** Runs the users' launcher, and so their JVM options, on this JVM's classes. */
  static Daemon launch(Path folder, String command, String javaOptions, List<?> arguments)
      throws IOException {
    String classPath =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(entry -> !entry.isEmpty())
            .map(entry -> Path.of(entry).toAbsolutePath().toString())
            .collect(joining(File.pathSeparator));
    List<Object> words =
        new ArrayList<>(List.of(Path.of("src/dist/bin/ictus").toAbsolutePath(), command));
    words.addAll(arguments);
    return new Daemon(
        folder,
        command,
        Map.of(
            "JAVA_HOME",
            System.getProperty("java.home"),
            "ICTUS_CLASSPATH",
            classPath,
            "ICTUS_JAVA_OPTS",
            javaOptions + " -Dai.djl.offline=true -DOPT_OUT_TRACKING=true"),
        words);
  }

  @Test
  @SoakOnly
  void aServiceWhoseSourcesComeAndGoAlertsEverySeizureOnceAndDoesNotGrow() throws Exception {
    List<LoopedPatient> patients = detectablePatients();
    Path data = folder.resolve("data");
    Path temporary = Files.createDirectories(folder.resolve("tmp"));
    Files.createDirectories(REPORT);
    try (Deployment ward = new Deployment(folder);
        WardClients clients = new WardClients(ward.web("gateway"), log, SEED)) {
      Daemon serve =
          ward.add(
              launch(
                  REPORT,
                  "serve",
                  "-Xms512m -Xmx512m -Djava.io.tmpdir=" + temporary,
                  List.of(
                      "--data-dir=" + data,
                      "--port=" + ward.port("gateway:8080"),
                      "--kafka-port=" + ward.port("localhost:9092"),
                      "--tokens=" + folder.resolve("secrets/tokens"),
                      "--webhook-allow=" + clients.webhookUrl(),
                      "--keep-eeg=10m")));
      serve.awaitOutput("(Ready)");
      System.out.printf("serve is process %s on %s; see %s%n", serve.pid(), data, REPORT);
      ResourceLog resources =
          new ResourceLog(serve.pid(), data, temporary, REPORT, ward.web("gateway"), log);
      Cluster cluster = new Cluster(ward.address("localhost:9092"));
      Producer<String, byte[]> producer = cluster.producer();
      try (TopicReader reader = new TopicReader(cluster, TopicReader.From.BEGINNING)) {
        reader.on(Topic.ALERTS, log.alerts::add);
        clients.start(patients, SEED);
        startBeds(ward, producer, patients);
        watch(serve, reader, resources);
        conclude(serve, resources);
      } finally {
        log.finish(Duration.ZERO);
        producer.close(Duration.ZERO);
      }
    }
  }

  /** The first patient also stays on one bed for the whole run. */
  private List<LoopedPatient> detectablePatients() throws IOException {
    List<LoopedPatient> patients = new ArrayList<>();
    try (Ward offline =
        new Ward(Scorer.load(ModelBundle.open(ModelBundle.DEFAULT), List.of(Provider.CPU)))) {
      for (long seed : List.of(7L, 8L, 9L)) {
        LoopedPatient patient = new LoopedPatient(folder, seed);
        patient.requireDetectable(
            offline, LoopedPatient.SECONDS + (patients.isEmpty() ? 60 * MINUTES : 0));
        patients.add(patient);
      }
    }
    return patients;
  }

  private void startBeds(
      Deployment ward, Producer<String, byte[]> producer, List<LoopedPatient> patients) {
    Web web = ward.web("gateway");
    log.repeat(
        "throughout",
        () -> {
          try (LiveSource source = new PushSource(web, "throughout", patients.get(0), log, true)) {
            log.note(source.session(), "throughout");
            BedPlan.play(source, 0, Integer.MAX_VALUE, log);
          }
        });
    Random seeds = new Random(SEED);
    for (String bed : List.of("http", "socket", "kafka-1", "kafka-2", "recorder")) {
      BedPlan.Opener opener =
          switch (bed) {
            case "http" -> patient -> new PushSource(web, bed, patient, log, false);
            case "socket" -> patient -> new PushSource(web, bed, patient, log, true);
            case "recorder" -> patient -> new RecorderSource(ward, bed, patient, log);
            default -> patient -> new KafkaSource(producer, bed, patient, log);
          };
      BedPlan plan = new BedPlan(bed, opener, patients, seeds.nextLong(), web, log);
      plan.beginWith(
          bed.equals("http")
              ? BedPlan.Course.PAUSES_WITH_A_GAP
              : BedPlan.Course.IS_ENDED_WHILE_PAUSED);
      // Starting a process costs more than minutes of signal do.
      long vacantMillis = bed.equals("recorder") ? 180_000 : 0;
      log.repeat(
          bed,
          () -> {
            plan.stay();
            log.rest(vacantMillis);
          });
    }
  }

  /** Returns when the sources have stopped and their alerts are in, or the service has died. */
  private void watch(Daemon serve, TopicReader alerts, ResourceLog resources)
      throws InterruptedException {
    long start = System.nanoTime();
    for (int minute = 1; minute <= MINUTES && serve.isAlive(); minute++) {
      read(alerts, start + TimeUnit.MINUTES.toNanos(minute));
      int now = minute;
      log.attempt("measuring", () -> resources.measure(now));
    }
    log.finish(Daemon.PATIENCE);
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(90);
    do {
      read(alerts, System.nanoTime() + TimeUnit.SECONDS.toNanos(5));
    } while (serve.isAlive()
        && !log.missedSeizures().isEmpty()
        && System.nanoTime() - deadline < 0);
  }

  private void read(TopicReader alerts, long untilNanos) throws InterruptedException {
    while (System.nanoTime() - untilNanos < 0) {
      Thread.sleep(log.attempt("reading alerts", alerts::poll) ? 100 : 3000);
    }
  }

  private void conclude(Daemon serve, ResourceLog resources) {
    List<String> missed = log.missedSeizures();
    System.out.print(resources.table());
    log.counts().forEach((event, count) -> System.out.printf("%7s  %s%n", count, event));
    System.out.printf(
        "%s sessions, %s alert steps (%s doubled), %s whole seizures (%s missed)%n",
        log.sessions(),
        log.alerts.size(),
        log.doubledSteps().size(),
        log.wholeSeizures(),
        missed.size());
    missed.forEach(seizure -> System.out.println("missed: " + seizure));

    SoftAssertions softly = new SoftAssertions();
    softly.assertThat(serve.isAlive()).as("serve is alive: %s", serve.output()).isTrue();
    requireLevel(softly, resources, Column.THREADS, 1.1, 10);
    requireLevel(softly, resources, Column.OTHER_OPEN_FILES, 1.1, 25);
    requireLevel(softly, resources, Column.LIVE_HEAP_KB, 1.15, 12 * 1024);
    if (MINUTES >= LEVEL_MINUTES) {
      requireLevel(softly, resources, Column.LIVE_HEAP_KB, 1.05, 4 * 1024);
      requireLevel(softly, resources, Column.OPEN_FILES, 1.1, 25);
      requireLevel(softly, resources, Column.CHUNKS_KB, 1.5, 0);
      requireLevel(softly, resources, Column.FRAMES_KB, 1.5, 0);
    }
    softly.assertThat(log.wholeSeizures()).as("whole seizures").isGreaterThanOrEqualTo(MINUTES);
    softly.assertThat(log.doubledSteps()).as("doubled steps").isEmpty();
    softly.assertThat(missed).as("missed seizures").isEmpty();
    softly.assertAll();
  }

  /** The slack covers what depends on which sources happen to be present. */
  private static void requireLevel(
      SoftAssertions softly, ResourceLog resources, Column column, double factor, int slack) {
    double most = factor * resources.median(column, 0) + slack;
    softly.assertThat(most).as("%s in the first third", column).isNotNaN();
    softly
        .assertThat(resources.median(column, 2))
        .as("%s in the last third", column)
        .isLessThanOrEqualTo(most);
  }
}
