package vitae.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import vitae.data.ReadOptions.Order;

/** The quick reading of dates undoes the JDK's writing of them, and leaves what is in doubt. */
class PaddedDateTest {
  @Test
  void everyDayOfTwoYearsIsReadInEachOrder() {
    DateTimeFormatter european = DateTimeFormatter.ofPattern("dd.MM.uuuu");
    DateTimeFormatter american = DateTimeFormatter.ofPattern("MM/dd/uuuu");
    for (LocalDate day : LocalDate.of(1999, 1, 1).datesUntil(LocalDate.of(2001, 1, 1)).toList()) {
      assertThat(PaddedDate.parse(day.toString(), null)).isEqualTo(day);
      assertThat(PaddedDate.parse(day.format(european), Order.DAY_FIRST)).isEqualTo(day);
      assertThat(PaddedDate.parse(day.format(american), Order.MONTH_FIRST)).isEqualTo(day);
      assertThat(PaddedDate.parse(day.format(american), null)).isNull();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"01/31/2026", "2026-1-031", "2026-01- 1", "-026-01-01", "1/1/2026"})
  void otherTextIsLeft(String text) {
    assertThat(PaddedDate.parse(text, Order.DAY_FIRST)).isNull();
  }

  @Test
  void aDayThatTheCalendarLacksIsRefused() {
    assertThatThrownBy(() -> PaddedDate.parse("2026-02-29", null))
        .isInstanceOf(DateTimeException.class);
  }
}
