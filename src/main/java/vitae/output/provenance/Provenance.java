package vitae.output.provenance;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import vitae.data.DataException;
import vitae.source.RecordingStorage;

/**
 * What a result was made from.
 *
 * @param commit the commit checked out where the product file lies, if that is in a git repository
 * @param hashes the SHA-256 of each file read, by its path as given
 */
public record Provenance(
    String version,
    @Nullable String commit,
    Map<String, String> settings,
    Map<String, String> hashes) {
  /** The first file of the recording is the product file. */
  public static Provenance of(RecordingStorage recording, Map<String, String> settings) {
    Map<String, String> hashes = new LinkedHashMap<>();
    recording
        .files()
        .forEach(
            (path, bytes) ->
                hashes.put(path.toString(), HexFormat.of().formatHex(sha256().digest(bytes))));
    recording.streamed().forEach(path -> hashes.put(path.toString(), hash(path)));
    String commit =
        recording.files().keySet().stream().findFirst().flatMap(Head::commit).orElse(null);
    return new Provenance(release(), commit, settings, hashes);
  }

  /** The SHA-256 of a file that is not held in memory. */
  static String hash(Path file) {
    try (DigestInputStream in = new DigestInputStream(Files.newInputStream(file), sha256())) {
      in.transferTo(OutputStream.nullOutputStream());
      return HexFormat.of().formatHex(in.getMessageDigest().digest());
    } catch (IOException e) {
      throw new DataException(file + " could not be read for its hash", "check the disk");
    }
  }

  /** The version of Vitae. */
  public static String release() {
    return Objects.requireNonNullElse(
        Provenance.class.getPackage().getImplementationVersion(), "development");
  }

  public static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
