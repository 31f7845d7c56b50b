package io.ictus.gateway.http;

import io.ictus.signal.InvalidInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.Principal;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.X509ExtendedKeyManager;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The server's keys from a PKCS #12 file, which is read again at every full handshake. Its content
 * is compared, because a renewal may keep the file's size and time. This class is thread-safe.
 */
final class RenewableKeys extends X509ExtendedKeyManager {
  private static final Logger LOG = LoggerFactory.getLogger(RenewableKeys.class);
  private static final int MAX_BYTES = 1 << 20;

  private final Path file;
  private final char[] password;
  private byte[] content;
  private int version;

  /**
   * The keys by an alias that includes their version. A handshake asks for its alias, key and chain
   * in three calls, so the previous version stays for one that a renewal interrupts.
   */
  private Map<String, KeyStore.PrivateKeyEntry> current;

  private Map<String, KeyStore.PrivateKeyEntry> previous = Map.of();

  RenewableKeys(Path file, String password) throws IOException {
    this.file = file;
    this.password = password.toCharArray();
    content = read();
    current = parse();
  }

  @Override
  public synchronized String[] getServerAliases(String keyType, Principal @Nullable [] issuers) {
    renew();
    return current.entrySet().stream()
        .filter(
            entry ->
                entry.getValue().getCertificate().getPublicKey().getAlgorithm().equals(keyType))
        .map(Map.Entry::getKey)
        .toArray(String[]::new);
  }

  @Override
  public @Nullable String chooseServerAlias(
      String keyType, Principal @Nullable [] issuers, @Nullable Socket socket) {
    return Stream.of(getServerAliases(keyType, issuers)).findFirst().orElse(null);
  }

  @Override
  public @Nullable String chooseEngineServerAlias(
      String keyType, Principal @Nullable [] issuers, @Nullable SSLEngine engine) {
    return chooseServerAlias(keyType, issuers, null);
  }

  @Override
  public X509Certificate @Nullable [] getCertificateChain(String alias) {
    KeyStore.PrivateKeyEntry entry = entry(alias);
    return entry == null
        ? null
        : Stream.of(entry.getCertificateChain())
            .map(X509Certificate.class::cast)
            .toArray(X509Certificate[]::new);
  }

  @Override
  public @Nullable PrivateKey getPrivateKey(String alias) {
    KeyStore.PrivateKeyEntry entry = entry(alias);
    return entry == null ? null : entry.getPrivateKey();
  }

  @Override
  public String @Nullable [] getClientAliases(String keyType, Principal @Nullable [] issuers) {
    return null;
  }

  @Override
  public @Nullable String chooseClientAlias(
      String[] keyTypes, Principal @Nullable [] issuers, @Nullable Socket socket) {
    return null;
  }

  private synchronized KeyStore.@Nullable PrivateKeyEntry entry(String alias) {
    return current.getOrDefault(alias, previous.get(alias));
  }

  /** Each unusable content gets one warning. A file that cannot be read counts as empty. */
  private void renew() {
    byte[] before = content;
    try {
      content = new byte[0];
      content = read();
      if (!Arrays.equals(content, before)) {
        Map<String, KeyStore.PrivateKeyEntry> renewed = parse();
        previous = current;
        current = renewed;
      }
    } catch (IOException | InvalidInputException e) {
      if (!Arrays.equals(content, before)) {
        LOG.warn(
            "the earlier certificate stays in use: {}",
            e instanceof FileSystemException ? "cannot read " + file : e.getMessage());
      }
    }
  }

  private byte[] read() throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return in.readNBytes(MAX_BYTES);
    } catch (FileSystemException e) {
      throw e;
    } catch (IOException e) {
      throw unusable(e);
    }
  }

  private Map<String, KeyStore.PrivateKeyEntry> parse() {
    Map<String, KeyStore.PrivateKeyEntry> keys = new LinkedHashMap<>();
    version++;
    try {
      KeyStore store = KeyStore.getInstance("PKCS12");
      store.load(new ByteArrayInputStream(content), password);
      for (String alias : Collections.list(store.aliases())) {
        if (store.isKeyEntry(alias)
            && store.getEntry(alias, new KeyStore.PasswordProtection(password))
                instanceof KeyStore.PrivateKeyEntry key) {
          keys.put(version + "/" + alias, key);
        }
      }
    } catch (GeneralSecurityException | IOException | RuntimeException e) {
      throw unusable(e);
    }
    if (keys.isEmpty()) {
      throw new InvalidInputException(file + " holds no private key");
    }
    return keys;
  }

  private InvalidInputException unusable(Exception cause) {
    return new InvalidInputException(
        file + " is not a PKCS #12 file, or its password is wrong", cause);
  }
}
