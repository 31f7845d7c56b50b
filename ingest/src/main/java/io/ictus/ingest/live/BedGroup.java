package io.ictus.ingest.live;

import io.ictus.schemas.Cluster;
import io.ictus.schemas.Topic;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;

/**
 * One member of the consumer group that is named after a bed. The member that is assigned partition
 * 0 of {@code eeg.sessions} holds the bed, and a sticky assignor keeps that partition with it. If
 * it crashes, the group releases the partition after a few seconds. No member commits an offset, so
 * Kafka deletes the group once it is empty. Only {@link #wakeUp} is for other threads. A member is
 * also woken, and must be replaced, when the clock has been set back.
 */
final class BedGroup implements AutoCloseable {
  private static final TopicPartition LOCK = new TopicPartition(Topic.SESSIONS.name(), 0);
  private static final Duration POLL = Duration.ofMillis(200);
  private static final Duration ANSWER = Duration.ofSeconds(4);
  private static final Duration CHECK_EVERY = Duration.ofSeconds(1);

  /** Longer than the group waits for a member that has crashed. */
  private static final Duration JOIN = Duration.ofSeconds(15);

  enum Holder {
    UNKNOWN,
    THIS_MEMBER,
    ANOTHER
  }

  private final Cluster cluster;
  private final String name;
  private final KafkaConsumer<String, byte[]> consumer;
  private final SetBackWatch watch;
  private boolean assigned;
  private long decidedNanos = System.nanoTime();
  private long checkedNanos = decidedNanos;

  BedGroup(Cluster cluster, String bed) {
    this.cluster = cluster;
    name = "ictus-source-" + bed;
    consumer = cluster.stickyMember(name);
    watch = new SetBackWatch(consumer::wakeup);
    consumer.subscribe(
        List.of(LOCK.topic()),
        new ConsumerRebalanceListener() {
          @Override
          public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
            consumer.pause(partitions);
            assigned = true;
          }

          @Override
          public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
            assigned = false;
          }
        });
  }

  /** Throws unless a broker answers, and returns whether it shows this client the topic. */
  boolean requireBroker() {
    try {
      return consumer.listTopics(ANSWER).containsKey(LOCK.topic());
    } catch (TimeoutException e) {
      throw new TimeoutException("no answer: it is away, or the address or security is wrong");
    }
  }

  /** Makes the holder unknown until the group has assigned the partition again. */
  void rejoin() {
    assigned = false;
    consumer.enforceRebalance();
  }

  /**
   * Takes part in the group for a moment, and returns who holds the bed.
   *
   * @throws TimeoutException if that is unknown for a reason that should be told
   */
  Holder poll() throws ExecutionException, InterruptedException {
    consumer.poll(assigned ? POLL : POLL.dividedBy(10));
    long now = System.nanoTime();
    if (assigned && consumer.assignment().contains(LOCK)) {
      decidedNanos = now;
      return Holder.THIS_MEMBER;
    }
    if (assigned && isHeldByAnother()) {
      return Holder.ANOTHER;
    }
    if (now - checkedNanos > CHECK_EVERY.toNanos()) {
      checkedNanos = now;
      if (assigned) {
        // No one holds the bed, and the group would leave it so.
        rejoin();
      }
      if (!requireBroker()) {
        throw new TimeoutException("it shows no " + LOCK.topic() + "; `ictus serve` creates that");
      }
      if (now - decidedNanos > JOIN.toNanos()) {
        throw new TimeoutException("the group " + name + " has not been joined yet");
      }
    }
    return Holder.UNKNOWN;
  }

  /** Makes the member's thread throw from what it waits for. */
  void wakeUp() {
    consumer.wakeup();
  }

  @Override
  public void close() {
    watch.close();
    consumer.close(CloseOptions.timeout(Duration.ofSeconds(2)));
  }

  /**
   * An empty assignment is no proof, since nobody gets a partition that the group's leader does not
   * know of.
   */
  private boolean isHeldByAnother() throws ExecutionException, InterruptedException {
    String self = consumer.groupMetadata().memberId();
    Admin admin = cluster.admin();
    try {
      return admin
          .describeConsumerGroups(List.of(name))
          .all()
          .get(JOIN.toSeconds(), TimeUnit.SECONDS)
          .values()
          .stream()
          .flatMap(group -> group.members().stream())
          .filter(member -> !member.consumerId().equals(self))
          .anyMatch(member -> member.assignment().topicPartitions().contains(LOCK));
    } catch (java.util.concurrent.TimeoutException e) {
      throw new TimeoutException("no answer about the group " + name);
    } finally {
      admin.close(Duration.ZERO);
    }
  }
}
