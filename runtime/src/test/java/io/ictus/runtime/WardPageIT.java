package io.ictus.runtime;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.Route;
import com.microsoft.playwright.assertions.LocatorAssertions;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import com.microsoft.playwright.options.AriaRole;
import io.ictus.cli.kafka.Role;
import io.ictus.gateway.http.AccessRole;
import io.ictus.gateway.http.Tokens;
import io.ictus.ingest.Acquisition;
import io.ictus.ingest.ChunkPublisher;
import io.ictus.ingest.Pace;
import io.ictus.ingest.Recordings;
import io.ictus.ingest.Saved;
import io.ictus.ingest.SourceThread;
import io.ictus.ingest.edf.EdfWriter;
import io.ictus.ingest.read.ReadOptions;
import io.ictus.ingest.read.ReaderSource;
import io.ictus.ingest.simulator.Scenario;
import io.ictus.ingest.simulator.Simulator;
import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.SessionRef;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The page in real Chromium. Screenshots are left in target/screenshots. */
@Timeout(300)
class WardPageIT {
  @TempDir Path folder;
  private static Playwright playwright;
  private static Browser browser;
  private static TestWard ward;

  private final List<String> complaints = new CopyOnWriteArrayList<>();
  private Page page;

  @BeforeAll
  static void start() throws IOException, InterruptedException {
    Optional<Path> chromium =
        Stream.of(
                System.getenv("ICTUS_CHROMIUM"),
                "/usr/bin/chromium",
                "/usr/bin/chromium-browser",
                "/usr/bin/google-chrome")
            .filter(Objects::nonNull)
            .map(Path::of)
            .filter(Files::isExecutable)
            .findFirst();
    if (chromium.isEmpty()) {
      String message =
          "Chromium was not found, so the ward page is not tested; install it or set ICTUS_CHROMIUM";
      assertThat(System.getenv("CI")).as(message).isNull();
      System.err.println(message);
      Assumptions.abort(message);
    }
    PlaywrightAssertions.setDefaultAssertionTimeout(45_000);
    playwright =
        Playwright.create(
            new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
    // No name resolves, so that the browser's own services reach nothing.
    browser =
        playwright
            .chromium()
            .launch(
                new BrowserType.LaunchOptions()
                    .setExecutablePath(chromium.get())
                    .setArgs(List.of("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")));
    // The page shows and sounds every bed, so other tests' alerts must not be on this broker.
    ward = new TestWard();
  }

  @AfterAll
  static void stop() throws IOException {
    if (playwright != null) {
      playwright.close();
      ward.close();
    }
  }

  @BeforeEach
  void open() {
    page =
        browser.newPage(new Browser.NewPageOptions().setViewportSize(1600, 900).setLocale("en-US"));
    page.onPageError(complaints::add);
    page.context()
        .onConsoleMessage(
            message ->
                Optional.of(message.text())
                    .filter(text -> text.contains("Content Security"))
                    .ifPresent(complaints::add));
    page.onRequest(
        request ->
            Optional.of(request.url())
                .filter(url -> !url.contains(ward.url()))
                .ifPresent(complaints::add));
    page.navigate(ward.url());
  }

  @AfterEach
  void close() {
    page.close();
    assertThat(complaints).as("errors, and requests to elsewhere").isEmpty();
  }

  @Test
  void anUploadedSeizureIsReviewedAndExportedAndStaysUntilAcknowledged() throws IOException {
    Path file = folder.resolve("recording.edf");
    EdfWriter.write(
        new Simulator(Scenario.background(31, 150).withSeizure(50, 40)),
        LocalDateTime.of(2020, 1, 1, 23, 59),
        file,
        seconds -> {});
    press("Set your name");
    page.locator("[name=who]").fill("night desk");
    press("Save");
    press("Replay a recording");
    page.locator("[name=bed]").fill("uploaded");
    page.locator("[name=speed]").selectOption("max");
    page.locator("[name=file]")
        .setInputFiles(Files.writeString(folder.resolve("wrong.edf"), "rubbish"));
    press("Replay");
    assertThat(page.locator("dialog[open] output")).containsText("not an EDF file");
    page.locator("[name=file]").setInputFiles(file);
    press("Replay");
    assertThat(page.locator("#bed-state")).hasText("Had a seizure");
    assertThat(page.locator("#bed-origin")).hasText("SIMULATED");
    assertThat(page.locator("#preictal-label")).hasText("Prediction off");

    JsonNode alert = ward.get("/api/v1/alerts?bed=uploaded").at("/alerts/0");
    page.locator("#alerts a[href*=ICTAL]").click();
    String from = "23:59:" + (alert.get("onsetSeconds").asInt() - 3);
    assertThat(page.locator("#eeg"))
        .hasAttribute(
            "aria-label",
            Pattern.compile(
                "EEG of 18 derivations from "
                    + from
                    + ".*marked: "
                    + alert.at("/channels/0").asText()));
    assertThat(page.locator("#mas")).hasAttribute("height", "23");
    assertThat(page.locator("#mrp")).hasAttribute("height", "160");
    screenshot("bed");

    readsTrendsAndTraces(from);

    press("True");
    assertThat(page.locator("#alerts")).containsText("Marked true by night desk");
    assertThat(page.locator("#bed-state")).hasText("Replay finished");
    press("Add missed seizure");
    page.locator("[name=onset]").fill("1:00");
    press("Save");
    assertThat(page.locator("dialog[open] output")).containsText("is not a time such as");
    page.locator("[name=onset]").fill("0:01:00");
    page.locator("[name=end]").fill("00:01:15");
    page.locator("[name=note]").fill("<img src=x> & more");
    press("Save");
    assertThat(page.locator("#alerts"))
        .containsText(
            Pattern.compile("Added as 00:01:00 to 00:01:15 by night desk.*<img src=x> & more"));
    assertThat(
            ward.get("/api/v1/sessions/" + alert.get("session").asText())
                .at("/missedSeizures/0/onsetSeconds")
                .asInt())
        .as("the file's clock has passed midnight")
        .isEqualTo(120);
    assertReport("<img src=x> & more");
    press("Export");
    page.locator("[name=subject]").fill("p1");
    try (ZipFile zip = new ZipFile(page.waitForDownload(() -> press("Download")).path().toFile())) {
      assertThat(zip.stream().map(ZipEntry::getName))
          .anyMatch(name -> name.matches("sub-p1/.*_eeg.edf"));
    }
  }

  /** The recording starts at 23:59:00 and lasts 150 s. */
  private void readsTrendsAndTraces(String beforeOnset) {
    Locator trends = page.locator("#trend-plot");
    assertThat(trends).hasAttribute("aria-label", "Trends from Jan 1 23:59:00 to Jan 2 00:01:30");
    Locator plot = trends.locator(".u-over");
    plot.click(new Locator.ClickOptions().setPosition(plot.boundingBox().width * 0.7, 100));
    assertEeg("from 00:00:40 to 00:00:50");
    assertThat(page.locator("#trend-keys")).containsText(Pattern.compile("\\d+–\\d+ µV"));
    assertThat(page.locator("#trend-place")).hasAttribute("style", Pattern.compile("left: 70%"));
    page.keyboard().press("ArrowRight");
    assertEeg("from 00:00:50");
    page.keyboard().press("p");
    assertEeg("from " + beforeOnset);
    page.keyboard().press("+");
    assertThat(page.locator("#span")).hasValue("zoomed");

    page.waitForRequest(
        Pattern.compile("montage=average&lowHz=1&highHz=70&notchHz=0"),
        () -> page.locator("#montage").selectOption("average"));
    assertEeg("of 19 derivations");
    page.route(
        "**/traces?*",
        route -> route.fulfill(new Route.FulfillOptions().setStatus(410).setBody("{}")));
    page.reload();
    assertThat(page.locator("#montage")).hasValue("average");
    assertThat(page.locator("#eeg-note")).containsText("no longer stored");
    page.unrouteAll();
  }

  @Test
  void aStayIsAdmittedMovedAndDischargedAndTheNextPatientInheritsNothing() {
    String code = "<i>P</i> & 7";
    admit(code, "cot-1");
    assertThat(tile("cot-1"))
        .containsText(Pattern.compile("<i>P</i> & 7.*Not monitored", Pattern.DOTALL));

    SessionRef session = Acquisition.newRealTimeSession("cot-1", Origin.SIMULATED);
    ward.publish(session, new Simulator(Scenario.background(32, 80).withSeizure(30, 30)), 80);
    String path = "/api/v1/sessions/" + session.getId();
    ward.awaitJson(path, json -> json.path("seconds").asInt() == 80);
    await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> ward.call("POST", path + "/end", "").status() == 204);
    ward.awaitEnd(session.getId());
    tile("cot-1").locator("button").click();
    assertThat(tile("cot-1").locator(".label")).hasText("Not monitored");
    tile("cot-1").locator("a").click();
    assertThat(page.locator("#bed-patient")).hasText(code);
    Locator seizure = page.locator("#alerts a[href*=ICTAL]");
    assertThat(seizure).hasCount(1);
    assertEeg("of 18 derivations");

    press("Move");
    page.locator("[name=destination]").fill("cot-2");
    press("Move patient");
    assertThat(page.locator("#bed-name")).hasText("cot-2");
    assertThat(page.locator("#bed-state")).hasText("Not monitored");
    assertThat(seizure).hasCount(1);
    press("Discharge");
    assertThat(page.locator("dialog[open] h2")).containsText(code);
    press("Discharge patient");
    assertThat(tile("cot-2")).hasCount(0);

    press("Patients");
    page.locator("#patient-search").fill("p</i>");
    page.locator("#stays-dialog a").click();
    assertThat(page.locator("#bed-state")).hasText("Discharged");
    assertThat(seizure).hasCount(1);
    assertThat(page.locator("#move")).isHidden();
    press("Activity");
    assertThat(page.locator("#activity-dialog tbody"))
        .containsText(Pattern.compile("Discharged.*Moved.*Admitted.*<i>P</i> & 7"));
    press("Close");

    page.keyboard().press("Escape");
    admit("next", "cot-1");
    assertThat(tile("cot-1").locator(".patient")).hasText("next");
    tile("cot-1").locator("a").click();
    assertThat(page.locator("#eeg-note")).hasText("No EEG has been scored yet.");
    assertThat(page.locator("#bed-patient")).hasText("next");
    assertThat(seizure).hasCount(0);
    assertThat(ward.call("DELETE", "/api/v1/beds/cot-1/stay", "").status()).isEqualTo(204);
  }

  @Test
  void aTimeOfDayIsReadOnTheNearestDayAndAcrossSummerTime() {
    try (Page rome = browser.newPage(new Browser.NewPageOptions().setTimezoneId("Europe/Rome"))) {
      rome.navigate(ward.url() + "/page/icon.svg");
      Object wrong =
          rome.evaluate(
              """
              async () => {
                const { Clock } = await import("/page/clock.js");
                const change = Date.parse("2026-03-29T01:00:00Z") / 1000;
                const clocks = [new Clock("wall", change), Clock.ofFile("1965-12-31T23:00:00.5"), Clock.ofFile(null)];
                const wrong = clocks.flatMap((clock) =>
                  Array.from({ length: 500 }, (_, i) => 397 * i - (clock.kind === "wall" ? 90000 : 0))
                    .filter((second) => Math.abs(clock.parse(clock.time(second), second + 5000) - second) >= 1));
                return [clocks[0].time(-1), clocks[0].time(0), clocks[2].time(90000), ...wrong].join(" ");
              }""");
      assertThat(wrong).isEqualTo("01:59:59 03:00:00 25:00:00");
    }
  }

  @Test
  void anUploadIsCorrectedInItsDialogAndOneThatIsStoppedIsShownAsIncomplete() throws IOException {
    String bare =
        Saved.sleepMontage().csv(" ").replaceFirst(".*\n", "").replaceAll("(?m)^\\S+ ", "");
    press("Replay a recording");
    page.locator("[name=bed]").fill("corrected");
    page.locator("[name=file]").setInputFiles(Files.writeString(folder.resolve("bare.txt"), bare));
    page.getByText("Correct the file").click();
    page.locator("[name=rate]").fill("256");
    page.locator("[name=channelMap]").fill("1=C3,2=P3");
    screenshot("upload");
    press("Replay");
    assertThat(page.locator("#bed-state")).hasText("Monitoring");
    ward.call(
        "POST",
        "/api/v1/sessions/"
            + ward.get("/api/v1/beds/corrected").at("/session/id").asText()
            + "/end",
        "");
    assertThat(page.locator("#bed-state")).hasText("Replay incomplete");
    assertThat(page.locator("#upload-notes")).containsText("stopped before the end of its 80 s");
    screenshot("incomplete");
  }

  @Test
  void aSleepMontageIsShownUnderItsOwnNamesWithAWarning() throws IOException {
    Path file = Files.writeString(folder.resolve("sleep.csv"), Saved.sleepMontage().csv(","));
    try (ReaderSource source = Recordings.open(file, ReadOptions.NONE);
        ChunkPublisher publisher = new ChunkPublisher(ward.broker.cluster().producer())) {
      SessionRef session = Acquisition.newRealTimeSession("sleeper", Origin.SIMULATED);
      SourceThread bed =
          new SourceThread(new Acquisition(session, source), publisher, Pace.atSpeed(1));
      try {
        assertThat(tile("sleeper").locator(".derivations")).containsText("Only 2");
        JsonNode latest = ward.get("/api/v1/beds/sleeper").get("latest");
        assertThat(latest.get("derivations").asInt()).isEqualTo(2);
        assertThat(latest.get("fewDerivations").asBoolean()).isTrue();
        assertThat(
                ward.get("/api/v1/sessions/" + session.getId() + "/eeg")
                    .get("derivations")
                    .toString())
            .isEqualTo("[\"T3-M2\",\"T4-M1\"]");
        tile("sleeper").locator("a").click();
        assertThat(page.locator("#few")).isVisible();
        assertThat(page.locator("#eeg"))
            .hasAttribute("aria-label", Pattern.compile("EEG of 2 derivations"));
        screenshot("few");
      } finally {
        bed.close();
      }
      ward.awaitEnd(session.getId());
    }
  }

  @Test
  void aFullWardIsShownWorstFirstSoundsAndWorksByKeyboard() {
    String hostile = "<b>7</b> & \"8\"";
    List<SourceThread> beds = new ArrayList<>();
    try (ChunkPublisher publisher = new ChunkPublisher(ward.broker.cluster().producer())) {
      try {
        for (int i = 1; i <= 31; i++) {
          SessionRef session = Acquisition.newRealTimeSession("bed-" + i, Origin.SIMULATED);
          beds.add(
              new SourceThread(
                  new Acquisition(session, new Simulator(Scenario.background(i, Scenario.FOREVER))),
                  publisher,
                  Pace.atSpeed(1)));
        }
        page.evaluate(
            """
            () => {
              const start = OscillatorNode.prototype.start;
              window.pulses = 0;
              OscillatorNode.prototype.start = function (at) { window.pulses++; start.call(this, at); };
            }""");
        // The alarm below must come although no request for trends is answered.
        List<Route> unanswered = new CopyOnWriteArrayList<>();
        page.route("**/trends?*", unanswered::add);
        press("Set your name");
        press("Cancel");
        assertThat(page.locator("#sound")).hasText("Sound on");
        assertThat(tile("bed-31"))
            .containsText(
                Pattern.compile("Monitoring.*SIMULATED.*Good.*Prediction off", Pattern.DOTALL));
        ward.raise(
            new SessionRef(
                hostile, "hostile", Origin.LIVE, System.currentTimeMillis(), null, true, 1.0),
            AlertKind.STATUS_EPILEPTICUS,
            0);
        Locator worst = page.locator(".tile").first();
        assertThat(worst.locator("h2")).hasText(hostile);
        assertThat(worst.locator(".state")).containsText("Status epilepticus");
        await()
            .pollInSameThread()
            .atMost(Duration.ofMinutes(1))
            .until(() -> (int) page.evaluate("window.pulses") >= 10);
        assertThat(unanswered.stream().filter(route -> route.request().failure() == null))
            .as("connections that trends hold")
            .hasSize(1);
        page.unrouteAll();
        assertThat(page.locator(".tile").last())
            .isInViewport(new LocatorAssertions.IsInViewportOptions().setRatio(1));
        screenshot("ward");
        page.keyboard().press("m");
        assertThat(page.locator("#sound")).hasText("Muted");

        page.locator("#sound").focus();
        page.keyboard().press("Tab");
        page.keyboard().press("Tab");
        page.keyboard().press("Enter");
        assertThat(worst.locator("button")).isHidden();
        assertThat(ward.get("/api/v1/alerts?session=hostile&acknowledged=true").get("alerts"))
            .hasSize(1);
        tile("bed-1").locator("a").press("Enter");
        assertThat(page.locator("#eeg"))
            .hasAttribute("aria-label", Pattern.compile("EEG of 18 derivations"));
        assertThat(page.locator("#elsewhere")).containsText(hostile);
        page.keyboard().press("ArrowUp");
        page.keyboard().press("ArrowLeft");
        assertThat(page.locator("#gain")).hasValue("5");
        assertThat(page.locator("#reviewing")).hasText("Looking back");
        page.keyboard().press("Escape");
        assertThat(tile("bed-1")).isVisible();
      } finally {
        beds.forEach(SourceThread::close);
      }
    }
  }

  @Test
  void negativeIsUpAndTheScaleIsTrue() {
    Object rise =
        page.evaluate(
            """
        async () => {
          const { drawEeg } = await import("/page/eeg.js");
          const canvas = document.body.appendChild(document.createElement("canvas"));
          Object.assign(canvas.style, { position: "fixed", width: "600px", height: "400px" });
          const rowOf = (microvolts) => {
            const traces = [{ label: "C3-P3", kind: "EEG", group: 0, rateHz: 256, values: Array(256).fill(microvolts) }];
            drawEeg(canvas, [{ fromSeconds: 0, toSeconds: 1, traces }], { from: 0, seconds: 1, microvoltsPerMm: 10, time: String, marked: [], events: [] });
            return Math.floor(canvas.getContext("2d").getImageData(200, 0, 1, 370).data.findIndex((value) => value > 0) / 4);
          };
          return rowOf(0) - rowOf(-100);
        }""");
    assertThat((int) rise).as("pixels in 10 mm").isBetween(37, 39);
  }

  @Test
  void aStoppedStageAndALostConnectionAreUnmistakableAndAViewerOnlyLooks() throws Exception {
    ward.play("watched", new Simulator(Scenario.background(32, 100).withSeizure(30, 30)));
    assertThat(tile("watched").locator("button")).isVisible();
    ward.stop(Role.STREAM_PROCESSOR);
    assertThat(page.locator("#banner")).containsText("framing stage");
    ward.start(Role.STREAM_PROCESSOR);
    assertThat(page.locator("#banner")).isHidden();

    ward.stop(Role.GATEWAY);
    assertThat(page.locator("#banner")).containsText("No connection");
    assertThat(tile("watched").locator(".label")).hasText("Unknown");
    screenshot("lost");
    ward.start(Role.GATEWAY);
    assertThat(tile("watched").locator(".label")).hasText("Had a seizure");

    String token = Tokens.issue(folder.resolve("tokens"), "corridor", AccessRole.VIEWER);
    String doctor = Tokens.issue(folder.resolve("tokens"), "doctor", AccessRole.CLINICIAN);
    ward.restartGateway(new Tokens(folder.resolve("tokens")));
    try {
      assertThat(ward.get("/health").toString()).isEqualTo("{\"status\":\"UP\"}");
      page.locator("[name=token]").fill(token);
      press("Sign in");
      assertThat(page.locator("#identity")).hasText("Sign out corridor");
      assertThat(tile("watched").locator(".label")).hasText("Had a seizure");
      assertThat(tile("watched").locator("button")).isHidden();
      assertThat(page.locator("#admit")).isHidden();
      tile("watched").locator("a").click();
      assertEeg("of 18 derivations");
      assertThat(page.locator("aside button:visible"))
          .hasText(new String[] {"Previous", "Next", "Keys"});

      press("Sign out corridor");
      page.locator("[name=token]").fill(doctor);
      press("Sign in");
      assertReport("EEG report");
    } finally {
      ward.restartGateway(null);
    }
  }

  private void admit(String code, String bed) {
    press("Admit a patient");
    page.locator("[name=patient]").fill(code);
    page.locator("[name=to]").fill(bed);
    press("Admit patient");
  }

  /** Printing pauses a tab's opener, so the report must have none. */
  private void assertReport(String words) {
    press("Report");
    try (Page report = page.context().waitForPage(() -> press("Open report"))) {
      assertThat(report.locator("body")).containsText(words);
      assertThat(report.locator("#print")).isVisible();
      assertThat(report.evaluate("opener === null && sessionStorage.length === 0")).isEqualTo(true);
    }
  }

  private void assertEeg(String words) {
    assertThat(page.locator("#eeg")).hasAttribute("aria-label", Pattern.compile(words));
  }

  private Locator tile(String bed) {
    return page.locator(".tile:has(a[title='" + bed + "'])");
  }

  private void press(String name) {
    page.getByRole(AriaRole.BUTTON, new Page.GetByRoleOptions().setName(name).setExact(true))
        .click();
  }

  private void screenshot(String name) {
    page.screenshot(
        new Page.ScreenshotOptions().setPath(Path.of("target", "screenshots", name + ".png")));
  }
}
