package vitae.check;

import java.util.List;
import vitae.syntax.Decl;
import vitae.syntax.Lexeme;

/** Which statements may stand in a file, in a product and in a test. */
enum Placement {
  FILE("outside any product or test"),
  PRODUCT("inside a product"),
  TEST("inside a test"),
  ANYWHERE("");

  private final String where;

  Placement(String where) {
    this.where = where;
  }

  static void check(CheckerState workspace, List<Decl> statements, Placement place) {
    for (Decl decl : statements) {
      Placement home = of(decl);
      if (home != ANYWHERE && home != place) {
        String keyword = Lexeme.of(decl.span()).get(0).span().text();
        workspace.error(
            decl.span(),
            "`" + keyword + "` belongs " + home.where,
            home == PRODUCT
                ? "move it into `product name { ... }`"
                : home == TEST
                    ? "move it into `test \"name\" { ... }`"
                    : "move it out, or close the block before it");
      }
    }
  }

  private static Placement of(Decl decl) {
    if (decl instanceof Decl.Import || decl instanceof Decl.Product || decl instanceof Decl.Test) {
      return FILE;
    }
    if (decl instanceof Decl.Expect || decl instanceof Decl.Matches) {
      return TEST;
    }
    boolean ofPolicy =
        decl instanceof Decl.Input
            || decl instanceof Decl.Required
            || decl instanceof Decl.Timeline
            || decl instanceof Decl.Account
            || decl instanceof Decl.Require
            || decl instanceof Decl.Output;
    return ofPolicy ? PRODUCT : ANYWHERE;
  }
}
