package org.cfmatrix.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests the wrappers in real Octave. src/test/octave/run_tests.m says how to add a test. */
class OctaveIT {
  private static final Path TESTS = Paths.get("src", "test", "octave");

  /** Only a hang takes this long. */
  private static final long PATIENCE_SECONDS = 600;

  static List<String> testFiles() throws IOException {
    try (Stream<Path> files = Files.list(TESTS)) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.matches("test_\\w+\\.m"))
          .map(name -> name.substring(0, name.length() - 2))
          .sorted()
          .collect(Collectors.toList());
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("testFiles")
  void passes(String name, @TempDir Path folder) throws Exception {
    Path log = folder.resolve("log");
    Process octave = start(log, TESTS.resolve("run_tests.m").toString(), name);
    try {
      octave.getOutputStream().close();
      boolean ended = octave.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS);
      String output = name + " printed:\n" + read(log);
      assertTrue(ended, "Octave hangs. " + output);
      assertEquals(0, octave.exitValue(), output);
      // An exit from Java would leave the status 0.
      assertTrue(output.contains(" cases, 0 failed"), output);
    } finally {
      octave.destroyForcibly();
    }
  }

  /** The call needs thousands of steps, and the signal comes after the first report. */
  @ParameterizedTest
  @ValueSource(strings = {"A", "@(x) A * x"})
  void ctrlCStopsTheSolverAndLeavesTheSessionUsable(String matrix, @TempDir Path folder)
      throws Exception {
    Path log = folder.resolve("log");
    Process octave = start(log, "--interactive", "--no-line-editing");
    try (OutputStream keyboard = octave.getOutputStream()) {
      type(keyboard, "addpath matlab src/test/octave/support");
      type(keyboard, "printf('pid %d\\n', getpid()); kept = 42;");
      type(keyboard, "A = gallery('poisson', 400); b = cos((1:160000)' .^ 2);");
      type(
          keyboard, "y = cfexpmv(" + matrix + ", b, 5e3i, 'Method', 'krylov', 'Display', 'iter');");
      String pid = awaitOutput(octave, log, "(?s)pid (\\d+).*krylov: iteration").group(1);

      assertEquals(0, new ProcessBuilder("kill", "-INT", pid).start().waitFor());

      // On a busy machine the worker may end a little after the prompt has returned.
      type(keyboard, "for k = 1:50, busy = isJobRunning(); if ~busy, break, end; pause(0.1); end");
      type(keyboard, "printf('state %d %d %d %.6f\\n', kept, exist('y'), busy, cfexpmv(1, 1));");
      assertEquals("42 0 0 2.718282", awaitOutput(octave, log, "state (\\d.*)\\n").group(1));
    } finally {
      octave.destroyForcibly();
    }
  }

  /** Without Octave this throws, so the tests fail rather than skip. */
  private static Process start(Path log, String... arguments) throws IOException {
    ProcessBuilder builder = new ProcessBuilder("octave-cli", "--norc", "--no-history", "--quiet");
    builder.command().addAll(Arrays.asList(arguments));
    builder.environment().putIfAbsent("JAVA_HOME", System.getProperty("java.home"));
    return builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
  }

  private static void type(OutputStream keyboard, String line) throws IOException {
    keyboard.write((line + "\n").getBytes(UTF_8));
    keyboard.flush();
  }

  private static Matcher awaitOutput(Process octave, Path log, String pattern) throws Exception {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
    while (true) {
      String output = read(log);
      Matcher matcher = Pattern.compile(pattern).matcher(output);
      if (matcher.find()) {
        return matcher;
      }
      assertTrue(
          octave.isAlive() && !output.contains("error: ") && System.nanoTime() < deadline,
          "Expected " + pattern + " in:\n" + output);
      Thread.sleep(20);
    }
  }

  private static String read(Path log) throws IOException {
    return new String(Files.readAllBytes(log), UTF_8);
  }
}
