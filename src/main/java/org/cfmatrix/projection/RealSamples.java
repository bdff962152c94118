package org.cfmatrix.projection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.fraction.Approximation;
import org.cfmatrix.fraction.Fitter;
import org.cfmatrix.fraction.PencilSolver;
import org.cfmatrix.fraction.Region;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.scalar.Coefficients;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.spectrum.LanczosRitzValues;

/** The values of a function at ascending real points, from fractions that are fitted to them. */
public final class RealSamples {
  /** Points that would need a longer fraction are split into groups with one each. */
  private static final int LONGEST_FRACTION = 2000;

  private static final int INNER_POINTS = 6;

  /** A residual, as a share of the norm. */
  private static final double CONVERGED = 1e-3;

  private final ScalarFunction function;
  private final List<Complex> points;

  /** All values are those of f / exp(logScale). */
  public final double logScale;

  /** The values of f itself, for error estimates. */
  public final Coefficients exact;

  /** What a black-box function adds to the rounding of those values. */
  public final double[] errors;

  private final Coefficients fitted;
  private int degree;

  /** For points that are all eigenvalues. */
  public RealSamples(ScalarFunction function, List<Complex> points) {
    this(function, points, i -> true);
  }

  /**
   * For Ritz values. An error bound sees the noise around those that have not converged, unless all
   * lie on one stair.
   */
  RealSamples(ScalarFunction function, LanczosRitzValues ritz, double norm) {
    this(function, ritz.values, i -> i == 0 || ritz.residual(i) <= CONVERGED * norm);
  }

  private RealSamples(ScalarFunction function, List<Complex> points, IntPredicate isolated) {
    this.function = function;
    this.points = points;
    logScale =
        function.logScale(
            function.mayJump() ? new Region(points, true) : outline(0, points.size()));
    errors = new double[points.size()];
    int[] tested = IntStream.range(0, errors.length).filter(isolated).toArray();
    double[] found =
        function.errors(
            Arrays.stream(tested).mapToObj(points::get).collect(Collectors.toList()), logScale);
    IntStream.range(0, tested.length).forEach(k -> errors[tested[k]] = found[k]);
    exact = function.values(points, logScale);
    fitted = new Coefficients(points.size());
  }

  /** The ends, the points beside 0 and a few between. Callers measure the error at all points. */
  private Region outline(int from, int to) {
    List<Complex> chosen = new ArrayList<>();
    int stride = 1 + (to - from) / INNER_POINTS;
    for (int i = from; i < to; i++) {
      if (i < from + 2
          || i >= to - 2
          || (i - from) % stride == 0
          || (points.get(i - 2).getReal() <= 0 && points.get(i + 2).getReal() >= 0)) {
        chosen.add(points.get(i));
      }
    }
    return new Region(chosen, true);
  }

  /** The steps by which to measure the slopes of f: upwards, and downwards too if it may jump. */
  double[] steps(double length) {
    return function.mayJump() ? new double[] {length, -length} : new double[] {length};
  }

  /** The values a step away. They stay as they are at an exact zero of f, and where f ends. */
  Coefficients beside(double step) {
    List<Complex> places = new ArrayList<>(points);
    places.replaceAll(z -> z.add(step));
    Coefficients moved = function.values(places, logScale);
    for (int i = 0; i < moved.size(); i++) {
      boolean fixed = function.vanishesAtZero() && Scalars.isZero(points.get(i));
      if (fixed || (function.mayJump() && !moved.isFinite(i))) {
        moved.set(i, exact.get(i));
      }
    }
    return moved;
  }

  /** The length of the longest fraction used. */
  public int degree() {
    return degree;
  }

  /**
   * The values of fractions whose error is at most this share of the largest |f|. A black-box
   * function gives its own.
   */
  public Coefficients fit(double tolerance) {
    if (function.isFitted()) {
      return exact.copy();
    }
    fit(0, points.size(), tolerance);
    return fitted;
  }

  private void fit(int from, int to, double tolerance) {
    Fitter fitter = Fitter.of(function, outline(from, to));
    if (to - from == 1 || fitter.predictedDegree(tolerance) <= LONGEST_FRACTION) {
      Approximation fraction = fitter.fit(tolerance, 0, 2 * LONGEST_FRACTION);
      PencilSolver solver = new PencilSolver(fraction.pencil);
      double rescale = Math.exp(fraction.logScale - logScale);
      for (int i = from; i < to; i++) {
        boolean isZero = points.get(i).abs() < function.zeroRadius();
        fitted.set(i, isZero ? exact.get(i) : solver.value(points.get(i)).multiply(rescale));
      }
      degree = Math.max(degree, fraction.degree);
      return;
    }
    int middle = (from + to) >>> 1;
    fit(from, middle, tolerance);
    fit(middle, to, tolerance);
  }
}
