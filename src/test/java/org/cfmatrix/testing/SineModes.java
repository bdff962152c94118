package org.cfmatrix.testing;

import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/** Functions of grid matrices in closed form: their eigenvectors are products of sines. */
public final class SineModes {
  private SineModes() {}

  /** Applies the matrix whose eigenvalues are f of those of the two second differences. */
  public static double[] apply(DoubleBinaryOperator f, double[] v) {
    int side = (int) Math.round(Math.sqrt(v.length));
    double[] weights = transform(transform(v, side), side);
    for (int i = 0; i < weights.length; i++) {
      weights[i] *= f.applyAsDouble(eigenvalue(i % side, side), eigenvalue(i / side, side));
    }
    return transform(transform(weights, side), side);
  }

  /** Returns f(L)v for the matrix L of {@link Assembly#laplacian}. */
  public static double[] ofLaplacian(DoubleUnaryOperator f, double[] v) {
    return apply((x, y) -> f.applyAsDouble(x + y), v);
  }

  private static double eigenvalue(int k, int side) {
    return Math.pow(2 * Math.sin(Math.PI * (k + 1) / (2 * side + 2)), 2);
  }

  /** The orthogonal sine transform of each line of the grid, transposed. */
  private static double[] transform(double[] x, int side) {
    double[] result = new double[x.length];
    double[] mode = new double[side];
    for (int k = 0; k < side; k++) {
      for (int j = 0; j < side; j++) {
        int phase = (k + 1) * (j + 1) % (2 * side + 2);
        mode[j] = Math.sqrt(2.0 / (side + 1)) * Math.sin(Math.PI * phase / (side + 1));
      }
      for (int line = 0; line < side; line++) {
        double sum = 0;
        for (int j = 0; j < side; j++) {
          sum += mode[j] * x[line * side + j];
        }
        result[k * side + line] = sum;
      }
    }
    return result;
  }
}
