package org.cfmatrix.quantity;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.scalar.TrueScale;

/** A column on its way to the result: a solution times 2^exponent. */
public final class ScaledColumn {
  /** The largest gathered entry gets this exponent, which leaves the most room below it. */
  private static final int TOP = 500;

  /** An entry with this logarithm, beside another of 0, underflows whatever its exponent. */
  private static final double NEGLIGIBLE = -1e5;

  public final Solution solution;
  public final int exponent;

  public ScaledColumn(Solution solution, int exponent) {
    this.solution = solution;
    this.exponent = exponent;
  }

  /** Entry i of the column is entry places(i) of sources(i), times 2^exponents(i). */
  public static ScaledColumn gather(
      int rows,
      IntFunction<Solution> sources,
      IntUnaryOperator places,
      IntUnaryOperator exponents) {
    double[] errors = new double[rows];
    double logScale = Double.NEGATIVE_INFINITY;
    boolean complex = false;
    Solution worst = sources.apply(0);
    for (int i = 0; i < rows; i++) {
      Solution source = sources.apply(i);
      double[] own = source.entryErrors();
      errors[i] = own == null ? source.error : own[places.applyAsInt(i)];
      if (source.y.modulus(places.applyAsInt(i)) + errors[i] != 0) {
        logScale = Math.max(logScale, source.logScale);
      }
      complex |= source.y.isComplex();
      worst = source.relativeError() > worst.relativeError() ? source : worst;
    }
    Vec y = Vec.zeros(rows, complex);
    int[] twos = new int[rows];
    int largest = Integer.MIN_VALUE;
    for (int i = 0; i < rows; i++) {
      Solution source = sources.apply(i);
      double modulus = source.y.modulus(places.applyAsInt(i));
      if (modulus + errors[i] != 0) {
        double log = Math.max(NEGLIGIBLE, source.logScale - logScale);
        long shift = Math.round(log / Math.log(2));
        double rest = Math.exp(log - (double) shift * Math.log(2));
        for (int p = 0; p < source.y.partCount(); p++) {
          y.part(p)[i] = rest * source.y.part(p)[places.applyAsInt(i)];
        }
        errors[i] = rest * (errors[i] - Scalars.EPSILON * log * modulus);
        twos[i] = (int) shift + exponents.applyAsInt(i);
        double size = Double.isFinite(errors[i]) ? modulus + errors[i] : modulus;
        largest = Math.max(largest, twos[i] + Math.getExponent(size));
      }
    }
    if (largest == Integer.MIN_VALUE) {
      return new ScaledColumn(worst.withVector(y, 1).withEntryErrors(errors, worst.obstacle), 0);
    }
    int exponent = largest - TOP;
    for (int i = 0; i < rows; i++) {
      for (int p = 0; p < y.partCount(); p++) {
        y.part(p)[i] = Math.scalb(y.part(p)[i], twos[i] - exponent);
      }
      errors[i] = Math.scalb(errors[i], twos[i] - exponent);
    }
    Solution column =
        new Solution(y, logScale, 0, worst.gain, worst.degree, worst.obstacle)
            .foundBy(worst.route(), worst.method(), false);
    return new ScaledColumn(column.withEntryErrors(errors, worst.obstacle), exponent);
  }

  /** The sum, at its true size if that is in range, so that no entry underflows early. */
  public ScaledColumn plus(ScaledColumn other) {
    ScaledColumn larger = other.logOfSize() > logOfSize() ? other : this;
    double log = larger.logOfSize();
    if (!Double.isFinite(log)) {
      return larger;
    }
    double logScale = Math.abs(log) > -NEGLIGIBLE / 2 ? larger.solution.logScale : 0;
    int twos = (int) ((log - logScale) / Math.log(2));
    int shared = twos - Math.max(0, Math.min(twos, Double.MAX_EXPONENT - 3));
    return new ScaledColumn(
        inScale(logScale, shared).plus(Complex.ONE, other.inScale(logScale, shared)), shared);
  }

  private double logOfSize() {
    return Math.max(logOfNorm(), logOfError());
  }

  private Solution inScale(double logScale, int twos) {
    TrueScale scale = new TrueScale(solution.logScale - logScale, exponent - twos);
    Vec y = solution.y.copy();
    y.scale(scale.rest);
    y.scaleByPowerOfTwo(scale.shift);
    Solution scaled =
        new Solution(
                y, logScale, scale.times(solution.error), 0, solution.degree, solution.obstacle)
            .foundBy(solution.route(), solution.method(), false);
    double[] errors = solution.entryErrors();
    return errors == null
        ? scaled
        : scaled.withEntryErrors(
            Arrays.stream(errors).map(scale::times).toArray(), scaled.obstacle);
  }

  /** The logarithm of the true norm. */
  double logOfNorm() {
    return solution.logOfNorm() + exponent * Math.log(2);
  }

  /** The logarithm of the true error. */
  public double logOfError() {
    return solution.logScale + Math.log(solution.error) + exponent * Math.log(2);
  }

  /**
   * The relative error as the result will report it, where underflow and the absolute tolerance
   * excuse what they hide.
   */
  public double error(boolean entrywise, Settings settings) {
    double logOfUnit = settings.normalize ? solution.logOfNorm() : -exponent * Math.log(2);
    double underflow = Math.log(Double.MIN_NORMAL) + logOfUnit;
    double floor = Math.max(underflow, settings.logOfFloor() + logOfUnit);
    double error = solution.relativeError();
    if (solution.logOfNorm() < floor) {
      error = Math.min(error, Math.exp(solution.logScale + Math.log(solution.error) - floor));
    }
    error = entrywise ? Math.max(error, solution.entrywiseError(underflow, floor)) : error;
    return Double.isNaN(error) ? Double.POSITIVE_INFINITY : error;
  }
}
