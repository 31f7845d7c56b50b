package io.ictus.ingest.lsl;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;
import io.ictus.signal.InvalidInputException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The native liblsl library, which the user installs. Loading it opens no socket; searching for
 * streams uses every network interface.
 */
@API(status = INTERNAL)
public final class Liblsl {
  private static final int MAX_STREAMS = 1024;

  private static final Pattern OLD_CPP_LIBRARY =
      Pattern.compile("(CXXABI|GLIBCXX)_[\\d.]+. not found");

  /** The functions of lsl_c.h that are used. */
  interface Api extends Library {
    int lsl_resolve_all(Pointer[] found, int capacity, double seconds);

    Pointer lsl_get_xml(Pointer info);

    void lsl_destroy_string(Pointer text);

    void lsl_destroy_streaminfo(Pointer info);

    @Nullable Pointer lsl_create_inlet(
        Pointer info, int bufferSeconds, int chunkLength, int recover);

    @Nullable Pointer lsl_get_fullinfo(Pointer inlet, double timeoutSeconds, int[] error);

    void lsl_open_stream(Pointer inlet, double timeoutSeconds, int[] error);

    NativeLong lsl_pull_chunk_f(
        Pointer inlet,
        float[] values,
        double[] stamps,
        NativeLong valueCount,
        NativeLong stampCount,
        double timeoutSeconds,
        int[] error);

    void lsl_destroy_inlet(Pointer inlet);
  }

  final Api api;

  /** Loads the library from a file or, given null, from the system's library path. */
  public Liblsl(@Nullable Path library) {
    try {
      api =
          Native.load(
              library == null ? "lsl" : library.toAbsolutePath().toString(),
              Api.class,
              Map.of(Library.OPTION_STRING_ENCODING, "UTF-8"));
    } catch (UnsatisfiedLinkError e) {
      if (OLD_CPP_LIBRARY.matcher(String.valueOf(e.getMessage())).find()) {
        throw new InvalidInputException(
            "liblsl needs a newer libstdc++ than the one that Java has loaded. If one came with it,"
                + " as with conda's, name that libstdc++.so.6 in LD_PRELOAD",
            e);
      }
      throw new InvalidInputException(
          (library == null ? "liblsl was not found" : library + " cannot be loaded")
              + ". Install liblsl from https://github.com/sccn/liblsl/releases or with `conda install -c conda-forge liblsl`,"
              + " and if need be name its file with --liblsl or ICTUS_LIBLSL",
          e);
    }
  }

  /** Lists the streams that answer within this time. Their descriptions lack the channel labels. */
  public List<StreamInfo> search(double seconds) {
    return search(seconds, Map::keySet).stream()
        .sorted(Comparator.comparing(StreamInfo::toString))
        .toList();
  }

  /**
   * Searches for streams and passes their native handles to a function. The handles are valid only
   * during that call. A stream with an unreadable description is left out.
   */
  <T> T search(double seconds, Function<Map<StreamInfo, Pointer>, T> use) {
    Pointer[] handles = new Pointer[MAX_STREAMS];
    List<Pointer> found =
        Arrays.asList(handles)
            .subList(0, Math.max(0, api.lsl_resolve_all(handles, MAX_STREAMS, seconds)));
    try {
      Map<StreamInfo, Pointer> streams = new HashMap<>();
      found.forEach(handle -> readable(handle).ifPresent(info -> streams.put(info, handle)));
      return use.apply(streams);
    } finally {
      found.forEach(api::lsl_destroy_streaminfo);
    }
  }

  StreamInfo describe(Pointer handle) {
    Pointer xml = api.lsl_get_xml(handle);
    try {
      return StreamInfo.parse(
          xml.getByteArray(0, (int) Math.min(StreamInfo.MAX_XML_BYTES, xml.indexOf(0, (byte) 0))));
    } finally {
      api.lsl_destroy_string(xml);
    }
  }

  private Optional<StreamInfo> readable(Pointer handle) {
    try {
      return Optional.of(describe(handle));
    } catch (InvalidInputException e) {
      return Optional.empty();
    }
  }
}
