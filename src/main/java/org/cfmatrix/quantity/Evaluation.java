package org.cfmatrix.quantity;

import org.cfmatrix.Method;
import org.cfmatrix.analysis.Analysis;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.engine.Overflow;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.runtime.Heap;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.TrueScale;
import org.jspecify.annotations.Nullable;

/** The columns of one call at their true size, with the worst that is known of them. */
public final class Evaluation {
  public final Vec[] columns;

  /** Empty unless the columns are normalised. */
  public final double[] logNorms;

  public final Work work;
  public final double tolerance;
  private final Settings settings;
  private final Advice advice;
  private double largestError;

  /** The largest absolute error of a column that misses the tolerance. */
  private double absoluteMiss;

  private int degree;

  // Of the column that matters most.
  private Obstacle obstacle = Obstacle.ROUNDING;
  private String route = Solution.SCALAR;
  private Method method;

  /** Whether it lost its digits by cancellation, after an accurate solve. */
  private boolean cancels;

  /** The analysis is null if the matrix is empty. */
  public Evaluation(
      int rows, double columnCount, @Nullable Analysis analysis, Settings settings, Work work) {
    advice = new Advice(settings, analysis);
    Heap.require(8.0 * (rows + 8) * columnCount, "The result");
    columns = new Vec[Heap.arrayLength(columnCount, "The result")];
    this.settings = settings;
    logNorms = new double[settings.normalize ? columns.length : 0];
    this.work = work;
    tolerance = settings.tolerance;

    method = settings.isAuto() ? Method.KRYLOV : settings.method;
  }

  /** Takes over 2^exponent times a solution as a column. */
  public void set(int index, Solution solution, int exponent) {
    set(index, solution, exponent, false);
  }

  /** The same, and notes whether the solution is a small remainder of an accurate vector. */
  public void set(int index, Solution solution, int exponent, boolean remainder) {
    Vec y = solution.y;
    ScaledColumn column = new ScaledColumn(solution, exponent);
    double ofNorm = column.error(false, settings);
    double error = settings.entrywise ? column.error(true, settings) : ofNorm;
    Obstacle cause =
        ofNorm <= tolerance && error > tolerance ? Obstacle.ENTRYWISE : solution.obstacle;
    if (!Double.isFinite(solution.norm) || Double.isNaN(solution.logScale)) {
      y = y.zerosLike();
      error = Double.POSITIVE_INFINITY;
      if (settings.normalize) {
        logNorms[index] = Double.NEGATIVE_INFINITY;
      }
    } else if (settings.normalize) {
      logNorms[index] = divideByNorm(solution, exponent);
    } else {
      TrueScale scale = new TrueScale(solution.logScale, exponent);
      if (scale.rest != 1) {
        y.scale(work.threads, scale.rest);
      }
      y.scaleByPowerOfTwo(scale.shift);
      if (scale.times(solution.norm) > 1e300 && !Double.isFinite(y.largest())) {
        if (ofNorm < 0.5) {
          throw Overflow.failure();
        }
        // No digit is known, so the overflow may be the error's.
        y.clear();
        error = Double.POSITIVE_INFINITY;
      }
    }
    columns[index] = y;
    if (error > tolerance) {
      absoluteMiss =
          Math.max(absoluteMiss, settings.normalize ? error : Math.exp(column.logOfError()));
    }
    summarize(solution, error, cause, remainder);
  }

  /**
   * Gives the solution's vector the norm 1, unless it is zero; returns the log of its true norm.
   */
  private double divideByNorm(Solution solution, int exponent) {
    if (solution.norm == 0) {
      return Double.NEGATIVE_INFINITY;
    }
    int twos = Math.getExponent(solution.norm);
    solution.y.scaleByPowerOfTwo(-twos);
    double norm = solution.y.norm();
    for (int p = 0; p < solution.y.partCount(); p++) {
      double[] part = solution.y.part(p);
      work.threads.forEach(
          part.length,
          (from, to) -> {
            for (int i = from; i < to; i++) {
              part[i] /= norm;
            }
          });
    }
    double shift = (double) twos + exponent;
    return (solution.logScale + shift * TrueScale.LN2_HIGH)
        + (shift * TrueScale.LN2_LOW + Math.log(norm));
  }

  /** Makes a column the same as an earlier one. */
  void repeat(int index, int earlier) {
    columns[index] = columns[earlier];
    if (settings.normalize) {
      logNorms[index] = logNorms[earlier];
    }
  }

  private void summarize(Solution column, double error, Obstacle cause, boolean remainder) {
    // A short fraction is the caller's choice, so it must not hide any other failure.
    boolean failed = largestError > tolerance && obstacle != Obstacle.DEGREE;
    boolean fails = error > tolerance && cause != Obstacle.DEGREE;
    boolean worse = fails == failed ? error >= largestError : fails;
    cancels = worse ? remainder && cause != Obstacle.DEGREE : cancels;
    boolean routed = !column.route().equals(Solution.SCALAR);
    obstacle = worse ? cause : obstacle;
    if (routed && (worse || route.equals(Solution.SCALAR))) {
      route = column.route();
      method = column.method();
    }
    largestError = Math.max(largestError, error);
    degree = Math.max(degree, column.degree);
  }

  /** The largest estimated relative error of a column. */
  public double error() {
    return largestError;
  }

  public Obstacle obstacle() {
    return obstacle;
  }

  /** Why the least accurate column has no more digits, and what to do. */
  public String advice() {
    return (cancels
            ? "The result is zero, or so small beside the terms that cancel in it that rounding leaves no more digits."
            : advice.on(obstacle))
        + Advice.onAbsoluteError(cancels ? Obstacle.CANCELLATION : obstacle, absoluteMiss);
  }

  public String route() {
    return route;
  }

  public Method method() {
    return method;
  }

  /** The length of the longest fraction. */
  public int degree() {
    return degree;
  }
}
