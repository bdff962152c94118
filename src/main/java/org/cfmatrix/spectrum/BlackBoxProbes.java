package org.cfmatrix.spectrum;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.fraction.PathSamples;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.runtime.Interruption;
import org.cfmatrix.scalar.Box;
import org.cfmatrix.scalar.Coefficients;
import org.cfmatrix.scalar.Scalars;

/**
 * A black-box function may do anything between the {@link Probes}. So its error bound is also
 * tested at the eigenvalues if they are known, and otherwise wherever they can be.
 */
final class BlackBoxProbes {
  /** Where f is undefined it counts as so many times the result, which v may then hardly hold. */
  private static final double UNDEFINED_VALUE = 1e6;

  private final ScalarFunction function;
  private final double logScale;
  private final double size;
  private final Probes.Bounds bounds;

  /**
   * Prepares for one approximation.
   *
   * @param size the norm of the result
   */
  BlackBoxProbes(ScalarFunction function, double logScale, double size, Probes.Bounds bounds) {
    this.function = function;
    this.logScale = logScale;
    this.size = size;
    this.bounds = bounds;
  }

  /** The largest bound. One above the limit cannot pass, and is spared the fine samples. */
  double largest(List<Complex> probes, List<Complex> ritz, double limit) {
    List<Complex> corners = new ArrayList<>(probes);
    corners.addAll(ritz);
    corners.sort(Comparator.comparingDouble(Complex::getReal));
    Box reach = Box.around(corners);
    boolean line = reach.top == reach.bottom;
    double largest = line ? along(corners, PathSamples.COARSE) : at(probes, 0);
    List<Complex> eigenvalues = function.eigenvalues();
    if (eigenvalues != null) {
      return largest > limit ? largest : Math.max(largest, at(function.landmarks(reach, 0), 0));
    }
    // Beyond the scanned box, f may have a feature as high as any of its values.
    Box seen = Box.around(ritz);
    Box scanned = seen.widen(seen.width() / 2).intersect(reach);
    double height = Math.max(size, function.values(ritz, logScale).largestFinite());
    largest = Math.max(largest, at(openSides(scanned, reach), height));
    if (largest > limit) {
      return largest;
    }
    if (line) {
      largest = Math.max(largest, along(corners, PathSamples.FINE));
    } else {
      for (List<Complex> axis : scanned.cross()) {
        largest = Math.max(largest, along(axis, PathSamples.FINE));
      }
    }
    largest = Math.max(largest, at(function.landmarks(scanned, seen.width()), 0));
    return function.showsOnlyZeros() ? Double.POSITIVE_INFINITY : largest;
  }

  private static List<Complex> openSides(Box inner, Box outer) {
    Complex middle = inner.centre();
    List<Complex> sides = new ArrayList<>();
    for (Complex z :
        Arrays.asList(
            Complex.ofCartesian(outer.left, middle.getImaginary()),
            Complex.ofCartesian(outer.right, middle.getImaginary()),
            Complex.ofCartesian(middle.getReal(), outer.bottom),
            Complex.ofCartesian(middle.getReal(), outer.top))) {
      if (!inner.contains(z)) {
        sides.add(inner.clamp(z));
      }
    }
    return sides;
  }

  private double along(List<Complex> corners, int panels) {
    PathSamples samples = new PathSamples(function, logScale, corners, panels);
    return over(samples.points, samples.values, 0);
  }

  private double at(List<Complex> points, double offset) {
    return over(points, function.values(points, logScale), offset);
  }

  private double over(List<Complex> points, Coefficients values, double offset) {
    Complex undefined = Scalars.real(UNDEFINED_VALUE * Math.max(size, Double.MIN_NORMAL));
    IntToDoubleFunction bound =
        bounds.at(points, i -> values.isFinite(i) ? values.get(i).add(offset) : undefined);
    double largest = 0;
    for (int i = 0; i < points.size(); i++) {
      Interruption.check();
      largest = Math.max(largest, bound.applyAsDouble(i));
    }
    return Double.isNaN(largest) ? Double.POSITIVE_INFINITY : largest;
  }
}
