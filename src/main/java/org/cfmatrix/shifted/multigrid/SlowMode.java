package org.cfmatrix.shifted.multigrid;

import java.util.Arrays;
import org.cfmatrix.runtime.Interruption;
import org.cfmatrix.scalar.Scalars;
import org.jspecify.annotations.Nullable;

/**
 * The vector that smoothing leaves behind, and that the coarse levels must therefore hold. For a
 * Laplacian it is constant. With a lumped mass matrix M scaled in, it is the root of M's diagonal,
 * which on an irregular mesh differs from node to node. Sweeps on K w = 0 find it; see Brezina et
 * al., "Adaptive smoothed aggregation", SIAM J. Sci. Comput. 25, 2004.
 */
final class SlowMode {
  private static final int SWEEPS = 8;

  /** Boundaries and reactions only raise a row's sum; one this far below 0 shows a scaling. */
  private static final double DEFICIT = 1e-3;

  private static final double SHARE_OF_ROWS = 0.05;

  /** Keeps the entries positive where couplings have the wrong sign. */
  private static final double LEAST_SHRINKING = 0.5;

  private final double[] mode;

  private SlowMode(Rows matrix) {
    mode = new double[matrix.count];
    Arrays.fill(mode, 1);
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      Interruption.check();
      for (int k = 0; k < matrix.count; k++) {
        relax(matrix, sweep % 2 == 0 ? k : matrix.count - 1 - k);
      }
    }
  }

  /** Null where the constant vector serves. */
  static @Nullable SlowMode of(Rows matrix) {
    int deficient = 0;
    for (int i = 0; i < matrix.count; i++) {
      double sum = 0;
      for (int at = matrix.starts[i]; at < matrix.starts[i + 1]; at++) {
        sum += matrix.values[at] * (matrix.indices[at] == i ? 1 + DEFICIT : 1);
      }
      deficient += sum < 0 ? 1 : 0;
    }
    return deficient > SHARE_OF_ROWS * matrix.count ? new SlowMode(matrix) : null;
  }

  private void relax(Rows matrix, int i) {
    double diagonal = 0;
    double sum = 0;
    for (int at = matrix.starts[i]; at < matrix.starts[i + 1]; at++) {
      if (matrix.indices[at] == i) {
        diagonal = matrix.values[at];
      } else {
        sum -= matrix.values[at] * mode[matrix.indices[at]];
      }
    }
    if (diagonal > 0 && sum < diagonal * mode[i] / Scalars.EPSILON) {
      mode[i] = Math.max(sum / diagonal, LEAST_SHRINKING * mode[i]);
    }
  }

  /** Returns W K W for the diagonal matrix W of the mode, whose own slow mode is constant. */
  Rows balance(Rows matrix) {
    double[] values = new double[matrix.entries()];
    for (int i = 0; i < matrix.count; i++) {
      for (int at = matrix.starts[i]; at < matrix.starts[i + 1]; at++) {
        values[at] = mode[i] * matrix.values[at] * mode[matrix.indices[at]];
      }
    }
    return new Rows(matrix.count, matrix.starts, matrix.indices, values, null);
  }

  /** Turns a prolongator for W K W into one for K. */
  void scaleRows(Rows prolongator) {
    for (int i = 0; i < prolongator.count; i++) {
      for (int at = prolongator.starts[i]; at < prolongator.starts[i + 1]; at++) {
        prolongator.values[at] *= mode[i];
      }
    }
  }
}
