package io.ictus.ingest.brainvision;

import java.io.IOException;

/** The samples of a recording, read in order. */
interface DataFile {
  /** How many samples every channel has. */
  long samples();

  /** Whether the start of a further sample follows the last whole one. */
  boolean endsWithinSample();

  /** Fills each channel's array with its next values, multiplied by its resolution. */
  void read(float[][] values, double[] resolutions) throws IOException;
}
