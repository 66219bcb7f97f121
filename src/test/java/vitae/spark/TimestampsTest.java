package vitae.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import org.junit.jupiter.api.Test;

class TimestampsTest {
  private static final LocalDate DAY = LocalDate.of(2026, 4, 3);
  private static final Instant MIDNIGHT_IN_ZURICH = Instant.parse("2026-04-02T22:00:00Z");

  @Test
  void midnightInTheSessionsZoneIsADate() {
    for (Object cell :
        List.of(
            MIDNIGHT_IN_ZURICH,
            Timestamp.from(MIDNIGHT_IN_ZURICH),
            DAY.atStartOfDay(),
            java.sql.Date.valueOf(DAY),
            DAY)) {
      assertThat(Timestamps.toDate("start", cell, ZoneId.of("Europe/Zurich"))).isEqualTo(DAY);
    }
  }

  @Test
  void aTimeOfDayIsRefusedRatherThanReadAsTheDayBefore() {
    assertThatThrownBy(() -> Timestamps.toDate("start", MIDNIGHT_IN_ZURICH, ZoneId.of("UTC")))
        .hasMessageContaining("`start` is 2026-04-02 22:00 in the zone UTC");
    assertThatThrownBy(() -> Timestamps.toDate("start", DAY.atTime(9, 30), ZoneId.of("UTC")))
        .hasMessageContaining("2026-04-03 09:30, which has a time of day");
  }
}
