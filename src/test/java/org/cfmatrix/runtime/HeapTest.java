package org.cfmatrix.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cfmatrix.CFMatrixFunction;
import org.cfmatrix.Columns;
import org.cfmatrix.MatrixFunction;
import org.cfmatrix.Method;
import org.cfmatrix.Options;
import org.cfmatrix.Result;
import org.cfmatrix.SquareMatrix;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.testing.Ring;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each case fills a small heap, so it runs in a JVM of its own. */
class HeapTest {
  private static final int MEGABYTE = 1 << 20;
  private static final Pattern SUPPLY =
      Pattern.compile("(\\d+) MB of the Java heap's (\\d+) MB (that )?are free");
  private static final List<byte[]> BALLAST = new ArrayList<>();

  @TempDir private Path folder;

  @Test
  void capacityStaysWhileTheReportedLimitDrifts() throws Exception {
    run("drift", "-XX:+UseParallelGC", "-Xms128m", "-Xmx128m");
  }

  @Test
  void capacityDoesNotDependOnWhatRanBefore() throws Exception {
    assertEquals(run("capacity", "-Xms128m", "-Xmx128m"), run("late", "-Xms128m", "-Xmx128m"));
  }

  @Test
  void aFullerHeapCostsProductsButChangesNoBit() throws Exception {
    run("bits", "-Xmx128m");
  }

  @Test
  void garbageCountsAsFree() throws Exception {
    run("garbage", "-Xmx256m");
  }

  @Test
  void theCollectorsReserveCountsAsFree() throws Exception {
    run("reserve", "-XX:+UseSerialGC", "-Xmx256m");
  }

  @Test
  void theSuggestedHeapSuffices() throws Exception {
    Matcher suggestion = Pattern.compile("-Xmx\\d+m").matcher(run("need", "-Xmx64m"));
    assertTrue(suggestion.find());
    assertEquals("granted", run("need", suggestion.group()));
  }

  /** Returns what the case printed. */
  private String run(String name, String... options) throws Exception {
    List<String> command = new ArrayList<>();
    command.add(Paths.get(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(Arrays.asList(options));
    command.addAll(
        Arrays.asList("-cp", System.getProperty("java.class.path"), getClass().getName(), name));
    Path log = folder.resolve("log");
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().remove("JAVA_TOOL_OPTIONS");
    Process java = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      assertTrue(java.waitFor(10, TimeUnit.MINUTES), name + " hangs");
    } finally {
      java.destroyForcibly();
    }
    String output = new String(Files.readAllBytes(log), UTF_8);
    assertEquals(0, java.exitValue(), output);
    return output;
  }

  public static void main(String[] arguments) {
    switch (arguments[0]) {
      case "drift":
        double before = Heap.capacity();
        assertTrue(makeTheLimitDrift(), "The collector kept its limit, so this tests nothing.");
        assertEquals(before, Heap.capacity());
        break;
      case "late":
        makeTheLimitDrift();
        System.out.print(Heap.capacity());
        break;
      case "capacity":
        System.out.print(Heap.capacity());
        break;
      case "bits":
        solveInAnEmptyAndAFullHeap();
        break;
      case "garbage":
        refuseInAHeapFullOfGarbage();
        break;
      case "reserve":
        refuseWithOnlyTheReserveLeft();
        break;
      default:
        System.out.print(Heap.hasRoom(100 * MEGABYTE) ? "granted" : refusal(100 * MEGABYTE));
    }
  }

  /** Short-lived objects make the parallel collector shrink its survivor spaces. */
  private static boolean makeTheLimitDrift() {
    long first = Runtime.getRuntime().maxMemory();
    for (int i = 0; i < 2000 && Runtime.getRuntime().maxMemory() == first; i++) {
      hold(MEGABYTE);
      BALLAST.clear();
    }
    return Runtime.getRuntime().maxMemory() != first;
  }

  private static void solveInAnEmptyAndAFullHeap() {
    // The basis takes about 9 MB.
    Ring ring = new Ring(30_000, -1, 2.01, -1);
    SquareMatrix a = SquareMatrix.of(ring.matrix());
    Columns v = Columns.of(ring.vector());
    Options options = Options.defaults().withMethod(Method.named("krylov"));
    Result roomy = CFMatrixFunction.solve(a, v, MatrixFunction.named("log"), options);
    System.gc();
    hold(Heap.available() - 6 * MEGABYTE);
    Result tight = CFMatrixFunction.solve(a, v, MatrixFunction.named("log"), options);
    assertNotEquals(roomy.products(), tight.products());
    assertArrayEquals(roomy.value().real(0), tight.value().real(0));
  }

  private static void refuseInAHeapFullOfGarbage() {
    leaveGarbage();
    String message = refusal(1000 * MEGABYTE);
    assertTrue(message.startsWith("This needs 1000 MB"), message);
    assertFree(message, 0.9, 1);
    leaveGarbage();
    assertFree(Heap.exhausted().getMessage(), 0.9, 1);
    leaveGarbage();
    assertTrue(Heap.hasRoom(150 * MEGABYTE));
  }

  private static void refuseWithOnlyTheReserveLeft() {
    System.gc();
    hold(Heap.available() + 5 * MEGABYTE);
    assertFalse(Heap.hasRoom(MEGABYTE));
    String message = refusal(MEGABYTE);
    assertTrue(message.startsWith("This needs 1 MB, and the garbage collector 38 MB"), message);
    assertFree(message, 0.1, 0.15);
  }

  private static void leaveGarbage() {
    hold(140 * MEGABYTE);
    assertTrue(Heap.available() < 100 * MEGABYTE);
    BALLAST.clear();
  }

  private static void hold(double bytes) {
    int piece = 1 << 14;
    for (int i = 0; i < bytes / piece; i++) {
      BALLAST.add(new byte[piece - 16]);
    }
  }

  private static String refusal(double bytes) {
    return assertThrows(CFMatrixException.class, () -> Heap.require(bytes, "This")).getMessage();
  }

  /** Asserts that the share of the heap that the message calls free is within the bounds. */
  private static void assertFree(String message, double least, double most) {
    Matcher supply = SUPPLY.matcher(message);
    assertTrue(supply.find(), message);
    double share = Double.parseDouble(supply.group(1)) / Double.parseDouble(supply.group(2));
    assertTrue(least <= share && share <= most, message);
  }
}
