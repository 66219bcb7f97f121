package vitae.tools.reconcile;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.model.Type;
import vitae.output.Json;
import vitae.tools.reconcile.Finding.Kind;

/** What a reconciliation found, for a reader or as JSON. */
public record ReconciliationReport(
    Reconciliation.Subjects subjects,
    ColumnMatching matching,
    Tally tally,
    @Nullable String explain) {

  /** False too if there are no policies. */
  public boolean allAgree() {
    return tally.allAgree();
  }

  public String text() {
    return new ReconciliationText(subjects, matching, tally, new StringBuilder()).render(explain);
  }

  public String json() {
    JsonObject json = new JsonObject();
    json.addProperty("product", subjects.product());
    json.addProperty("all_agree", allAgree());
    json.addProperty("policies", tally.policies);
    json.addProperty("old_rows", tally.oldRows);
    json.addProperty("agree", tally.agreeing);
    json.addProperty("differ", tally.differing);
    json.add("compared", array(tally.outputs.stream().map(this::output).toList()));
    JsonObject otherColumns = new JsonObject();
    matching.otherColumns().forEach(otherColumns::addProperty);
    json.add("columns_not_compared", otherColumns);
    JsonArray otherOutputs = new JsonArray();
    matching.otherOutputs().forEach(otherOutputs::add);
    json.add("outputs_not_compared", otherOutputs);
    for (Kind kind : Kind.values()) {
      if (kind != Kind.DIFFERS) {
        JsonObject findings = new JsonObject();
        findings.addProperty("count", tally.of(kind).offered());
        findings.add("first", rows(tally.of(kind)));
        json.add(kind.label(), findings);
      }
    }
    json.addProperty("near_matches", tally.nearMatches);
    json.add("groups", array(tally.groups.sorted().stream().map(this::group).toList()));
    JsonObject shared = new JsonObject();
    tally.groups.shared().forEach(label -> shared.addProperty(label.column(), label.label()));
    json.add("in_common", shared);
    json.addProperty("explain", explain);
    return Json.text(json);
  }

  private JsonObject output(OutputTally one) {
    JsonObject json = new JsonObject();
    json.addProperty("output", one.output.name());
    json.addProperty("column", one.output.column());
    json.addProperty("compared", one.compared);
    json.addProperty("differ", one.differences.offered());
    if (one.output.isNumber()) {
      json.addProperty("within", one.output.tolerance().toString());
      json.add("largest_difference", number(one.largest));
      json.add("totals", totals(one.whole));
      json.add("compared_totals", totals(one.paired));
    }
    json.add("largest", rows(one.differences));
    return json;
  }

  private static JsonObject totals(OutputTally.Sums sums) {
    JsonObject json = new JsonObject();
    json.add("old", number(sums.oldTotal()));
    json.add("new", number(sums.newTotal()));
    json.add("difference", number(sums.difference()));
    return json;
  }

  private JsonObject group(GroupTally.Group group) {
    JsonObject labels = new JsonObject();
    for (int k = 0; k < group.labels.size(); k++) {
      labels.addProperty(tally.groups.columns.get(k), group.labels.get(k));
    }
    JsonObject differences = new JsonObject();
    for (int k = 0; k < group.differences.length; k++) {
      ComparedOutput output = matching.compared().get(k);
      if (output.isNumber()) {
        differences.add(output.name(), number(group.differences[k]));
      }
    }
    JsonObject json = new JsonObject();
    json.add("group", labels);
    json.addProperty("compared", group.compared);
    json.addProperty("differ", group.differing);
    json.add("differences", differences);
    return json;
  }

  private JsonArray rows(Shortlist findings) {
    return Json.rows(FindingsFile.columns(findings.kept(), tally.groups.columns));
  }

  private static JsonElement number(double x) {
    return Json.value(Type.NUMBER, x);
  }

  private static JsonArray array(List<JsonObject> elements) {
    JsonArray array = new JsonArray();
    elements.forEach(array::add);
    return array;
  }
}
