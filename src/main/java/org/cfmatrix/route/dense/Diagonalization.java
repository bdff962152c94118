package org.cfmatrix.route.dense;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.DenseMatrix;
import org.cfmatrix.dense.DoubleDoubleMatrix;
import org.cfmatrix.dense.Inverse;
import org.cfmatrix.dense.Schur;
import org.cfmatrix.dense.SmallMatrix;
import org.cfmatrix.dense.SplitProduct;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.fraction.Region;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.operator.Balancing;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.runtime.Interruption;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.scalar.Coefficients;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.spectrum.Domain;
import org.jspecify.annotations.Nullable;

/**
 * inv(M) A = X D inv(X), for a black-box function of a matrix that need not be Hermitian. Rounding
 * adds a small G to D, which changes f(D) by L .* G, where L holds the divided differences of f.
 * That error is large for a nearly defective matrix, which is so left to the other routes.
 */
public final class Diagonalization {
  /** The entries of the backward error, in roundings of the norm. */
  private static final double BACKWARD = 4;

  /** The estimate is so many times the expected error. */
  private static final double MARGIN = 4;

  /** Beyond this condition of an eigenvalue, the first order of the error is not enough. */
  private static final double MOST_CONDITION = 1e5;

  private final int size;

  /** D, X and inv(X). Not to be changed. */
  public final List<Complex> eigenvalues;

  public final DenseMatrix vectors;
  public final DenseMatrix inverse;

  /** The norms of the rows of the inverse; those of the columns of X are 1. */
  public final double[] conditions;

  private final double backward;
  private final MatrixPair pair;

  /** G, once a function has been formed. */
  private @Nullable DenseMatrix remainder;

  private Diagonalization(MatrixPair pair, Threads threads) {
    this.pair = pair;
    size = pair.size();
    Schur schur = new Schur(SmallMatrix.of(pair.denseQuotient(threads)));
    double norm = schur.triangle.norm();
    backward = BACKWARD * pair.operator().noise() * norm;
    vectors = DenseMatrix.ofColumns(size, j -> eigenvector(schur, j, Scalars.EPSILON * norm));
    inverse = new Inverse(vectors, threads).matrix;
    conditions = inverse.adjoint().columnNorms();
    eigenvalues = schur.eigenvalues();
    // A function of real numbers must not see an imaginary part that is only rounding.
    double real = pair.isHermitian() ? norm : 8 * Domain.uncertainty(norm, size);
    eigenvalues.replaceAll(z -> Math.abs(z.getImaginary()) <= real ? Scalars.real(z.getReal()) : z);
  }

  /** Null if the matrix is too near a defective one. */
  public static @Nullable Diagonalization of(MatrixPair pair, Threads threads) {
    try {
      Diagonalization result = new Diagonalization(pair, threads);
      return Vec.wrap(result.conditions, null).largest() <= MOST_CONDITION ? result : null;
    } catch (ArithmeticException singular) {
      return null;
    }
  }

  private static Vec eigenvector(Schur schur, int j, double leastGap) {
    Interruption.check();
    Coefficients rotated = schur.outOf(schur.eigenvector(j, leastGap));
    Vec unit = Vec.wrap(rotated.re, rotated.im);
    unit.scale(1 / unit.norm());
    return unit;
  }

  /** G is inv(X) (A X - X D), with a residual in longer arithmetic. A quotient's stays unknown. */
  private DenseMatrix measure(Threads threads) {
    DenseMatrix d = DenseMatrix.zeros(size, true);
    if (pair.mass != null) {
      return d;
    }
    for (int j = 0; j < size; j++) {
      set(d.column(j), j, eigenvalues.get(j));
    }
    DoubleDoubleMatrix x = DoubleDoubleMatrix.of(vectors);
    DoubleDoubleMatrix residual =
        SplitProduct.of(DoubleDoubleMatrix.of(pair.matrix.dense()), x, 2, 1, threads)
            .add(
                -1, 0, false, SplitProduct.of(x, DoubleDoubleMatrix.of(d), 2, 1, threads), threads);
    return inverse.times(residual.high, threads);
  }

  private static void set(Vec x, int i, Complex z) {
    x.re()[i] = z.getReal();
    x.part(1)[i] = z.getImaginary();
  }

  /** The terms of X (L .* G) inv(X) cancel, so its image is computed and not bounded. */
  FormedFunction form(ScalarFunction function, Threads threads) {
    remainder = remainder == null ? measure(threads) : remainder;
    DenseMatrix change = remainder.copy();
    double logScale = function.logScale(new Region(eigenvalues, true));
    double[] errors = function.errors(eigenvalues, logScale);
    Coefficients values = function.values(eigenvalues, logScale);
    Coefficients slopes = new Coefficients(size);
    double[] bends = slopes(function, logScale, values, slopes);
    double[] blurs = new double[size];
    Arrays.setAll(blurs, j -> errors[j] + Scalars.EPSILON * values.modulus(j));
    // What each coordinate of v adds to the error, where L or G is not known.
    double[] weights = new double[size];
    DenseMatrix scaled = vectors.copy();
    for (int j = 0; j < size; j++) {
      double sum = 0;
      for (int i = 0; i < size; i++) {
        Complex offset = eigenvalues.get(i).subtract(eigenvalues.get(j));
        double gap = offset.abs();
        boolean close = gap <= step(i) + step(j);
        Complex difference =
            close ? slopes.get(j) : values.get(i).subtract(values.get(j)).divide(offset);
        double doubt =
            (blurs[i] + blurs[j]) / Math.max(gap, step(j))
                + (close
                    ? Math.max(bends[i], bends[j]) + Scalars.distance(slopes.get(i), difference)
                    : 0)
                + (pair.mass == null ? 0 : difference.abs());
        sum = Scalars.abs(sum, doubt * conditions[i]);
        set(change.column(j), i, difference.multiply(change.column(j).get(i)));
      }
      weights[j] =
          backward * sum + errors[j] + Math.sqrt(size) * Scalars.EPSILON * values.modulus(j);
      scaled.column(j).multiply(values.get(j));
    }
    DenseMatrix whole = scaled.times(inverse, threads);
    double gain =
        Math.min(whole.norm(), Math.sqrt(whole.oneNorm()) * Math.sqrt(whole.adjoint().oneNorm()));
    return problem -> {
      Vec c = inverse.times(problem.v.as(true));
      Vec missed = vectors.times(c);
      missed.add(-1, 0, problem.v);
      double error =
          vectors.times(change.times(c)).norm()
              + Balancing.scaled(c, weights).norm()
              + gain * (missed.norm() + Scalars.EPSILON * c.norm());
      for (int j = 0; j < size; j++) {
        set(c, j, values.get(j).multiply(c.get(j)));
      }
      return new Solution(
          vectors.times(c), logScale, MARGIN * error, values.largest(), 0, Obstacle.ROUNDING);
    };
  }

  /** Rounding has not moved an eigenvalue this far. */
  private double step(int j) {
    return 16 * backward * conditions[j];
  }

  /**
   * Sets the slopes of f over such a step. Returns how far those in the other directions, along the
   * real axis and across it, differ from them.
   */
  private double[] slopes(
      ScalarFunction function, double logScale, Coefficients values, Coefficients slopes) {
    double[] bends = new double[size];
    for (Complex way :
        new Complex[] {Complex.ONE, Complex.ONE.negate(), Complex.I, Complex.I.negate()}) {
      List<Complex> moved = new ArrayList<>(eigenvalues);
      for (int j = 0; j < size; j++) {
        boolean stays = way.getReal() == 0 && moved.get(j).getImaginary() == 0;
        moved.set(j, moved.get(j).add(way.multiply(stays ? 0 : step(j))));
      }
      Coefficients beside = function.values(moved, logScale);
      for (int j = 0; j < size; j++) {
        Complex offset = moved.get(j).subtract(eigenvalues.get(j));
        Complex slope = beside.get(j).subtract(values.get(j)).divide(offset);
        if (way.equals(Complex.ONE)) {
          slopes.set(j, slope);
        } else if (!Scalars.isZero(offset)) {
          bends[j] = Math.max(bends[j], Scalars.distance(slope, slopes.get(j)));
        }
      }
    }
    return bends;
  }
}
