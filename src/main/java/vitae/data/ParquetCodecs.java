package vitae.data;

import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyCompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.EnumSet;
import java.util.Set;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;

/** Compresses and unpacks Parquet's pages with neither Hadoop nor native code. For one thread. */
public final class ParquetCodecs implements CompressionCodecFactory {
  static final Set<CompressionCodecName> READ =
      EnumSet.of(
          CompressionCodecName.UNCOMPRESSED,
          CompressionCodecName.SNAPPY,
          CompressionCodecName.GZIP,
          CompressionCodecName.ZSTD,
          CompressionCodecName.LZ4_RAW);

  private static final int LARGEST_PAGE = 256 << 20;

  /** Pages are written with Snappy alone. */
  @Override
  public BytesInputCompressor getCompressor(CompressionCodecName codec) {
    SnappyCompressor snappy = new SnappyCompressor();
    return new BytesInputCompressor() {
      @Override
      public BytesInput compress(BytesInput page) throws IOException {
        byte[] plain = bytes(page);
        byte[] packed = new byte[snappy.maxCompressedLength(plain.length)];
        return BytesInput.from(
            packed, 0, snappy.compress(plain, 0, plain.length, packed, 0, packed.length));
      }

      @Override
      public CompressionCodecName getCodecName() {
        return CompressionCodecName.SNAPPY;
      }

      @Override
      public void release() {}
    };
  }

  @Override
  public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
    return new BytesInputDecompressor() {
      @Override
      public BytesInput decompress(BytesInput page, int size) throws IOException {
        return BytesInput.from(unpack(codec, bytes(page), size));
      }

      @Override
      public void decompress(ByteBuffer page, int packedSize, ByteBuffer into, int size)
          throws IOException {
        byte[] packed = new byte[packedSize];
        page.get(packed);
        into.put(unpack(codec, packed, size));
      }

      @Override
      public void release() {}
    };
  }

  private static byte[] bytes(BytesInput page) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(Math.toIntExact(page.size()));
    page.writeAllTo(bytes);
    return bytes.toByteArray();
  }

  private static byte[] unpack(CompressionCodecName codec, byte[] packed, int size)
      throws IOException {
    if (codec == CompressionCodecName.UNCOMPRESSED || size == 0) {
      return size == 0 ? new byte[0] : packed;
    } else if (size > LARGEST_PAGE) {
      throw new IOException("a page of " + size + " bytes");
    }
    byte[] plain = new byte[size];
    int count;
    if (codec == CompressionCodecName.GZIP) {
      try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(packed))) {
        // Reading on to the end checks the checksum.
        count = in.readNBytes(plain, 0, size) + in.readNBytes(1).length;
      }
    } else {
      Decompressor decompressor =
          codec == CompressionCodecName.SNAPPY
              ? new SnappyDecompressor()
              : codec == CompressionCodecName.ZSTD ? new ZstdDecompressor() : new Lz4Decompressor();
      count = decompressor.decompress(packed, 0, packed.length, plain, 0, size);
    }
    if (count != size) {
      throw new IOException("a page is not of its stated size");
    }
    return plain;
  }

  @Override
  public void release() {}
}
