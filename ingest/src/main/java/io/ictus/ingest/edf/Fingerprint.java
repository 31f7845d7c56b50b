package io.ictus.ingest.edf;

import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Recognises a recording by its header, and by the first and the latest record that were read from
 * it. Constant records are left out, since any recording may have them.
 */
final class Fingerprint {
  private final RawEdf file;
  private final byte[] header;
  private final NavigableMap<Long, byte[]> records = new TreeMap<>();

  Fingerprint(RawEdf file) throws IOException {
    this.file = file;
    header = file.headerBytes();
  }

  void add(long index) throws IOException {
    byte[] record = file.record(index);
    if (!file.isConstant(record)) {
      if (records.size() == 2) {
        records.pollLastEntry();
      }
      records.put(index, record);
    }
  }

  boolean isUnchanged() throws IOException {
    return Arrays.equals(header, file.headerBytes())
        && (records.isEmpty() || holds(file, records.lastEntry()));
  }

  /** Whether a file has either of the records in the same place. */
  boolean isFoundIn(RawEdf other) throws IOException {
    return !records.isEmpty()
        && (holds(other, records.firstEntry()) || holds(other, records.lastEntry()));
  }

  private static boolean holds(RawEdf file, Map.Entry<Long, byte[]> record) throws IOException {
    return file.sameSamples(file.record(record.getKey()), record.getValue());
  }
}
