package org.cfmatrix.quantity.gradient;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.Method;
import org.cfmatrix.dense.DenseMatrix;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.fraction.LocalFit;
import org.cfmatrix.fraction.Region;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.operator.SparseMatrix;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.quantity.Call;
import org.cfmatrix.route.dense.Diagonalization;
import org.cfmatrix.runtime.Interruption;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.scalar.Coefficients;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.sparse.Compressed;
import org.cfmatrix.sparse.Places;
import org.jspecify.annotations.Nullable;

/**
 * The gradient for a black-box function of A = X D inv(X). It is the transpose of X (L .* (inv(X) E
 * X)) inv(X), where E is the sum of b a.' and L holds the divided differences of f. Further runs,
 * with A changed by more than its rounding, show the error of X and D.
 */
final class SpectralGradient {
  /** The estimate is so many times the largest of one sample, of two, and of three. */
  private static final double[] MARGINS = {256, 16, 6};

  /** The estimate is so many times the expected error of L. */
  private static final double MARGIN = 4;

  /** The narrowest interval for a slope, in roundings of the norm. */
  private static final double NARROWEST = 1e4;

  /** Noise in the values grows by this factor, over the half-width, in a fit's slope. */
  private static final double NOISE_IN_SLOPE = 40;

  /** The share of a fit's half-width on which its slope is tested across the interval. */
  private static final double ACROSS = 1e-4;

  private final Call call;
  private final ScalarFunction f;
  private final DenseMatrix direction;
  private final Places places;

  private SpectralGradient(Call call, DenseMatrix direction, Places places) {
    this.call = call;
    this.direction = direction.as(true);
    this.places = places;
    f = call.function();
  }

  /** The block matrix of a Hermitian A has a spectral route of its own. */
  static boolean suits(Call call) {
    return call.f.isBlackBox()
        && !call.analysis.operator().isHermitian()
        && call.analysis.quotient == null
        && call.settings.isAuto()
        && call.mayRetry()
        && !call.settings.fixesFraction();
  }

  /**
   * Null if A is nearly defective, f has no slope at an eigenvalue, or the judge is not content.
   */
  static @Nullable Solution of(
      Call call, DenseMatrix direction, Places places, Predicate<Solution> isAccurate) {
    SpectralGradient gradient = new SpectralGradient(call, direction, places);
    DenseMatrix a = Objects.requireNonNull(call.analysis.pair).matrix.dense();
    Solution first = gradient.at(a);
    double sample = 0;
    for (int run = 1; first != null && run <= MARGINS.length; run++) {
      Solution other =
          isAccurate.test(
                  first.withError(
                      first.error + MARGINS[MARGINS.length - 1] * sample, first.obstacle))
              ? gradient.at(a.withNoise(run * Scalars.EPSILON * a.norm()))
              : null;
      if (other == null) {
        return null;
      }
      sample = Math.max(sample, first.distance(other));
      Solution checked = first.withError(first.error + MARGINS[run - 1] * sample, first.obstacle);
      if (isAccurate.test(checked)) {
        return checked.foundBy("eigen", Method.DIRECT, false);
      }
    }
    return null;
  }

  private @Nullable Solution at(DenseMatrix a) {
    Threads threads = call.work.threads;
    Diagonalization eigen =
        Diagonalization.of(
            new MatrixPair(SparseMatrix.ofColumns(Compressed.columnsOf(a)), null), threads);
    if (eigen == null) {
      return null;
    }
    List<Complex> points = eigen.eigenvalues;
    double logScale = f.logScale(new Region(points, true));
    Coefficients values = f.values(points, logScale);
    double[] errors = f.errors(points, logScale);
    LocalFit[] fits = LocalFit.best(f, logScale, points, NARROWEST * Scalars.EPSILON * a.norm());
    int size = points.size();
    double[] errorsOfSlopes = new double[size];
    for (int j = 0; j < size; j++) {
      errorsOfSlopes[j] = fits[j].error + NOISE_IN_SLOPE * errors[j] / fits[j].halfWidth;
      errors[j] +=
          Scalars.EPSILON * (values.modulus(j) + points.get(j).abs() * fits[j].slope().abs());
    }
    if (!Double.isFinite(Vec.wrap(errorsOfSlopes, errors).norm())
        || !isAnalytic(points, fits, errors, logScale)) {
      return null;
    }
    DenseMatrix core = eigen.inverse.times(direction, threads).times(eigen.vectors, threads);
    double error = 0;
    for (int j = 0; j < size; j++) {
      Interruption.check();
      Vec column = core.column(j);
      for (int i = 0; i < size; i++) {
        Complex offset = points.get(i).subtract(points.get(j));
        double gap = offset.abs();
        Complex difference = values.get(i).subtract(values.get(j)).divide(offset);
        double own = (errors[i] + errors[j]) / gap;
        // Close eigenvalues take the mean of their slopes, unless f jumps between them.
        Complex mean = fits[i].slope().add(fits[j].slope()).divide(2);
        double ofMean =
            Math.max(errorsOfSlopes[i], errorsOfSlopes[j])
                + gap * (fits[i].curvature() + fits[j].curvature());
        if (gap == 0
            || (gap <= fits[j].halfWidth / 2
                && ofMean < own
                && Scalars.distance(mean, difference) <= 2 * own)) {
          difference = mean;
          own = ofMean;
        }
        error = Scalars.abs(error, own * column.modulus(i) * eigen.conditions[j]);
        Complex product = difference.multiply(column.get(i));
        column.re()[i] = product.getReal();
        column.part(1)[i] = product.getImaginary();
      }
    }
    DenseMatrix whole = eigen.vectors.times(core, threads).times(eigen.inverse, threads);
    Vec entries = Vec.zeros(places.count(), true);
    for (int e = 0; e < entries.size(); e++) {
      for (int p = 0; p < 2; p++) {
        entries.part(p)[e] = whole.column(places.rows[e]).part(p)[places.columns[e]];
      }
    }
    Complex factor = call.analysis.factor;
    entries.multiply(factor.conj().divide(factor.abs()));
    return new Solution(
        entries, logScale - Math.log(factor.abs()), MARGIN * error, 0, 0, Obstacle.ROUNDING);
  }

  /** The fits are horizontal. A real eigenvalue of a real A moves no other way. */
  private boolean isAnalytic(
      List<Complex> points, LocalFit[] fits, double[] errors, double logScale) {
    boolean real = call.analysis.isReal() && call.time.getImaginary() == 0;
    List<Integer> tested = new ArrayList<>();
    List<Complex> beside = new ArrayList<>();
    for (int j = 0; j < fits.length; j++) {
      if (!real || points.get(j).getImaginary() != 0) {
        tested.add(j);
        beside.add(points.get(j).addImaginary(ACROSS * fits[j].halfWidth));
        beside.add(points.get(j).subtractImaginary(ACROSS * fits[j].halfWidth));
      }
    }
    Coefficients values = f.values(beside, logScale);
    for (int k = 0; k < tested.size(); k++) {
      int j = tested.get(k);
      Complex step = beside.get(2 * k).subtract(beside.get(2 * k + 1));
      Complex change = values.get(2 * k).subtract(values.get(2 * k + 1));
      double allowed =
          MARGIN * errors[j] + step.abs() * (fits[j].error + step.abs() * fits[j].curvature());
      if (!(Scalars.distance(change, step.multiply(fits[j].slope())) <= allowed)) {
        return false;
      }
    }
    return true;
  }
}
