package org.cfmatrix.quantity.evolution;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.runtime.Interruption;
import org.jspecify.annotations.Nullable;

/** The values of the caller's coefficients that have been taken. An even scan comes first. */
final class Samples {
  static final int MOST = 1_000_000;

  /** The samples of the scan, unless the caller sets their distance, and between two results. */
  private static final double SCAN = 10_000;

  private static final int FEWEST_BETWEEN_RESULTS = 4;
  private static final int BATCH = 16_384;

  /** A search divides its interval by this in each round. */
  private static final int ZOOM = 8;

  private final Function<double[], List<double[]>> coefficients;
  private final NavigableMap<Double, double[]> values = new TreeMap<>();

  /**
   * Scans between ascending times, of which two at least differ.
   *
   * @param coefficients gives the real and the imaginary part of each in turn, for each time
   * @param resolution the distance of the scan's samples, or 0
   */
  Samples(Function<double[], List<double[]>> coefficients, double[] times, double resolution) {
    this.coefficients = coefficients;
    double span = times[times.length - 1] - times[0];
    double spacing = resolution > 0 ? resolution : span / SCAN;
    if (span / spacing > MOST) {
      throw CFMatrixException.invalidInput(
          "Resolution would take over a million values of c. Raise it, and name the ends of short pulses in Jumps.");
    }
    take(
        IntStream.range(1, times.length)
            .boxed()
            .flatMapToDouble(
                i -> {
                  double gap = times[i] - times[i - 1];
                  int count =
                      gap == 0
                          ? 0
                          : (int) Math.max(FEWEST_BETWEEN_RESULTS, Math.ceil(gap / spacing));
                  return IntStream.range(0, count)
                      .mapToDouble(k -> times[i - 1] + gap * (k + 0.5) / count);
                }));
    double[] some = {values.firstKey()};
    if (!Arrays.equals(coefficients.apply(some).get(0), coefficients.apply(some).get(0))) {
      throw CFMatrixException.invalidInput(
          "c returns different values for one time. Draw random numbers beforehand, and interpolate them.");
    }
  }

  int count() {
    return values.size();
  }

  boolean areReal() {
    return values.values().stream()
        .allMatch(c -> IntStream.range(0, c.length / 2).allMatch(k -> c[2 * k + 1] == 0));
  }

  void take(DoubleStream times) {
    double[] missing = times.map(t -> t + 0.0).filter(t -> !values.containsKey(t)).toArray();
    for (int from = 0; from < missing.length; from += BATCH) {
      Interruption.check();
      double[] some = Arrays.copyOfRange(missing, from, Math.min(missing.length, from + BATCH));
      Iterator<double[]> found = coefficients.apply(some).iterator();
      Arrays.stream(some).forEach(t -> values.put(t, found.next()));
    }
  }

  double[] at(double t) {
    return Objects.requireNonNull(values.get(t + 0.0));
  }

  NavigableMap<Double, double[]> between(double from, double to) {
    return values.subMap(from + 0.0, true, to + 0.0, true);
  }

  /**
   * Follows the sample that is furthest from the chord of its neighbours to a jump or a kink. NaN
   * if that distance falls as it does where all is smooth.
   *
   * @param allowed the distance that counts as none, for each part
   * @param scale times nearer to zero than this are resolved no better than it is
   */
  double edge(double from, double to, double[] allowed, double scale) {
    double[] bracket = {from, from, to};
    double before = 0;
    while (true) {
      NavigableMap<Double, double[]> seen = between(bracket[0], bracket[2]);
      double[] t = seen.keySet().stream().mapToDouble(x -> x).toArray();
      double[][] c = seen.values().toArray(new double[0][]);
      double largest = -1;
      int part = 0;
      for (int i = 1; i + 1 < t.length; i++) {
        double share = (t[i] - t[i - 1]) / (t[i + 1] - t[i - 1]);
        for (int k = 0; k < allowed.length; k++) {
          double distance =
              Math.abs(c[i][k] - c[i - 1][k] - share * (c[i + 1][k] - c[i - 1][k])) / allowed[k];
          if (distance > largest) {
            largest = distance;
            part = k;
            bracket = Arrays.copyOfRange(t, i - 1, i + 2);
          }
        }
      }
      if (largest < before / (3 * ZOOM)) {
        return Double.NaN;
      } else if (largest <= 1
          || bracket[2] - bracket[0] <= 2 * Math.ulp(Math.max(Math.abs(bracket[1]), scale))) {
        return before > 0 ? bracket[1] : Double.NaN;
      }
      before = largest;
      // At a kink the lines through the samples on either side meet.
      double left = slope(values.lowerKey(bracket[0]), bracket[0], part);
      double right = slope(values.higherKey(bracket[2]), bracket[2], part);
      double chord = slope(bracket[0], bracket[2], part);
      double low = bracket[0];
      double middle = bracket[1];
      double high = bracket[2];
      double kink = low + (high - low) * ((chord - right) / (left - right));
      boolean meet = kink > low && kink < high;
      take(
          DoubleStream.concat(
              DoubleStream.of(meet ? kink : middle),
              IntStream.range(1 - ZOOM, ZOOM)
                  .mapToDouble(i -> middle + (i < 0 ? middle - low : high - middle) * i / ZOOM)));
      if (meet
          && Math.abs(at(kink)[part] - at(low)[part] - left * (kink - low)) < allowed[part] / 8) {
        return kink;
      }
    }
  }

  private double slope(@Nullable Double other, double t, int part) {
    return other == null ? Double.NaN : (at(other)[part] - at(t)[part]) / (other - t);
  }
}
