package org.cfmatrix.spark.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipFile;
import org.apache.commons.io.IOUtils;
import org.cfmatrix.spark.testing.Sessions;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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
  }

  /** JUnit warns of a link that leads out of its folder. */
  @AfterEach
  void removeLink() throws IOException {
    Files.delete(work.folder.resolveSibling("check out/target/spark/home"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", " --conf spark.serializer=org.apache.spark.serializer.KryoSerializer"})
  void twoExecutorProcessesSolveTheHeatEquation(String serializer) throws Exception {
    int n = 2000;
    int[] modes = {1, 300, 1100, 1999};
    work.writeLaplacian(n, modes);
    String printed =
        work.run(
            0,
            "bash",
            "-c",
            "cfmatrix-spark --master 'local-cluster[2,1,1024]' --matrix A.mtx --vector v.mtx"
                + " --function exp --time -1 --output y.mtx --partitions 2"
                + serializer);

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
    assertEquals("", printed.replaceAll("(?m)^(cfmatrix: |Picked up ).*\n", ""));

    String last =
        "assert(size(Y), [2000, 1]); assert(Y(end), " + work.numbers("y.mtx")[n + 1] + ");";
    runOctave(blocksOfTheManual().get(2) + last);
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
    Path page = Sessions.ROOT.resolve("docs/spark-command.md");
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
