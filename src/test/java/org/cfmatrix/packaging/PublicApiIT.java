package org.cfmatrix.packaging;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** What is public has to stay, so it is listed: nothing leaves, and nothing joins by accident. */
class PublicApiIT {
  private static final Path LIST = Checkout.ROOT.resolve("src/it/public-api.txt");

  /** Any other package is spelled out, so an internal type in a signature stands out. */
  private static final String KNOWN_PACKAGES =
      "^(org.cfmatrix(.error)?|java.lang|no.uib.cipr.matrix(.sparse)?|org.apache.commons.numbers.complex)\\.(?=[A-Z])";

  @Test
  void nothingListedIsGoneOrChanged() throws Exception {
    Set<String> gone = new TreeSet<>(Files.readAllLines(LIST));
    gone.removeAll(declarations());
    assertEquals("", String.join("\n", gone), "Users' programs rely on these");
  }

  @Test
  void everythingPublicIsListed() throws Exception {
    Set<String> added = declarations();
    added.removeAll(Files.readAllLines(LIST));
    assertEquals("", String.join("\n", added), "Hide these, or add them to " + LIST + " for good");
  }

  /** One line for each public type and member of the two public packages. */
  private static Set<String> declarations() throws Exception {
    Set<String> lines = new TreeSet<>();
    for (String file : Checkout.filesBelow(Checkout.TARGET.resolve("classes"))) {
      if (file.matches("org/cfmatrix/(error/)?[\\w$]+\\.class")) {
        Class<?> type = Class.forName(file.replace(".class", "").replace('/', '.'));
        if (Modifier.isPublic(type.getModifiers())) {
          Class<?> parent = type.getSuperclass();
          lines.add(
              name(type) + (parent == null ? " is an interface" : " extends " + name(parent)));
          members(type).forEach(member -> lines.add(name(type) + "." + describe(member)));
        }
      }
    }
    return lines;
  }

  private static List<Member> members(Class<?> type) {
    List<Member> members = new ArrayList<>(Arrays.asList(type.getFields()));
    members.addAll(Arrays.asList(type.getConstructors()));
    members.addAll(Arrays.asList(type.getMethods()));
    members.removeIf(member -> member.getDeclaringClass() != type || member.isSynthetic());
    return members;
  }

  private static String describe(Member member) {
    int kind = member.getModifiers() & (Modifier.STATIC | Modifier.ABSTRACT);
    String suffix = kind == 0 ? "" : ", " + Modifier.toString(kind);
    if (member instanceof Field) {
      return member.getName() + ": " + name(((Field) member).getType()) + suffix;
    }
    Executable call = (Executable) member;
    String parameters =
        Arrays.stream(call.getParameterTypes())
            .map(PublicApiIT::name)
            .collect(Collectors.joining(", ", "(", ")"));
    if (call.isVarArgs()) {
      parameters = parameters.replace("[])", "...)");
    }
    return member instanceof Method
        ? member.getName() + parameters + ": " + name(((Method) member).getReturnType()) + suffix
        : "new" + parameters;
  }

  private static String name(Class<?> type) {
    return type.getTypeName().replaceFirst(KNOWN_PACKAGES, "");
  }
}
