package org.cfmatrix.quantity.evolution;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.DenseMatrix;
import org.cfmatrix.dense.Inverse;
import org.cfmatrix.dense.Schur;
import org.cfmatrix.dense.SmallMatrix;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.scalar.Coefficients;
import org.cfmatrix.scalar.Scalars;

/**
 * Collocation at the Radau points of [0, 1], for a polynomial that is zero at 0 and is given by its
 * values at the nodes. See Hairer and Wanner, "Solving ordinary differential equations II", IV.5.
 */
final class RadauRule {
  final double[] nodes;

  /** Takes the values to the slopes. It is vectors times diag(eigenvalues) times inverse. */
  final SmallMatrix derivative;

  final List<Complex> eigenvalues;
  final DenseMatrix vectors;
  final DenseMatrix inverse;

  /** The reciprocal of the product of a node's distances from the others, and from 0. */
  final double[] weights;

  RadauRule(int count) {
    nodes = IntStream.range(0, count).mapToDouble(i -> node(count, count - 1 - i)).toArray();
    weights = new double[count];
    Arrays.setAll(weights, j -> 1 / product(j, nodes[j]));
    derivative = new SmallMatrix(count);
    for (int i = 0; i < count; i++) {
      derivative.re[i][i] = 1 / nodes[i];
      for (int j = 0; j < count; j++) {
        if (j != i) {
          derivative.re[i][j] = weights[j] / weights[i] / (nodes[i] - nodes[j]);
          derivative.re[i][i] += 1 / (nodes[i] - nodes[j]);
        }
      }
    }
    Schur schur = new Schur(derivative);
    eigenvalues = new ArrayList<>(schur.eigenvalues());
    eigenvalues.replaceAll(z -> Math.abs(z.getImaginary()) < 0.1 ? Scalars.real(z.getReal()) : z);
    vectors =
        DenseMatrix.ofColumns(
            count,
            j -> {
              // With a real last entry, the eigenvector of a real eigenvalue is real.
              Coefficients x = schur.outOf(schur.eigenvector(j, Scalars.EPSILON));
              x = x.times(x.get(count - 1).conj());
              return Vec.wrap(x.re, x.im);
            });
    inverse = new Inverse(vectors, new Threads(1)).matrix;
  }

  /** Newton's iteration for a zero of the difference of two Legendre polynomials. */
  private static double node(int count, int fromEnd) {
    double x = Math.cos(2 * Math.PI * fromEnd / (2 * count - 1));
    for (int step = 0; step < 12 && fromEnd > 0; step++) {
      double before = 1;
      double value = x;
      for (int k = 2; k <= count; k++) {
        double next = ((2 * k - 1) * x * value - (k - 1) * before) / k;
        before = value;
        value = next;
      }
      x -= (value - before) * (1 + x) / (count * (value + before));
    }
    return (1 + x) / 2;
  }

  /** What the value at node j adds to the last Chebyshev coefficient. */
  double highest(int j) {
    return weights[j] * 2 / Math.pow(4, nodes.length);
  }

  /** The same for the coefficient before the last. */
  double nextHighest(int j) {
    return highest(j) * 2 * (nodes.length - 2 * (Arrays.stream(nodes).sum() - nodes[j]));
  }

  /** Times weight j, this is the polynomial that is 1 at node j and 0 at the others. */
  double product(int j, double s) {
    return IntStream.range(0, nodes.length)
        .filter(i -> i != j)
        .mapToDouble(i -> s - nodes[i])
        .reduce(s, (x, y) -> x * y);
  }
}
