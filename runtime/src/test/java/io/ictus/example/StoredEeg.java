package io.ictus.example;

import io.ictus.schemas.Cluster;
import io.ictus.schemas.Microvolts;
import io.ictus.schemas.Topic;
import io.ictus.schemas.TopicReader;
import java.util.ArrayList;
import java.util.List;

/** Reads back the raw EEG that Kafka holds for a bed. It needs only ictus-schemas. */
public final class StoredEeg {
  private StoredEeg() {}

  /** Returns blocks of microvolts, each by channel and then by sample. */
  public static List<float[][]> of(Cluster cluster, String bed) {
    List<float[][]> blocks = new ArrayList<>();
    try (TopicReader reader = new TopicReader(cluster, TopicReader.From.BEGINNING)) {
      reader.on(
          Topic.CHUNKS,
          chunk -> {
            if (chunk.getSession().getBed().equals(bed) && !chunk.getLast()) {
              blocks.add(Microvolts.unpack(chunk));
            }
          });
      while (!reader.isCaughtUp()) {
        reader.poll();
      }
    }
    return blocks;
  }
}
