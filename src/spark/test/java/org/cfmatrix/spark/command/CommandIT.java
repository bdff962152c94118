package org.cfmatrix.spark.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipFile;
import org.apache.commons.io.IOUtils;
import org.apache.spark.launcher.JavaModuleOptions;
import org.cfmatrix.spark.testing.EverySpark;
import org.cfmatrix.spark.testing.Sessions;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** bin/cfmatrix-spark as a user runs it. */
class CommandIT {
  private static final Path JAR = Sessions.TARGET.resolve("cfmatrix-spark.jar");

  private Workspace work;

  @BeforeEach
  void setUp(@TempDir Path folder) throws IOException {
    work = new Workspace(folder.resolve("my data"));
    // A copy has a space in its path, and cannot rebuild the jar that other tests are using.
    Path checkout = new Workspace(folder).copyScript();
    Path target = Files.createDirectories(checkout.resolve("target/spark"));
    Files.copy(JAR, target.resolve(JAR.getFileName()));
    Files.createSymbolicLink(target.resolve("home"), Sessions.TARGET.resolve("home"));
    work.environment.put("PATH", checkout.resolve("bin") + ":" + System.getenv("PATH"));
    work.environment.put("JAVA_TOOL_OPTIONS", Sessions.QUICK_START);
  }

  /** JUnit warns of a link that leads out of its folder. */
  @AfterEach
  void removeLink() throws IOException {
    Files.delete(work.folder.resolveSibling("check out/target/spark/home"));
  }

  @Test
  void twoExecutorProcessesSolveTheHeatEquationOnMavensJars() throws Exception {
    solveTheHeatEquation("--no-spark-submit");
    String last =
        "assert(size(Y), [2000, 1]); assert(Y(end), " + work.numbers("y.mtx")[2001] + ");";
    runOctave(blocksOfTheManual().get(2) + last);
  }

  /** Maven has Spark's jars but not its scripts, so a script of one line starts its launcher. */
  @Test
  @EverySpark
  void theyDoSoThroughSparkSubmitWithKryo() throws Exception {
    Workspace spark = new Workspace(work.folder.resolveSibling("spark"));
    Path submit =
        spark.write(
            "bin/spark-submit",
            ("#!/bin/sh\nexec '" + System.getProperty("java.home") + "/bin/java' ")
                + JavaModuleOptions.defaultModuleOptions()
                + " -cp \"$SPARK_HOME/jars/*\" org.apache.spark.deploy.SparkSubmit \"$@\"\n");
    assertTrue(submit.toFile().setExecutable(true));
    Path jars = spark.folder.resolve("jars");
    Files.createSymbolicLink(jars, Paths.get(System.getenv("SPARK_HOME"), "jars"));
    work.environment.put("SPARK_HOME", spark.folder.toString());
    work.environment.put("SPARK_SCALA_VERSION", System.getenv("SPARK_SCALA_VERSION"));
    try {
      solveTheHeatEquation("--conf spark.serializer=org.apache.spark.serializer.KryoSerializer");
    } finally {
      Files.delete(jars);
    }
  }

  private void solveTheHeatEquation(String options) throws Exception {
    int n = 2000;
    int[] modes = {1, 300, 1100, 1999};
    work.writeLaplacian(n, modes);
    String printed =
        work.run(
            0,
            "bash",
            "-c",
            "cfmatrix-spark --master 'local-cluster[2,1,1024]' --matrix A.mtx --vector v.mtx"
                + " --function exp --time -1 --output y.mtx --partitions 2 "
                + options);

    double[] expected = new double[2 + n];
    expected[0] = n;
    expected[1] = 1;
    for (int i = 1; i <= n; i++) {
      for (int k : modes) {
        expected[i + 1] += Math.exp(-Workspace.eigenvalue(n, k)) * Workspace.mode(n, k, i);
      }
    }
    assertArrayEquals(expected, work.numbers("y.mtx"), 1e-9);
    assertEquals(Arrays.asList("A.mtx", "v.mtx", "y.mtx"), work.names());
    assertTrue(printed.contains("running on 2 executors"), printed);
    assertTrue(printed.contains(", estimated error "), printed);
    String ofTheJvm = "Picked up |WARNING: Using incubator modules";
    assertEquals("", printed.replaceAll("(?m)^(cfmatrix: |" + ofTheJvm + ").*\n", ""));
  }

  @Test
  void theManualsRoundTripRunsInOctave() throws Exception {
    runOctave(
        String.join("", blocksOfTheManual())
            + "[Q, D] = eig(full(A)); truth = Q * (exp(diag(D) * [-1, -10i]) .* (Q' * v));\n"
            + "assert(size(Y), size(truth)); assert(norm(Y - truth) < 1e-9 * norm(truth));\n");
  }

  @Test
  void anInterruptKeepsTheOldOutputAndLeavesNothingElse() throws Exception {
    work.writeLaplacian(10, 1);
    work.write("y.mtx", "old");
    work.run(
        143,
        "bash",
        "-c",
        "cfmatrix-spark --matrix A.mtx --vector v.mtx --function exp --output y.mtx --overwrite &"
            + " while kill -0 $! && ! compgen -G '.cfmatrix-*'; do sleep 0.05; done;"
            + " kill $!; wait $!");
    assertEquals("old", work.read("y.mtx"));
    assertEquals(Arrays.asList("A.mtx", "v.mtx", "y.mtx"), work.names());
  }

  @Test
  void theJarHoldsTheLicencesThatItsNoticeNames() throws IOException {
    try (ZipFile jar = new ZipFile(JAR.toFile())) {
      String notice = IOUtils.toString(jar.getInputStream(jar.getEntry("META-INF/NOTICE")), UTF_8);
      assertTrue(notice.contains("picocli") && notice.contains("(MTJ)"), notice);
      for (String name :
          Arrays.asList(
              "commons-numbers.txt",
              "fastdoubleparser/LICENSE",
              "fastdoubleparser/NOTICE",
              "fastdoubleparser/thirdparty-LICENSE")) {
        assertNotNull(jar.getEntry("META-INF/licenses/" + name), name);
      }
    }
  }

  /**
   * Write, run and read. They are marked "octave", which keeps them from the tests without Spark.
   */
  private static List<String> blocksOfTheManual() throws IOException {
    Path page = Sessions.ROOT.resolve("docs/reference/spark.md");
    Matcher block =
        Pattern.compile("```octave\n(.*?)```", Pattern.DOTALL)
            .matcher(new String(Files.readAllBytes(page), UTF_8));
    List<String> blocks = new ArrayList<>();
    while (block.find()) {
      blocks.add(block.group(1));
    }
    assertEquals(3, blocks.size());
    return blocks;
  }

  private void runOctave(String program) throws Exception {
    work.write("program.m", program);
    work.run(0, "octave-cli", "--norc", "--no-history", "--quiet", "program.m");
  }
}
