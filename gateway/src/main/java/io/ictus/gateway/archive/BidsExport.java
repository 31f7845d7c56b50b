package io.ictus.gateway.archive;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.gateway.Refusal;
import io.ictus.gateway.state.Seizure;
import io.ictus.gateway.state.SessionView;
import io.ictus.ingest.BidsFiles;
import io.ictus.ingest.SzcoreEvents;
import io.ictus.ingest.edf.EdfPlan;
import io.ictus.ingest.edf.EdfWriter;
import io.ictus.ingest.read.Annotation;
import io.ictus.schemas.Topic;
import io.ictus.signal.InvalidInputException;
import io.ictus.signal.Samples;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * A session as a zipped BIDS data set that {@code ictus train} reads: one EDF+ file and one SzCORE
 * events file for each stretch without a gap. It reads the signal twice, since a header needs the
 * length and the ranges, and so holds none of it in memory.
 */
@API(status = INTERNAL)
public final class BidsExport {
  private static final Pattern SUBJECT = Pattern.compile("[A-Za-z0-9]{1,64}");

  /** Events files round to this, so a later onset could be read as lying after its run. */
  private static final double EVENT_STEP_SECONDS = 0.01;

  private final Archive archive;
  private final SessionView session;
  private final List<Seizure> seizures;
  private final String subject;
  private final String visit;
  private final long fromSecond;
  private final long toSecond;
  private final List<ContinuousRun> stretches = new ArrayList<>();

  /** Reads the signal once to measure it, so that an impossible export fails before any output. */
  public BidsExport(
      Archive archive,
      SessionView session,
      List<Seizure> seizures,
      Optional<String> subject,
      long fromSecond,
      long toSecond)
      throws IOException, InterruptedException {
    this.archive = archive;
    this.session = session;
    this.seizures = seizures;
    this.subject = subject.orElseGet(() -> label(session.ref().getBed(), 64));
    this.fromSecond = fromSecond;
    this.toSecond = toSecond;
    visit = label(session.ref().getId(), 8);
    if (!SUBJECT.matcher(this.subject).matches()) {
      throw new InvalidInputException(
          "subject must be 1 to 64 ASCII letters and digits, as BIDS asks");
    }
    archive.samples(
        session,
        fromSecond,
        toSecond,
        (format, block) -> {
          if (stretches.isEmpty() || stretches.get(stretches.size() - 1).end() != block.first()) {
            stretches.add(new ContinuousRun(format, block.first()));
          }
          stretches.get(stretches.size() - 1).add(block);
        });
    stretches.removeIf(stretch -> stretch.plan(session.ref(), List.of()).seconds() == 0);
    if (stretches.isEmpty()) {
      throw new Refusal(
          410,
          "no EEG of this session is stored for that time; "
              + Topic.CHUNKS.name()
              + " keeps it only for a while");
    }
  }

  /** Only ASCII letters, digits and punctuation, so it is safe in a header. */
  public String name() {
    return "sub-" + subject + "_ses-" + visit;
  }

  /** If this throws, the zip has no directory, so readers reject it as incomplete. */
  public void writeTo(OutputStream out) throws IOException, InterruptedException {
    ZipOutputStream zip = new ZipOutputStream(out);
    zip.setLevel(Deflater.BEST_SPEED);
    put(zip, BidsFiles.ofDataset("Ictus export"));
    put(
        zip,
        BidsFiles.ofChannels("ses-" + visit + "_" + BidsFiles.TASK, stretches.get(0).format()));
    RunWriter runs = new RunWriter(zip);
    archive.samples(session, fromSecond, toSecond, (format, block) -> runs.accept(block));
    if (runs.index < stretches.size()) {
      throw new IOException("part of the session expired while it was being exported");
    }
    zip.finish();
  }

  private static void put(ZipOutputStream zip, Map<String, String> files) throws IOException {
    for (Map.Entry<String, String> file : files.entrySet()) {
      zip.putNextEntry(new ZipEntry(file.getKey()));
      zip.write(file.getValue().getBytes(UTF_8));
    }
  }

  private static String label(String text, int length) {
    String plain = text.replaceAll("[^A-Za-z0-9]", "");
    return plain.isEmpty() ? "x" : plain.substring(0, Math.min(length, plain.length()));
  }

  /**
   * The second pass. Runs are numbered by their first second, so that two exports can share a
   * folder.
   */
  private final class RunWriter {
    private final ZipOutputStream zip;
    private @Nullable EdfWriter writer;
    private int index;
    private long number = fromSecond - 1;

    RunWriter(ZipOutputStream zip) {
      this.zip = zip;
    }

    void accept(Samples block) throws IOException {
      if (index < stretches.size() && block.first() == stretches.get(index).first()) {
        writer = begin(stretches.get(index));
      }
      if (writer != null) {
        writer.append(block);
        if (block.end() == stretches.get(index).end()) {
          writer = null;
          index++;
        }
      }
    }

    private EdfWriter begin(ContinuousRun stretch) throws IOException {
      double seconds = stretch.plan(session.ref(), List.of()).seconds();
      List<Seizure> own =
          seizures.stream()
              .flatMap(
                  seizure ->
                      seizure
                          .within(stretch.fromSeconds(), stretch.fromSeconds() + seconds)
                          .stream())
              .filter(seizure -> seizure.event().onsetSeconds() < seconds - EVENT_STEP_SECONDS)
              .sorted(Comparator.comparingDouble(seizure -> seizure.event().onsetSeconds()))
              .toList();
      EdfPlan plan =
          stretch.plan(
              session.ref(),
              own.stream()
                  .map(
                      seizure ->
                          new Annotation(
                              seizure.event().onsetSeconds(),
                              seizure.event().endSeconds() - seizure.event().onsetSeconds(),
                              seizure.reviewed()
                                  ? "Seizure (reviewed)"
                                  : "Seizure (model-labelled)"))
                  .toList());
      // At an odd rate, a run's first sample may lie just before the second that was asked for.
      number = Math.max(number + 1, (long) stretch.fromSeconds());
      String stem =
          String.format(
              Locale.ROOT,
              "sub-%s/ses-%s/eeg/%s_%s_run-%06d",
              subject,
              visit,
              name(),
              BidsFiles.TASK,
              number);
      String events =
          SzcoreEvents.text(
              own.stream().map(Seizure::event).toList(), Optional.of(plan.start()), seconds);
      put(zip, Map.of(stem + "_events.tsv", events));
      put(zip, BidsFiles.ofRun(stem, stretch.format(), seconds, session.ref().getOrigin()));
      zip.putNextEntry(new ZipEntry(stem + "_eeg.edf"));
      return new EdfWriter(zip, plan);
    }
  }
}
