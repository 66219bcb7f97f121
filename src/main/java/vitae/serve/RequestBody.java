package vitae.serve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static vitae.serve.RefusedRequestException.BAD_REQUEST;
import static vitae.serve.RefusedRequestException.TOO_LARGE;
import static vitae.serve.RefusedRequestException.UNPROCESSABLE;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The JSON object that a request carries. A part of the wrong form refuses the request. */
record RequestBody(JsonObject json) {
  static final int MOST_BYTES = 1 << 16;

  /** Strict JSON in UTF-8, in which no key is given twice. */
  static RequestBody read(InputStream in) throws IOException {
    byte[] bytes = in.readNBytes(MOST_BYTES + 1);
    if (bytes.length > MOST_BYTES) {
      throw new RefusedRequestException(
          TOO_LARGE, "the request is larger than 64 KB", "send one policy in each request");
    }
    try {
      String text = UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      JsonReader reader = new JsonReader(new StringReader(text));
      reader.setStrictness(Strictness.STRICT);
      if (reader.peek() != JsonToken.BEGIN_OBJECT) {
        reader.skipValue();
        throw notAnObject(UNPROCESSABLE, "a JSON object");
      }
      JsonObject json = members(reader);
      if (reader.peek() == JsonToken.END_DOCUMENT) {
        return new RequestBody(json);
      }
    } catch (IOException | JsonParseException malformed) {
      throw notAnObject(BAD_REQUEST, "valid JSON in UTF-8");
    }
    throw notAnObject(BAD_REQUEST, "one JSON object");
  }

  private static JsonObject members(JsonReader reader) throws IOException {
    JsonObject json = new JsonObject();
    reader.beginObject();
    while (reader.hasNext()) {
      String name = reader.nextName();
      if (json.has(name)) {
        throw new RefusedRequestException(
            List.of(
                ReportedProblem.error("`" + name + "` is given twice", "give each input once")
                    .about(List.of(name))));
      }
      json.add(name, JsonParser.parseReader(reader));
    }
    reader.endObject();
    return json;
  }

  private static RefusedRequestException notAnObject(int status, String wanted) {
    return new RefusedRequestException(
        status,
        "the body of the request is not " + wanted,
        "send the inputs by name, as in {\"x\": 45}, or {} for the defaults");
  }

  String text(String name) {
    return text(name, json.get(name));
  }

  Optional<String> optionalText(String name) {
    return isAbsent(name) ? Optional.empty() : Optional.of(text(name));
  }

  /** Empty if it is left out, as are the lists and the map. */
  Optional<Integer> optionalInteger(String name) {
    return isAbsent(name) ? Optional.empty() : Optional.of(integer(name, json.get(name)));
  }

  List<String> texts(String name) {
    return elements(name).stream().map(element -> text(name, element)).toList();
  }

  List<Integer> integers(String name) {
    return elements(name).stream().map(element -> integer(name, element)).toList();
  }

  Map<String, String> textsByName(String name) {
    Map<String, String> texts = new LinkedHashMap<>();
    if (json.get(name) instanceof JsonObject object) {
      object.asMap().forEach((key, value) -> texts.put(key, text(name, value)));
    } else if (!isAbsent(name)) {
      throw malformed(name, "an object");
    }
    return texts;
  }

  private boolean isAbsent(String name) {
    return !json.has(name) || json.get(name).isJsonNull();
  }

  private List<JsonElement> elements(String name) {
    if (json.get(name) instanceof JsonArray array) {
      return array.asList();
    } else if (isAbsent(name)) {
      return List.of();
    }
    throw malformed(name, "a list");
  }

  private static String text(String name, @Nullable JsonElement value) {
    if (value instanceof JsonPrimitive primitive && primitive.isString()) {
      return primitive.getAsString();
    }
    throw malformed(name, "text");
  }

  private static int integer(String name, JsonElement value) {
    if (value instanceof JsonPrimitive number && number.getAsString().matches("-?\\d{1,9}")) {
      return number.getAsInt();
    }
    throw malformed(name, "a whole number");
  }

  private static RefusedRequestException malformed(String name, String wanted) {
    return new RefusedRequestException(
        BAD_REQUEST, "`" + name + "` is not " + wanted, "correct it, or reload the page");
  }
}
