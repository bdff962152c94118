package org.cfmatrix.spark.route;

import java.io.Serializable;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.runtime.Work;

/** The record of a call. */
public final class Report implements Serializable {
  private static final long serialVersionUID = 1;

  public final double error;
  public final String route;
  public final long products;

  /** Empty if the tolerance is met. */
  public final String message;

  Report(double error, String route, long products, String message) {
    this.error = error;
    this.route = route;
    this.products = products;
    this.message = message;
  }

  static Report of(List<Approximation> columns, double tolerance, Work work) {
    Approximation worst =
        Collections.max(columns, Comparator.comparingDouble(Approximation::relativeError));
    double error = worst.relativeError();
    // A time of 0 takes no route.
    String route =
        Stream.concat(Stream.of(worst), columns.stream())
            .map(column -> column.route)
            .filter(name -> !name.equals(Solution.SCALAR))
            .findFirst()
            .orElse(Solution.SCALAR);
    String message =
        String.format(
            Locale.ROOT,
            "The estimated relative error %.2g exceeds the tolerance %.2g (route %s, %d iterations). %s",
            error,
            tolerance,
            route,
            work.iterations(),
            advice(worst.obstacle));
    return new Report(error, route, work.products(), error <= tolerance ? "" : message);
  }

  private static String advice(Obstacle obstacle) {
    switch (obstacle) {
      case ITERATIONS:
        return "The problem needs more iterations than are allowed: raise MaxIterations, or, if A"
            + " fits one executor, set Partitions to 1, which can factorise it.";
      case NOT_SMOOTH:
        return "fn has a jump, a kink or a singularity on the spectrum, or noise in its values: use"
            + " a smoother fn, or raise Tolerance.";
      default:
        return "The problem is too stiff or too sensitive to rounding, or the result too small beside"
            + " v, to be sure of more digits: raise Tolerance, or, if A fits one executor, set Partitions to 1.";
    }
  }
}
