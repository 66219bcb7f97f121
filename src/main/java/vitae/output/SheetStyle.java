package vitae.output;

import org.dhatim.fastexcel.PaperSize;
import org.dhatim.fastexcel.Position;
import org.dhatim.fastexcel.Worksheet;

/** The number formats and the page set-up that all of Vitae's workbooks share. */
public final class SheetStyle {
  public static final String DATE = "yyyy-mm-dd";
  public static final String MONEY = "#,##0.00";

  /** Under the general format, LibreOffice shows a styled boolean as 0 or 1. */
  public static final String BOOLEAN = "\"TRUE\";\"TRUE\";\"FALSE\"";

  /** The characters that fit across an upright page, and across one on its side when reduced. */
  private static final int PORTRAIT = 110;

  private static final int LANDSCAPE = 220;

  private SheetStyle() {}

  /** The format of amounts up to this size: to the cent, unless they are for a sum insured of 1. */
  public static String money(double largest) {
    return largest > 1e-6 && largest < 1 ? "0.000000" : MONEY;
  }

  /** Whether columns of so many characters in all are printed on upright pages. */
  public static boolean isUpright(int width) {
    return width <= PORTRAIT;
  }

  /** Makes the pages A4, each with a title, the name of the sheet and its number. */
  public static void labelPages(Worksheet sheet, String title) {
    sheet.paperSize(PaperSize.A4_PAPER);
    sheet.topMargin(0.9f);
    sheet.leftMargin(0.5f);
    sheet.rightMargin(0.5f);
    // An ampersand in a page's header starts a code.
    sheet.header(title.replaceAll("[&<>\\p{Cntrl}]", " "), Position.LEFT, "Calibri", 11);
    sheet.header(sheet.getName(), Position.RIGHT, "Calibri", 11);
    sheet.footer("page 1 of ?", Position.CENTER, "Calibri", 9);
  }

  /**
   * Fits columns of so many characters in all to as few pages across as are legible, and says how
   * many.
   */
  public static int fitPages(Worksheet sheet, int width) {
    int across = Math.min(Short.MAX_VALUE, 1 + width / LANDSCAPE);
    sheet.pageOrientation(isUpright(width) ? "portrait" : "landscape");
    sheet.setFitToPage(true);
    sheet.fitToWidth((short) across);
    sheet.fitToHeight((short) 0);
    return across;
  }
}
