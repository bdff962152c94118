package org.cfmatrix.spark.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.fail;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cfmatrix.spark.testing.Sessions;

/** A folder in which a user keeps files and runs programs. */
final class Workspace {
  static final String USAGE = "src/spark/main/resources/org/cfmatrix/spark/command/usage.txt";
  private static final long PATIENCE_MINUTES = 10;

  final Path folder;
  final Map<String, String> environment = new HashMap<>();

  Workspace(Path folder) throws IOException {
    this.folder = Files.createDirectories(folder).toRealPath();
  }

  Path write(String name, String text) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.write(file, text.getBytes(UTF_8));
  }

  /** Makes the folder "check out", with the script and empty sources, and returns it. */
  Path copyScript() throws IOException {
    for (String name : Arrays.asList("bin/cfmatrix-spark", "bin/setup.sh", USAGE)) {
      Files.copy(
          Sessions.ROOT.resolve(name),
          write("check out/" + name, ""),
          StandardCopyOption.REPLACE_EXISTING,
          StandardCopyOption.COPY_ATTRIBUTES);
    }
    for (String name : Arrays.asList("pom.xml", "src/spark/pom.xml", "src/main/A.java")) {
      write("check out/" + name, "");
    }
    return folder.resolve("check out");
  }

  String read(String name) throws IOException {
    return new String(Files.readAllBytes(folder.resolve(name)), UTF_8);
  }

  List<String> names() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.map(f -> f.getFileName().toString()).sorted().collect(Collectors.toList());
    }
  }

  /** The numbers of a Matrix Market file, beginning with its sizes. */
  double[] numbers(String name) throws IOException {
    return Arrays.stream(read(name).replaceAll("%.*\n", "").split("\\s+"))
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  /** Writes A.mtx, which is tridiag(-1, 2, -1), and v.mtx, the sum of the given modes. */
  void writeLaplacian(int n, int... modes) throws IOException {
    StringBuilder a = new StringBuilder("%%MatrixMarket matrix coordinate integer symmetric\n");
    StringBuilder v = new StringBuilder("%%MatrixMarket matrix array real general\n" + n + " 1\n");
    a.append(n + " " + n + " " + (2 * n - 1) + "\n");
    for (int i = 1; i <= n; i++) {
      a.append(i + " " + i + " 2\n" + (i < n ? (i + 1) + " " + i + " -1\n" : ""));
      double sum = 0;
      for (int k : modes) {
        sum += mode(n, k, i);
      }
      v.append(sum).append('\n');
    }
    write("A.mtx", a.toString());
    write("v.mtx", v.toString());
  }

  /** Entry i of that matrix's eigenvector k. */
  static double mode(int n, int k, int i) {
    return Math.sin(Math.PI * k * i / (n + 1));
  }

  static double eigenvalue(int n, int k) {
    return 2 - 2 * Math.cos(Math.PI * k / (n + 1));
  }

  /** Runs a program, checks its exit status, and returns what it printed, errors included. */
  String run(int status, String... command) throws IOException, InterruptedException {
    Path log = Files.createTempFile("cfmatrix", ".log");
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    // The build sets these for other tests, and a user has not.
    builder.environment().keySet().removeIf(name -> name.startsWith("SPARK_"));
    builder.environment().putAll(environment);
    try {
      Process process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
      process.getOutputStream().close();
      boolean ended = process.waitFor(PATIENCE_MINUTES, TimeUnit.MINUTES);
      String printed = new String(Files.readAllBytes(log), UTF_8);
      if (!ended) {
        process.destroy();
        fail(command[0] + " hangs after printing:\n" + printed);
      }
      assertEquals(status, process.exitValue(), printed);
      return printed;
    } finally {
      Files.delete(log);
    }
  }
}
