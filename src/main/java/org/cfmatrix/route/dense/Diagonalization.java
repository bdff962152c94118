package org.cfmatrix.route.dense;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.DenseMatrix;
import org.cfmatrix.dense.Inverse;
import org.cfmatrix.dense.Schur;
import org.cfmatrix.dense.SmallMatrix;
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
  private final List<Complex> eigenvalues;
  private final DenseMatrix vectors;
  private final DenseMatrix inverse;

  /** The norms of the rows of the inverse; those of the columns of X are 1. */
  private final double[] conditions;

  private final double backward;

  private Diagonalization(MatrixPair pair, Threads threads) {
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

  FormedFunction form(ScalarFunction function) {
    double logScale = function.logScale(new Region(eigenvalues, true));
    double[] errors = function.errors(eigenvalues, logScale);
    Coefficients values = function.values(eigenvalues, logScale);
    double[] slopes = slopes(function, logScale, values);
    // What each coordinate of v, and what v as a whole, adds to the error.
    double[] weights = new double[size];
    double ofInverse = 0;
    for (int j = 0; j < size; j++) {
      double sum = 0;
      for (int i = 0; i < size; i++) {
        double gap = Scalars.distance(eigenvalues.get(i), eigenvalues.get(j));
        double difference =
            gap <= step(i) + step(j)
                ? Math.max(slopes[i], slopes[j])
                : Scalars.distance(values.get(i), values.get(j)) / gap;
        sum = Scalars.abs(sum, difference * conditions[i]);
      }
      weights[j] =
          backward * sum + errors[j] + Math.sqrt(size) * Scalars.EPSILON * values.modulus(j);
      ofInverse = Scalars.abs(ofInverse, Scalars.EPSILON * values.modulus(j) * conditions[j]);
    }
    double floor = ofInverse;
    return problem -> {
      Vec c = inverse.times(problem.v.as(true));
      double error = Balancing.scaled(c, weights).norm() + floor * c.norm();
      for (int j = 0; j < size; j++) {
        Complex product = values.get(j).multiply(Complex.ofCartesian(c.re()[j], c.part(1)[j]));
        c.re()[j] = product.getReal();
        c.part(1)[j] = product.getImaginary();
      }
      return new Solution(
          vectors.times(c), logScale, MARGIN * error, values.largest(), 0, Obstacle.ROUNDING);
    };
  }

  /** Rounding has not moved an eigenvalue this far. */
  private double step(int j) {
    return 16 * backward * conditions[j];
  }

  /** The steepest change of f over such a step, along the real axis and across it. */
  private double[] slopes(ScalarFunction function, double logScale, Coefficients values) {
    double[] slopes = new double[size];
    for (Complex way : new Complex[] {Complex.ONE, Complex.I}) {
      for (int sign = -1; sign <= 1; sign += 2) {
        List<Complex> moved = new ArrayList<>(eigenvalues);
        for (int j = 0; j < size; j++) {
          boolean stays = way.equals(Complex.I) && moved.get(j).getImaginary() == 0;
          moved.set(j, moved.get(j).add(way.multiply(stays ? 0 : sign * step(j))));
        }
        Coefficients beside = function.values(moved, logScale);
        for (int j = 0; j < size; j++) {
          slopes[j] = Math.max(slopes[j], Scalars.distance(beside.get(j), values.get(j)) / step(j));
        }
      }
    }
    return slopes;
  }
}
