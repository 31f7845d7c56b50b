package io.ictus.ingest.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.runtime.SharedWard;
import io.ictus.runtime.TestWard;
import io.ictus.schemas.Topic;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.FutureTask;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerPartitionAssignor;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.Cluster;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;

@Timeout(120)
@ExtendWith(SharedWard.class)
class BedClaimIT {
  private static final String LEADER = "leader";

  @Test
  void aBedThatTheGroupAssignedToNoOneIsAskedForAgain(TestWard ward) throws Exception {
    var cluster = ward.broker.cluster();
    Map<String, Object> settings =
        Map.of(
            "bootstrap.servers",
            cluster.bootstrap(),
            "group.id",
            "ictus-source-unassigned",
            "client.id",
            LEADER,
            "heartbeat.interval.ms",
            100,
            "enable.auto.commit",
            false,
            "partition.assignment.strategy",
            LateAssignor.class.getName());
    try (var leader =
        new KafkaConsumer<>(settings, new StringDeserializer(), new StringDeserializer())) {
      leader.subscribe(List.of(Topic.SESSIONS.name()));
      while (leader.groupMetadata().generationId() < 1) {
        leader.poll(Duration.ofMillis(20));
      }
      var claiming = new FutureTask<Optional<BedClaim>>(() -> BedClaim.take(cluster, "unassigned"));
      new Thread(claiming).start();
      while (!claiming.isDone()) {
        leader.poll(Duration.ofMillis(20));
      }

      try (BedClaim claim = claiming.get().orElseThrow()) {
        assertThat(claim.isHeld()).isTrue();
      }
    }
  }

  /** Gives a newcomer nothing at first, as a leader does that has forgotten the topic. */
  public static final class LateAssignor implements ConsumerPartitionAssignor {
    private int rounds;

    @Override
    public GroupAssignment assign(Cluster metadata, GroupSubscription group) {
      boolean gives = group.groupSubscription().size() > 1 && ++rounds > 1;
      List<TopicPartition> bed = List.of(new TopicPartition(Topic.SESSIONS.name(), 0));
      return new GroupAssignment(
          group.groupSubscription().keySet().stream()
              .collect(
                  Collectors.toMap(
                      member -> member,
                      member ->
                          new Assignment(gives && !member.startsWith(LEADER) ? bed : List.of()))));
    }

    @Override
    public String name() {
      return "cooperative-sticky";
    }
  }
}
