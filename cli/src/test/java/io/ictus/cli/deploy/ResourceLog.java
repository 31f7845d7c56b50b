package io.ictus.cli.deploy;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Measures a Java process on Linux, and appends a row to {@code minutes.csv} each time. A figure
 * that could not be measured is left empty. The heap's largest classes go to {@code classes.txt}.
 */
final class ResourceLog {
  enum Column {
    MINUTE,
    LIVE_HEAP_KB,
    RESIDENT_KB,
    THREADS,
    OPEN_FILES,
    /** Without the segments of EEG and frames, which multiply until the first of them expire. */
    OTHER_OPEN_FILES,
    DATA_KB,
    CHUNKS_KB,
    FRAMES_KB,
    CHANGELOGS_KB,
    TEMPORARY_KB,
    SESSIONS,
    ALERTS,
    HEALTHY,
    CPU_SECONDS
  }

  private final long pid;
  private final Path data;
  private final Path temporary;
  private final Path report;
  private final Web web;
  private final RunLog log;
  private final List<Map<Column, Long>> rows = new ArrayList<>();

  ResourceLog(long pid, Path data, Path temporary, Path report, Web web, RunLog log)
      throws IOException {
    this.pid = pid;
    this.data = data;
    this.temporary = temporary;
    this.report = report;
    this.web = web;
    this.log = log;
    Files.writeString(report.resolve("classes.txt"), "");
    Files.writeString(
        report.resolve("minutes.csv"),
        Stream.of(Column.values())
            .map(ResourceLog::name)
            .collect(Collectors.joining(",", "", "\n")));
  }

  void measure(int minute) throws IOException {
    Map<Column, Long> row = new EnumMap<>(Column.class);
    for (Column column : Column.values()) {
      log.attempt(name(column), () -> row.put(column, gauge(column, minute).call()));
    }
    rows.add(row);
    Files.writeString(
        report.resolve("minutes.csv"),
        Stream.of(Column.values())
            .map(column -> row.containsKey(column) ? row.get(column).toString() : "")
            .collect(Collectors.joining(",", "", "\n")),
        StandardOpenOption.APPEND);
  }

  /**
   * The median in the first (0), middle (1) or last (2) third, or NaN without figures. The first
   * third starts after a warm-up of a sixth of the run, and of 20 minutes at most.
   */
  double median(Column column, int third) {
    int from = third == 0 ? Math.min(20, rows.size() / 6) : rows.size() * third / 3;
    long[] values =
        rows.subList(from, rows.size() * (third + 1) / 3).stream()
            .filter(row -> row.containsKey(column))
            .mapToLong(row -> row.get(column))
            .sorted()
            .toArray();
    return values.length == 0 ? Double.NaN : values[values.length / 2];
  }

  String table() {
    StringBuilder table = new StringBuilder();
    table.append("%-18s%12s%12s%12s%n".formatted("median by third", "first", "middle", "last"));
    for (Column column : Column.values()) {
      table.append(
          String.format(
              Locale.ROOT,
              "%-18s%12.0f%12.0f%12.0f%n",
              name(column),
              median(column, 0),
              median(column, 1),
              median(column, 2)));
    }
    return table.toString();
  }

  private Callable<Long> gauge(Column column, long minute) {
    return switch (column) {
      case MINUTE -> () -> minute;
      case LIVE_HEAP_KB -> () -> liveHeapBytes(minute) / 1024;
      case RESIDENT_KB -> () -> status("VmRSS:");
      case THREADS -> () -> status("Threads:");
      case OPEN_FILES -> () -> (long) openFiles().size();
      case OTHER_OPEN_FILES ->
          () ->
              openFiles().stream().filter(to -> !to.matches(".*/eeg\\.(chunks|frames)-.*")).count();
      case DATA_KB -> () -> bytes(data.toFile(), "") / 1024;
      case CHUNKS_KB -> () -> bytes(data.toFile(), "/eeg.chunks-") / 1024;
      case FRAMES_KB -> () -> bytes(data.toFile(), "/eeg.frames-") / 1024;
      case CHANGELOGS_KB -> () -> bytes(data.toFile(), "-changelog-") / 1024;
      case TEMPORARY_KB -> () -> bytes(temporary.toFile(), "") / 1024;
      case SESSIONS -> () -> (long) log.sessions();
      case ALERTS -> () -> log.alerts.stream().map(alert -> alert.getId()).distinct().count();
      case HEALTHY -> this::health;
      case CPU_SECONDS ->
          () ->
              ProcessHandle.of(pid)
                  .flatMap(process -> process.info().totalCpuDuration())
                  .map(Duration::toSeconds)
                  .orElseThrow();
    };
  }

  private long health() throws InterruptedException {
    var answer = web.call("GET", "/health", null);
    if (answer.status() != 200) {
      log.count("/health was answered with " + answer.status());
      System.out.println("/health: " + answer.json().path("problems"));
    }
    return answer.status() == 200 ? 1 : 0;
  }

  /** A histogram collects the whole heap first, and its last line totals what is left. */
  private long liveHeapBytes(long minute) throws IOException, InterruptedException {
    Path output = data.resolveSibling("histogram.txt");
    Process jcmd =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "jcmd").toString(),
                Long.toString(pid),
                "GC.class_histogram")
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      if (!jcmd.waitFor(40, TimeUnit.SECONDS) || jcmd.exitValue() != 0) {
        throw new IOException("jcmd gave no histogram");
      }
    } finally {
      jcmd.destroyForcibly();
    }
    List<String> lines = Files.readAllLines(output);
    Files.write(
        report.resolve("classes.txt"),
        Stream.concat(Stream.of("minute " + minute), lines.stream().skip(1).limit(60)).toList(),
        StandardOpenOption.APPEND);
    return number(lines, "Total", 2);
  }

  private long status(String key) throws IOException {
    return number(Files.readAllLines(Path.of("/proc/" + pid + "/status")), key, 1);
  }

  private List<String> openFiles() throws IOException {
    List<String> targets = new ArrayList<>();
    try (Stream<Path> links = Files.list(Path.of("/proc/" + pid + "/fd"))) {
      for (Path link : links.toList()) {
        try {
          targets.add(Files.readSymbolicLink(link).toString());
        } catch (IOException e) {
          // The file has been closed meanwhile.
        }
      }
    }
    return targets;
  }

  private static long number(List<String> lines, String key, int field) {
    String line = lines.stream().filter(one -> one.startsWith(key)).findAny().orElseThrow();
    return Long.parseLong(line.split("\\s+", -1)[field]);
  }

  /** Leaves out Kafka's indexes, which are sparse files of 10 MB while their segment is open. */
  private static long bytes(File file, String inPath) {
    File[] children = file.listFiles();
    if (children != null) {
      return Stream.of(children).mapToLong(child -> bytes(child, inPath)).sum();
    }
    boolean sparse = file.getName().matches(".*\\.(time)?index(\\..*)?");
    return file.getPath().contains(inPath) && !sparse ? file.length() : 0;
  }

  private static String name(Column column) {
    return column.name().toLowerCase(Locale.ROOT);
  }
}
