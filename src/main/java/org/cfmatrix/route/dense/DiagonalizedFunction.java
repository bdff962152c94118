package org.cfmatrix.route.dense;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.DenseMatrix;
import org.cfmatrix.dense.DoubleDoubleMatrix;
import org.cfmatrix.dense.DoubleDoubleVec;
import org.cfmatrix.dense.EigenRemainder;
import org.cfmatrix.dense.HermitianEigen;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.fraction.Formula;
import org.cfmatrix.fraction.Region;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.operator.Balancing;
import org.cfmatrix.operator.Operator;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Problem;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.scalar.Box;
import org.cfmatrix.scalar.Coefficients;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.spectrum.Domain;
import org.jspecify.annotations.Nullable;

/**
 * X f(D) inv(X) for a {@link Diagonalization}. Rounding adds a small G to D, which changes f(D) by
 * L .* G, where L holds the divided differences of f. Each eigenvector has an error of its own, so
 * a vector pays only for those that it holds.
 */
final class DiagonalizedFunction implements FormedFunction {
  /** The estimate is so many times the expected error. */
  private static final double MARGIN = 4;

  /** Beyond this change of the basis, the second order of the error is not enough. */
  private static final double MOST_TURN = 0.25;

  /** A step is at least this share of its eigenvalue, and this far above underflow. */
  private static final double LEAST_STEP = 64 * Scalars.EPSILON;

  private static final double TINY = 1e-280;

  /** The first order holds if f is smooth over so many steps. */
  private static final double SMOOTH_STEPS = 16;

  private final Diagonalization eigen;
  private final ScalarFunction function;
  private final int size;
  private final double norm;

  /** Rounding has not moved an eigenvalue this far. */
  private final double[] steps;

  private final double logScale;
  private final Coefficients values;

  /** L .* G. Its terms cancel in the result, so its image is computed and not bounded. */
  private final DenseMatrix change;

  /** What each coordinate of v adds to the error, where L or G is not known. */
  private final double[] weights;

  private final DoubleDoubleMatrix vectors;

  private DiagonalizedFunction(
      Diagonalization eigen, EigenRemainder remainder, ScalarFunction function) {
    this.eigen = eigen;
    this.function = function;
    size = eigen.eigenvalues.size();
    norm = Box.around(eigen.eigenvalues).radius();
    steps = new double[size];
    Arrays.setAll(
        steps,
        j -> EigenRemainder.APART * remainder.radius(j) + LEAST_STEP * at(j).abs() + TINY * norm);
    logScale = function.logScale(new Region(eigen.eigenvalues, true));
    values = new Coefficients(size);
    change = remainder.measured.as(true).copy();
    weights = new double[size];
    vectors = DoubleDoubleMatrix.of(eigen.vectors);
  }

  /** Forms nothing without a diagonalisation, and no digit beside a singularity of f. */
  static FormedFunction of(
      @Nullable Diagonalization eigen, ScalarFunction function, Threads threads) {
    EigenRemainder remainder = eigen == null ? null : eigen.remainder(threads);
    if (eigen == null || remainder == null) {
      return NONE;
    }
    DiagonalizedFunction f = new DiagonalizedFunction(eigen, remainder, function);
    if (!(remainder.turn <= MOST_TURN) || !IntStream.range(0, f.size).allMatch(f::isSmoothAt)) {
      return UNSOLVED;
    }
    f.form(remainder);
    return f;
  }

  private Complex at(int j) {
    return eigen.eigenvalues.get(j);
  }

  private boolean mayBeZero(int j) {
    return at(j).abs() <= SMOOTH_STEPS * steps[j];
  }

  private boolean isSmoothAt(int j) {
    Formula formula = function.formula();
    double reach = SMOOTH_STEPS * steps[j];
    if (formula != null && formula.radiansAt(Collections.singletonList(Scalars.real(reach))) > 1) {
      return false;
    }
    if (function.vanishesAtZero() && mayBeZero(j)) {
      return true;
    }
    // One that counts as zero, and is none, is left to the routes that take it so.
    Operator operator = eigen.pair.operator();
    double uncertainty = Domain.uncertainty(norm, size);
    return Domain.clearance(function, at(j)) > reach
        && (Domain.isUnresolved(operator, at(j), uncertainty)
            || !Domain.isZero(function, operator.enclosure(), at(j), uncertainty));
  }

  /**
   * A handle is suspected of a jump within the rounding of the norm, except where its small
   * eigenvalues are resolved and meant to be told apart.
   */
  private double[] errorsOfValues(boolean settled) {
    boolean resolves =
        settled && (eigen.pair.operator().isGraded() || Domain.isSingularAtZero(function));
    List<Complex> small = new ArrayList<>();
    List<Complex> large = new ArrayList<>();
    double boundary = resolves ? HermitianEigen.SMALL * norm : 0;
    eigen.eigenvalues.forEach(z -> (z.abs() < boundary ? small : large).add(z));
    double[] ofSmall = function.noise(small, logScale);
    double[] ofLarge = function.errors(large, logScale);
    double[] errors = new double[size];
    for (int j = 0, smaller = 0; j < size; j++) {
      errors[j] = at(j).abs() < boundary ? ofSmall[smaller++] : ofLarge[j - smaller];
    }
    return errors;
  }

  private void form(EigenRemainder remainder) {
    double[] errors = errorsOfValues(remainder.isSettled());
    values.add(1, 0, function.values(eigen.eigenvalues, logScale));
    Coefficients slopes = new Coefficients(size);
    double[] bends = slopes(slopes);
    double[] misses = misses(slopes);
    double[] blurs = new double[size];
    Arrays.setAll(blurs, j -> errors[j] + Scalars.EPSILON * values.modulus(j));
    for (int j = 0; j < size; j++) {
      double sum = 0;
      for (int i = 0; i < size; i++) {
        Complex offset = at(i).subtract(at(j));
        double gap = offset.abs();
        boolean close = gap <= steps[i] + steps[j];
        Complex difference =
            close ? slopes.get(j) : values.get(i).subtract(values.get(j)).divide(offset);
        double doubt =
            (blurs[i] + blurs[j]) / Math.max(gap, steps[j])
                + (close
                    ? Math.max(bends[i], bends[j]) + Scalars.distance(slopes.get(i), difference)
                    : 0)
                + remainder.turn * difference.abs();
        sum =
            Scalars.abs(
                sum, doubt * remainder.bound(i, j) + difference.abs() * remainder.unknown(i, j));
        change.column(j).set(i, difference.multiply(change.column(j).get(i)));
      }
      double ofArgument = Scalars.EPSILON * at(j).abs() * slopes.modulus(j);
      // A jump within the step counts in full.
      double jump = bends[j] * steps[j] + misses[j];
      weights[j] =
          sum
              + errors[j]
              + ofArgument
              + jump
              + Math.sqrt(size) * Scalars.EPSILON * values.modulus(j);
    }
  }

  /** How far each tangent misses f at the points that its eigenvalue may stand for. */
  private double[] misses(Coefficients slopes) {
    List<Complex> points = new ArrayList<>(Collections.singletonList(Complex.ZERO));
    if (function.eigenvalues() != null) {
      points.addAll(function.landmarks(Box.around(eigen.eigenvalues), 0));
    }
    Coefficients exact = function.values(points, logScale);
    double[] misses = new double[size];
    for (int j = 0; j < size; j++) {
      misses[j] = mayBeZero(j) ? Scalars.distance(values.get(j), exact.get(0)) : 0;
      for (int k = 1; k < points.size(); k++) {
        if (Scalars.distance(points.get(k), at(j)) <= steps[j]) {
          Complex tangent =
              values.get(j).add(slopes.get(j).multiply(points.get(k).subtract(at(j))));
          misses[j] = Math.max(misses[j], Scalars.distance(exact.get(k), tangent));
        }
      }
    }
    return misses;
  }

  /**
   * Sets the slopes of f over a step. Returns how far those in the other directions, along the real
   * axis and across it, differ from them.
   */
  private double[] slopes(Coefficients slopes) {
    double[] bends = new double[size];
    for (Complex way :
        new Complex[] {Complex.ONE, Complex.ONE.negate(), Complex.I, Complex.I.negate()}) {
      List<Complex> moved = new ArrayList<>(eigen.eigenvalues);
      for (int j = 0; j < size; j++) {
        boolean stays = way.getReal() == 0 && at(j).getImaginary() == 0;
        moved.set(j, at(j).add(way.multiply(stays ? 0 : steps[j])));
      }
      Coefficients beside = function.values(moved, logScale);
      for (int j = 0; j < size; j++) {
        Complex offset = moved.get(j).subtract(at(j));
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

  @Override
  public Solution times(Problem problem) {
    // Refined once, each coordinate has its own digits, however large f is at the others.
    DoubleDoubleVec v = DoubleDoubleVec.of(problem.v.as(true));
    Vec c = eigen.inverse.times(v.high);
    Vec correction = eigen.inverse.times(vectors.times(DoubleDoubleVec.of(c)).minus(v));
    c.add(-1, 0, correction);
    double condition = size * Vec.wrap(eigen.conditions, null).largest();
    double error =
        eigen.vectors.times(change.times(c)).norm()
            + Balancing.scaled(c, weights).norm()
            + values.largest()
                * Scalars.EPSILON
                * condition
                * (correction.norm() + Scalars.EPSILON * c.norm());
    for (int j = 0; j < size; j++) {
      c.set(j, values.get(j).multiply(c.get(j)));
    }
    Vec y = eigen.vectors.times(c).as(problem.v.isComplex() || !function.isReal());
    return Double.isFinite(error)
        ? new Solution(y, logScale, MARGIN * error, values.largest(), 0, Obstacle.ROUNDING)
        : Solution.unsolved(problem.v, Obstacle.ROUNDING);
  }
}
