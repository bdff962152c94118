package org.cfmatrix.solver;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.fraction.Scalars;
import org.cfmatrix.linalg.Vec;

/** One column of a result: exp(logScale) y, with an estimate of its error. */
public final class Solution {
  private final Vec y;
  private final double logScale;
  private final double error;
  private final double norm;
  private final double gain;
  private final int degree;
  private final Obstacle obstacle;

  /**
   * Takes over y.
   *
   * @param error the estimated 2-norm of the error of y; NaN counts as infinite
   * @param gain the largest |f| / exp(logScale) on the spectrum that was seen
   */
  public Solution(
      Vec y, double logScale, double error, double gain, int degree, Obstacle obstacle) {
    this(y, y.norm(), logScale, error, gain, degree, obstacle);
  }

  public Solution(
      Vec y,
      double norm,
      double logScale,
      double error,
      double gain,
      int degree,
      Obstacle obstacle) {
    this.y = y;
    this.logScale = logScale;
    this.norm = norm;
    this.error = Double.isFinite(norm) && error >= 0 ? error : Double.POSITIVE_INFINITY;
    this.gain = gain;
    this.degree = degree;
    this.obstacle = obstacle;
  }

  /** Exact zeros. */
  public static Solution zero(Vec like) {
    return new Solution(like.zerosLike(), 0, 0, 0, 0, Obstacle.ROUNDING);
  }

  /** The answer of a solver that has none. */
  public static Solution none(Vec like, Obstacle obstacle) {
    return new Solution(like.zerosLike(), 0, Double.POSITIVE_INFINITY, 0, 0, obstacle);
  }

  /** The solution with the largest relative error. */
  public static Solution worst(List<Solution> solutions) {
    Solution worst = solutions.get(0);
    for (Solution solution : solutions) {
      worst = solution.relativeError() > worst.relativeError() ? solution : worst;
    }
    return worst;
  }

  /** The more accurate of each pair; in a tie the second. */
  public static List<Solution> better(List<Solution> first, List<Solution> second) {
    List<Solution> best = new ArrayList<>(second);
    for (int i = 0; i < best.size(); i++) {
      if (first.get(i).relativeError() < second.get(i).relativeError()) {
        best.set(i, first.get(i));
      }
    }
    return best;
  }

  public Solution withError(double newError, Obstacle newObstacle) {
    return new Solution(y, norm, logScale, newError, gain, degree, newObstacle);
  }

  /** The solution after a linear map of its vector, which has at most the given norm. */
  public Solution withVector(Vec image, double normOfMap) {
    return new Solution(image, logScale, error * normOfMap, gain, degree, obstacle);
  }

  /** Returns this + weight * other, with the obstacle of the larger error. */
  public Solution plus(Complex weight, Solution other) {
    if (Scalars.isZero(weight) || other.norm + other.error == 0) {
      return this;
    }
    double scale = norm + error == 0 ? other.logScale : Math.max(logScale, other.logScale);
    double own = Math.exp(Math.min(0, logScale - scale));
    Complex factor = weight.multiply(Math.exp(other.logScale - scale));
    boolean complex = y.isComplex() || other.y.isComplex() || weight.getImaginary() != 0;
    Vec sum = Vec.zeros(y.size(), complex);
    sum.add(own, 0, y);
    sum.add(factor.getReal(), factor.getImaginary(), other.y);
    double ownError = own * (error + Scalars.EPSILON * norm);
    double otherError = factor.abs() * (other.error + Scalars.EPSILON * other.norm);
    Obstacle worse = ownError > otherError ? obstacle : other.obstacle;
    return new Solution(
        sum, scale, ownError + otherError, 0, Math.max(degree, other.degree), worse);
  }

  /** The same solution times exp(extra). */
  public Solution timesExp(double extra) {
    return new Solution(y, norm, logScale + extra, error, gain, degree, obstacle);
  }

  public Vec y() {
    return y;
  }

  public double norm() {
    return norm;
  }

  public double logScale() {
    return logScale;
  }

  public double error() {
    return error;
  }

  public double relativeError() {
    return error == 0 || Double.isInfinite(error) ? error : error / norm;
  }

  public double gain() {
    return gain;
  }

  public int degree() {
    return degree;
  }

  public Obstacle obstacle() {
    return obstacle;
  }

  /** The distance to another solution, in this one's scale. */
  public double distance(Solution other) {
    Vec difference = y.as(y.isComplex() || other.y.isComplex()).copy();
    difference.add(-Math.exp(other.logScale - logScale), 0, other.y);
    return difference.norm();
  }
}
