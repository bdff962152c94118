package org.cfmatrix.spark.route;

import java.util.stream.IntStream;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.route.polynomial.SeriesPlan;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Coefficients;
import org.cfmatrix.spark.recurrence.SeriesSums;

/** Adds up the terms that a {@link SeriesPlan} asks for. */
final class PlannedSums {
  private PlannedSums() {}

  /** Returns false, at once, if a basis vector outgrows the first by more than the factor. */
  static boolean add(SeriesPlan plan, SeriesSums sums, double mostGrowth, Work work) {
    for (int done = 0; plan.extend(done, sums.growth()); done = sums.done()) {
      int end = plan.terms(plan.longest());
      while (sums.done() < end) {
        int before = sums.done();
        sums.advance(end, plan::terms);
        IntStream.range(before, sums.done()).forEach(step -> work.iterate());
        work.recordError(plan.progress(sums.done()));
        if (!(sums.growth() <= mostGrowth)) {
          return false;
        }
      }
      for (int i = 0; i < plan.series.size(); i++) {
        plan.setNorm(i, sums.relativeNorm(i));
      }
    }
    return true;
  }

  /** The weights without the imaginary parts that rounding gives those of a real function. */
  static Coefficients weightsOf(ScalarFunction function, Coefficients weights) {
    return function.isReal() ? new Coefficients(weights.re, new double[weights.size()]) : weights;
  }
}
