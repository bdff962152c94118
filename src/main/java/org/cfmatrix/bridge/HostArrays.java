package org.cfmatrix.bridge;

import java.util.Arrays;
import org.cfmatrix.Columns;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.runtime.Heap;
import org.jspecify.annotations.Nullable;

/** The hosts' vectors and counts as Java arrays and lengths. */
final class HostArrays {
  private HostArrays() {}

  /** Returns a host's vector of doubles, which arrives as null, as one number or as an array. */
  static double[] doubles(@Nullable Object vector) {
    if (vector == null) {
      return new double[0];
    }
    return vector instanceof Number
        ? new double[] {((Number) vector).doubleValue()}
        : (double[]) vector;
  }

  /** Splits an array that has come column by column. */
  static Columns columns(int rows, double[] re, double @Nullable [] im) {
    return Columns.adopt(split(rows, re), im == null ? null : split(rows, im));
  }

  private static double[][] split(int rows, double[] entries) {
    double[][] columns = new double[entries.length / rows][];
    for (int j = 0; j < columns.length; j++) {
      columns[j] =
          columns.length == 1 ? entries : Arrays.copyOfRange(entries, j * rows, (j + 1) * rows);
    }
    return columns;
  }

  /** Returns a count as an array length, or throws if no Java array is that long. */
  static int length(double count, String what) {
    if (count > Heap.LONGEST_ARRAY) {
      throw new CFMatrixException(
          CFMatrixException.Kind.OUT_OF_MEMORY,
          "Java arrays hold at most "
              + Heap.LONGEST_ARRAY
              + " "
              + what
              + ", not "
              + (long) count
              + ". No heap size changes that.");
    }
    return (int) count;
  }
}
