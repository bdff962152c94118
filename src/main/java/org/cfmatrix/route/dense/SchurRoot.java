package org.cfmatrix.route.dense;

import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.cost.Thresholds;
import org.cfmatrix.dense.DenseMatrix;
import org.cfmatrix.dense.Schur;
import org.cfmatrix.dense.SmallMatrix;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.fraction.Formula;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Problem;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.runtime.Interruption;
import org.cfmatrix.runtime.Meter;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.scalar.Scalars;
import org.jspecify.annotations.Nullable;

/**
 * The square root of a matrix whose eigenvalues fade into its rounding without a gap, by Bjorck and
 * Hammarling's recurrence on the Schur form. The entries determine about half of its digits. A
 * second root, of a matrix with other rounding errors, samples the error.
 */
final class SchurRoot implements FormedFunction {
  /** The estimate is so many times the sample. */
  private static final double MARGIN = 16;

  /** Rounding may have moved an eigenvalue below this share of the norm onto the cut. */
  private static final double BLUR = 1e-12;

  /** An eigenvalue at a smaller angle from the cut may lie on it. */
  private static final double LEAST_ANGLE = 0.02;

  private final DenseMatrix root;
  private final DenseMatrix difference;
  private final double floor;
  private final boolean real;

  private SchurRoot(DenseMatrix a, Formula.Term term, boolean real, Threads threads) {
    this.real = real;
    DenseMatrix z = a.times(term.scale);
    DenseMatrix[] roots = {z, z.withNoise(Scalars.EPSILON * z.norm() / z.size())};
    threads.forEach(2, 1, (run, end) -> roots[run] = rootOf(roots[run]).times(term.weight));
    root = roots[0];
    difference = roots[1].add(-1, root);
    floor = term.weight.abs() * Math.sqrt(Scalars.EPSILON * z.norm());
  }

  static boolean takes(Formula formula) {
    return formula.isSumOf(Formula.Kind.POWER)
        && formula.terms.size() == 1
        && formula.terms.get(0).parameter == 0.5;
  }

  /**
   * Null if an eigenvalue is at the cut and no blurred zero.
   *
   * @param real whether the imaginary part of the root is only an error
   */
  static @Nullable SchurRoot of(DenseMatrix a, Formula formula, boolean real, Threads threads) {
    try {
      return new SchurRoot(a, formula.terms.get(0), real, threads);
    } catch (ArithmeticException e) {
      return null;
    }
  }

  @Override
  public @Nullable Solution times(Problem problem) {
    Vec y = root.times(problem.v);
    double imaginary = 0;
    if (real && !problem.v.isComplex()) {
      imaginary = Vec.wrap(y.part(1), null).norm();
      y = Vec.wrap(y.re(), null);
    }
    double error =
        MARGIN * difference.times(problem.v).norm() + imaginary + floor * problem.v.norm();
    return error < Thresholds.ERROR_OUTSIDE_DOMAIN * y.norm()
        ? new Solution(y, 0, error, 0, 0, Obstacle.BLURRED_ZEROS)
        : null;
  }

  private static DenseMatrix rootOf(DenseMatrix a) {
    Schur schur = new Schur(SmallMatrix.of(a));
    double blur = BLUR * a.norm();
    for (Complex z : schur.eigenvalues()) {
      if (z.abs() > blur && Math.PI - Math.abs(z.arg()) < LEAST_ANGLE) {
        throw new ArithmeticException("On the cut");
      }
    }
    Threads one = new Threads(1);
    DenseMatrix adjoint = schur.adjoint.dense();
    return adjoint.adjoint().times(rootOfTriangle(schur.triangle).dense(), one).times(adjoint, one);
  }

  /** Row i of R solves r (R + r_ii I) = t, with the rows below it. */
  private static SmallMatrix rootOfTriangle(SmallMatrix triangle) {
    SmallMatrix r = triangle.copy();
    for (int i = r.size() - 1; i >= 0; i--) {
      Interruption.check();
      Meter.count((double) r.size() * (r.size() - i));
      Complex diagonal = r.get(i, i).sqrt();
      for (int k = i + 1; k < r.size(); k++) {
        Complex entry = r.get(i, k).divide(diagonal.add(r.get(k, k)));
        r.row(i).add(-entry.getReal(), -entry.getImaginary(), r.row(k));
        r.set(i, k, entry);
      }
      r.set(i, i, diagonal);
    }
    return r;
  }
}
