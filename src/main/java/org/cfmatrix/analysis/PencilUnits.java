package org.cfmatrix.analysis;

import java.util.Arrays;
import org.cfmatrix.sparse.Compressed;

/**
 * Units of the unknowns in which the entries of s M - A are alike. They come from least squares on
 * the logarithms, with a term for each row, each column and each of the two matrices. So they do
 * not depend on the units that the pencil came in.
 */
final class PencilUnits {
  private static final int SWEEPS = 40;

  /** Keeps the scaled entries in range. */
  private static final int LARGEST_EXPONENT = 200;

  /** An entry below this share of both its row and its column may be rounding alone. */
  private static final double NOISE = 1e-13;

  private PencilUnits() {}

  /** Powers of two, by which to multiply the columns. */
  static double[] of(Compressed a, Compressed mass) {
    Compressed[] matrices = {withoutNoise(a), withoutNoise(mass)};
    double[][] terms = {new double[a.size], new double[2], new double[a.size]};
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      for (int kind = 0; kind < terms.length; kind++) {
        fit(matrices, terms, kind);
      }
    }
    return Arrays.stream(terms[2])
        .map(twos -> Math.max(-LARGEST_EXPONENT, Math.min(LARGEST_EXPONENT, twos)))
        .map(twos -> Math.scalb(1.0, (int) Math.round(twos)))
        .toArray();
  }

  /** The moduli, with zeros for those that say nothing of the units. */
  private static Compressed withoutNoise(Compressed matrix) {
    double[] inRows = matrix.largestInRows();
    double[] inColumns = matrix.transpose().largestInRows();
    Compressed moduli = matrix.moduli();
    for (int i = 0; i < matrix.size; i++) {
      for (int at = matrix.starts[i]; at < matrix.starts[i + 1]; at++) {
        if (moduli.re[at] < NOISE * Math.min(inRows[i], inColumns[matrix.indices[at]])) {
          moduli.re[at] = 0;
        }
      }
    }
    return moduli;
  }

  /** Makes the mean logarithm zero in each row, matrix or column, by the kind. */
  private static void fit(Compressed[] matrices, double[][] terms, int kind) {
    double[] sums = new double[terms[kind].length];
    int[] counts = new int[sums.length];
    for (int m = 0; m < matrices.length; m++) {
      Compressed matrix = matrices[m];
      for (int i = 0; i < matrix.size; i++) {
        for (int at = matrix.starts[i]; at < matrix.starts[i + 1]; at++) {
          if (matrix.re[at] > 0) {
            int j = matrix.indices[at];
            int own = kind == 0 ? i : kind == 1 ? m : j;
            sums[own] += Math.getExponent(matrix.re[at]) + terms[0][i] + terms[1][m] + terms[2][j];
            counts[own]++;
          }
        }
      }
    }
    Arrays.setAll(terms[kind], k -> terms[kind][k] - sums[k] / Math.max(1, counts[k]));
  }
}
