package vitae.compatibility;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Lists what a class offers its callers. It reads the class file, and so needs no Spark. */
public final class PublicSignatures extends ClassVisitor {
  private final List<String> lines = new ArrayList<>();
  private final String type;

  private PublicSignatures(String type) {
    super(Opcodes.ASM9);
    this.type = type;
  }

  /** A line for each supertype and public member of a class such as {@code vitae/api/Quote}. */
  public static List<String> of(String type) throws IOException {
    PublicSignatures signatures = new PublicSignatures(type);
    try (InputStream in = PublicSignatures.class.getResourceAsStream("/" + type + ".class")) {
      if (in != null) {
        ClassReader reader = new ClassReader(in);
        if (Modifier.isPublic(reader.getAccess())) {
          signatures.lines.add(type + " is " + reader.getSuperName());
          for (String other : reader.getInterfaces()) {
            signatures.lines.add(type + " is " + other);
          }
          reader.accept(signatures, ClassReader.SKIP_CODE);
        }
      }
    }
    return signatures.lines.stream().sorted().toList();
  }

  @Override
  public FieldVisitor visitField(
      int access, String name, String descriptor, String generic, Object value) {
    add(access, name + " " + (generic == null ? descriptor : generic));
    return null;
  }

  @Override
  public MethodVisitor visitMethod(
      int access, String name, String descriptor, String generic, String[] thrown) {
    String exceptions = thrown == null ? "" : " throws " + String.join(" ", thrown);
    add(access, name + (generic == null ? descriptor : generic) + exceptions);
    return null;
  }

  private void add(int access, String member) {
    if (Modifier.isPublic(access) && (access & Opcodes.ACC_SYNTHETIC) == 0) {
      lines.add(type + (Modifier.isStatic(access) ? " static " : " ") + member);
    }
  }
}
