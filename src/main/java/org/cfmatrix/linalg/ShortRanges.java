package org.cfmatrix.linalg;

/**
 * Runs a loop as many short calls. The JIT compiles a method that is called often much sooner than
 * one long loop, and that decides the time of a session's first small problems.
 */
public final class ShortRanges {
  /** HotSpot first looks at a method after this many calls. */
  private static final int CALLS = 128;

  private static final int SHORTEST = 16;

  /** A test of the indices from {@code from} up to {@code to}. */
  @FunctionalInterface
  public interface Condition {
    boolean holds(int from, int to);
  }

  /** A number that is computed from the indices from {@code from} up to {@code to}. */
  @FunctionalInterface
  interface Measure {
    double of(int from, int to);
  }

  private ShortRanges() {}

  public static void forEach(int length, Team.Range work) {
    int step = step(length);
    for (int from = 0, to; from < length; from = to) {
      to = from + Math.min(step, length - from);
      work.run(from, to);
    }
  }

  /** Whether the condition holds for all ranges; it is not asked again once it has failed. */
  public static boolean all(int length, Condition condition) {
    int step = step(length);
    for (int from = 0, to; from < length; from = to) {
      to = from + Math.min(step, length - from);
      if (!condition.holds(from, to)) {
        return false;
      }
    }
    return true;
  }

  static double sum(int length, Measure measure) {
    double sum = 0;
    int step = step(length);
    for (int from = 0, to; from < length; from = to) {
      to = from + Math.min(step, length - from);
      sum += measure.of(from, to);
    }
    return sum;
  }

  /** At least 0, and NaN if any range's measure is. */
  static double largest(int length, Measure measure) {
    double largest = 0;
    int step = step(length);
    for (int from = 0, to; from < length; from = to) {
      to = from + Math.min(step, length - from);
      largest = Math.max(largest, measure.of(from, to));
    }
    return largest;
  }

  private static int step(int length) {
    return Math.max(SHORTEST, length / CALLS);
  }
}
