package io.ictus.runtime;

import io.ictus.schemas.Cluster;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;

/** A second address of a broker on loopback, which drops every connection until it is opened. */
public final class LateAddress implements AutoCloseable {
  private final ServerSocket server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final int brokerPort;
  private volatile boolean open;

  public LateAddress(Cluster broker) throws IOException {
    brokerPort = Integer.parseInt(broker.bootstrap().replaceAll(".*:", ""));
    inBackground(this::accept);
  }

  public Cluster cluster() {
    return new Cluster("127.0.0.1:" + server.getLocalPort());
  }

  public void open() {
    open = true;
  }

  @Override
  public void close() throws IOException {
    server.close();
  }

  private interface Work {
    void run() throws IOException;
  }

  private void accept() throws IOException {
    while (true) {
      Socket client = server.accept();
      if (open) {
        Socket broker = new Socket(InetAddress.getLoopbackAddress(), brokerPort);
        inBackground(() -> copy(client, broker));
        inBackground(() -> copy(broker, client));
      } else {
        client.close();
      }
    }
  }

  private static void copy(Socket from, Socket to) throws IOException {
    try (from;
        to) {
      from.getInputStream().transferTo(to.getOutputStream());
    }
  }

  private static void inBackground(Work work) {
    Thread thread =
        new Thread(
            () -> {
              try {
                work.run();
              } catch (IOException e) {
                // A closed socket is how each of these threads ends.
              }
            });
    thread.setDaemon(true);
    thread.start();
  }
}
