package org.cfmatrix.packaging;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/** Runs programs as a user would. A missing program or an exit code other than 0 fails the test. */
final class Commands {
  private static final long PATIENCE_MINUTES = 10;

  private Commands() {}

  /** Returns what the program printed, errors included. */
  static String run(Path folder, String... command) throws IOException, InterruptedException {
    Path log = Files.createTempFile("cfmatrix", ".log");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().putIfAbsent("JAVA_HOME", System.getProperty("java.home"));
    try {
      Process process = builder.start();
      process.getOutputStream().close();
      if (!process.waitFor(PATIENCE_MINUTES, TimeUnit.MINUTES)) {
        process.destroyForcibly();
        fail(String.join(" ", command) + " hangs after printing:\n" + Checkout.read(log));
      }
      String output = Checkout.read(log);
      assertEquals(0, process.exitValue(), String.join(" ", command) + " printed:\n" + output);
      return output;
    } finally {
      Files.delete(log);
    }
  }

  /** Runs statements in a new Octave session. */
  static String octave(Path folder, String statements) throws IOException, InterruptedException {
    return run(folder, "octave-cli", "--norc", "--no-history", "--quiet", "--eval", statements);
  }

  /**
   * Checks that, after the set-up statements, the copy below {@code home} does the main job and
   * runs the README's example, whose own set-up is for a checkout.
   */
  static void assertMainJobRuns(Path home, String setUp) throws IOException, InterruptedException {
    Path work = Files.createTempDirectory(home, "work");
    Checkout.copy(
        Checkout.ROOT.resolve("src/it/check_installation.m"), work.resolve("check_installation.m"));
    String example = Checkout.readmeExample().replaceAll("(?m)^addpath.*", "");
    Files.write(work.resolve("readme_example.m"), example.getBytes(UTF_8));
    String output = octave(work, setUp + "; check_installation(" + quote(home.toRealPath()) + ")");
    assertTrue(output.contains("installation works"), output);
  }

  /** A path as an Octave string. */
  static String quote(Path path) {
    return "'" + path.toString().replace("'", "''") + "'";
  }
}
