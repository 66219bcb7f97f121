package vitae.serve;

import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a workbench is started on.
 *
 * @param path a product file, or a folder of them
 * @param current the current folder, from which the other paths start
 * @param data a folder that is searched first for tables
 * @param books for each book that is named here, the file to read in place of its own
 */
public record ServedPaths(Path path, Path current, @Nullable Path data, Map<String, Path> books) {}
