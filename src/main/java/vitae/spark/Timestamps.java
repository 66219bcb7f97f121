package vitae.spark;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import vitae.data.DataException;

/** Reads Spark's dates and timestamps for an input of type {@code date}. */
final class Timestamps {
  private Timestamps() {}

  /**
   * A LocalDate for a date or a timestamp at midnight; a cell of any other type as it is.
   *
   * @param zone the session's, in which Spark shows an instant and casts it to a date
   * @throws DataException for a time of day, which may be midnight of another date elsewhere
   */
  static Object toDate(String input, Object cell, ZoneId zone) {
    if (cell instanceof java.sql.Date date) {
      return date.toLocalDate();
    }
    Object given = cell instanceof java.sql.Timestamp stamp ? stamp.toInstant() : cell;
    Object local = given instanceof Instant at ? LocalDateTime.ofInstant(at, zone) : given;
    if (!(local instanceof LocalDateTime time)) {
      return cell;
    } else if (time.toLocalTime().equals(LocalTime.MIDNIGHT)) {
      return time.toLocalDate();
    }
    boolean zoned = given instanceof Instant;
    throw new DataException(
        "the input `%s` is %s %s%s, which has a time of day and so is not a date"
            .formatted(
                input, time.toLocalDate(), time.toLocalTime(), zoned ? " in the zone " + zone : ""),
        (zoned ? "set spark.sql.session.timeZone to the zone in which it is midnight, or " : "")
            + "cast the column to a date");
  }
}
