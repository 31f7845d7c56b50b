package io.ictus.cli.deploy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;

/** Loopback ports for processes that must come back on the same one. */
final class Ports {
  /**
   * Below those that the system gives to outgoing connections, which could take one meanwhile, and
   * apart from those of the other test JVMs.
   */
  private static final AtomicInteger NEXT =
      new AtomicInteger(
          10_000 + 3000 * Integer.getInteger("ictus.fork", 1) + new Random().nextInt(2500));

  private Ports() {}

  static int free() {
    while (true) {
      try (ServerSocket probe =
          new ServerSocket(NEXT.incrementAndGet(), 1, InetAddress.getLoopbackAddress())) {
        return probe.getLocalPort();
      } catch (IOException e) {
        // Taken; try the next.
      }
    }
  }
}
