package io.ictus.example;

import io.ictus.schemas.Cluster;
import io.ictus.schemas.Topic;
import io.ictus.schemas.event.Alert;
import io.ictus.schemas.event.Origin;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Subscribes to alerts on Kafka. It needs only ictus-schemas. */
public final class AlertSubscriber {
  private AlertSubscriber() {}

  public static void follow(String bootstrap, Consumer<Alert> page, BooleanSupplier stop) {
    try (var consumer = new Cluster(bootstrap).member("pager")) {
      consumer.subscribe(List.of(Topic.ALERTS.name()));
      while (!stop.getAsBoolean()) {
        for (var record : consumer.poll(Duration.ofSeconds(1))) {
          Alert alert = Topic.ALERTS.codec().decode(record.value());
          if (alert.getSession().getOrigin() == Origin.LIVE) {
            page.accept(alert);
          }
        }
        consumer.commitSync();
      }
    }
  }
}
