package io.ictus.cli.kafka;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.streams.processor.TimestampExtractor;
import org.apiguardian.api.API;

/**
 * Takes the wall clock for a record whose own timestamp is negative or in the future. Kafka Streams
 * would stop at the first kind, and a broker can refuse what inherits the second. It is public
 * because Kafka Streams instantiates it.
 */
@API(status = INTERNAL)
public final class PastTimestamps implements TimestampExtractor {
  @Override
  public long extract(ConsumerRecord<Object, Object> record, long partitionTime) {
    long now = System.currentTimeMillis();
    return record.timestamp() < 0 ? now : Math.min(record.timestamp(), now);
  }
}
