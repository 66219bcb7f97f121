package vitae.book.passes;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import vitae.check.dependencies.Reachable;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Product;
import vitae.model.Program;

/**
 * Turns a {@link Pass} or its {@link PassTotals} into bytes and back, between machines that have
 * checked the same files. Products, formulas and nodes travel by name and place. Thread-safe.
 */
public final class PassCodec {
  /** Stands for a part of the program. */
  private record Address(String text) implements Serializable {}

  private final IdentityHashMap<Object, String> addresses = new IdentityHashMap<>();
  private final Map<String, Object> parts = new HashMap<>();

  public PassCodec(Program program) {
    List<Product> products = new ArrayList<>(List.of(program.files(), program.scope()));
    products.addAll(program.products());
    program.tests().forEach(test -> products.add(test.scope()));
    program.books().forEach(book -> products.addAll(book.type().variants()));
    Reachable.closure(
            products,
            product -> product.formulas().stream().flatMap(Reachable::usedBy).map(Formula::owner))
        .forEach(this::add);
  }

  private void add(Product product) {
    String name = product.name() + "@" + product.span().start();
    add(product, name);
    for (Formula formula : product.formulas()) {
      String within = addresses.get(product) + "/" + formula.slot();
      add(formula, within);
      formula.definition().nodes().forEach(node -> add(node, within + "/" + place(node)));
    }
  }

  private static String place(Node node) {
    return node.getClass().getSimpleName() + node.span().start() + "-" + node.span().end();
  }

  /** Parts with the same name and place are told apart by their order. */
  private void add(Object part, String wanted) {
    if (!addresses.containsKey(part)) {
      String address = wanted;
      while (parts.putIfAbsent(address, part) != null) {
        address += "'";
      }
      addresses.put(part, address);
    }
  }

  public byte[] encode(Serializable value) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new Encoder(bytes)) {
      out.writeObject(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** {@code bytes} must have come from {@link #encode}. */
  public <T> T decode(byte[] bytes, Class<T> kind) {
    try (ObjectInputStream in = new Decoder(bytes)) {
      return kind.cast(in.readObject());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }

  private final class Encoder extends ObjectOutputStream {
    Encoder(ByteArrayOutputStream bytes) throws IOException {
      super(bytes);
      enableReplaceObject(true);
    }

    @Override
    protected Object replaceObject(Object part) {
      String address = addresses.get(part);
      return address != null ? new Address(address) : part;
    }
  }

  private final class Decoder extends ObjectInputStream {
    Decoder(byte[] bytes) throws IOException {
      super(new ByteArrayInputStream(bytes));
      enableResolveObject(true);
    }

    @Override
    protected Object resolveObject(Object read) throws IOException {
      Object part = read instanceof Address address ? parts.get(address.text()) : read;
      if (part == null) {
        throw new InvalidObjectException("the product files differ: there is no " + read);
      }
      return part;
    }
  }
}
