package vitae.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Product;
import vitae.model.Timeline;
import vitae.model.Type;
import vitae.output.Json;
import vitae.output.OutputSelection;
import vitae.output.provenance.Provenance;

/** Describes the quote API in OpenAPI 3.0. A file that has errors is left out, and is named. */
final class OpenApiDocument {
  private static final String PROBLEMS =
      """
      {"type": "object", "required": ["problems"], "properties": {"problems": {
        "type": "array", "items": {"type": "object", "required": ["message", "help"], "properties": {
          "message": {"type": "string"},
          "help": {"type": "string", "description": "How to correct it."},
          "inputs": {"type": "array", "items": {"type": "string"},
            "description": "The inputs that it concerns."},
          "file": {"type": "string"}, "line": {"type": "integer"}, "column": {"type": "integer"},
          "notes": {"type": "array", "items": {"type": "object"},
            "description": "Other places that bear on it."}}}}}}
      """;

  private OpenApiDocument() {}

  static JsonObject of(List<ServedFile> files) {
    JsonObject paths = new JsonObject();
    Set<String> operations = new HashSet<>();
    StringBuilder description = new StringBuilder("A rate is a fraction: 0.04 is 4%.");
    for (ServedFile file : files) {
      if (!file.errors().isEmpty()) {
        description.append(" ").append(file.name()).append(" has errors, and is left out.");
        continue;
      }
      for (Product product : file.current().products()) {
        boolean unique = ServedFolder.matches(files, product.name()).size() == 1;
        String name = unique ? product.name() : file.fullName(product.name());
        String id = "quote_" + name.replaceAll("\\W", "_");
        while (!operations.add(id)) {
          id += "_";
        }
        paths.add(
            "/api/products/" + encoded(name) + "/quote",
            object("post", operation(id, file, product)));
      }
    }
    return object(
        "openapi",
        "3.0.3",
        "info",
        object(
            "title", "Vitae quotes",
            "version", Provenance.release(),
            "description", description.toString()),
        "paths",
        paths,
        "components",
        object("schemas", object("Problems", JsonParser.parseString(PROBLEMS))));
  }

  private static String encoded(String path) {
    return URLEncoder.encode(path, UTF_8).replace("+", "%20").replace("%2F", "/");
  }

  private static JsonObject operation(String id, ServedFile file, Product product) {
    JsonObject problems = content(object("$ref", "#/components/schemas/Problems"));
    JsonObject warnings =
        object("description", "The names of any warnings.", "schema", object("type", "string"));
    return object(
        "operationId", id,
        "summary", "Quotes " + product.name() + " of " + file.name(),
        "description", product.doc(),
        "requestBody", object("required", true, "content", content(inputs(product))),
        "responses",
            object(
                "200",
                object(
                    "description", "The inputs in force, and the outputs.",
                    "headers", object(WorkbenchServer.WARNINGS_HEADER, warnings),
                    "content", content(results(product))),
                "422",
                object("description", "The policy cannot be quoted.", "content", problems),
                "default",
                object("description", "The request is at fault.", "content", problems)));
  }

  private static JsonObject content(JsonObject schema) {
    return object("application/json", object("schema", schema));
  }

  private static JsonObject inputs(Product product) {
    JsonObject properties = new JsonObject();
    List<String> required = new ArrayList<>();
    for (Product.Input input : product.inputs()) {
      Formula formula = input.formula();
      if (formula.type().isScalar()) {
        JsonObject schema = schema(formula.statedType(), formula.doc());
        literal(formula).ifPresent(value -> schema.add("default", value));
        if (formula.type() instanceof Type.Quantity) {
          literal(input.low()).ifPresent(value -> schema.add("minimum", value));
          literal(input.high()).ifPresent(value -> schema.add("maximum", value));
        }
        Product.InputSet set = input.set();
        if (set != null && set.elements().stream().allMatch(e -> literal(e).isPresent())) {
          schema.add(
              "enum",
              tree(set.elements().stream().flatMap(e -> literal(e).stream()).distinct().toList()));
        }
        properties.add(formula.name(), schema);
        if (QuoteInputs.isRequired(formula)) {
          required.add(formula.name());
        }
      }
    }
    JsonObject schema = objectSchema(properties, required);
    schema.addProperty("additionalProperties", false);
    return schema;
  }

  /** The value of a formula that is one written figure, and so is the same in every policy. */
  private static Optional<JsonElement> literal(@Nullable Formula formula) {
    if (formula == null || formula.definition().clauses().size() != 1) {
      return Optional.empty();
    }
    Node body = formula.definition().clauses().get(0).body();
    while (body instanceof Node.Declared declared) {
      body = declared.value();
    }
    if (body instanceof Node.Constant constant) {
      return Optional.of(Json.value(formula.type(), constant.value()));
    }
    return body instanceof Node.Text text ? Optional.of(tree(text.value())) : Optional.empty();
  }

  private static JsonObject results(Product product) {
    JsonObject inputs = new JsonObject();
    product.inputs().forEach(i -> inputs.add(i.formula().name(), schema(i.formula().type(), "")));
    JsonObject tables = new JsonObject();
    for (Timeline timeline : product.timelines()) {
      JsonObject row = object(timeline.name(), schema(timeline.type(), ""));
      addOutputs(row, product, timeline);
      if (row.size() > 1) {
        tables.add(timeline.name(), object("type", "array", "items", allRequired(row)));
      }
    }
    JsonObject values = new JsonObject();
    addOutputs(values, product, null);
    return allRequired(
        object(
            "product", object("type", "string"),
            "inputs", allRequired(inputs),
            "values", allRequired(values),
            "tables", allRequired(tables)));
  }

  private static void addOutputs(JsonObject into, Product product, @Nullable Timeline timeline) {
    for (Product.Output output : product.outputs()) {
      if (Objects.equals(timeline, output.formula().definition().timeline())) {
        Formula named = OutputSelection.namedBy(output);
        into.add(output.name(), schema(output.formula().statedType(), named.doc()));
      }
    }
  }

  private static JsonObject allRequired(JsonObject properties) {
    return objectSchema(properties, List.copyOf(properties.keySet()));
  }

  private static JsonObject objectSchema(JsonObject properties, List<String> required) {
    JsonObject schema = object("type", "object", "properties", properties);
    // OpenAPI 3.0 forbids an empty list here.
    if (!required.isEmpty()) {
      schema.add("required", tree(required));
    }
    return schema;
  }

  private static JsonObject schema(Type type, String doc) {
    JsonObject schema =
        switch (type.kind()) {
          case NUMBER ->
              type.is(Type.Unit.INTEGER)
                  ? object("type", "integer")
                  : object("type", "number", "format", "double");
          case BOOLEAN -> object("type", "boolean");
          case DATE -> object("type", "string", "format", "date");
          case ENUM -> object("type", "string", "enum", ((Type.Choice) type).values());
          case TEXT, OBJECT -> object("type", "string");
        };
    schema.addProperty("description", (doc + " (" + type + ")").strip());
    return schema;
  }

  /** From each key followed by its value. */
  private static JsonObject object(Object... members) {
    JsonObject json = new JsonObject();
    for (int k = 0; k < members.length; k += 2) {
      json.add((String) members[k], tree(members[k + 1]));
    }
    return json;
  }

  private static JsonElement tree(Object value) {
    return value instanceof JsonElement json ? json : Reply.GSON.toJsonTree(value);
  }
}
