package io.ictus.ingest;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sink;
import us.hebi.matlab.mat.types.Sinks;
import us.hebi.matlab.mat.types.Struct;

/**
 * Saves EEG as EEGLAB does.
 *
 * @param inStruct whether the fields are in a struct named EEG, as they were before 2021
 * @param withFdt whether the samples are in a .fdt file and not inside the .set
 */
@SuppressWarnings("ByteBufferBackingArray") // The buffer is freshly allocated.
public record SavedEeglab(Saved eeg, boolean inStruct, boolean withFdt, boolean compressed) {
  /** The latency is in samples from 1, and the duration in samples. */
  public record Event(String type, double latency, double duration) {}

  /** Writes the .set file with one event, "go" at the 21st sample, and returns it. */
  public Path write(Path folder, String name) throws IOException {
    return write(folder, name, Map.of("event", events(new Event("go", 21, 0))));
  }

  /** Writes the .set file with some fields added or replaced, and returns it. */
  public Path write(Path folder, String name, Map<String, Array> changes) throws IOException {
    Map<String, Array> fields = new LinkedHashMap<>();
    fields.put("setname", Mat5.newString(name));
    fields.put("nbchan", Mat5.newScalar(eeg.labels().size()));
    fields.put("trials", Mat5.newScalar(1));
    fields.put("pnts", Mat5.newScalar(eeg.rows().size()));
    fields.put("srate", Mat5.newScalar(eeg.rateHz()));
    fields.put("data", withFdt ? fdt(folder, name) : samples());
    Struct channels = Mat5.newStruct(1, eeg.labels().size());
    for (int c = 0; c < eeg.labels().size(); c++) {
      channels.set("labels", c, Mat5.newString(eeg.labels().get(c)));
      channels.set("type", c, Mat5.EMPTY_MATRIX);
    }
    fields.put("chanlocs", channels);
    fields.putAll(changes);

    MatFile content = Mat5.newMatFile();
    if (inStruct) {
      Struct struct = Mat5.newStruct();
      fields.forEach(struct::set);
      content.addArray("EEG", struct);
    } else {
      fields.forEach(content::addArray);
    }
    Path file = folder.resolve(name + ".set");
    Files.deleteIfExists(file);
    try (Sink sink = Sinks.newStreamingFile(file.toFile())) {
      Mat5.newWriter(sink).setDeflateLevel(compressed ? 1 : 0).writeMat(content);
    }
    return file;
  }

  /** Returns a value for the field "event". */
  public static Array events(Event... events) {
    Struct list = Mat5.newStruct(1, events.length);
    for (int e = 0; e < events.length; e++) {
      list.set("type", e, Mat5.newString(events[e].type()));
      list.set("latency", e, Mat5.newScalar(events[e].latency()));
      list.set("duration", e, Mat5.newScalar(events[e].duration()));
    }
    return list;
  }

  private Array samples() {
    Matrix matrix = Mat5.newMatrix(eeg.labels().size(), eeg.rows().size(), MatlabType.Single);
    for (int i = 0; i < eeg.rows().size(); i++) {
      for (int c = 0; c < eeg.labels().size(); c++) {
        matrix.setFloat(c, i, eeg.rows().get(i)[c]);
      }
    }
    return matrix;
  }

  private Array fdt(Path folder, String name) throws IOException {
    ByteBuffer data =
        ByteBuffer.allocate(4 * eeg.rows().size() * eeg.labels().size())
            .order(ByteOrder.LITTLE_ENDIAN);
    eeg.rows().forEach(data.asFloatBuffer()::put);
    Files.write(folder.resolve(name + ".fdt"), data.array());
    return Mat5.newString(name + ".fdt");
  }
}
