package vitae.data;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the texts over a column say of the rates in it. */
record RateHeader(List<String> texts) {
  private static final Pattern SCALE =
      Pattern.compile("(?:per|pro|je|pour|/|[*×x])1((?:0{3,6}))(?!\\d)|^1(0{3,6})[*×x]?\\(?q");
  private static final Pattern THOUSAND =
      Pattern.compile("‰|per(thousand|mille?)|promille|pourmille");

  private boolean says(String pattern) {
    return texts.stream().map(SheetReader::fold).anyMatch(text -> text.matches(pattern));
  }

  /** Whether it is the symbol for a death rate, or the words for one. */
  boolean isDeathRate() {
    return says("(1[0,]*)?q(x|y|\\([xy]\\))?(\\(.*\\)|per.*)?|probabilityof(dying|death).*");
  }

  boolean isSurvivalRate() {
    return !isDeathRate()
        && says("1?p(x|y|\\([xy]\\))?(\\(.*\\)|males?|females?)?|(fe)?males?px|.*surviv.*");
  }

  /** Whether it names a figure of a life table, or an assumption, that is no death rate. */
  boolean isOtherFigure() {
    return !isDeathRate()
        && says(
            "(m|mu|μ|a|l|d|t|e)(x|\\(x\\))|mu|.*(lapse|surrender|commission|expense|interest"
                + "|improvement|factor|central|force).*");
  }

  /** 3 if it says per 1000, 2 for a percentage, and 0 if it gives no scale. */
  int zeros() {
    for (String text : texts) {
      String plain = SheetReader.fold(text).replaceAll("[,.']", "");
      Matcher scale = SCALE.matcher(plain);
      if (scale.find()) {
        return scale.group(scale.group(1) == null ? 2 : 1).length();
      } else if (THOUSAND.matcher(plain).find()) {
        return 3;
      } else if (plain.matches("(.*\\D)?(%|percent)\\)?")) {
        return 2;
      }
    }
    return 0;
  }

  /** Its texts as one. */
  String text() {
    return String.join(" ", texts);
  }
}
