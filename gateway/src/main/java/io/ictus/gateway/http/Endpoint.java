package io.ictus.gateway.http;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Where the web server listens, and how it is protected.
 *
 * @param tokens null to trust every caller, which is allowed only on a loopback address
 * @param tls null for plain HTTP
 */
@API(status = INTERNAL)
public record Endpoint(
    InetAddress address, int port, @Nullable Tokens tokens, @Nullable SSLContext tls) {
  public Endpoint {
    if (tokens == null && !address.isLoopbackAddress()) {
      throw new InvalidInputException(
          "listening on "
              + address.getHostAddress()
              + " needs access tokens; make them with `ictus token` and give --tokens FILE");
    }
  }

  /**
   * Reads a certificate and its key from a PKCS #12 file. When the file changes, new connections
   * get the new certificate. If it becomes unusable, the earlier one stays in use, with a warning.
   */
  public static SSLContext loadTls(Path keystore, String password) throws IOException {
    KeyManager[] keys = {new RenewableKeys(keystore, password)};
    try {
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(keys, null, null);
      return context;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every Java has TLS", e);
    }
  }
}
