package io.ictus.ingest;

import static java.util.Objects.requireNonNullElse;

import io.ictus.ingest.read.Annotation;
import io.ictus.schemas.Topic;
import io.ictus.schemas.state.Note;
import io.ictus.schemas.state.SessionNotes;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Turns a session's annotations into records of {@code eeg.notes} as they are read. Each record
 * holds a page of them, which is written again whenever it grows.
 */
final class AnnotationPages implements Consumer<Annotation> {
  private static final int PAGE_SIZE = 100;
  private static final int MAX_TEXT_LENGTH = 200;

  private final String session;
  private final Consumer<ProducerRecord<String, byte[]>> out;
  private final List<Note> page = new ArrayList<>();
  private int count;

  AnnotationPages(String session, Consumer<ProducerRecord<String, byte[]>> out) {
    this.session = session;
    this.out = out;
  }

  @Override
  public void accept(Annotation annotation) {
    double onset = annotation.onsetSeconds();
    double stated = requireNonNullElse(annotation.durationSeconds(), 0.0);
    double duration = Double.isFinite(stated) ? Math.max(0, stated) : 0;
    if (count == Supplements.MAX_ANNOTATIONS || !Double.isFinite(onset) || onset + duration < 0) {
      return;
    }
    if (page.size() == PAGE_SIZE) {
      page.clear();
    }
    page.add(
        ++count < Supplements.MAX_ANNOTATIONS
            ? new Note(onset, duration, shortened(annotation.text()))
            : new Note(onset, 0.0, "(Ictus keeps no more of this recording's annotations)"));
    // A source that goes on after a crash counts anew, and must not replace its earlier pages.
    String key =
        session + "/notes/" + (count - 1) / PAGE_SIZE + "/" + page.get(0).getOnsetSeconds();
    out.accept(Topic.NOTES.record(key, new SessionNotes(session, null, 0.0, page, null)));
  }

  private static String shortened(String text) {
    return text.codePointCount(0, text.length()) <= MAX_TEXT_LENGTH
        ? text
        : text.substring(0, text.offsetByCodePoints(0, MAX_TEXT_LENGTH - 1)) + "…";
  }
}
