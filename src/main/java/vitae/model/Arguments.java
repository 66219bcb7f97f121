package vitae.model;

import java.util.EnumMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import vitae.life.Method;

/**
 * The arguments that an actuarial function was given.
 *
 * @param <T> a node, or what a pass has made of that node, such as its value
 * @param given in the order of {@link Argument}
 */
public record Arguments<T>(Map<Argument, T> given, @Nullable Method method) {
  public static <T> Arguments<T> none() {
    return new Arguments<>(Map.of(), null);
  }

  public static <T> Arguments<T> of(T life) {
    return Arguments.<T>none().with(Argument.LIFE, life);
  }

  public @Nullable T get(Argument argument) {
    return given.get(argument);
  }

  public T get(Argument argument, T otherwise) {
    return given.getOrDefault(argument, otherwise);
  }

  public Arguments<T> with(Argument argument, T value) {
    Map<Argument, T> changed = new EnumMap<>(Argument.class);
    changed.putAll(given);
    changed.put(argument, value);
    return new Arguments<>(changed, method);
  }

  public Arguments<T> without(Argument argument) {
    Map<Argument, T> changed = new TreeMap<>(given);
    changed.remove(argument);
    return new Arguments<>(changed, method);
  }

  public <U> Arguments<U> map(PartMapper<T, U> f) {
    Map<Argument, U> mapped = new EnumMap<>(Argument.class);
    given.forEach((argument, value) -> mapped.put(argument, f.apply(argument.word(), value)));
    return new Arguments<>(mapped, method);
  }
}
