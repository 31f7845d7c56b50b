package io.ictus.example;

import io.ictus.schemas.Cluster;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.Origin;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.kafka.common.errors.SerializationException;

/** Subscribes to alerts on Kafka. It needs only ictus-schemas. */
public final class AlertSubscriber {
  private AlertSubscriber() {}

  /** An unreadable record may have been a seizure, so it is reported, and the later ones go on. */
  public static void follow(
      String bootstrap,
      Consumer<Alert> page,
      Consumer<Exception> unreadable,
      BooleanSupplier stop) {
    try (var consumer = new Cluster(bootstrap).member("pager")) {
      consumer.subscribe(List.of(Topic.ALERTS.name()));
      while (!stop.getAsBoolean()) {
        for (var record : consumer.poll(Duration.ofSeconds(1))) {
          try {
            Alert alert = Topic.ALERTS.codec().decode(record.value());
            if (alert.getSession().getOrigin() == Origin.LIVE) {
              page.accept(alert);
            }
          } catch (SerializationException e) {
            unreadable.accept(e);
          }
        }
        consumer.commitSync();
      }
    }
  }
}
