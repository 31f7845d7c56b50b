package io.ictus.schemas.stay;

import static io.ictus.schemas.state.StayChange.ADMITTED;
import static io.ictus.schemas.state.StayChange.DISCHARGED;
import static io.ictus.schemas.state.StayChange.MOVED;
import static io.ictus.schemas.state.StayChange.REMOVED;
import static org.assertj.core.api.Assertions.assertThat;

import io.ictus.schemas.state.StayChange;
import io.ictus.schemas.state.StayEvent;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;

class StaysTest {
  private final Stays stays = new Stays(3);
  private long millis;

  @Test
  void theFirstOfTwoContradictingRecordsCounts() {
    assertThat(add("one", ADMITTED, "Zo\u00e9", "a")).isTrue();
    assertThat(add("two", ADMITTED, "other", "a")).as("a taken bed").isFalse();
    assertThat(add("three", ADMITTED, "Zoe\u0301", "b")).as("the same patient").isFalse();
    assertThat(add("any", REMOVED, "", "a")).isFalse();
    assertThat(add("one", MOVED, "", "b")).isTrue();
    assertThat(add("one", DISCHARGED, "", "a")).as("from the bed that they left").isFalse();
    assertThat(add("one", DISCHARGED, "", "b")).isTrue();
    assertThat(add("one", MOVED, "", "c")).isFalse();
    assertThat(add("one", ADMITTED, "Zo\u00e9", "a")).as("a repeated record").isFalse();

    assertThat(stays.all()).singleElement().asString().doesNotContain("Zo");
    assertThat(stays.all().get(0).placements())
        .extracting(Placement::bed)
        .containsExactly("a", "b");
  }

  @Test
  void noRecordsPutTwoPatientsInABedOrOneInTwoOrFillTheMemory() {
    Random random = new Random(1);
    int taken = 0;
    for (int i = 0; i < 3000; i++) {
      StayChange change = List.of(StayChange.values()).get(random.nextInt(4));
      String bed = "b".repeat(random.nextInt(4));
      taken +=
          add("s".repeat(random.nextInt(9)), change, "p".repeat(random.nextInt(4)), bed) ? 1 : 0;

      List<Stay> open = stays.all().stream().filter(Stay::isOpen).toList();
      assertThat(stays.open()).hasSameElementsAs(open);
      assertThat(open).extracting(Stay::bed).doesNotHaveDuplicates();
      assertThat(open).extracting(Stay::patient).doesNotHaveDuplicates();
      assertThat(stays.in(bed))
          .isEqualTo(open.stream().filter(stay -> stay.bed().equals(bed)).findAny());
      assertThat(stays.all()).containsAll(stays.everIn(bed)).hasSizeLessThan(open.size() + 4);
    }
    assertThat(taken).isGreaterThan(200);
  }

  @Test
  void aRecordFromTheFutureDoesNotVoidLaterAssignments() {
    add("one", ADMITTED, "p", "a");
    stays.add(
        new StayEvent("one", DISCHARGED, "", "a", "x", Long.MAX_VALUE, Map.of(), List.of()), 7);
    assertThat(stays.patientLeftMillis("a")).isEqualTo(7);
  }

  @Test
  void aConfiguredModelBelongsToTheFirstPatientWhoLeavesItsBed() {
    add("one", ADMITTED, "p", "a");
    assertThat(modelBed("a", "m")).contains("a");

    add("one", MOVED, "", "b", "m");
    add("two", ADMITTED, "q", "a");
    assertThat(modelBed("a", "m")).isEmpty();
    assertThat(modelBed("b", "m")).contains("a");
    assertThat(modelBed("a", "made for q")).contains("a");
    assertThat(modelBed("b", "made for q")).isEmpty();

    add("two", DISCHARGED, "", "a", "m");
    add("one", DISCHARGED, "", "b", "m");
    add("three", ADMITTED, "q", "b");
    add("four", ADMITTED, "p", "c");
    assertThat(modelBed("b", "m")).isEmpty();
    assertThat(modelBed("c", "m")).contains("a");
  }

  private Optional<String> modelBed(String bed, String configuredForA) {
    return stays.modelBed(
        bed, other -> Optional.of(configuredForA).filter(name -> other.equals("a")));
  }

  private boolean add(String id, StayChange change, String patient, String bed, String... models) {
    millis++;
    return stays.add(
        new StayEvent(id, change, patient, bed, "nurse", millis, Map.of(), List.of(models)),
        millis);
  }
}
