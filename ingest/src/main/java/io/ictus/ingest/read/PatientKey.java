package io.ictus.ingest.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apiguardian.api.API.Status.INTERNAL;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.Arrays;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether two headers name the same patient, without keeping the name. It is a digest with a
 * salt that lives only as long as the process, so it means nothing outside it.
 */
@API(status = INTERNAL)
public final class PatientKey {
  private static final byte[] SALT = newSalt();

  /** The key of every header that has no field for a patient. */
  public static final PatientKey UNKNOWN = of("");

  private final byte[] digest;

  private PatientKey(byte[] digest) {
    this.digest = digest;
  }

  /** Takes whatever identifies the patient in a header, such as code, name and birth date. */
  public static PatientKey of(String fields) {
    try {
      MessageDigest sha256 = MessageDigest.getInstance("SHA-256");
      sha256.update(SALT);
      return new PatientKey(sha256.digest(fields.strip().getBytes(UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JDK has SHA-256", e);
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PatientKey key && Arrays.equals(digest, key.digest);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(digest);
  }

  private static byte[] newSalt() {
    byte[] salt = new byte[16];
    new SecureRandom().nextBytes(salt);
    return salt;
  }
}
