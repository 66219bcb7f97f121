package vitae.check;

import java.util.List;
import vitae.syntax.Decl;

/** Which statements may stand in a file, in a product and in a test. */
enum Placement {
  FILE("outside any product or test", "move it out, or close the block before it"),
  PRODUCT("inside a product", "move it into `product name { ... }`"),
  TEST("inside a test", "move it into `test \"name\" { ... }`"),
  ANYWHERE("", "");

  private final String where;
  private final String remedy;

  Placement(String where, String remedy) {
    this.where = where;
    this.remedy = remedy;
  }

  static void check(CheckerState checker, List<Decl> statements, Placement place) {
    for (Decl decl : statements) {
      Placement home = of(decl);
      if (home != ANYWHERE && home != place) {

        checker.error(decl.span(), "`" + decl.keyword() + "` belongs " + home.where, home.remedy);
      }
    }
  }

  static Placement of(Decl decl) {
    return decl.accept(new Homes());
  }

  private static final class Homes implements Decl.Visitor<Placement> {
    @Override
    public Placement visitImport(Decl.Import decl) {
      return FILE;
    }

    @Override
    public Placement visitProduct(Decl.Product decl) {
      return FILE;
    }

    @Override
    public Placement visitBook(Decl.Book decl) {
      return FILE;
    }

    @Override
    public Placement visitTest(Decl.Test decl) {
      return FILE;
    }

    @Override
    public Placement visitInput(Decl.Input decl) {
      return PRODUCT;
    }

    @Override
    public Placement visitRequired(Decl.Required decl) {
      return PRODUCT;
    }

    @Override
    public Placement visitTimeline(Decl.Timeline decl) {
      return PRODUCT;
    }

    @Override
    public Placement visitAccount(Decl.Account decl) {
      return PRODUCT;
    }

    @Override
    public Placement visitRequire(Decl.Require decl) {
      return PRODUCT;
    }

    @Override
    public Placement visitOutput(Decl.Output decl) {
      return PRODUCT;
    }

    @Override
    public Placement visitExpect(Decl.Expect decl) {
      return TEST;
    }

    @Override
    public Placement visitMatches(Decl.Matches decl) {
      return TEST;
    }

    @Override
    public Placement visitFormula(Decl.Formula decl) {
      return ANYWHERE;
    }

    @Override
    public Placement visitEnumeration(Decl.Enumeration decl) {
      return ANYWHERE;
    }

    @Override
    public Placement visitSchedule(Decl.Schedule decl) {
      return ANYWHERE;
    }

    @Override
    public Placement visitTable(Decl.Table decl) {
      return ANYWHERE;
    }

    @Override
    public Placement visitUsing(Decl.Using decl) {
      return ANYWHERE;
    }

    @Override
    public Placement visitBroken(Decl.Broken decl) {
      return ANYWHERE;
    }
  }
}
