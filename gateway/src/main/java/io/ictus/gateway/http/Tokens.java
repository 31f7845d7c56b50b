package io.ictus.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.ingest.text.TextFile;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apiguardian.api.API;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A file of access tokens, one a line: the role, the token's SHA-256 and its holder's name. It is
 * read again whenever it changes, so a token is revoked by deleting its line. This class is
 * thread-safe.
 */
@API(status = INTERNAL)
public final class Tokens {
  private static final Logger LOG = LoggerFactory.getLogger(Tokens.class);
  private static final Pattern LINE =
      Pattern.compile("(?i)(viewer|clinician|source|admin)\\s+([0-9a-f]{64})\\s+(.+)");
  private static final int MAX_BYTES = 1 << 20;
  private static final SecureRandom RANDOM = new SecureRandom();

  private final Path file;
  private Map<String, Caller> byHash;
  private String version;

  public Tokens(Path file) throws IOException {
    this.file = file;
    version = version();
    byHash = parse(file, text(file));
    if (byHash.isEmpty()) {
      throw new InvalidInputException(file + " holds no token; add one with `ictus token`");
    }
  }

  /**
   * Adds a line to a file, which need not exist, and returns the new token. Only the token's hash
   * is stored.
   */
  public static String issue(Path file, String name, AccessRole role) throws IOException {
    String before =
        Files.exists(file)
            ? text(file)
            : "# Role, SHA-256 of the token, name. Delete a line to revoke its token.\n";
    parse(file, before);
    byte[] random = new byte[32];
    RANDOM.nextBytes(random);
    String token = "ictus_" + HexFormat.of().formatHex(random);
    String after =
        before.stripTrailing()
            + "\n"
            + role
            + " "
            + hash(token)
            + " "
            + Caller.checkName(name)
            + "\n";
    // The file is replaced atomically, since a service may read it at any moment.
    Path real = Files.exists(file) ? file.toRealPath() : file;
    Path part = Path.of(real + ".part");
    if (Files.exists(real)) {
      Files.copy(
          real, part, StandardCopyOption.COPY_ATTRIBUTES, StandardCopyOption.REPLACE_EXISTING);
    }
    try {
      Files.move(Files.writeString(part, after), real, StandardCopyOption.ATOMIC_MOVE);
    } catch (FileSystemException e) {
      throw e;
    } catch (IOException e) {
      Files.deleteIfExists(part);
      throw new IOException("cannot write " + file + ": " + e.getMessage(), e);
    }
    return token;
  }

  /**
   * Finds a token's holder. If the file has become unreadable, its last valid version stays in
   * force, so that a bad edit does not lock everyone out.
   */
  synchronized Optional<Caller> find(String token) {
    String now = version();
    if (!now.equals(version)) {
      version = now;
      try {
        byHash = parse(file, text(file));
      } catch (IOException | InvalidInputException e) {
        LOG.warn("the earlier tokens stay in force: {}", e.getMessage());
      }
    }
    return Optional.ofNullable(byHash.get(hash(token)));
  }

  private String version() {
    return file.toFile().lastModified() + "/" + file.toFile().length();
  }

  private static String text(Path file) throws IOException {
    if (!Files.isRegularFile(file) || Files.size(file) > MAX_BYTES) {
      throw new InvalidInputException(
          file + " is not a token file of at most 1 MB; `ictus token` makes one");
    }
    return String.join("\n", TextFile.lines(file));
  }

  private static Map<String, Caller> parse(Path file, String text) {
    Map<String, Caller> callers = new HashMap<>();
    List<String> lines = text.lines().map(String::strip).toList();
    for (int i = 0; i < lines.size(); i++) {
      Matcher fields = LINE.matcher(lines.get(i));
      if (fields.matches()) {
        callers.put(
            fields.group(2).toLowerCase(Locale.ROOT),
            new Caller(
                fields.group(3), AccessRole.valueOf(fields.group(1).toUpperCase(Locale.ROOT))));
      } else if (!lines.get(i).isEmpty() && !lines.get(i).startsWith("#")) {
        throw new InvalidInputException(
            "%s, line %s: expected one of %s, a SHA-256 and a name"
                .formatted(file, i + 1, List.of(AccessRole.values())));
      }
    }
    return callers;
  }

  private static String hash(String token) {
    try {
      return HexFormat.of()
          .formatHex(MessageDigest.getInstance("SHA-256").digest(token.getBytes(UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java has SHA-256", e);
    }
  }
}
