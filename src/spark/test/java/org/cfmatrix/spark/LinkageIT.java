package org.cfmatrix.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.apache.xbean.asm9.ClassReader;
import org.apache.xbean.asm9.Type;
import org.cfmatrix.spark.testing.EverySpark;
import org.cfmatrix.spark.testing.Sessions;
import org.junit.jupiter.api.Test;

/** One jar serves Sparks that differ in their binaries, also on paths that no other test takes. */
@EverySpark
class LinkageIT {
  /** The tags of a class file's constants. */
  private static final int FIELD = 9;

  private static final int INTERFACE_METHOD = 11;

  @Test
  void thisSparkHasEveryMemberThatTheJarUses() throws Exception {
    Set<String> used = membersOfOtherJars();
    assertTrue(used.stream().anyMatch(member -> member.contains("SparkSession createDataFrame")));
    Set<String> missing = new TreeSet<>();
    for (String member : used) {
      String[] parts = member.split(" ");
      Class<?> owner =
          Class.forName(parts[0].replace('/', '.'), false, getClass().getClassLoader());
      boolean ofInterface = Integer.parseInt(parts[3]) == INTERFACE_METHOD;
      if (!has(owner, parts[1] + parts[2])
          || (parts[2].startsWith("(") && ofInterface != owner.isInterface())) {
        missing.add(member);
      }
    }
    assertEquals(Collections.emptySet(), missing);
  }

  /** Each as its class, name, descriptor and tag. */
  private static Set<String> membersOfOtherJars() throws IOException {
    Set<String> members = new TreeSet<>();
    try (JarFile jar = new JarFile(Sessions.TARGET.resolve("cfmatrix-spark.jar").toFile())) {
      for (JarEntry entry : Collections.list(jar.entries())) {
        if (entry.getName().matches("org/cfmatrix/spark/(?!shaded).*\\.class")) {
          addMembers(new ClassReader(jar.getInputStream(entry)), members);
        }
      }
    }
    members.removeIf(member -> !member.matches("(org/apache|scala)/.*"));
    return members;
  }

  private static void addMembers(ClassReader file, Set<String> members) {
    char[] buffer = new char[file.getMaxStringLength()];
    for (int k = 1; k < file.getItemCount(); k++) {
      int at = file.getItem(k);
      int tag = at == 0 ? 0 : file.readByte(at - 1);
      if (tag >= FIELD && tag <= INTERFACE_METHOD) {
        int nameAndType = file.getItem(file.readUnsignedShort(at + 2));
        members.add(
            (file.readClass(at, buffer) + " " + file.readUTF8(nameAndType, buffer))
                + (" " + file.readUTF8(nameAndType + 2, buffer) + " " + tag));
      }
    }
  }

  private static boolean has(Class<?> type, String member) {
    if (type == null) {
      return false;
    }
    return Stream.of(
                Arrays.stream(type.getDeclaredMethods())
                    .map(method -> method.getName() + Type.getMethodDescriptor(method)),
                Arrays.stream(type.getDeclaredConstructors())
                    .map(constructor -> "<init>" + Type.getConstructorDescriptor(constructor)),
                Arrays.stream(type.getDeclaredFields())
                    .map(field -> field.getName() + Type.getDescriptor(field.getType())))
            .anyMatch(declared -> declared.anyMatch(member::equals))
        || has(type.getSuperclass(), member)
        || Arrays.stream(type.getInterfaces()).anyMatch(parent -> has(parent, member));
  }
}
