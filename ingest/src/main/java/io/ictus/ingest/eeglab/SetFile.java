package io.ictus.ingest.eeglab;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.ictus.ingest.binary.ValueType;
import io.ictus.ingest.eeglab.MatVariable.Node;
import io.ictus.ingest.read.Signal;
import io.ictus.ingest.read.Summary;
import io.ictus.signal.InvalidInputException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * The fields of a .set file that Ictus needs. They are those of a struct named EEG or, since EEGLAB
 * 2021, the file's own variables.
 */
final class SetFile {
  private static final int HEADER_BYTES = 128;
  private static final int MAX_VARIABLES = 1000;
  private static final int MAX_TEXT_LENGTH = 200;
  private static final int MAX_EVENTS = 2 * Summary.MAX_LISTED;

  /** By MATLAB's number for the storage type, which may be narrower than the array's class. */
  private static final Map<Integer, ValueType> VALUE_TYPES =
      Map.of(
          1, ValueType.INT8,
          2, ValueType.UINT8,
          3, ValueType.INT16,
          4, ValueType.UINT16,
          5, ValueType.INT32,
          6, ValueType.UINT32,
          7, ValueType.FLOAT32,
          9, ValueType.FLOAT64);

  /**
   * The matrix of samples, channels by time.
   *
   * @param variable where its variable starts in the file
   * @param position where its values start in that variable
   */
  record Samples(long variable, long position, ValueType type, List<Integer> shape) {}

  static final class Channel {
    String label = "";
    String type = "";
  }

  /** The latency is counted in samples from 1, and the duration in samples. */
  static final class Event {
    String type = "";
    double latency = Double.NaN;
    double duration = Double.NaN;
  }

  final List<Channel> channels = new ArrayList<>();
  final List<Event> events = new ArrayList<>();
  final ByteOrder order;

  /** Null unless the samples are inside the file. */
  @Nullable Samples samples;

  private final Map<String, MatValue> values = new HashMap<>();
  private long variableStart = HEADER_BYTES;

  SetFile(Path file) throws IOException {
    order = byteOrder(file);
    long size = Files.size(file);
    for (int count = 0; variableStart + 8 <= size && count < MAX_VARIABLES; count++) {
      try (MatVariable in = new MatVariable(file, variableStart, order)) {
        Node node = in.node(Long.MAX_VALUE);
        if (read(in, node.name(), node)) {
          in.verify();
        }
        variableStart = in.fileEnd();
      } catch (EOFException | ZipException e) {
        throw new InvalidInputException("the MAT file is cut short or damaged", e);
      }
    }
  }

  /** Returns a field that holds a short text or a few numbers. */
  MatValue value(String field) {
    return values.getOrDefault(field, MatValue.NONE);
  }

  private static ByteOrder byteOrder(Path file) throws IOException {
    String header;
    try (InputStream in = Files.newInputStream(file)) {
      header = new String(in.readNBytes(HEADER_BYTES), ISO_8859_1);
    }
    if (header.startsWith("MATLAB 7.3") || header.startsWith("\u0089HDF")) {
      throw new InvalidInputException(
          "a MAT file of version 7.3 (HDF5), which Ictus does not read; export it as EDF, or save it from EEGLAB with pop_saveset(EEG, 'version', '6', 'savemode', 'twofiles')");
    }
    if (header.length() < HEADER_BYTES || !(header.endsWith("IM") || header.endsWith("MI"))) {
      throw new InvalidInputException("it does not start as the MAT file of an EEGLAB .set does");
    }
    return header.endsWith("IM") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
  }

  /** Returns whether the variable or field is one that is needed. */
  private boolean read(MatVariable in, String field, Node node) throws IOException {
    switch (field) {
      case "EEG" -> readStruct(in, node);
      case "nbchan", "pnts", "trials", "srate", "subject" -> values.put(field, in.value(node));
      case "data" -> readData(in, node);
      case "chanlocs" -> readChannels(in, node);
      case "event" -> readEvents(in, node);
      case "etc" ->
          in.fields(
              node,
              (element, name, value) -> {
                if (name.equals("T0")) {
                  values.put("etc.T0", in.value(value));
                }
              });
      default -> {
        return false;
      }
    }
    return true;
  }

  private void readStruct(MatVariable in, Node struct) throws IOException {
    if (struct.isStruct() && struct.elements() > 1) {
      throw new InvalidInputException("it holds several data sets; save each on its own");
    }
    in.fields(
        struct,
        (element, name, value) -> {
          var unused = !name.equals("EEG") && read(in, name, value);
        });
  }

  private void readData(MatVariable in, Node node) throws IOException {
    if (!node.isReal() || node.elements() == 0) {
      values.put("data", in.value(node));
      return;
    }
    MatVariable.Tag tag = in.tag(node.end());
    ValueType type = VALUE_TYPES.get(tag.type());
    if (type == null) {
      throw new InvalidInputException(
          "its samples are neither floats nor integers of 8 to 32 bits");
    }
    MatVariable.check(node.elements() * type.bytes() == (double) tag.bytes());
    samples = new Samples(variableStart, in.position(), type, node.shape());
  }

  private void readChannels(MatVariable in, Node list) throws IOException {
    channels.clear();
    in.fields(
        list,
        (element, name, value) -> {
          if (Signal.checkCount(element + 1L) > channels.size()) {
            channels.add(new Channel());
          }
          switch (name) {
            case "labels" -> channels.get(element).label = shortText(in.value(value));
            case "type" -> channels.get(element).type = shortText(in.value(value));
            default -> {}
          }
        });
  }

  private void readEvents(MatVariable in, Node list) throws IOException {
    if (list.isStruct() && list.elements() > MAX_EVENTS) {
      throw new InvalidInputException("it has more than the limit of " + MAX_EVENTS + " events");
    }
    events.clear();
    in.fields(
        list,
        (element, name, value) -> {
          if (element == events.size()) {
            events.add(new Event());
          }
          switch (name) {
            case "type" -> events.get(element).type = shortText(in.value(value));
            case "latency" -> events.get(element).latency = in.value(value).number();
            case "duration" -> events.get(element).duration = in.value(value).number();
            default -> {}
          }
        });
  }

  private static String shortText(MatValue value) {
    return value.text().substring(0, Math.min(value.text().length(), MAX_TEXT_LENGTH));
  }
}
