package org.cfmatrix.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.Method;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.scalar.Scalars;
import org.jspecify.annotations.Nullable;

/** One column of a result: exp(logScale) y, with an estimate of its error. */
public final class Solution {
  /** The route of a solution that took none. */
  public static final String SCALAR = "scalar";

  public final Vec y;
  public final double logScale;
  public final double error;
  public final double norm;
  public final double gain;
  public final int degree;
  public final Obstacle obstacle;

  // Set only on a fresh solution, before anyone else sees it.
  private String route = SCALAR;
  private Method method = Method.AUTO;
  private double @Nullable [] entryErrors;
  private boolean assumesZeros;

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
  public static Solution unsolved(Vec like, Obstacle obstacle) {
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

  /**
   * The same solution, with the name of the route and the method that found it.
   *
   * @param zeros whether it took eigenvalues at the level of rounding for zeros
   */
  public Solution foundBy(String routeName, Method foundWith, boolean zeros) {
    Solution copy = withError(error, obstacle);
    copy.route = routeName;
    copy.method = foundWith;
    copy.assumesZeros = zeros;
    copy.entryErrors = entryErrors;
    return copy;
  }

  private Solution from(Solution source) {
    route = source.route;
    method = source.method;
    return this;
  }

  public Solution withError(double newError, Obstacle newObstacle) {
    return new Solution(y, norm, logScale, newError, gain, degree, newObstacle).from(this);
  }

  /** Takes over an error for each entry, in place of the one that the solution had. */
  public Solution withEntryErrors(double[] errors, Obstacle newObstacle) {
    Solution copy = withError(Vec.wrap(errors, null).norm(), newObstacle);
    copy.entryErrors = Double.isFinite(copy.error) ? errors : null;
    return copy;
  }

  /** Null if only the norm of the error is known. Not to be changed. */
  public double @Nullable [] entryErrors() {
    return entryErrors;
  }

  private double errorAt(int i) {
    return entryErrors == null ? error : entryErrors[i];
  }

  /** The largest relative error of an entry that may be above exp(logOfUnderflow). */
  public double entrywiseError(double logOfUnderflow) {
    return entrywiseError(logOfUnderflow, logOfUnderflow);
  }

  /** The same, where no entry counts as smaller than exp(logOfFloor). */
  public double entrywiseError(double logOfUnderflow, double logOfFloor) {
    double underflow = Math.exp(logOfUnderflow - logScale);
    double floor = Math.exp(logOfFloor - logScale);
    double largest = 0;
    for (int i = 0; i < y.size() && error > 0; i++) {
      if (errorAt(i) > 0 && !(y.modulus(i) + errorAt(i) < underflow)) {
        largest = Math.max(largest, errorAt(i) / Math.max(y.modulus(i), floor));
      }
    }
    return Double.isNaN(largest) ? Double.POSITIVE_INFINITY : largest;
  }

  /** Adds an error, whose cause becomes the obstacle if the tolerance was met without it. */
  public Solution plusError(double extra, Obstacle cause, double tolerance) {
    return withError(error + extra, relativeError() <= tolerance ? cause : obstacle);
  }

  /**
   * The solution with another vector whose entries have no larger errors, such as its conjugate.
   */
  public Solution withEntries(Vec other) {
    Solution copy = withVector(other, 1);
    copy.entryErrors = entryErrors;
    return copy;
  }

  /** The real part, if the error alone could explain the imaginary one. */
  public Solution realIfWithinError(double tolerance) {
    double imaginary = y.isComplex() ? Vec.wrap(y.part(1), null).norm() : 0;
    if (imaginary == 0) {
      return withEntries(y.as(false));
    }
    // It may be true all the same, and then adds to the error.
    boolean spoils = error <= tolerance * norm && error + imaginary > tolerance * norm;
    if (imaginary > error || spoils) {
      return this;
    }
    Solution real = withVector(y.as(false), 1).withError(error + imaginary, obstacle);
    if (entryErrors != null) {
      real.entryErrors = new double[y.size()];
      Arrays.setAll(real.entryErrors, i -> errorAt(i) + Math.abs(y.part(1)[i]));
    }
    return real;
  }

  /** The solution after a linear map of its vector, which has at most the given norm. */
  public Solution withVector(Vec image, double normOfMap) {
    return new Solution(image, logScale, error * normOfMap, gain, degree, obstacle).from(this);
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
    Solution worse = ownError > otherError ? this : other;
    int longer = Math.max(degree, other.degree);
    Solution total = new Solution(sum, scale, ownError + otherError, 0, longer, worse.obstacle);
    if (other.entryErrors != null) {
      total.entryErrors = new double[y.size()];
      Arrays.setAll(
          total.entryErrors,
          i ->
              own * (errorAt(i) + Scalars.EPSILON * y.modulus(i))
                  + factor.abs() * (other.errorAt(i) + Scalars.EPSILON * other.y.modulus(i)));
    }
    return total.from(worse);
  }

  /** The same solution times exp(extra). */
  public Solution timesExp(double extra) {
    Solution copy = new Solution(y, norm, logScale + extra, error, gain, degree, obstacle);
    copy.entryErrors = entryErrors;
    return copy.from(this);
  }

  /** The logarithm of the norm of exp(logScale) y. */
  public double logOfNorm() {
    return logScale + Math.log(norm);
  }

  public double relativeError() {
    return error == 0 || Double.isInfinite(error) ? error : error / norm;
  }

  public boolean assumesZeros() {
    return assumesZeros;
  }

  public String route() {
    return route;
  }

  public Method method() {
    return method;
  }

  /** The distance to another solution, in this one's scale. */
  public double distance(Solution other) {
    return difference(other).norm();
  }

  /** The same for each entry. */
  public double[] distances(Solution other) {
    double[] distances = new double[y.size()];
    Arrays.setAll(distances, difference(other)::modulus);
    return distances;
  }

  private Vec difference(Solution other) {
    Vec difference = y.as(y.isComplex() || other.y.isComplex()).copy();
    difference.add(-Math.exp(other.logScale - logScale), 0, other.y);
    return difference;
  }
}
