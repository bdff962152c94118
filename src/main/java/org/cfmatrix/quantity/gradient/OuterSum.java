package org.cfmatrix.quantity.gradient;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.runtime.Interruption;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.sparse.Places;
import org.jspecify.annotations.Nullable;

/** A sum of terms weight x y.' at some places, with the error that those of x and y leave in it. */
final class OuterSum {
  private final FormSides sides;
  private final Vec sum;

  /** Only where each entry has to have its digits. */
  private final double @Nullable [] entryErrors;

  private double logScale = Double.NEGATIVE_INFINITY;
  private double error;

  /** The vector with the largest relative error, or the first that took a route. */
  private @Nullable Solution worst;

  OuterSum(FormSides sides) {
    this.sides = sides;
    sum = Vec.zeros(sides.places.count(), !sides.real);
    entryErrors = sides.call.settings.entrywise ? new double[sum.size()] : null;
  }

  void add(Complex weight, Solution x, Solution y) {
    Interruption.check();
    for (Solution vector : Arrays.asList(x, y)) {
      boolean routed = !vector.route().equals(Solution.SCALAR);
      worst =
          worst == null
                  || (routed
                      && (vector.relativeError() > worst.relativeError()
                          || worst.route().equals(Solution.SCALAR)))
              ? vector
              : worst;
      sides.reached = Math.max(sides.reached, vector.relativeError());
    }
    double normX = x.norm > 0 ? x.norm : x.error;
    double normY = y.norm > 0 ? y.norm : y.error;
    double log =
        x.logScale + y.logScale + Math.log(weight.abs()) + Math.log(normX) + Math.log(normY);
    if (!Double.isFinite(log)) {
      error = log < 0 ? error : Double.POSITIVE_INFINITY;
      return;
    }
    rescale(Math.rint(log));
    double size = Math.exp(log - logScale) / normX / normY;
    Vec scaled = x.y.as(x.y.isComplex() || weight.getImaginary() != 0).copy();
    scaled.multiply(weight.divide(weight.abs()).multiply(size));
    Work work = sides.call.work;
    work.spend((double) scaled.partCount() * y.y.partCount() * sum.size());
    work.threads.forEach(
        sum.size(), (from, to) -> sides.places.addOuter(scaled, y.y, sum, from, to));
    double rounding = Scalars.EPSILON * (2 + Math.abs(log));
    error +=
        size
            * ((x.error + rounding * x.norm) * Places.reachOf(y.y, sides.mostInLine)
                + y.error * Places.reachOf(x.y, sides.mostInLine)
                + x.error * y.error);
    if (entryErrors != null) {
      Vec errors = Vec.wrap(entryErrors, null);
      sides.places.addOuter(errorsOf(x, size, rounding), y.y.moduli(), errors, 0, sum.size());
      sides.places.addOuter(errorsOf(x, size, 1), errorsOf(y, 1, 0), errors, 0, sum.size());
    }
  }

  /** The error of each entry plus a share of its modulus, times a factor. */
  private static Vec errorsOf(Solution x, double factor, double share) {
    double[] own = x.entryErrors();
    return Vec.wrap(
        IntStream.range(0, x.y.size())
            .mapToDouble(i -> factor * ((own == null ? x.error : own[i]) + share * x.y.modulus(i)))
            .toArray(),
        null);
  }

  private void rescale(double log) {
    if (log > logScale) {
      double factor = Math.exp(logScale - log);
      sum.scale(factor);
      error *= Double.isFinite(error) ? factor : 1;
      if (entryErrors != null) {
        Vec.wrap(entryErrors, null).scale(factor);
      }
      logScale = log;
    }
  }

  Solution solution() {
    Solution last = Objects.requireNonNull(worst);
    Solution total =
        new Solution(
                sum, Double.isFinite(logScale) ? logScale : 0, error, 0, last.degree, last.obstacle)
            .foundBy(last.route(), last.method(), false);
    return entryErrors == null || !Double.isFinite(error)
        ? total
        : total.withEntryErrors(entryErrors, total.obstacle);
  }

  /** The better of two approximations, with their difference added to its error. */
  static Solution checked(Solution better, Solution other) {
    double[] errors = better.entryErrors();
    if (errors == null) {
      return better.withError(better.error + better.distance(other), better.obstacle);
    }
    double[] distances = better.distances(other);
    Arrays.setAll(distances, e -> distances[e] + errors[e]);
    return better.withEntryErrors(distances, better.obstacle);
  }
}
