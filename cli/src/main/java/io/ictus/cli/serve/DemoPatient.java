package io.ictus.cli.serve;

import io.ictus.ingest.simulator.Course;
import io.ictus.ingest.simulator.Scenario;
import java.util.List;

/**
 * One of the demo's simulated patients.
 *
 * @param course their EEG before the demo starts
 * @param scenario their EEG from then on
 */
record DemoPatient(String code, String bed, Course course, Scenario scenario) {
  static final List<DemoPatient> ALL =
      List.of(
          new DemoPatient(
              "DEMO-1",
              "bed-1",
              Course.SLEEP,
              new Scenario(1, Scenario.FOREVER, 35, 45, 480).withPreictalDrift(180)),
          new DemoPatient(
              "DEMO-2", "bed-2", Course.ASYMMETRY, new Scenario(2, Scenario.FOREVER, 130, 60, 420)),
          new DemoPatient(
              "DEMO-3", "bed-3", Course.SEDATION, Scenario.background(3, Scenario.FOREVER)));
}
