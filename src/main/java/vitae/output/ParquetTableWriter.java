package vitae.output;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.conf.ParquetConfiguration;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;
import vitae.data.DataException;
import vitae.data.ParquetCodecs;
import vitae.eval.Values;
import vitae.model.Type;
import vitae.output.Results.Column;
import vitae.source.Decimals;

/** One table as a Parquet file, a row group at a time. An empty text is written as a null. */
final class ParquetTableWriter implements TableWriter {
  private static final long ROW_GROUP_BYTES = 16 << 20;

  /** A row of some columns. */
  private record Position(List<Column> columns, int row) {}

  private final OutputStream out;
  private @Nullable ParquetWriter<Position> writer;

  ParquetTableWriter(OutputStream out) {
    this.out = out;
  }

  @Override
  public void start(String name, List<Column> header) {
    if (writer != null) {
      throw new IllegalStateException("a Parquet file holds one table");
    }
    try {
      writer =
          new Builder(new StreamFile(out), new RowWriter(header))
              .withConf(new PlainParquetConfiguration())
              .withCodecFactory(new ParquetCodecs())
              .withCompressionCodec(CompressionCodecName.SNAPPY)
              .withRowGroupSize(ROW_GROUP_BYTES)
              .build();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public Runnable prepare(List<Column> rows) {
    return () -> {
      try {
        for (int row = 0; row < rows.get(0).cells().size(); row++) {
          requireNonNull(writer).write(new Position(rows, row));
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    };
  }

  @Override
  public void finish() {
    try {
      requireNonNull(writer).close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Gives each column its Parquet type, and hands the cells of a row to the library. */
  private static final class RowWriter extends WriteSupport<Position> {
    private final List<Column> header;
    private final MessageType schema;
    private @Nullable RecordConsumer consumer;

    RowWriter(List<Column> header) {
      this.header = header;
      Set<String> taken = new HashSet<>();
      List<org.apache.parquet.schema.Type> fields = new ArrayList<>();
      for (Column column : header) {
        String name = column.name();
        while (!taken.add(name)) {
          name += "_";
        }
        fields.add(field(column.type(), name));
      }
      schema = new MessageType("results", fields);
    }

    private static org.apache.parquet.schema.Type field(Type type, String name) {
      var field =
          switch (type.kind()) {
            case NUMBER ->
                Types.optional(
                    type.is(Type.Unit.INTEGER)
                        ? PrimitiveTypeName.INT64
                        : PrimitiveTypeName.DOUBLE);
            case BOOLEAN -> Types.optional(PrimitiveTypeName.BOOLEAN);
            case DATE ->
                Types.optional(PrimitiveTypeName.INT32).as(LogicalTypeAnnotation.dateType());
            case ENUM, TEXT, OBJECT ->
                Types.optional(PrimitiveTypeName.BINARY).as(LogicalTypeAnnotation.stringType());
          };
      return field.named(name);
    }

    @Override
    @SuppressWarnings("deprecation") // It is abstract.
    public WriteContext init(Configuration unused) {
      return new WriteContext(schema, Map.of());
    }

    @Override
    public WriteContext init(ParquetConfiguration unused) {
      return new WriteContext(schema, Map.of());
    }

    @Override
    public void prepareForWrite(RecordConsumer rowGroup) {
      consumer = rowGroup;
    }

    @Override
    public void write(Position position) {
      RecordConsumer to = requireNonNull(consumer);
      to.startMessage();
      for (int k = 0; k < header.size(); k++) {
        Object cell = position.columns().get(k).cells().get(position.row());
        if (!cell.equals("")) {
          to.startField(schema.getFieldName(k), k);
          add(to, header.get(k), cell instanceof BigDecimal fixed ? fixed.doubleValue() : cell);
          to.endField(schema.getFieldName(k), k);
        }
      }
      to.endMessage();
    }

    private static void add(RecordConsumer to, Column column, Object cell) {
      Type type = column.type();
      switch (type.kind()) {
        case NUMBER -> {
          if (type.is(Type.Unit.INTEGER)) {
            to.addLong(whole(column, (Double) cell));
          } else {
            to.addDouble((Double) cell);
          }
        }
        case BOOLEAN -> to.addBoolean((Double) cell != 0);
        case DATE -> to.addInteger(((Double) cell).intValue());
        case ENUM, TEXT, OBJECT ->
            to.addBinary(
                Binary.fromString(cell instanceof String text ? text : Values.text(type, cell)));
      }
    }

    private static long whole(Column column, double x) {
      double whole = Decimals.snap(x);
      if (whole != Math.rint(whole) || Math.abs(whole) >= 0x1p63) {
        throw new DataException(
            "`%s` is %s, which Parquet's integers cannot hold"
                .formatted(column.name(), Values.text(Type.NUMBER, x)),
            "give it the type `number`, or write a .csv file");
      }
      return (long) whole;
    }
  }

  private static final class Builder extends ParquetWriter.Builder<Position, Builder> {
    private final RowWriter rows;

    Builder(OutputFile file, RowWriter rows) {
      super(file);
      this.rows = rows;
    }

    @Override
    protected Builder self() {
      return this;
    }

    @Override
    @SuppressWarnings("deprecation") // It is abstract.
    protected WriteSupport<Position> getWriteSupport(Configuration unused) {
      return rows;
    }

    @Override
    protected WriteSupport<Position> getWriteSupport(ParquetConfiguration unused) {
      return rows;
    }
  }

  /** A stream as the library writes to it. Closing it is left to its owner. */
  private static final class StreamFile extends PositionOutputStream implements OutputFile {
    private final OutputStream out;
    private long position;

    StreamFile(OutputStream out) {
      this.out = out;
    }

    @Override
    public void write(int value) throws IOException {
      out.write(value);
      position++;
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      out.write(bytes, offset, length);
      position += length;
    }

    @Override
    public long getPos() {
      return position;
    }

    @Override
    public PositionOutputStream create(long blockSize) {
      return this;
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSize) {
      return this;
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }
}
