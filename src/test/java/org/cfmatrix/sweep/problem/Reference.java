package org.cfmatrix.sweep.problem;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.cfmatrix.sweep.arithmetic.Wide;
import org.cfmatrix.sweep.arithmetic.WideArray;
import org.cfmatrix.sweep.arithmetic.WideMatrix;
import org.cfmatrix.sweep.arithmetic.WideSparse;
import org.cfmatrix.sweep.request.Scalar;
import org.cfmatrix.sweep.request.Target;
import org.cfmatrix.sweep.shape.Oracle;
import org.cfmatrix.sweep.shape.Placement;
import org.cfmatrix.sweep.shape.RightMassOracle;

/** The true value of one column of a case's result, its condition, and how far to trust it. */
public final class Reference implements Serializable {
  private static final long serialVersionUID = 1;

  /** The largest uncertainty of a reference that vouches for itself. */
  private static final double VOUCHED = 1e-17;

  /** An error counts only as far as it exceeds the uncertainty times this. */
  public static final double DOUBT = 100;

  /** A result this near the largest double may round to either side of it. */
  private static final double LOOSEST_TOLERANCE = 1e-4;

  /** The true column is (real + i imaginary) 2^exponent. */
  public final double[] real;

  final double[] imaginary;
  final int exponent;

  /** The relative change when the calculation is repeated with noise; NaN if it failed. */
  public final double uncertainty;

  /** The relative condition number, normwise or componentwise in A and v as the oracle says. */
  public final double condition;

  private final double norm;
  private double least;

  /** The largest real or imaginary part, and how far it may be off, in units of 2^exponent. */
  private final double largest;

  private final double margin;

  public Reference(WideMatrix value, WideMatrix noisy, double sensitivity, int scale) {
    int size = value.norm() == 0 ? 0 : Math.getExponent(value.norm());
    real = new double[value.rows];
    imaginary = new double[value.rows];
    for (int i = 0; i < value.rows; i++) {
      real[i] = Math.scalb(value.get(i).re.hi, -size);
      imaginary[i] = Math.scalb(value.get(i).im.hi, -size);
    }
    exponent = scale + size;
    norm = Math.scalb(value.norm(), -size);
    // Near the underflow threshold extended precision has fewer digits.
    double doubt = value.minus(noisy).norm() + 1e-305;
    // Both calculations may share some rounding, which an extreme condition exposes.
    doubt += Double.isFinite(sensitivity) ? 1e-34 * sensitivity : 0;
    boolean belowRange = Math.scalb(value.norm() + doubt, scale) < Double.MIN_NORMAL * VOUCHED;
    uncertainty = belowRange ? 0 : doubt / Math.max(value.norm(), Math.scalb(floor(), -scale));
    largest =
        DoubleStream.concat(Arrays.stream(real), Arrays.stream(imaginary))
            .map(Math::abs)
            .max()
            .orElse(0);
    margin = Math.scalb(DOUBT * doubt, -size) + LOOSEST_TOLERANCE * norm;
    condition = sensitivity / value.norm();
  }

  /** The references of all columns, in the order of the product's result. */
  public static Reference[] of(Case problem) {
    Placement placement = problem.placement;
    Oracle oracle = problem.shape.oracle(problem.matrix, placement.scale, placement.shift);
    if (problem.request.transposes() && problem.shape.hasMass) {
      oracle = new RightMassOracle(oracle, problem.shape.mass);
    }
    Random random = new Random(problem.index);
    int perTime = problem.target == Target.PHIMV ? 1 : problem.vectors.length;
    Reference[] columns = new Reference[perTime * placement.times.length];
    for (int c = 0; c < columns.length; c++) {
      Wide time = placement.times[c / perTime];
      if (problem.target == Target.PHIMV) {
        columns[c] = phiSum(problem, oracle, time, random);
      } else if (vanishes(problem, problem.vectors[c % perTime])) {
        WideMatrix zero = problem.vectors[0].times(0);
        columns[c] = new Reference(zero, zero, Double.POSITIVE_INFINITY, Double.MIN_EXPONENT);
      } else {
        Scalar f = placement.function(time, c % perTime);
        Oracle.Action action = oracle.act(f, problem.vectors[c % perTime]);
        columns[c] =
            new Reference(
                action.value(),
                action.noisyValue(random),
                action.sensitivity(random),
                f.exponent + problem.exponents[c % perTime]);
      }
    }
    return columns;
  }

  /** An odd function takes a null vector to zero exactly, where a series leaves its rounding. */
  private static boolean vanishes(Case problem, WideMatrix v) {
    return Arrays.asList(Target.SIN, Target.SINH, Target.TANH).contains(problem.target)
        && !problem.placement.reciprocal
        && !problem.shape.hasMass
        && new WideSparse(problem.matrix.map((i, j, value) -> value.rounded()))
                .times(WideArray.of(v))
                .toVector()
                .norm()
            == 0;
  }

  private static Reference phiSum(Case problem, Oracle oracle, Wide time, Random random) {
    WideMatrix value = problem.vectors[0].times(0);
    WideMatrix noisy = value;
    double sensitivity = 0;
    for (int k = 0; k < problem.vectors.length; k++) {
      Oracle.Action term =
          oracle.act(problem.placement.function(time, k), problem.vectors[k].times(time.toThe(k)));
      value = value.plus(term.value());
      noisy = noisy.plus(term.noisyValue(random));
      sensitivity += term.sensitivity(random);
    }
    return new Reference(value, noisy, sensitivity, problem.exponents[0]);
  }

  public boolean vouches() {
    return uncertainty <= VOUCHED;
  }

  /** Whether an entry of the true column is proven too large for double. */
  public boolean overflows() {
    return Math.scalb(largest - margin, exponent) > Double.MAX_VALUE;
  }

  /** Whether all entries of the true column are proven to fit into double. */
  public boolean isRepresentable() {
    return Math.scalb(largest + margin, exponent) <= Double.MAX_VALUE;
  }

  /** Below this norm doubles lose digits, so errors are measured against it instead. */
  private double floor() {
    return Math.max(least, Double.MIN_NORMAL * Math.sqrt(real.length));
  }

  /** Has errors measured against this norm at least, as an absolute tolerance does. */
  public Reference withFloor(double norm) {
    least = norm;
    return this;
  }

  /** The relative 2-norm error of a computed column. */
  public double error(double[] computedReal, double[] computedImaginary) {
    int unit = norm == 0 ? Double.MIN_EXPONENT : Math.max(exponent, Double.MIN_EXPONENT);
    double distance = 0;
    for (int i = 0; i < real.length; i++) {
      double re = Math.scalb(computedReal[i], -unit) - Math.scalb(real[i], exponent - unit);
      double im =
          Math.scalb(computedImaginary[i], -unit) - Math.scalb(imaginary[i], exponent - unit);
      distance = Math.hypot(distance, Math.hypot(re, im));
    }
    return distance / Math.max(Math.scalb(norm, exponent - unit), Math.scalb(floor(), -unit));
  }
}
