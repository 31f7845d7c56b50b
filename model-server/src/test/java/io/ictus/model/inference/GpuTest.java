package io.ictus.model.inference;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GpuTest {
  @Test
  void aDeviceIsVisibleUnlessCudaIsToldToUseNone(@TempDir Path devices) throws IOException {
    assertThat(Gpu.isVisible(devices.resolve("absent"), null)).isFalse();
    Files.createFile(devices.resolve("nvidiactl"));
    assertThat(Gpu.isVisible(devices, null)).isFalse();
    Files.createFile(devices.resolve("nvidia3"));
    assertThat(Gpu.isVisible(devices, null)).isTrue();
    assertThat(Gpu.isVisible(devices, "0")).isTrue();
    assertThat(Gpu.isVisible(devices, "")).isFalse();
    assertThat(Gpu.isVisible(devices, "-1")).isFalse();
  }
}
