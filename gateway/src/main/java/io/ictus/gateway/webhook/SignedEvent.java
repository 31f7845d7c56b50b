package io.ictus.gateway.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.ictus.gateway.state.AlertRecord;
import io.ictus.schemas.event.Alert;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.Base64;
import java.util.Locale;
import java.util.UUID;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** An alert as a CloudEvent in structured mode, signed as Standard Webhooks 1.0 describes. */
final class SignedEvent {
  private static final String SECRET_PREFIX = "whsec_";
  private static final String HMAC = "HmacSHA256";
  private static final SecureRandom RANDOM = new SecureRandom();

  private SignedEvent() {}

  static String newSecret() {
    byte[] key = new byte[32];
    RANDOM.nextBytes(key);
    return SECRET_PREFIX + Base64.getEncoder().encodeToString(key);
  }

  /** The id and the body are the same in every attempt; the timestamp is the attempt's own. */
  static HttpRequest request(URI target, String secret, AlertRecord record, long nowMillis) {
    Alert alert = record.alert();
    String id =
        "msg_"
            + UUID.nameUUIDFromBytes(
                (alert.getId() + "/" + alert.getPhase() + "/" + alert.getAtSeconds())
                    .getBytes(UTF_8));
    String body =
        JsonNodeFactory.instance
            .objectNode()
            .put("specversion", "1.0")
            .put("id", id)
            .put(
                "source",
                "/ictus/beds/" + URLEncoder.encode(record.bed(), UTF_8).replace("+", "%20"))
            .put(
                "type",
                ("io.ictus.alert." + alert.getKind() + "." + alert.getPhase())
                    .toLowerCase(Locale.ROOT))
            .put("subject", alert.getId())
            .put("time", Instant.ofEpochMilli(record.millis()).toString())
            .put("datacontenttype", "application/json")
            .set("data", record.toJson())
            .toString();
    String timestamp = Long.toString(nowMillis / 1000);
    return HttpRequest.newBuilder(target)
        .header("Content-Type", "application/cloudevents+json; charset=utf-8")
        .header("webhook-id", id)
        .header("webhook-timestamp", timestamp)
        .header("webhook-signature", "v1," + sign(secret, id + "." + timestamp + "." + body))
        .POST(HttpRequest.BodyPublishers.ofString(body))
        .build();
  }

  private static String sign(String secret, String content) {
    try {
      Mac mac = Mac.getInstance(HMAC);
      mac.init(
          new SecretKeySpec(
              Base64.getDecoder().decode(secret.substring(SECRET_PREFIX.length())), HMAC));
      return Base64.getEncoder().encodeToString(mac.doFinal(content.getBytes(UTF_8)));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every Java has " + HMAC, e);
    }
  }
}
