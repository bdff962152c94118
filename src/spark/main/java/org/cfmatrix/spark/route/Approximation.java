package org.cfmatrix.spark.route;

import java.util.Collections;
import org.apache.commons.numbers.complex.Complex;
import org.apache.spark.api.java.JavaRDD;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.engine.Overflow;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.scalar.TrueScale;
import org.cfmatrix.spark.matrix.Slice;
import org.cfmatrix.spark.recurrence.BlockVector;

/** One vector of the result: 2^exponent exp(logScale) y, with the estimated error of y. */
public final class Approximation {
  public final BlockVector y;
  final double logScale;
  final double error;
  final Obstacle obstacle;
  final String route;
  private final int exponent;

  Approximation(BlockVector y, double logScale, double error, Obstacle obstacle, String route) {
    this(y, logScale, error, obstacle, route, 0);
  }

  private Approximation(
      BlockVector y, double logScale, double error, Obstacle obstacle, String route, int exponent) {
    boolean finite = Double.isFinite(y.norm) && !Double.isNaN(logScale);
    this.y = finite ? y : y.times(Complex.ZERO);
    this.logScale = finite ? logScale : 0;
    this.error = finite && error >= 0 ? error : Double.POSITIVE_INFINITY;
    this.obstacle = obstacle;
    this.route = route;
    this.exponent = exponent;
  }

  Approximation withError(double newError) {
    return new Approximation(y, logScale, newError, obstacle, route, exponent);
  }

  /** The image of y under a map of at most this norm. */
  Approximation withVector(BlockVector image, double normOfMap) {
    return new Approximation(image, logScale, normOfMap * error, obstacle, route, exponent);
  }

  Approximation timesPowerOfTwo(int twos) {
    return new Approximation(y, logScale, error, obstacle, route, exponent + twos);
  }

  /** The same vector, far from the ends of the range of doubles. */
  Approximation withNormNearOne() {
    int twos = y.norm == 0 ? 0 : Math.getExponent(y.norm);
    double factor = Math.scalb(1.0, -twos);
    return new Approximation(
        y.times(Scalars.real(factor)),
        logScale + twos * Math.log(2),
        factor * error,
        obstacle,
        route,
        exponent);
  }

  /** The more accurate one; in a tie this. */
  Approximation better(Approximation other) {
    return other.relativeError() < relativeError() ? other : this;
  }

  double relativeError() {
    double relative = new TrueScale(logScale, exponent).relativeError(y.norm, error);
    return Double.isNaN(relative) ? Double.POSITIVE_INFINITY : relative;
  }

  /** Throws if the vector overflows; if it has no digit, that may be the error's doing. */
  Approximation inRange() {
    if (new TrueScale(logScale, exponent).times(y.norm) <= Double.MAX_VALUE / 2
        || values().filter(slice -> !Double.isFinite(slice.vector(0).largest())).count() == 0) {
      return this;
    }
    if (relativeError() < 0.5) {
      throw Overflow.failure();
    }
    return new Approximation(y.times(Complex.ZERO), 0, Double.POSITIVE_INFINITY, obstacle, route);
  }

  /** The vector at its true size. */
  public JavaRDD<Slice> values() {
    TrueScale scale = new TrueScale(logScale, exponent);
    double rest = scale.rest;
    int shift = scale.shift;
    return y.map(
        x -> {
          Vec scaled = x.copy();
          scaled.scale(rest);
          scaled.scaleByPowerOfTwo(shift);
          return new Slice(Collections.singletonList(scaled));
        });
  }
}
