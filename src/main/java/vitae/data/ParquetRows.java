package vitae.data;

import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.DummyRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;
import vitae.source.OutOfMemoryMessages;

/**
 * The rows of a Parquet file, led by the names of its columns as row 1. One row group is held at a
 * time. A column that cannot stand in cells is left out, and is an error only if it is wanted.
 */
final class ParquetRows extends RowReader {
  private static final int MOST_COLUMNS = 16_384;
  private static final int LONGEST_CELL = 1 << 20;
  private static final Pattern PANDAS_INDEX = Pattern.compile("\"index_columns\": ?\\[([^]]*)]");

  private final DataSource source;
  private final ParquetFileReader file;
  private final List<ParquetColumn> columns = new ArrayList<>();
  private final BitSet numeric = new BitSet();
  private final MessageType schema;
  private final long count;
  private List<ColumnReader> readers = List.of();
  private long leftInGroup;
  private long line;

  /** The size that the rows so far would have as CSV. */
  private long unpacked;

  private ParquetRows(DataSource source, ParquetFileReader file, List<String> wanted) {
    this.source = source;
    this.file = file;
    for (Type field : fields()) {
      ParquetColumn column = ParquetColumn.of(field);
      boolean isWanted = SheetReader.position(wanted, field.getName()) >= 0;
      if (column == null && isWanted) {
        throw new DataException(
            "%s, column `%s`: its Parquet type, %s, is not read"
                .formatted(source.name(), field.getName(), typeName(field)),
            "write it as numbers, text, booleans or dates, one to a row");
      } else if (column != null && (isWanted || !field.getName().startsWith("__index_level_"))) {
        numeric.set(columns.size(), column.numeric());
        columns.add(column);
      }
    }
    if (columns.isEmpty() || columns.size() > MOST_COLUMNS) {
      throw new DataException(
          source.name() + " has " + columns.size() + " columns of numbers, text, booleans or dates",
          "give it from 1 to 16,384");
    }
    schema = new MessageType("rows", columns.stream().<Type>map(ParquetColumn::type).toList());
    file.setRequestedSchema(schema);
    count = file.getRecordCount();
    file.getRowGroups().forEach(this::requireReadable);
    requireRoom((double) count * columns.size());
  }

  static RowReader open(DataSource source, List<String> wanted) {
    try {
      ParquetFileReader file =
          ParquetFileReader.open(
              new Input(source),
              ParquetReadOptions.builder(new PlainParquetConfiguration())
                  .withCodecFactory(new ParquetCodecs())
                  .usePageChecksumVerification(true)
                  .build());
      try {
        return new ParquetRows(source, file, wanted);
      } catch (RuntimeException e) {
        file.close();
        throw e;
      }
    } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError e) {
      throw refusal(source, e);
    }
  }

  /** Pandas writes a frame's index last. It goes first here, as it does in the frame. */
  private List<Type> fields() {
    var about = file.getFileMetaData();
    Matcher found = PANDAS_INDEX.matcher(about.getKeyValueMetaData().getOrDefault("pandas", ""));
    List<String> index = found.find() ? Arrays.asList(found.group(1).split(", ?")) : List.of();
    return about.getSchema().getFields().stream()
        .sorted(Comparator.comparing(field -> !index.contains('"' + field.getName() + '"')))
        .toList();
  }

  private static String typeName(Type field) {
    Object logical = field.getLogicalTypeAnnotation();
    return logical != null ? logical.toString() : field.isPrimitive() ? "LIST" : "STRUCT";
  }

  private void requireReadable(BlockMetaData group) {
    for (ColumnChunkMetaData chunk : group.getColumns()) {
      String name = chunk.getPath().toArray()[0];
      if (!schema.containsField(name)) {
        continue;
      }
      if (!ParquetCodecs.READ.contains(chunk.getCodec())) {
        throw new DataException(
            "%s, column `%s`: its compression, %s, is not read"
                .formatted(source.name(), name, chunk.getCodec()),
            "write the file with snappy, gzip or zstd");
      } else if (chunk.getValueCount() != group.getRowCount() || group.getRowCount() < 0) {
        throw Archive.damaged(source.name());
      }
    }
  }

  /** A file that is held in memory has the limit of any other. */
  private void requireRoom(double size) {
    if (source.bytes() != null && size > DataSource.LARGEST) {
      throw Containers.unpacksToTooMuch(source.name());
    }
  }

  /** The library reports damage by many kinds of exception. */
  private static DataException refusal(DataSource source, Throwable cause) {
    if (cause instanceof OutOfMemoryError) {
      return new DataException(
          OutOfMemoryMessages.ranOut() + " while " + source.name() + " was read",
          "write it with smaller row groups, or " + OutOfMemoryMessages.remedy());
    }
    return cause instanceof DataException known ? known : Archive.damaged(source.name());
  }

  @Override
  @Nullable Row read() {
    if (line == 0) {
      return new Row(
          ++line, columns.stream().map(c -> Row.trim(c.type().getName())).toList(), Row.ALL_TEXT);
    }
    try {
      while (line <= count) {
        if (leftInGroup == 0) {
          startGroup();
        }
        leftInGroup--;
        line++;
        Row row = new Row(line, cells(), numeric);
        if (row.extent() > 0) {
          return row;
        }
      }
      return null;
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      throw refusal(source, e);
    }
  }

  private void startGroup() throws IOException {
    readers = List.of(); // Frees the last group before the next is read.
    PageReadStore group = file.readNextRowGroup();
    ColumnReadStoreImpl store =
        new ColumnReadStoreImpl(
            group,
            new DummyRecordConverter(schema).getRootConverter(),
            schema,
            file.getFileMetaData().getCreatedBy());
    readers = schema.getColumns().stream().map(store::getColumnReader).toList();
    leftInGroup = group.getRowCount();
  }

  private List<String> cells() {
    String[] cells = new String[columns.size()];
    for (int k = 0; k < cells.length; k++) {
      ColumnReader in = readers.get(k);
      boolean isNull = in.getCurrentDefinitionLevel() < in.getDescriptor().getMaxDefinitionLevel();
      cells[k] = isNull ? "" : columns.get(k).cell().apply(in);
      in.consume();
      if (cells[k].length() > LONGEST_CELL) {
        throw new DataException(
            "%s, row %s, column `%s` has more than a million characters"
                .formatted(source.name(), line, schema.getFieldName(k)),
            "leave the column out");
      }
      unpacked += cells[k].length() + 1;
    }
    requireRoom((double) unpacked);
    return Arrays.asList(cells);
  }

  @Override
  double progress() {
    return (double) line / (double) (count + 1);
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw source.unreadable();
    }
  }

  /** A file on the disk or in memory, as the library reads it. */
  private record Input(DataSource source) implements InputFile {
    @Override
    public long getLength() throws IOException {
      return source.size();
    }

    @Override
    public SeekableInputStream newStream() throws IOException {
      byte[] held = source.bytes();
      SeekableByteChannel channel =
          held == null
              ? Files.newByteChannel(source.path())
              : new SeekableInMemoryByteChannel(held);
      return new DelegatingSeekableInputStream(Channels.newInputStream(channel)) {
        @Override
        public long getPos() throws IOException {
          return channel.position();
        }

        @Override
        public void seek(long position) throws IOException {
          channel.position(position);
        }
      };
    }
  }
}
