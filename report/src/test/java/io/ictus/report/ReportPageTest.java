package io.ictus.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ictus.schemas.event.AlertKind;
import io.ictus.schemas.event.Origin;
import io.ictus.schemas.event.ReviewKind;
import io.ictus.schemas.state.Note;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

/** The page as a file: its safety, its size and its drawings. */
class ReportPageTest {
  private final Night night = new Night();

  @Test
  void usersTextStaysText() throws Exception {
    night.name = "<i x='\"'>&</title></svg><script>\u202e\0";
    night.origin = Origin.SIMULATED;
    night.derivations = 1;
    night.eeg = second -> 0;
    night.seizure(100, 130).review(ReviewKind.TRUE_ALERT, 100, null, null);
    night.add(AlertKind.POOR_SIGNAL, 0, 50).setFaults(Map.of(night.name, night.name));
    night.notes.add(new Note(1.0, 0.0, night.name));
    night.notes.add(new Note(1e300, Double.NaN, "damaged"));
    night.warnings.add(night.name);
    ReportPage page = new ReportPage(2);
    page.add(night.findings());
    page.addUnread(night.name, night.name);

    assertThat(List.of(night.html(), Night.htmlOf(page)))
        .allSatisfy(
            html ->
                assertThat(html)
                    .doesNotContain("<i ", "<script", "\u202e", "\0", "://", " style="));
    assertThat(night.text())
        .contains(
            "EEG report: <i x='\"'>&</title></svg><script>",
            "SIMULATED DATA",
            "not a medical device");
  }

  @Test
  void thePolicyAllowsTheOneStyleSheet() throws Exception {
    String html = night.html();
    String style = html.substring(html.indexOf("<style>") + 7, html.indexOf("</style>"));

    assertThat(ReportPage.POLICY)
        .contains(
            Base64.getEncoder()
                .encodeToString(
                    MessageDigest.getInstance("SHA-256").digest(style.getBytes(UTF_8))));
  }

  @Test
  void aStripIsToScaleWithNegativeUp() throws Exception {
    night.derivations = 1;
    night.eeg = second -> second == 102 ? -20 : 0;
    String html = night.seizure(100, 130).html();
    NodeList paths = Night.parse(html).getElementsByTagName("path");
    Element trace =
        IntStream.range(0, paths.getLength())
            .mapToObj(i -> (Element) paths.item(i))
            .filter(path -> path.getAttribute("class").startsWith("trace"))
            .findFirst()
            .orElseThrow();
    double[] place = numbers(trace.getAttribute("transform"));
    double[] steps = numbers(trace.getAttribute("d"));
    double[] at = {0, 0};
    double[] top = {0, 0};
    for (int i = 0; i < steps.length; i += 2) {
      at = new double[] {at[0] + steps[i] * place[2], at[1] + steps[i + 1] * place[3]};
      top = at[1] < top[1] ? at : top;
    }

    assertThat(html).contains("2 µV/mm and 10 mm/s", ">10 µV<", "class=\"onset\" d=\"M79.5 0");
    assertThat(place[0] + top[0]).isCloseTo(79.5 + 20, within(0.1));
    assertThat(top[1]).isCloseTo(-10, within(0.4));
  }

  @ParameterizedTest
  @CsvSource({"10,no notch", "50,50 Hz notch", "60,60 Hz notch"})
  void humTurnsTheNotchOn(int hz, String caption) throws Exception {
    night.derivations = 1;
    night.eeg = second -> 40 * Math.sin(2 * Math.PI * hz * second);

    assertThat(night.seizure(100, 130).html()).contains(caption);
  }

  @Test
  void eegThatIsNotKeptIsNamed() throws Exception {
    assertThat(night.seizure(100, 130).seizure(300, 330).text())
        .contains("The EEG is not available for no. 1, 2.");
  }

  @Test
  void aDayOfHundredsOfSeizuresStaysUnderFifteenMegabytes() throws Exception {
    Random random = new Random(1);
    night.seconds = 86_400;
    night.eeg = second -> 100 * random.nextFloat();
    for (int i = 0; i < 600; i++) {
      night.seizure(140 * i, 140 * i + (i == 377 ? 90 : 30));
    }
    night.notes.addAll(Collections.nCopies(2500, new Note(1.0, 0.0, "\"".repeat(1000))));
    String html = night.html();

    assertThat(html.getBytes(UTF_8).length).isBetween(10_000_000, 15_000_000);
    assertThat(html.replaceAll(" d=\"[^\"]*+\"|(&quot;)++", ""))
        .contains(
            "of the 600 seizures",
            "the last 500 of 2500 rows",
            "No. 600,",
            "No. 1,",
            "No. 378,",
            "No. 301,");
  }

  @Test
  void recordingsShareThePageAndEachKeepsItsLine() throws Exception {
    ReportPage page = new ReportPage(100_000);
    page.add(night.seizure(100, 130).findings());
    page.addUnread("bad.edf", "it is empty");

    assertThat(Night.htmlOf(page))
        .contains(
            "1 possible electrographic seizure",
            "the reports on 1 recording",
            "it is empty",
            "1 could not be assessed")
        .doesNotContain("<h2>");
  }

  @Test
  void aSeizureAmongManyQuietRecordingsHasItsStrip() throws Exception {
    night.eeg = second -> 0;
    ReportPage page = new ReportPage(500);
    page.add(night.seizure(100, 130).findings());

    assertThat(Night.htmlOf(page)).contains("<figure");
  }

  private static double[] numbers(String text) {
    return Pattern.compile("-?[\\d.]+")
        .matcher(text)
        .results()
        .mapToDouble(one -> Double.parseDouble(one.group()))
        .toArray();
  }
}
