package vitae.syntax;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import vitae.source.Source;
import vitae.syntax.generated.VitaeParser;

/** No alternative of the grammar, and no part of a tree, is passed over. */
class SyntaxTreeTest {
  @Test
  void everyAlternativeOfTheGrammarIsBuilt() {
    assertEquals(alternatives(VitaeParser.StatementContext.class), visited(DeclBuilder.class));
    assertEquals(
        alternatives(VitaeParser.ValueContext.class), visited(ExprBuilder.ValueBuilder.class));
  }

  @Test
  void descendantsReachThroughBlocksArgumentsAndRanges() {
    String text = "product p { f(t = a) = g(k = b) + sum(c for j in d..e where h) }";
    Decl product = Syntax.parse(new Source("p", Path.of(""), text)).declarations().get(0);
    assertEquals(
        List.of("a", "g", "b", "c", "d", "e", "h"),
        product.descendants().stream()
            .filter(Expr.Ref.class::isInstance)
            .map(node -> node.span().text())
            .toList());
  }

  private static Set<Class<?>> alternatives(Class<?> rule) {
    return Stream.of(VitaeParser.class.getClasses())
        .filter(context -> rule.equals(context.getSuperclass()))
        .collect(Collectors.toSet());
  }

  private static Set<Class<?>> visited(Class<?> builder) {
    return Stream.of(builder.getDeclaredMethods())
        .filter(method -> method.getName().startsWith("visit"))
        .map(Method::getParameterTypes)
        .map(types -> types[0])
        .collect(Collectors.toSet());
  }
}
