package org.cfmatrix.packaging;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.DataInputStream;
import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What the self-contained jar holds, and what it must not. */
class JarIT {
  private static final int JAVA_8_CLASS_VERSION = 52;
  private static final int CLASS_VERSION_OFFSET = 6;

  private JarFile jar;

  @BeforeEach
  void open() throws IOException {
    jar = new JarFile(Checkout.TARGET.resolve("cfmatrix.jar").toFile());
  }

  @AfterEach
  void close() throws IOException {
    jar.close();
  }

  @Test
  void noClassIsNewerThanJava8() throws IOException {
    assertTrue(files().contains("org/cfmatrix/CFMatrixFunction.class"));
    for (String name : files()) {
      if (name.endsWith(".class")) {
        int version = ByteBuffer.wrap(bytes(name)).getShort(CLASS_VERSION_OFFSET);
        assertTrue(version <= JAVA_8_CLASS_VERSION, name + " has class version " + version);
      }
    }
  }

  @Test
  void holdsNoNativeLibrary() {
    for (String name : files()) {
      assertTrue(
          name.matches(".*\\.(class|txt|xml|properties)|META-INF/(MANIFEST.MF|LICENSE|NOTICE)"),
          name + " is neither a class nor text");
    }
  }

  @Test
  void everyClassLoadsFromTheJarAloneAndHasNoNativeMethod() throws Exception {
    URL[] path = {Checkout.TARGET.resolve("cfmatrix.jar").toUri().toURL()};
    try (URLClassLoader loader = new URLClassLoader(path, null)) {
      for (String name : files()) {
        if (name.endsWith(".class")) {
          String type = name.replaceAll("\\.class$", "").replace('/', '.');
          for (Method method : loader.loadClass(type).getDeclaredMethods()) {
            assertFalse(Modifier.isNative(method.getModifiers()), method::toString);
          }
        }
      }
    }
  }

  @Test
  void xerblaIsOurs() throws IOException {
    String name = "org/netlib/err/Xerbla.class";
    assertArrayEquals(Files.readAllBytes(Checkout.TARGET.resolve("classes/" + name)), bytes(name));
  }

  @Test
  void lapackLinksWithoutTheFormatter() throws Exception {
    assertFalse(files().stream().anyMatch(name -> name.contains("j_paine")));
    URL[] path = {Checkout.TARGET.resolve("cfmatrix.jar").toUri().toURL()};
    try (URLClassLoader loader = new URLClassLoader(path, null)) {
      Method larger =
          loader
              .loadClass("org.netlib.util.Util")
              .getMethod("max", int.class, int.class, int.class);
      assertEquals(3, larger.invoke(null, 1, 3, 2));
    }
  }

  @Test
  void manifestStatesTheVersion() throws IOException {
    assertEquals(
        Checkout.version(),
        jar.getManifest().getMainAttributes().getValue("Implementation-Version"));
  }

  @Test
  void noticeNamesEveryBundledLibrary() throws IOException {
    String notice = text("META-INF/NOTICE");
    Matcher dependency =
        Pattern.compile(
                "<dependency>\\s*<groupId>(.*)</groupId>\\s*<artifactId>(.*)</artifactId>"
                    + "\\s*<version>(.*)</version>\\s*+(?!<scope>(test|provided))")
            .matcher(Checkout.read(Checkout.ROOT.resolve("pom.xml")).split("<build>")[0]);
    int libraries = 0;
    for (; dependency.find(); libraries++) {
      String name = dependency.group(1) + ":" + dependency.group(2) + ":" + dependency.group(3);
      assertTrue(notice.contains(name), "NOTICE does not name " + name);
    }
    assertTrue(libraries > 0);
  }

  @Test
  void noticeListsExactlyTheBundledPackages() throws IOException {
    Set<String> bundled = new TreeSet<>();
    for (String name : files()) {
      if (name.endsWith(".class") && !name.startsWith("org/cfmatrix/")) {
        bundled.add(name.replaceAll("/[^/]*$", "").replace('/', '.'));
      }
    }
    Set<String> listed = new TreeSet<>();
    Matcher list =
        Pattern.compile("Packages: ((?:[\\w.]+,\\s+)*[\\w.]+)").matcher(text("META-INF/NOTICE"));
    while (list.find()) {
      listed.addAll(Arrays.asList(list.group(1).split(",\\s+")));
    }
    assertEquals(bundled, listed);
  }

  @Test
  void holdsTheLicenceTexts() throws IOException {
    assertEquals(Checkout.read(Checkout.ROOT.resolve("LICENSE")), text("META-INF/LICENSE"));
    Matcher cited = Pattern.compile("licenses/\\S+\\.txt").matcher(text("META-INF/NOTICE"));
    assertTrue(cited.find());
    do {
      assertTrue(text("META-INF/" + cited.group()).contains("Copyright"), cited.group());
    } while (cited.find());
  }

  private List<String> files() {
    return jar.stream()
        .filter(e -> !e.isDirectory())
        .map(JarEntry::getName)
        .collect(Collectors.toList());
  }

  private String text(String name) throws IOException {
    return new String(bytes(name), UTF_8);
  }

  private byte[] bytes(String name) throws IOException {
    JarEntry entry = jar.getJarEntry(name);
    assertNotNull(entry, "The jar lacks " + name);
    byte[] bytes = new byte[(int) entry.getSize()];
    try (DataInputStream in = new DataInputStream(jar.getInputStream(entry))) {
      in.readFully(bytes);
    }
    return bytes;
  }
}
