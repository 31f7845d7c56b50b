package io.ictus.model.inference;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.model.bundle.ModelBundle;
import java.io.IOException;
import java.net.URI;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@DisabledOnOs(OS.WINDOWS)
class UnpackedLibrariesTest {
  @TempDir Path temporary;
  @TempDir Path jars;

  /** Loads a model, says so, and waits to be killed. */
  static final class Scoring {
    private Scoring() {}

    public static void main(String[] arguments) throws IOException {
      ModelBundle bundle = ModelBundle.open(ModelBundle.DEMO_PREDICTOR);
      System.out.println(Scorer.load(bundle, List.of(Provider.CPU)).provider());
      System.in.read();
    }
  }

  @Test
  void processesThatStartTogetherShareOneCopyAndTheirKillsLeaveNothingElse() throws IOException {
    List<Process> processes = new ArrayList<>();
    Path shared;
    try {
      for (int i = 0; i < 2; i++) {
        processes.add(
            new ProcessBuilder(
                    Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                    "-XX:TieredStopAtLevel=1",
                    "-XX:+UseSerialGC",
                    "-Djava.io.tmpdir=" + temporary,
                    "-cp",
                    System.getProperty("java.class.path"),
                    Scoring.class.getName())
                .redirectError(jars.resolve("errors-" + i).toFile())
                .start());
      }
      for (Process process : processes) {
        assertThat(process.inputReader().readLine()).isEqualTo("CPU");
      }
      assertThat(foldersIn(temporary)).hasSize(1);
      List<Path> versions = foldersIn(foldersIn(temporary).get(0));
      assertThat(versions).hasSize(1);
      shared = versions.get(0);
      unpack("an upgrade");
      assertThat(shared.resolve(System.mapLibraryName("onnxruntime"))).as("in use").exists();
    } finally {
      processes.forEach(process -> process.destroyForcibly().onExit().join());
    }
    assertThat(temporary.toFile().list()).hasSize(1);
    Path upgraded = unpack("an upgrade");
    assertThat(foldersIn(shared.getParent())).containsExactly(upgraded.getParent());
  }

  @Test
  void aWholeLibraryIsReusedAndADamagedOneIsReplaced() throws IOException {
    Path library = unpack("machine code");
    Path first = Files.createLink(jars.resolve("first"), library);
    assertThat(Files.isSameFile(unpack("machine code"), first)).isTrue();
    for (String damage : List.of("", "machine", "machine c0de")) {
      Files.writeString(library, damage);
      Files.writeString(library.resolveSibling("library.so.part"), "mach");
      assertThat(unpack("machine code")).isEqualTo(library).hasContent("machine code");
      assertThat(library.getParent()).isDirectoryNotContaining("glob:**.part");
    }
  }

  @Test
  void aFolderThatOthersCouldChangeIsPassedOver() throws IOException {
    TemporaryFolder folder = new TemporaryFolder(temporary);
    Path open = folder.privateFolder();
    assertThat(Files.getPosixFilePermissions(open))
        .isEqualTo(PosixFilePermissions.fromString("rwx------"));
    Files.setPosixFilePermissions(open, PosixFilePermissions.fromString("rwxrwxrwx"));
    Path link = folder.privateFolder();
    Files.createSymbolicLink(link, Files.move(link, temporary.resolve("elsewhere")));
    Path third = folder.privateFolder();
    assertThat(List.of(open, link, third)).doesNotHaveDuplicates();
    assertThat(folder.privateFolder()).isEqualTo(third);
    if (System.getProperty("user.name").equals("root")) {
      Files.setAttribute(third, "unix:uid", 65534);
      assertThat(folder.privateFolder()).isNotIn(open, link, third);
    }
  }

  private Path unpack(String contents) throws IOException {
    Path jar = Files.createTempFile(jars, "library", ".jar");
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(jar))) {
      out.putNextEntry(new ZipEntry("native/library.so"));
      out.write(contents.getBytes(UTF_8));
    }
    URL entry = URI.create("jar:" + jar.toUri() + "!/native/library.so").toURL();
    try (UnpackedLibraries libraries =
        UnpackedLibraries.open(new TemporaryFolder(temporary), List.of(entry))) {
      return libraries.folder().resolve("library.so");
    }
  }

  private static List<Path> foldersIn(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(Files::isDirectory).toList();
    }
  }
}
