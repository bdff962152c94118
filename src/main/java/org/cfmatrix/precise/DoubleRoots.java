package org.cfmatrix.precise;

import java.util.Arrays;
import org.cfmatrix.dense.DenseMatrix;
import org.cfmatrix.dense.Inverse;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.scalar.Scalars;

/**
 * The methods of {@link Roots} in double precision, with the fewest products. They throw an {@link
 * ArithmeticException} long before rounding could decide on which side of a cut an eigenvalue lies.
 */
final class DoubleRoots {
  /** A step doubles the angle between an eigenvalue and the cut; rounding would take fifty. */
  private static final int MOST_STEPS = 24;

  private static final double MOST_CONDITION = 1e12;

  /** Below this relative change, scaling would only disturb the quadratic convergence. */
  private static final double SCALED_CHANGE = 0.25;

  /** The error after a step is about the square of its change. */
  private static final double LAST_CHANGE = 1e-8;

  /** The series of the logarithm is cheaper than one more root up to this ratio of its terms. */
  private static final double LARGEST_RATIO = 0.6;

  private static final int MOST_TERMS = 120;
  private static final int BLOCK = 6;
  private static final int MOST_ROOTS = 8;
  private static final int POWER_STEPS = 12;

  private final Perturbation perturbation;
  private final Threads threads;

  /** The size of the multiples of I that cancel in the latest logarithm where that is small. */
  double cancelled;

  DoubleRoots(Perturbation perturbation, Threads threads) {
    this.perturbation = perturbation;
    this.threads = threads;
  }

  Inverse invert(DenseMatrix a) {
    Inverse inverse = new Inverse(a, threads);
    if (!(a.oneNorm() * inverse.matrix.oneNorm() <= MOST_CONDITION)) {
      throw new ArithmeticException("Singular");
    }
    return inverse;
  }

  DenseMatrix sign(DenseMatrix a) {
    return newton(a, a)[0];
  }

  /** The square root and its inverse. */
  DenseMatrix[] roots(DenseMatrix a) {
    return newton(a, DenseMatrix.identity(a.size()).as(a.isComplex()));
  }

  /** Newton's iteration for the sign of [0 y; z 0], with determinantal scaling. */
  private DenseMatrix[] newton(DenseMatrix first, DenseMatrix second) {
    DenseMatrix y = first;
    DenseMatrix z = second;
    boolean same = first.equals(second);
    double change = 1;
    for (int step = 0; step < MOST_STEPS; step++) {
      Inverse yInverse = invert(y);
      Inverse zInverse = same ? yInverse : invert(z);
      double mean = (yInverse.logOfDeterminant() + zInverse.logOfDeterminant()) / (2 * y.size());
      // Exact scaling could take eigenvalues on the cut straight to rounding errors.
      double scale = change > SCALED_CHANGE ? Math.exp(-mean) * perturbation.detuning() : 1;
      DenseMatrix nextY = y.times(scale / 2).add(0.5 / scale, zInverse.matrix);
      DenseMatrix nextZ = same ? nextY : z.times(scale / 2).add(0.5 / scale, yInverse.matrix);
      change = Math.max(change(y, nextY), change(z, nextZ));
      y = nextY;
      z = nextZ;
      // Far from normal, the norm hides an eigenvalue that is still on its way; det(y z) does not.
      if (change < LAST_CHANGE && Math.abs(mean) < LAST_CHANGE) {
        return new DenseMatrix[] {y, z};
      }
    }
    throw new ArithmeticException("No convergence");
  }

  private static double change(DenseMatrix from, DenseMatrix to) {
    return to.copy().add(-1, from).norm() / to.norm();
  }

  /**
   * Takes roots R of a / c until log R = 2 atanh(Y), with Y = (R - I) inv(R + I), converges well.
   */
  DenseMatrix log(DenseMatrix a) {
    double c = Math.exp(invert(a).logOfDeterminant() / a.size()) * perturbation.detuning();
    DenseMatrix root = a.times(1 / c);
    for (int roots = 0; roots <= MOST_ROOTS; roots++) {
      DenseMatrix y = invert(root.copy().addToDiagonal(1)).matrix.times(-2).addToDiagonal(1);
      if (Math.pow(spectralRadius(y), 2) <= LARGEST_RATIO) {
        PatersonStockmeyer powers = new PatersonStockmeyer(y.times(y, threads), BLOCK, threads);
        double[] series = atanhSeries(powers);
        if (series.length > 0) {
          cancelled = Math.scalb(2.0, roots) + Math.abs(Math.log(c));
          DenseMatrix atanh = y.times(powers.evaluate(series), threads);
          return atanh.times(Math.scalb(2.0, roots)).addToDiagonal(Math.log(c));
        }
      }
      root = roots(root)[0];
    }
    throw new ArithmeticException("No convergence");
  }

  /** The coefficients of atanh(y) / y in the powers of y^2; none if they would be too many. */
  private double[] atanhSeries(PatersonStockmeyer powers) {
    for (int terms = BLOCK - 1; terms < MOST_TERMS; terms += BLOCK) {
      double tail = 0;
      for (int j = terms; j < terms + BLOCK; j++) {
        tail += powers.normOfPower(j) / (2 * j + 1);
      }
      if (tail <= Scalars.EPSILON / 4) {
        double[] c = new double[terms + perturbation.spareTerms()];
        Arrays.setAll(c, j -> 1.0 / (2 * j + 1));
        return c;
      }
    }
    return new double[0];
  }

  /** A guess by the power method, which spares the products of a series that would be too long. */
  private static double spectralRadius(DenseMatrix a) {
    Vec x = Vec.random(a.size(), false, 1);
    double growth = x.norm();
    for (int step = 0; step < POWER_STEPS && growth > 0; step++) {
      x.scale(1 / growth);
      x = a.times(x);
      growth = x.norm();
    }
    return growth;
  }
}
