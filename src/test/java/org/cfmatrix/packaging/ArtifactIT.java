package org.cfmatrix.packaging;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.zip.ZipFile;
import org.apache.commons.numbers.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The jars that Maven installs. */
class ArtifactIT {
  private static Path jar(String classifier) {
    return Checkout.TARGET.resolve("cfmatrix-" + Checkout.version() + classifier + ".jar");
  }

  @Test
  void sourcesAndJavadocComeWithIt() throws IOException {
    try (ZipFile sources = new ZipFile(jar("-sources").toFile());
        ZipFile javadoc = new ZipFile(jar("-javadoc").toFile())) {
      assertNotNull(sources.getEntry("org/cfmatrix/CFMatrixFunction.java"));
      assertNotNull(javadoc.getEntry("org/cfmatrix/CFMatrixFunction.html"));
    }
  }

  /** Two modules that share a package would not start. */
  @Test
  void itIsAModuleBesideCommonsNumbers(@TempDir Path work) throws Exception {
    String module =
        "module example { requires org.cfmatrix; requires org.apache.commons.numbers.complex; }";
    String program =
        "package example; import org.cfmatrix.*; import org.apache.commons.numbers.complex.*;"
            + " public class Main { public static void main(String[] args) {"
            + " Result y = CFMatrixFunction.funm(Columns.of(new double[] {Math.PI}),"
            + " MatrixFunction.exp(Complex.I), Options.defaults());"
            + " System.out.print(\"exp(i pi) = \" + (float) y.value().real(0)[0]); }}";
    Files.write(work.resolve("module-info.java"), module.getBytes(UTF_8));
    Files.write(work.resolve("Main.java"), program.getBytes(UTF_8));
    Path complex =
        Paths.get(Complex.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    String path = String.join(File.pathSeparator, jar("").toString(), complex.toString(), "out");
    Path tools = Paths.get(System.getProperty("java.home"), "bin");
    Commands.run(work, tools + "/javac", "-p", path, "-d", "out", "module-info.java", "Main.java");
    String printed = Commands.run(work, tools + "/java", "-p", path, "-m", "example/example.Main");
    assertEquals("exp(i pi) = -1.0", printed.replaceAll("Picked up .*\\R", ""));
  }
}
