package io.ictus.report;

import static j2html.TagCreator.a;
import static j2html.TagCreator.article;
import static j2html.TagCreator.b;
import static j2html.TagCreator.body;
import static j2html.TagCreator.document;
import static j2html.TagCreator.each;
import static j2html.TagCreator.h1;
import static j2html.TagCreator.head;
import static j2html.TagCreator.html;
import static j2html.TagCreator.meta;
import static j2html.TagCreator.p;
import static j2html.TagCreator.table;
import static j2html.TagCreator.tbody;
import static j2html.TagCreator.td;
import static j2html.TagCreator.text;
import static j2html.TagCreator.th;
import static j2html.TagCreator.thead;
import static j2html.TagCreator.title;
import static j2html.TagCreator.tr;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.schemas.event.Origin;
import j2html.TagCreator;
import j2html.tags.DomContent;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apiguardian.api.API;

/**
 * One page of reports, which stays under 15 MB whatever it is given. Each report is laid out as it
 * is added, and its findings are not kept. One thread at a time may use a page.
 */
@API(status = INTERNAL)
public final class ReportPage {
  /** How many columns of trends a printed page can show. */
  public static final int TREND_COLUMNS = 1000;

  private static final String STYLE = style();

  /** The content security policy under which the page shows. It allows no script and no request. */
  public static final String POLICY =
      "default-src 'none'; img-src data:; style-src 'sha256-%s'; base-uri 'none'; form-action 'none'"
          .formatted(digest(STYLE));

  private static final int MAX_REPORTS_BYTES = 13_000_000;
  private static final int MAX_CONTENTS_BYTES = 1_500_000;
  private static final int ONE_STRIP_BYTES = 250_000;

  private final int expected;
  private final List<String> reports = new ArrayList<>();
  private final List<String> contents = new ArrayList<>();
  private long reportsBytes;
  private long contentsBytes;
  private int count;
  private int withSeizures;
  private int unread;
  private int unassessed;
  private String subject = "";
  private boolean allSimulated = true;

  /** Starts a page for so many recordings, which share its room. */
  public ReportPage(int expected) {
    this.expected = expected;
  }

  /** Adds a report, and reads the EEG for its strips. */
  public void add(Findings findings) throws IOException, InterruptedException {
    Assessment assessment = Assessment.of(findings);
    String id = "report-" + ++count;
    subject = findings.subject();
    allSimulated &= findings.has(Origin.SIMULATED);
    withSeizures += assessment.seizures().isEmpty() ? 0 : 1;
    unassessed += assessment.quality().usable().isEmpty() ? 1 : 0;

    Optional<String> report =
        new ReportLayout(assessment, id)
            .fit((MAX_REPORTS_BYTES - reportsBytes) / remaining(), this::roomForStrips);
    report.ifPresent(reports::add);
    reportsBytes += report.map(ReportLayout::bytes).orElse(0);
    DomContent name = Words.quoted(subject);
    list(
        tr(
                td(
                    report.isPresent() ? a(name).withHref("#" + id) : name,
                    findings.has(Origin.SIMULATED) ? text(" (simulated)") : null),
                Tables.brief(findings.axis().dateAndTime(findings.period().from())),
                Tables.brief(Words.duration(findings.period().seconds())),
                td(new SummarySection(assessment).headline()))
            .withCondClass(!assessment.seizures().isEmpty(), "marked"));
  }

  /** Lists a recording that could not be read. */
  public void addUnread(String name, String reason) {
    count++;
    unread++;
    list(
        tr(
                td(Words.quoted(name)),
                td(b("Not read, so not assessed: "), Words.quoted(reason)).attr("colspan", 3))
            .withClass("unusable"));
  }

  /** Whether no report has been added. */
  public boolean isEmpty() {
    return count == unread;
  }

  /** Returns the page in UTF-8. */
  public byte[] toBytes(ZonedDateTime now) {
    String made = DateTimeFormatter.ofPattern("d MMM uuuu HH:mm xxx", Locale.ENGLISH).format(now);
    return document(
            html(
                    head(
                        meta().withCharset("utf-8"),
                        meta().attr("http-equiv", "Content-Security-Policy").withContent(POLICY),
                        meta()
                            .withName("viewport")
                            .withContent("width=device-width, initial-scale=1"),
                        title(
                            "EEG report: "
                                + (count == 1
                                    ? Words.plain(subject, 200)
                                    : Words.count(count, "recording"))),
                        TagCreator.style(STYLE)),
                    body(
                            p("Made by Ictus on "
                                    + made
                                    + ". Research software, not a medical device.")
                                .withClass("notice"),
                            count > 1 || reports.isEmpty() ? contents() : null,
                            each(reports.stream().map(TagCreator::rawHtml)))
                        .withCondClass(allSimulated, "of-simulation"))
                .withLang("en"))
        .getBytes(UTF_8);
  }

  /** Counts the report that is being added and those still to come. */
  private int remaining() {
    return Math.max(1, expected - count + 1);
  }

  /**
   * Supposes that the reports to come are as large as this one, and have seizures as often as those
   * so far.
   */
  private long roomForStrips(long bytesWithoutStrips) {
    long free = MAX_REPORTS_BYTES - reportsBytes - remaining() * bytesWithoutStrips;
    double sharers = 1 + (remaining() - 1.0) * withSeizures / count;
    return Math.max((long) (free / sharers), Math.min(free, ONE_STRIP_BYTES));
  }

  private void list(DomContent row) {
    String html = row.render();
    contentsBytes += ReportLayout.bytes(html);
    if (contentsBytes <= MAX_CONTENTS_BYTES) {
      contents.add(html);
    }
  }

  private DomContent contents() {
    int noRoom = count - unread - reports.size();
    return article(
        h1("EEG reports on " + Words.count(count, "recording")),
        p("The detector found possible seizures in %s of them. That does not rule out seizures in any other."
                    .formatted(withSeizures)
                + (unread + unassessed == 0
                    ? ""
                    : " %s could not be assessed.".formatted(unread + unassessed)))
            .withClass("headline"),
        Tables.note("Each is reported on its own, and they may be of different patients."),
        noRoom > 0
            ? Tables.leftOut(
                "the reports on " + Words.count(noRoom, "recording") + ". Give fewer at a time.")
            : null,
        contents.size() < count
            ? Tables.leftOut(
                "the last " + Words.count(count - contents.size(), "row") + " of this table.")
            : null,
        table(
            thead(
                tr(
                    th("Recording").withClass("wide"),
                    th("Start"),
                    th("Length"),
                    th("Machine finding"))),
            tbody(each(contents.stream().map(TagCreator::rawHtml)))));
  }

  private static String style() {
    try (InputStream in = requireNonNull(ReportPage.class.getResourceAsStream("report.css"))) {
      // A browser takes the digest after it has changed the line ends in the same way.
      return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String digest(String text) {
    try {
      return Base64.getEncoder()
          .encodeToString(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JDK has SHA-256", e);
    }
  }
}
