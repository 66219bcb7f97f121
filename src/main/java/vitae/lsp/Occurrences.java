package vitae.lsp;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import vitae.model.Declaration;
import vitae.model.Reference;
import vitae.source.Source;
import vitae.source.Span;
import vitae.syntax.Parsed;
import vitae.tools.workspace.Importers;

/**
 * All the places in the workspace where one name is declared or used.
 *
 * @param files each file that holds one of the places, or imports a file that does
 */
record Occurrences(Declaration declaration, List<Span> places, List<CheckedFile> files) {
  /** Each check reads its imports afresh, so spans from two checks are compared by this. */
  private record FileOffset(String file, int offset) {}

  /** Empty unless the name at the offset is declared in some file. */
  static Optional<Occurrences> at(
      CheckedFile start, int offset, OpenDocuments documents, Importers importers)
      throws IOException {
    Reference name = start.referenceAt(offset).orElse(null);
    Declaration declaration = name == null ? null : name.declaration();
    if (name == null
        || declaration == null
        || declaration.span() == null
        || declaration.kind() == Declaration.Kind.FILE) {
      return Optional.empty();
    }
    Map<Source, String> identities = new HashMap<>();
    Function<Source, String> identity =
        source -> identities.computeIfAbsent(source, s -> documents.identity(Path.of(s.name())));
    Function<Span, FileOffset> key =
        span -> new FileOffset(identity.apply(span.source()), span.start());
    Map<String, CheckedFile> files =
        new LinkedHashMap<>(Map.of(identity.apply(start.source()), start));
    Map<FileOffset, Span> places =
        new LinkedHashMap<>(Map.of(key.apply(declaration.span()), declaration.span()));
    Set<String> searched = new HashSet<>();
    // An override in one file may lead to uses in another, so go on until nothing is added.
    for (int known = 0; known < places.size(); ) {
      known = places.size();
      for (Source source : places.values().stream().map(Span::source).toList()) {
        if (!source.isStandard() && searched.add(identity.apply(source))) {
          List<Parsed> users = new ArrayList<>(importers.of(Path.of(source.name())));
          users.add(documents.parse(Path.of(source.name())));
          users.forEach(
              user ->
                  files.computeIfAbsent(
                      identity.apply(user.source()), k -> CheckedFile.of(user, documents)));
        }
      }
      for (CheckedFile file : files.values()) {
        Set<Span> found = new LinkedHashSet<>();
        for (Reference reference : file.semantics().references()) {
          if (!found.contains(reference.span())
              && places.containsKey(key.apply(reference.span()))) {
            found.addAll(file.semantics().occurrences(reference.span()));
          }
        }
        found.forEach(span -> places.putIfAbsent(key.apply(span), span));
      }
    }
    List<Span> sorted =
        places.values().stream()
            .sorted(
                Comparator.comparing((Span span) -> identity.apply(span.source()))
                    .thenComparingInt(Span::start))
            .toList();
    return Optional.of(new Occurrences(declaration, sorted, List.copyOf(files.values())));
  }
}
