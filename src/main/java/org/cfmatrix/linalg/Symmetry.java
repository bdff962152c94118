package org.cfmatrix.linalg;

import java.util.Arrays;

/** Tells whether a sparse matrix mirrors itself. */
final class Symmetry {
  /** Mirror entries this close differ by the rounding of their assembly, no more. */
  private static final double ROUNDING = 2 * Math.ulp(1.0);

  /** With fewer entries, the plain test takes no time. */
  private static final int LARGE = 20_000;

  private Symmetry() {}

  /**
   * Whether the matrix is sign times its adjoint. A stored zero without a mirror entry counts
   * against it.
   */
  static boolean mirrors(RowRuns runs, double sign) {
    Compressed a = runs.rows();
    if (a.im != null || a.entries() < LARGE) {
      return leadingRowsMirror(a, sign, a.size);
    }
    if (runs.distinctRows() < a.size / 16) {
      return runsMirror(runs, sign);
    }
    // Looking up the mirror entries misses the cache; comparing fingerprints does not.
    return leadingRowsMirror(a, sign, a.size / 256)
        && ((sign > 0 && fingerprint(a) == 0) || leadingRowsMirror(a, sign, a.size));
  }

  /** One look-up serves all rows of a run, and all the rows that repeat their mirror entries. */
  private static boolean runsMirror(RowRuns runs, double sign) {
    for (int row = 0; row < runs.rows().size; row = runs.endOfRepeats(row)) {
      if (!runMirrors(runs, sign, row, runs.endOfRepeats(row) - row)) {
        return false;
      }
    }
    return true;
  }

  private static boolean runMirrors(RowRuns runs, double sign, int row, int repeats) {
    Compressed a = runs.rows();
    for (int at = a.starts[row]; at < a.starts[row + 1]; at++) {
      int offset = a.indices[at] - row;
      for (int j = row + offset; j < row + offset + repeats; j = runs.endOfRepeats(j)) {
        int mirror = Arrays.binarySearch(a.indices, a.starts[j], a.starts[j + 1], j - offset);
        if (mirror < 0
            || !(Math.abs(a.re[at] - sign * a.re[mirror]) <= ROUNDING * Math.abs(a.re[at]))) {
          return false;
        }
      }
    }
    return true;
  }

  /**
   * The hashes of the entries above the diagonal, less those below it. It is 0 for an exactly
   * symmetric matrix, and for another one with the probability 2^-64.
   */
  private static long fingerprint(Compressed a) {
    long sum = 0;
    for (int i = 0; i < a.size; i++) {
      sum += fingerprint(a, i);
    }
    return sum;
  }

  private static long fingerprint(Compressed a, int i) {
    long sum = 0;
    for (int at = a.starts[i]; at < a.starts[i + 1]; at++) {
      int j = a.indices[at];
      long place = ((long) (i + j) << 32) + Math.abs(i - j);
      sum += Integer.signum(j - i) * mix(mix(place) + Double.doubleToRawLongBits(a.re[at]));
    }
    return sum;
  }

  /** A bijection that spreads each bit over all others, with SplitMix64's multipliers. */
  private static long mix(long x) {
    long y = (x ^ (x >>> 30)) * 0xbf58476d1ce4e5b9L;
    y = (y ^ (y >>> 27)) * 0x94d049bb133111ebL;
    return y ^ (y >>> 31);
  }

  private static boolean leadingRowsMirror(Compressed a, double sign, int rows) {
    // Rows are visited in order, so the mirror of each entry is the next unvisited one of its row.
    int[] next = Arrays.copyOf(a.starts, a.size);
    return ShortRanges.all(
        rows,
        (from, to) -> {
          int row = from;
          while (row < to && rowMirrors(a, sign, row, next)) {
            row++;
          }
          return row == to;
        });
  }

  private static boolean rowMirrors(Compressed a, double sign, int i, int[] next) {
    int[] starts = a.starts;
    int[] indices = a.indices;
    double[] re = a.re;
    double[] im = a.im;
    for (int at = next[i]; at < starts[i + 1]; at++) {
      int j = indices[at];
      int mirror = next[j]++;
      if (j < i || mirror >= starts[j + 1] || indices[mirror] != i) {
        return false;
      }
      double difference = Math.abs(re[at] - sign * re[mirror]);
      double magnitude = Math.abs(re[at]);
      if (im != null) {
        difference += Math.abs(im[at] + sign * im[mirror]);
        magnitude += Math.abs(im[at]);
      }
      if (difference > ROUNDING * magnitude) {
        return false;
      }
    }
    return true;
  }
}
