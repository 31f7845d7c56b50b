package io.ictus.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PersystDatesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "05/13/98,1998-05-13",
    "5/6/21,2021-05-06",
    "13/05/2021,2021-05-13",
    "13/05/85,1985-05-13",
    "2021/05/06,2021-05-06"
  })
  void theMonthComesFirstIfItCanAndShortYearsStartIn1985(String written, String date)
      throws IOException {
    Path lay = new SavedPersyst(Reading.EEG, false, "").write(folder, "x", SavedFormats.PATIENT);
    assertThat(Reading.summary(Reading.replace(lay, "01/02/2020", written)).start())
        .isEqualTo(date + "T23:59:58");
  }
}
