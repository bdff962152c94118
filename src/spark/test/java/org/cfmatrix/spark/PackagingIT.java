package org.cfmatrix.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.DataInputStream;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.TreeSet;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.apache.spark.sql.SparkSession;
import org.cfmatrix.spark.testing.Sessions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The built jars, the public API and the manual's examples. */
class PackagingIT {
  private static final File JAR = Sessions.TARGET.resolve("cfmatrix-spark.jar").toFile();
  private static final File LIBRARY = Sessions.TARGET.resolveSibling("cfmatrix.jar").toFile();
  private static final int JAVA_8_CLASS_VERSION = 52;
  private static final String IMPORTS =
      "import java.util.*; import org.apache.commons.numbers.complex.Complex;"
          + " import org.apache.spark.api.java.*; import org.apache.spark.sql.*;"
          + " import org.cfmatrix.*; import org.cfmatrix.spark.*; import scala.Tuple2;";

  private static List<String> namesIn(File file) throws IOException {
    try (JarFile jar = new JarFile(file)) {
      return jar.stream().map(JarEntry::getName).collect(Collectors.toList());
    }
  }

  private static String versionOf(File file) throws IOException {
    try (JarFile jar = new JarFile(file)) {
      return jar.getManifest().getMainAttributes().getValue("Implementation-Version");
    }
  }

  @Test
  void theLibraryHasNothingOfSparkAndTheSameVersion() throws IOException {
    assertFalse(namesIn(LIBRARY).stream().anyMatch(name -> name.matches(".*(spark|Access\\.).*")));
    assertFalse(namesIn(JAR).stream().anyMatch(name -> name.startsWith("org/apache/spark")));
    assertEquals(versionOf(LIBRARY), versionOf(JAR));
  }

  /** Spark's own F2J comes first on the class path, and its Xerbla calls System.exit. */
  @Test
  void lapackIsOutOfSparksWayAndStillServesGmres() throws Exception {
    assertFalse(namesIn(JAR).stream().anyMatch(name -> name.matches("org/netlib/.*\\.class")));
    try (URLClassLoader loader = new URLClassLoader(new URL[] {JAR.toURI().toURL()}, null)) {
      Class<?> matrix = loader.loadClass("no.uib.cipr.matrix.Matrix");
      Object nilpotent =
          loader
              .loadClass("no.uib.cipr.matrix.DenseMatrix")
              .getConstructor(double[][].class)
              .newInstance((Object) new double[][] {{0, 1}, {0, 0}});
      Object y =
          loader
              .loadClass("org.cfmatrix.CFMatrixFunction")
              .getMethod("apply", matrix, double[].class, String.class, int.class)
              .invoke(null, nilpotent, new double[] {0, 1}, "exp", 20);
      assertArrayEquals(new double[] {1, 1}, (double[]) y, 1e-10);
    }
  }

  @Test
  void noClassIsNewerThanJava8() throws IOException {
    try (JarFile jar = new JarFile(JAR)) {
      for (JarEntry entry : Collections.list(jar.entries())) {
        if (entry.getName().endsWith(".class")) {
          try (DataInputStream in = new DataInputStream(jar.getInputStream(entry))) {
            assertTrue((in.readLong() & 0xffff) <= JAVA_8_CLASS_VERSION, entry.getName());
          }
        }
      }
    }
  }

  /** A line may be added to the list, and none may leave it. */
  @Test
  void thePublicApiIsAsListed() throws Exception {
    TreeSet<String> found = new TreeSet<>();
    for (String name : namesIn(JAR)) {
      if (name.matches("org/cfmatrix/spark/[\\w$]+\\.class")) {
        Class<?> type = Class.forName(name.replace(".class", "").replace('/', '.'));
        Stream.<Executable[]>of(type.getMethods(), type.getConstructors())
            .flatMap(Stream::of)
            .filter(call -> call.getDeclaringClass() == type)
            .filter(call -> Modifier.isPublic(type.getModifiers()))
            .forEach(call -> found.add(call.toGenericString().replaceAll("\\b([a-z]+\\.)+", "")));
      }
    }
    List<String> listed = Files.readAllLines(Sessions.ROOT.resolve("src/spark/public-api.txt"));
    assertEquals(String.join("\n", listed), String.join("\n", found));
  }

  /** The blocks are marked "java spark", which keeps them from the tests without Spark. */
  @Test
  void theManualsExamplesRun(@TempDir Path work) throws Exception {
    Path file = Sessions.ROOT.resolve("docs/reference/spark.md");
    String page = new String(Files.readAllBytes(file), UTF_8);
    Matcher block = Pattern.compile("```java spark\n(.*?)```", Pattern.DOTALL).matcher(page);
    StringBuilder body = new StringBuilder();
    while (block.find()) {
      body.append(block.group(1));
    }
    assertTrue(body.indexOf("assert ") > 0);
    Path source = work.resolve("Example.java");
    String start = "public class Example { public static void run(SparkSession spark) {\n";
    Files.write(source, (IMPORTS + start + body + "}}").getBytes(UTF_8));
    assertEquals(
        0,
        ToolProvider.getSystemJavaCompiler()
            .run(null, null, null, "-proc:none", source.toString()));
    ClassLoader usual = Thread.currentThread().getContextClassLoader();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {work.toUri().toURL()}, usual)) {
      loader.setDefaultAssertionStatus(true);
      Thread.currentThread().setContextClassLoader(loader);
      try (SparkSession spark = Sessions.threads()) {
        loader.loadClass("Example").getMethod("run", SparkSession.class).invoke(null, spark);
      }
    } finally {
      Thread.currentThread().setContextClassLoader(usual);
    }
  }
}
