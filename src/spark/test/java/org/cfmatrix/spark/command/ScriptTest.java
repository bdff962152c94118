package org.cfmatrix.spark.command;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** bin/cfmatrix-spark in a skeleton of the checkout, with fakes of Maven, Java and spark-submit. */
class ScriptTest {
  private static final String JAR = "check out/target/spark/cfmatrix-spark.jar";
  private static final String MAIN = Main.class.getName();

  private Workspace work;
  private String script;

  @BeforeEach
  void setUp(@TempDir Path folder) throws IOException {
    work = new Workspace(folder);
    script = work.copyScript().resolve("bin/cfmatrix-spark").toString();
    fake(
        "path/mvn",
        "echo >>builds; mkdir -p 'check out/target/spark/home/jars'; touch '" + JAR + "'");
    fake(
        "path/spark-submit", "printf '%s\\n' \"$@\" >arguments; echo \"$SPARK_LOCAL_IP\" >address");
    fake("jdk/bin/javac", "echo javac 17.0.1");
    fake(
        "jdk/bin/java",
        "[ \"$1\" = -version ] && exec echo 'openjdk version \"17.0.1\"'; printf '%s\\n' \"$@\" >java");
    work.environment.put("PATH", work.folder.resolve("path") + ":" + System.getenv("PATH"));
    work.environment.put("JAVA_HOME", work.folder.resolve("jdk").toString());
  }

  private void fake(String name, String body) throws IOException {
    assertTrue(work.write(name, "#!/bin/sh\n" + body + "\n").toFile().setExecutable(true));
  }

  private List<String> lines(String name) throws IOException {
    return Files.readAllLines(work.folder.resolve(name));
  }

  @Test
  void sparkSubmitGetsSparksOptionsAndTheProgramItsOwn() throws Exception {
    work.run(
        0,
        script,
        "--matrix",
        "my A.mtx",
        "--master=yarn",
        "--conf",
        "a=b c=d",
        "--driver-memory",
        "2g",
        "--executor-memory=3g",
        "--time",
        "-1");
    assertEquals(
        "--master|yarn|--deploy-mode|client|--name|cfmatrix|--conf|a=b c=d|--driver-memory|2g"
            + ("|--executor-memory|3g|--class|" + MAIN + "|" + work.folder.resolve(JAR))
            + "|--matrix|my A.mtx|--master|yarn|--conf|a=b c=d|--executor-memory|3g|--time|-1",
        String.join("|", lines("arguments")));
    assertEquals("\n", work.read("address"));
  }

  @Test
  void theDefaultMasterIsLocalOnLoopback() throws Exception {
    work.run(0, script, "--quiet");
    assertEquals(Arrays.asList("--master", "local[*]"), lines("arguments").subList(0, 2));
    assertEquals("127.0.0.1\n", work.read("address"));
  }

  @Test
  void sparkHomeComesFirstAndALocalClusterDoesNotWriteIntoIt() throws Exception {
    work.write("spark/jars/a.jar", "");
    fake("spark/bin/spark-submit", "ls \"$SPARK_HOME/jars\"; mkdir \"$SPARK_HOME/work\"; exit 3");
    work.environment.put("SPARK_HOME", work.folder.resolve("spark").toString());
    assertTrue(work.run(3, script, "--master", "local-cluster[2,1,1024]").endsWith("\na.jar\n"));
    assertFalse(Files.exists(work.folder.resolve("spark/work")));
    assertTrue(Files.exists(work.folder.resolve("spark/jars/a.jar")));
  }

  @Test
  void withoutSparkSubmitJavaRunsMavensJars() throws Exception {
    work.run(0, script, "--no-spark-submit", "--driver-memory", "2gb", "--matrix", "A");
    List<String> java = lines("java");
    String classPath =
        work.folder + "/check out/target/spark/home/jars/*:" + work.folder.resolve(JAR);
    assertEquals(
        Arrays.asList("-Xmx2g", "-cp", classPath, MAIN, "--matrix", "A"),
        java.subList(java.size() - 6, java.size()));
  }

  @Test
  void anAsciiLocaleBecomesUtf8() throws Exception {
    fake("path/spark-submit", "locale charmap >charmap");
    work.environment.put("LC_ALL", "C");
    work.run(0, script, "--quiet");
    assertEquals("UTF-8\n", work.read("charmap"));
  }

  @Test
  void itBuildsOnceAndAgainAfterAChange() throws Exception {
    assertTrue(work.run(0, script, "--quiet").contains("building"));
    Path link = Files.createSymbolicLink(work.folder.resolve("link"), work.folder.resolve(script));
    assertEquals("", work.run(0, link.toString(), "--quiet"));
    assertEquals(1, lines("builds").size());
    Files.setLastModifiedTime(work.folder.resolve(JAR), FileTime.fromMillis(0));
    work.run(0, script, "--quiet");
    assertEquals(2, lines("builds").size());
  }

  @Test
  void aBuildThatFailedHalfWayIsRepeated() throws Exception {
    fake("path/mvn", work.read("path/mvn") + "exit 1");
    assertTrue(work.run(1, script, "--quiet").contains("the build failed"));
    work.run(1, script, "--quiet");
    assertEquals(2, lines("builds").size());
  }

  @Test
  void helpAndMistakesNeedNoBuild() throws Exception {
    assertEquals(work.read("check out/" + Workspace.USAGE), work.run(0, script, "--help"));
    assertTrue(work.run(2, script).startsWith("Usage:"));
    assertTrue(work.run(2, script, "--master").contains("needs a value"));
    assertTrue(work.run(2, script, "--conf", "a").contains("KEY=VALUE"));
    assertTrue(work.run(2, script, "--driver-memory", "4").contains("like 512m"));
    assertFalse(work.names().contains("builds"));
  }

  @Test
  void aSignalReachesSparkWhichMayCleanUp() throws Exception {
    fake(
        "path/spark-submit",
        "trap 'sleep 0.2; touch cleaned; exit 143' TERM; kill $PPID; while :; do sleep 0.05; done");
    work.run(143, script, "--quiet");
    assertTrue(work.names().contains("cleaned"));
  }
}
