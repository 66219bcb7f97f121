package vitae.tools.diff;

import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.source.Span;
import vitae.syntax.Decl;
import vitae.syntax.Expr;
import vitae.syntax.FileRef;

/** A piece of syntax without its layout, comments, brackets and the spelling of its numbers. */
final class NormalisedSyntax {
  private NormalisedSyntax() {}

  static String of(@Nullable Object syntax) {
    StringBuilder text = new StringBuilder();
    write(syntax, text);
    return text.toString();
  }

  private static void write(@Nullable Object syntax, StringBuilder out) {
    if (syntax instanceof Expr.Numeral numeral) {
      out.append(numeral.value().stripTrailingZeros());
    } else if (syntax instanceof Decl.Head head) {
      out.append(head.name().text());
    } else if (syntax instanceof FileRef file) {
      write(file.path(), out);
      inAnyOrder(file.options(), out);
    } else if (syntax instanceof Expr.MortalityBlock block) {
      out.append("mortality ").append(block.closed());
      inAnyOrder(block.fields(), out);
    } else if (syntax instanceof String text) {
      out.append(text.length()).append(':').append(text);
    } else if (syntax instanceof List<?> items) {
      out.append('[');
      items.forEach(item -> write(item, out));
      out.append(']');
    } else if (syntax instanceof Record node && !(syntax instanceof Span)) {
      out.append(node.getClass().getSimpleName());
      for (RecordComponent component : node.getClass().getRecordComponents()) {
        write(component(node, component), out);
      }
    } else if (!(syntax instanceof Span)) {
      out.append(syntax);
    }
    out.append('\n');
  }

  private static void inAnyOrder(List<?> parts, StringBuilder out) {
    write(parts.stream().map(NormalisedSyntax::of).sorted().toList(), out);
  }

  static @Nullable Object component(Record node, RecordComponent component) {
    try {
      Method accessor = component.getAccessor();
      accessor.setAccessible(true);
      return accessor.invoke(node);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }
}
