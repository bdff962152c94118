package org.cfmatrix.spark.route;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.cost.Thresholds;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.fraction.ChangedVariable;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Box;
import org.cfmatrix.spark.matrix.BlockMatrix;
import org.cfmatrix.spark.recurrence.BlockVector;

/** Picks the recurrence for each time, and runs it. */
final class Recurrences {
  private final BlockMatrix matrix;
  private final Call call;
  private final Work work;
  private final BlockVector v;

  /** The vector stands for itself times 2 to this power. */
  private final int exponent;

  private final double tolerance;

  Recurrences(
      BlockMatrix matrix, Call call, Work work, BlockVector v, int exponent, double tolerance) {
    this.matrix = matrix;
    this.call = call;
    this.work = work;
    this.v = v;
    this.exponent = exponent;
    this.tolerance = tolerance;
  }

  /** Returns the results in the caller's units. The times are distinct and not 0. */
  Map<Complex, Approximation> solve(List<Complex> times, Units units) {
    Map<Complex, Approximation> found = new LinkedHashMap<>();
    List<Complex> hermitian = new ArrayList<>();
    List<Complex> stepped = new ArrayList<>();
    times.forEach(time -> (needsTimeSteps(time) ? stepped : hermitian).add(time));
    solveHermitian(hermitian, found);
    found.replaceAll((time, x) -> units.toCaller(x));
    for (List<Complex> ray : byDirection(stepped)) {
      work.startVector();
      double[] lengths = ray.stream().mapToDouble(time -> scaled(time).abs()).toArray();
      List<Approximation> results =
          new FaberSteps(matrix, direction(ray.get(0)), lengths, tolerance, work)
              .solve(v, units, Math.max(tolerance, call.tolerance));
      for (int i = 0; i < ray.size(); i++) {
        found.put(ray.get(i), results.get(i));
      }
    }
    found.replaceAll((time, y) -> y.timesPowerOfTwo(exponent));
    return found;
  }

  /** The time for the matrix that the blocks hold. */
  private Complex scaled(Complex time) {
    int twos = matrix.survey.exponent();
    Complex scaled =
        Complex.ofCartesian(
            Math.scalb(time.getReal(), twos), Math.scalb(time.getImaginary(), twos));
    if (!scaled.isFinite()) {
      throw new CFMatrixException(
          CFMatrixException.Kind.OVERFLOW,
          "t A exceeds 1.8e308, the largest double. Scale t or A.");
    }
    return scaled;
  }

  /** Each radian takes a term of a series, or a step of the Lanczos process. */
  private boolean needsTimeSteps(Complex time) {
    Box interval = matrix.survey.enclosure();
    double radians = Math.abs(scaled(time).getImaginary()) * (interval.right - interval.left) / 2;
    return !matrix.survey.isHermitian() || (call.isExp() && radians > 0.9 * Thresholds.MOST_TERMS);
  }

  private static Complex direction(Complex time) {
    return time.divide(time.abs()).add(Complex.ZERO);
  }

  /** The times on each ray from 0, outwards. */
  private static Collection<List<Complex>> byDirection(List<Complex> times) {
    return times.stream()
        .sorted(Comparator.comparingDouble(Complex::abs))
        .collect(
            Collectors.groupingBy(Recurrences::direction, LinkedHashMap::new, Collectors.toList()))
        .values();
  }

  private void solveHermitian(List<Complex> times, Map<Complex, Approximation> found) {
    ChebyshevSums series = new ChebyshevSums(matrix, tolerance, work);
    List<Complex> open = new ArrayList<>(times);
    List<Complex> suited =
        times.stream().filter(time -> series.suits(functionAt(time))).collect(Collectors.toList());
    if (!suited.isEmpty()) {
      List<Approximation> sums = series.solve(v, functionsAt(suited));
      for (int i = 0; i < suited.size(); i++) {
        Approximation sum = sums.get(i);
        found.put(suited.get(i), sum);
        if (sum.obstacle != Obstacle.SERIES_BOUND
            || sum.timesPowerOfTwo(exponent).relativeError() <= tolerance) {
          open.remove(suited.get(i));
        }
      }
    }
    if (!open.isEmpty()) {
      List<List<ScalarFunction>> groups = new ArrayList<>();
      Call.sharingSingularities(call.scalar(), open)
          .forEach(group -> groups.add(functionsAt(group)));
      List<Approximation> results = new TwoPassLanczos(matrix, tolerance, work).solve(v, groups);
      for (int i = 0; i < open.size(); i++) {
        found.merge(open.get(i), results.get(i), Approximation::better);
      }
    }
  }

  private ScalarFunction functionAt(Complex time) {
    return ChangedVariable.scaled(call.scalar(), scaled(time));
  }

  private List<ScalarFunction> functionsAt(List<Complex> times) {
    return times.stream().map(this::functionAt).collect(Collectors.toList());
  }
}
