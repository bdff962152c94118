package org.cfmatrix.packaging;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The files of this checkout and of its build. */
final class Checkout {
  static final Path ROOT = Paths.get("").toAbsolutePath();
  static final Path MATLAB = ROOT.resolve("matlab");
  static final Path TARGET = ROOT.resolve("target");

  private Checkout() {}

  static String version() {
    return fromMaven("cfmatrix.version");
  }

  static Path localRepository() {
    return Paths.get(fromMaven("cfmatrix.localRepository"));
  }

  static String read(Path file) throws IOException {
    return new String(Files.readAllBytes(file), UTF_8);
  }

  /** The README's first block of MATLAB. */
  static String readmeExample() throws IOException {
    Matcher block =
        Pattern.compile("(?s)```matlab\n(.*?)```").matcher(read(ROOT.resolve("README.md")));
    assertTrue(block.find(), "The README has no example.");
    return block.group(1);
  }

  /** The names of the files and folders directly in a folder. */
  static SortedSet<String> namesIn(Path folder) throws IOException {
    try (Stream<Path> paths = Files.list(folder)) {
      return paths
          .map(p -> p.getFileName().toString())
          .collect(Collectors.toCollection(TreeSet::new));
    }
  }

  /** The relative paths of all files below a folder. */
  static SortedSet<String> filesBelow(Path folder) throws IOException {
    try (Stream<Path> paths = Files.walk(folder)) {
      return paths
          .filter(Files::isRegularFile)
          .map(p -> folder.relativize(p).toString())
          .collect(Collectors.toCollection(TreeSet::new));
    }
  }

  static void copy(Path from, Path to) throws IOException {
    Files.createDirectories(to.getParent());
    Files.copy(from, to);
  }

  private static String fromMaven(String property) {
    return Objects.requireNonNull(System.getProperty(property), "Work this test with mvn verify.");
  }
}
