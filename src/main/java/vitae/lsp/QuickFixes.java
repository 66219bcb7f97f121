package vitae.lsp;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.eclipse.lsp4j.CodeAction;
import org.eclipse.lsp4j.CodeActionKind;
import org.eclipse.lsp4j.TextEdit;
import org.eclipse.lsp4j.WorkspaceEdit;
import vitae.source.Diagnostic;
import vitae.source.Fix;
import vitae.source.Span;
import vitae.source.WarningKind;
import vitae.syntax.AllowComments;

/** The code actions for a problem: its fixes, and for a warning the comment that allows it. */
final class QuickFixes {
  private QuickFixes() {}

  /** Leaves out a fix that would edit another file than the one at {@code uri}. */
  static List<CodeAction> of(
      DiagnosticsProvider.Shown shown, String uri, PositionMapper positions) {
    Diagnostic problem = shown.problem();
    List<Fix> fixes = new ArrayList<>(problem.fixes());
    WarningKind kind = problem.kind();
    if (kind != null && kind != WarningKind.FAULTY_ALLOW) {
      fixes.add(AllowComments.fix(kind, shown.place()));
    }
    List<CodeAction> actions = new ArrayList<>();
    for (Fix fix : fixes) {
      if (fix.edits().stream()
          .map(Fix.Edit::span)
          .map(Span::source)
          .allMatch(shown.place().source()::equals)) {
        List<TextEdit> edits =
            fix.edits().stream()
                .map(edit -> new TextEdit(positions.range(edit.span()), edit.text()))
                .toList();
        CodeAction action = new CodeAction(fix.title());
        action.setKind(CodeActionKind.QuickFix);
        action.setDiagnostics(List.of(shown.converted()));
        action.setEdit(new WorkspaceEdit(Map.of(uri, edits)));
        actions.add(action);
      }
    }
    return actions;
  }
}
