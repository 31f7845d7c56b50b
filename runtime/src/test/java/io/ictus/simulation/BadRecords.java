package io.ictus.simulation;

import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Chunk;
import io.ictus.schemas.event.Frame;
import io.ictus.schemas.event.Score;
import io.ictus.schemas.event.Session;
import io.ictus.schemas.event.SessionRef;
import io.ictus.schemas.event.SessionState;
import io.ictus.simulation.Logs.Entry;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/** Spoils a copy of a session's latest record on a topic, and appends it to that topic. */
final class BadRecords {
  enum Flaw {
    GARBAGE,
    NO_VALUE,
    WRONG_KEY,
    HUGE_KEY,
    ODD_TIMESTAMP,
    NOT_A_NUMBER,
    ABSURD_NUMBER,
    ABSURD_SESSION,
    FAR_AHEAD,
    STRAY_END
  }

  static final List<Topic<?>> TOPICS =
      List.of(Topic.CHUNKS, Topic.FRAMES, Topic.SCORES, Topic.SESSIONS);

  private static final int LOOK_BACK = 200;

  private final Logs logs;
  private final Random random;
  private String detail = "";

  BadRecords(Logs logs, Random random) {
    this.logs = logs;
    this.random = random;
  }

  /** Returns what was written, or nothing if the topic has no recent record of the session. */
  <T extends SpecificRecord> Optional<String> write(Topic<T> topic, Flaw flaw, SessionRef session) {
    List<Entry> log = logs.of(topic);
    for (int i = log.size() - 1; i >= Math.max(0, log.size() - LOOK_BACK); i--) {
      Entry entry = log.get(i);
      T value;
      try {
        value = topic.codec().decode(entry.value());
      } catch (SerializationException e) {
        continue;
      }
      String key = topic == Topic.SESSIONS ? session.getId() : session.getBed();
      if (key.equals(entry.key()) && sessionOf(value).equals(session)) {
        detail = "";
        log.add(spoil(topic, flaw, key, value, entry.timestamp()));
        return Optional.of(
            "%s on %s for %s%s".formatted(flaw, topic.name(), session.getId(), detail));
      }
    }
    return Optional.empty();
  }

  private <T extends SpecificRecord> Entry spoil(
      Topic<T> topic, Flaw flaw, String key, T value, long timestamp) {
    byte[] bytes = topic.codec().encode(value);
    return switch (flaw) {
      case GARBAGE -> new Entry(key, garbage(bytes), timestamp);
      case NO_VALUE -> new Entry(key, null, timestamp);
      case WRONG_KEY -> new Entry(wrongKey(), bytes, timestamp);
      case HUGE_KEY -> new Entry("k".repeat((1 << 20) - 100 - bytes.length), bytes, timestamp);
      case ODD_TIMESTAMP -> new Entry(key, bytes, any(-1L, 0L, 1L, Long.MAX_VALUE));
      default -> {
        change(value, flaw);
        yield new Entry(key, topic.codec().encode(value), timestamp);
      }
    };
  }

  private void change(SpecificRecord value, Flaw flaw) {
    if (flaw == Flaw.ABSURD_SESSION) {
      change(sessionOf(value));
      if (!(value instanceof Session)) {
        move(value, 1);
      }
    } else if (flaw == Flaw.FAR_AHEAD) {
      move(value, any(10L, 40L, 3600L, 100_000_000L));
    } else if (flaw == Flaw.ABSURD_NUMBER) {
      changeNumber(value, any(-1L, Long.MIN_VALUE, Long.MAX_VALUE));
    } else if (flaw == Flaw.NOT_A_NUMBER) {
      fillWithNan(value);
    } else if (value instanceof Session session) {
      session.setState(SessionState.SCORED);
    } else {
      value.put(value.getSchema().getField("last").pos(), true);
    }
  }

  private void change(SessionRef session) {
    if (random.nextBoolean()) {
      detail += ", burst";
      session.setBurstSeconds(any(Double.NaN, -1.0, 1e9, Double.POSITIVE_INFINITY));
    } else {
      detail += ", opened";
      session.setOpenedAtMillis(any(Long.MIN_VALUE, 0L, Long.MAX_VALUE));
    }
  }

  private static void move(SpecificRecord value, long seconds) {
    if (value instanceof Chunk chunk) {
      chunk.setFirstSample(chunk.getFirstSample() + seconds * Patient.RATE_HZ);
    } else if (value instanceof Frame frame) {
      frame.setEndSecond(frame.getEndSecond() + seconds);
    } else if (value instanceof Score score) {
      score.setEndSecond(score.getEndSecond() + seconds);
    } else {
      ((Session) value).setSeconds(seconds);
    }
  }

  private void changeNumber(SpecificRecord value, long number) {
    if (value instanceof Chunk chunk && random.nextBoolean()) {
      detail += " Hz";
      chunk.setRateHz((double) number);
    } else {
      String field =
          value instanceof Chunk
              ? "firstSample"
              : value instanceof Session ? "seconds" : "endSecond";
      value.put(value.getSchema().getField(field).pos(), number);
    }
  }

  /** A float whose bits are all set is NaN. */
  private static void fillWithNan(SpecificRecord value) {
    move(value, 1);
    if (value instanceof Chunk chunk) {
      chunk.setMicrovolts(allOnes(chunk.getMicrovolts()));
    } else if (value instanceof Frame frame) {
      frame.getImages().replaceAll((id, image) -> allOnes(image));
    } else if (value instanceof Score score) {
      score.setIctal(score.getEndSecond() % 2 == 0 ? Float.NaN : score.getIctal());
      score.setDerivations(Map.of("F7-T7", Float.NaN));
    } else {
      sessionOf(value).setBurstSeconds(Double.NaN);
    }
  }

  private static ByteBuffer allOnes(ByteBuffer like) {
    byte[] bytes = new byte[like.remaining()];
    Arrays.fill(bytes, (byte) -1);
    return ByteBuffer.wrap(bytes);
  }

  private byte[] garbage(byte[] bytes) {
    byte[] part = Arrays.copyOf(bytes, (int) (random.nextDouble() * bytes.length));
    if (random.nextBoolean()) {
      new Random(random.nextLong()).nextBytes(part);
    }
    return part;
  }

  private @Nullable String wrongKey() {
    return random.nextInt(3) == 0 ? null : any("", "elsewhere");
  }

  @SafeVarargs
  private <T> T any(T... choices) {
    T choice = choices[random.nextInt(choices.length)];
    detail += ": " + choice;
    return choice;
  }

  private static SessionRef sessionOf(SpecificRecord value) {
    return (SessionRef) value.get(0);
  }
}
