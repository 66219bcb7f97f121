package vitae.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.CharacterCodingException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.UUID;
import java.util.function.Function;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.EnumLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.StringLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.UUIDLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;
import vitae.source.Numbers;

/**
 * A column of a Parquet file whose values can stand in cells.
 *
 * @param numeric whether its cells are numbers, which are therefore written with a point
 * @param cell gives the text of the value that a reader is at, which is not null
 */
record ParquetColumn(PrimitiveType type, boolean numeric, Function<ColumnReader, String> cell) {
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;
  private static final int LARGEST_SCALE = 300;

  /** Null for lists, maps, structs, times of day, intervals and the like. */
  static @Nullable ParquetColumn of(Type field) {
    if (!field.isPrimitive() || field.isRepetition(Type.Repetition.REPEATED)) {
      return null;
    }
    PrimitiveType type = field.asPrimitiveType();
    LogicalTypeAnnotation logical = type.getLogicalTypeAnnotation();
    if (logical == null
        || logical instanceof StringLogicalTypeAnnotation
        || logical instanceof EnumLogicalTypeAnnotation
        || logical.equals(LogicalTypeAnnotation.unknownType())) {
      return plain(type);
    } else if (logical instanceof IntLogicalTypeAnnotation whole) {
      return whole.isSigned() ? plain(type) : new ParquetColumn(type, true, unsigned(type));
    } else if (logical instanceof DecimalLogicalTypeAnnotation decimal
        && decimal.getScale() <= LARGEST_SCALE) {
      return new ParquetColumn(type, true, in -> decimal(unscaled(type, in), decimal.getScale()));
    } else if (logical instanceof DateLogicalTypeAnnotation) {
      return new ParquetColumn(type, false, in -> LocalDate.ofEpochDay(in.getInteger()).toString());
    } else if (logical instanceof TimestampLogicalTypeAnnotation stamp) {
      ChronoUnit unit =
          switch (stamp.getUnit()) {
            case MILLIS -> ChronoUnit.MILLIS;
            case MICROS -> ChronoUnit.MICROS;
            case NANOS -> ChronoUnit.NANOS;
          };
      return new ParquetColumn(
          type,
          false,
          in -> timestamp(Instant.EPOCH.plus(in.getLong(), unit), stamp.isAdjustedToUTC()));
    }
    return logical instanceof UUIDLogicalTypeAnnotation
        ? new ParquetColumn(type, false, ParquetColumn::uuid)
        : null;
  }

  private static ParquetColumn plain(PrimitiveType type) {
    return switch (type.getPrimitiveTypeName()) {
      case BOOLEAN -> new ParquetColumn(type, false, in -> String.valueOf(in.getBoolean()));
      case INT32 -> new ParquetColumn(type, true, in -> String.valueOf(in.getInteger()));
      case INT64 -> new ParquetColumn(type, true, in -> String.valueOf(in.getLong()));
      // A float stands for the decimal that it prints as: 0.05f is 5%, not 0.05000000074505806.
      case FLOAT ->
          new ParquetColumn(
              type, true, in -> number(Double.parseDouble(Float.toString(in.getFloat()))));
      case DOUBLE -> new ParquetColumn(type, true, in -> number(in.getDouble()));
      case INT96 -> new ParquetColumn(type, false, ParquetColumn::sparkTimestamp);
      case BINARY, FIXED_LEN_BYTE_ARRAY -> new ParquetColumn(type, false, ParquetColumn::text);
    };
  }

  private static String number(double x) {
    return Double.isFinite(x) ? Numbers.exact(x) : "#NUM!";
  }

  private static Function<ColumnReader, String> unsigned(PrimitiveType type) {
    return type.getPrimitiveTypeName() == PrimitiveTypeName.INT32
        ? in -> Integer.toUnsignedString(in.getInteger())
        : in -> Long.toUnsignedString(in.getLong());
  }

  private static BigInteger unscaled(PrimitiveType type, ColumnReader in) {
    if (type.getPrimitiveTypeName() == PrimitiveTypeName.INT32) {
      return BigInteger.valueOf(in.getInteger());
    }
    return type.getPrimitiveTypeName() == PrimitiveTypeName.INT64
        ? BigInteger.valueOf(in.getLong())
        : new BigInteger(in.getBinary().getBytes());
  }

  private static String decimal(BigInteger unscaled, int scale) {
    return unscaled.bitLength() >= Double.MAX_EXPONENT
        ? "#NUM!"
        : new BigDecimal(unscaled, scale).stripTrailingZeros().toPlainString();
  }

  /** Bytes that are not UTF-8, such as a hash, are shown in hexadecimal. */
  private static String text(ColumnReader in) {
    try {
      return Row.trim(UTF_8.newDecoder().decode(in.getBinary().toByteBuffer()).toString());
    } catch (CharacterCodingException e) {
      return "0x" + HexFormat.of().formatHex(in.getBinary().getBytes());
    }
  }

  private static String uuid(ColumnReader in) {
    ByteBuffer bytes = ByteBuffer.wrap(in.getBinary().getBytes());
    return new UUID(bytes.getLong(), bytes.getLong()).toString();
  }

  /** Nanoseconds into the day, and then the Julian day. */
  private static String sparkTimestamp(ColumnReader in) {
    ByteBuffer bytes = ByteBuffer.wrap(in.getBinary().getBytes()).order(ByteOrder.LITTLE_ENDIAN);
    Instant time = Instant.EPOCH.plusNanos(bytes.getLong());
    return timestamp(time.plus(bytes.getInt() - JULIAN_DAY_OF_1970, ChronoUnit.DAYS), true);
  }

  /**
   * The date of an instant depends on a time zone that the file does not give: 23:00 UTC is the
   * next day's midnight in Paris. So one that is not at midnight is put in words that are no date.
   */
  private static String timestamp(Instant instant, boolean utc) {
    LocalDateTime time = LocalDateTime.ofInstant(instant, ZoneOffset.UTC);
    if (time.toLocalTime().equals(LocalTime.MIDNIGHT)) {
      return time.toLocalDate().toString();
    }
    return utc
        ? time.toLocalTime() + " UTC on " + time.toLocalDate()
        : time.toLocalDate() + " " + time.toLocalTime();
  }
}
