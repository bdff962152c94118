package org.cfmatrix.function;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.scalar.Box;
import org.cfmatrix.scalar.Coefficients;
import org.cfmatrix.scalar.Scalars;

/**
 * Finds the windows, spikes and jumps of a black-box function that fall between the points of an
 * error bound. It takes high differences on a grid far finer than a bound could afford. The grid
 * consists of stretches with fixed places, so that later bounds can use them again.
 */
final class FeatureScan {
  /** A window of this share of the spectrum's width holds a point of the grid. */
  private static final double FINEST = 0.99e-6;

  /** Off the axes, the grid has so many rows over the width. */
  private static final int ROWS = 128;

  /** The points of a stretch, and those it shares with the next. */
  private static final int LENGTH = 1024;

  private static final int OVERLAP = 64;

  /** So many points give at most one feature. */
  private static final int PART = 64;

  private static final int ORDER = 8;
  private static final int STRETCHES_PER_CALL = 32;
  private static final int MOST_KEPT = 20_000;

  /** So many features are tested for being noise around a removable singularity. */
  private static final int TESTED = 16;

  private final BlackBoxValues function;

  /** The features of each stretch, by its first point and its step. */
  private final Map<List<Complex>, List<Complex>> known = new HashMap<>();

  private double fine;

  FeatureScan(BlackBoxValues function) {
    this.function = function;
  }

  /** Points on both sides of each feature in the box, for a spectrum of at least this width. */
  synchronized List<Complex> within(Box box, double width) {
    if (known.size() > MOST_KEPT) {
      known.clear();
    }
    List<List<Complex>> stretches = new ArrayList<>();
    double widest = Math.max(FINEST * width, 4 * Scalars.EPSILON * box.radius());
    // The Ritz values of each vector span another width, and a finer grid serves them as well.
    fine = fine <= widest && fine > widest / 3 ? fine : spacing(widest);
    double coarse = spacing(fine / FINEST / ROWS);
    Complex axes = box.axes();
    addLine(stretches, Complex.ofCartesian(0, axes.getImaginary()), Scalars.real(fine), box);
    addLine(stretches, Scalars.real(axes.getReal()), Complex.ofCartesian(0, fine), box);
    if (box.left < box.right && box.bottom < box.top) {
      for (long row = (long) Math.ceil(box.bottom / coarse); row * coarse <= box.top; row++) {
        addLine(stretches, Complex.ofCartesian(0, row * coarse), Scalars.real(coarse / 8), box);
      }
    }
    List<List<Complex>> fresh = new ArrayList<>(stretches);
    fresh.removeIf(known::containsKey);
    scan(fresh);
    List<Complex> features = new ArrayList<>();
    stretches.forEach(stretch -> features.addAll(Objects.requireNonNull(known.get(stretch))));
    features.removeIf(z -> !box.contains(z));
    if (!fresh.isEmpty() && !features.isEmpty()) {
      List<Complex> some = new ArrayList<>();
      for (int i = 0; i < features.size(); i += 1 + features.size() / TESTED) {
        some.add(features.get(i));
      }
      function.noise(some);
    }
    return features;
  }

  /** Rounds down to one of four values in each octave. */
  private static double spacing(double most) {
    double unit = Math.scalb(1.0, Math.getExponent(Math.max(most, 1e-300)) - 2);
    return unit * Math.max(4, Math.floor(most / unit));
  }

  private static void addLine(
      List<List<Complex>> stretches, Complex origin, Complex step, Box box) {
    boolean flat = step.getImaginary() == 0;
    double from = (flat ? box.left : box.bottom) / (LENGTH * step.abs());
    double to = (flat ? box.right : box.top) / (LENGTH * step.abs());
    for (long k = (long) Math.floor(from); from < to && k <= to; k++) {
      stretches.add(Arrays.asList(origin.add(step.multiply((double) k * LENGTH)), step));
    }
  }

  private static Complex point(List<Complex> stretch, int index) {
    Complex start = stretch.get(0);
    Complex step = stretch.get(1);
    return Complex.ofCartesian(
        along(start.getReal(), step.getReal(), index),
        along(start.getImaginary(), step.getImaginary(), index));
  }

  private static void fill(List<Complex> stretch, Coefficients points, int first) {
    Complex start = stretch.get(0);
    Complex step = stretch.get(1);
    for (int i = 0; i < LENGTH + OVERLAP; i++) {
      points.re[first + i] = along(start.getReal(), step.getReal(), i);
      points.im[first + i] = along(start.getImaginary(), step.getImaginary(), i);
    }
  }

  private static double along(double start, double step, int index) {
    int offset = index - OVERLAP / 2;
    return start + offset * step;
  }

  private void scan(List<List<Complex>> stretches) {
    int count = LENGTH + OVERLAP;
    // A handle that raises an error beyond its domain is slow there.
    Complex[] ends = new Complex[2 * stretches.size()];
    Arrays.setAll(ends, i -> point(stretches.get(i / 2), i % 2 * count));
    Complex[] atEnds = stretches.isEmpty() ? ends : function.at(ends);
    List<List<Complex>> defined = new ArrayList<>();
    for (int s = 0; s < stretches.size(); s++) {
      if (atEnds[2 * s].isFinite() || atEnds[2 * s + 1].isFinite()) {
        defined.add(stretches.get(s));
      } else {
        known.put(stretches.get(s), Arrays.asList(ends[2 * s]));
      }
    }
    for (int first = 0; first < defined.size(); first += STRETCHES_PER_CALL) {
      List<List<Complex>> some =
          defined.subList(first, Math.min(defined.size(), first + STRETCHES_PER_CALL));
      Coefficients points = new Coefficients(some.size() * count);
      for (int s = 0; s < some.size(); s++) {
        fill(some.get(s), points, s * count);
      }
      Coefficients values = function.at(points);
      for (int s = 0; s < some.size(); s++) {
        // A feature of either part shows in this blend, but for a chance.
        double[] blend = new double[count];
        for (int i = 0; i < count; i++) {
          blend[i] = values.re[s * count + i] / 1024 + values.im[s * count + i] * (1.0 / 1399);
        }
        List<Complex> features = new ArrayList<>();
        collect(some.get(s), blend, 1, features);
        collect(some.get(s), blend, OVERLAP / ORDER, features);
        known.put(some.get(s), features);
      }
    }
  }

  private static double eighthDifference(double[] values, int middle, int stride) {
    return (secondDifference(values, middle, 4 * stride)
            - 8 * secondDifference(values, middle, 3 * stride))
        + (28 * secondDifference(values, middle, 2 * stride)
            - 56 * secondDifference(values, middle, stride));
  }

  /** Close values are subtracted first, which is exact. */
  private static double secondDifference(double[] values, int middle, int step) {
    return (values[middle - step] - values[middle]) + (values[middle + step] - values[middle]);
  }

  /** Adds the peaks of the differences at one stride that stand out from their surroundings. */
  private static void collect(
      List<Complex> stretch, double[] values, int stride, List<Complex> to) {
    int count = values.length / stride;

    int length = Math.max(PART / stride, 2 * ORDER);
    int[] peaks = new int[(count - ORDER + length - 1) / length];
    double[] heights = new double[peaks.length];
    for (int part = 0; part < peaks.length; part++) {
      for (int i = part * length; i < Math.min(count - ORDER, (part + 1) * length); i++) {
        double height = Math.abs(eighthDifference(values, (i + ORDER / 2) * stride, stride));
        if (!(height <= heights[part]) && heights[part] <= Double.MAX_VALUE) {
          heights[part] = Double.isNaN(height) ? Double.POSITIVE_INFINITY : height;
          peaks[part] = i;
        }
      }
    }
    double usual = Arrays.stream(heights).min().orElse(0);
    for (int part = 0; part < peaks.length; part++) {
      int middle = (peaks[part] + ORDER / 2) * stride;
      double rounding = 1000 * Scalars.EPSILON * Math.abs(values[middle]);
      if (heights[part] > Math.max(16 * usual, Math.max(rounding, Double.MIN_NORMAL))
          || heights[part] > Double.MAX_VALUE) {
        // The first difference that is not finite ends on such a value.
        int last = heights[part] > Double.MAX_VALUE ? ORDER / 2 : 1;
        for (int offset : new int[] {-1, 0, last}) {
          to.add(point(stretch, middle + offset * stride));
        }
      }
    }
  }
}
