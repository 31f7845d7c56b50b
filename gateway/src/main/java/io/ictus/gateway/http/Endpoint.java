package io.ictus.gateway.http;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Collections;
import javax.net.ssl.KeyManagerFactory;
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

  /** Reads a certificate and its key from a PKCS #12 file. */
  public static SSLContext loadTls(Path keystore, String password) throws IOException {
    try (InputStream in = Files.newInputStream(keystore)) {
      KeyStore store = KeyStore.getInstance("PKCS12");
      store.load(in, password.toCharArray());
      boolean hasKey = false;
      for (String alias : Collections.list(store.aliases())) {
        hasKey |= store.isKeyEntry(alias);
      }
      if (!hasKey) {
        throw new InvalidInputException(keystore + " holds no private key");
      }
      KeyManagerFactory keys =
          KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
      keys.init(store, password.toCharArray());
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(keys.getKeyManagers(), null, null);
      return context;
    } catch (FileSystemException e) {
      throw e;
    } catch (GeneralSecurityException | IOException e) {
      throw new InvalidInputException(
          keystore + " is not a PKCS #12 file, or its password is wrong", e);
    }
  }
}
