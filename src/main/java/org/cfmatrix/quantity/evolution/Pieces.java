package org.cfmatrix.quantity.evolution;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.runtime.Interruption;

/**
 * Replaces the caller's coefficients by polynomials, between cuts at their jumps and kinks. An even
 * scan comes first, and each polynomial has to match every sample that was taken on its stretch. So
 * no step can pass over what one sample has seen.
 */
final class Pieces {
  /** The samples of the scan, unless the caller sets their distance, and between two results. */
  private static final double SCAN = 10_000;

  private static final int FEWEST_BETWEEN_RESULTS = 4;
  private static final int MOST_SAMPLES = 1_000_000;
  private static final int BATCH = 4096;

  /** The error of a polynomial, relative to the coefficient on its stretch. */
  private static final double ACCURACY = 1e-13;

  /** A search divides its interval by this in each round. */
  private static final int ZOOM = 8;

  /** A misfit below this share is noise, once so many cuts in a row have not reduced it. */
  private static final double NOISE = 1e-6;

  private static final int MOST_STALLS = 5;

  final List<Piece> list = new ArrayList<>();

  /** A bound on what noise in the coefficients does to the result. */
  double noise;

  private final Function<double[], List<double[]>> coefficients;
  private final NavigableMap<Double, double[]> samples = new TreeMap<>();
  private final double[] norms;

  /** An error of the generator that changes no result by a noticeable share of the tolerance. */
  private final double negligible;

  private final double shortest;
  private final double mostSamples;

  /**
   * Fits the coefficients between ascending times, of which two at least differ.
   *
   * @param coefficients gives the real and the imaginary part of each in turn, for each time
   * @param resolution the distance of the scan's samples, or 0
   */
  Pieces(
      Function<double[], List<double[]>> coefficients,
      double[] times,
      double[] jumps,
      double resolution,
      double[] norms,
      double tolerance) {
    this.coefficients = coefficients;
    this.norms = norms;
    double first = times[0];
    double last = times[times.length - 1];
    negligible = 1e-4 * tolerance / (last - first);
    shortest =
        IntStream.range(1, times.length)
            .mapToDouble(i -> times[i] - times[i - 1])
            .filter(gap -> gap > 0)
            .min()
            .orElse(0);
    double spacing = resolution > 0 ? resolution : (last - first) / SCAN;
    if ((last - first) / spacing > MOST_SAMPLES) {
      throw CFMatrixException.invalidInput(
          "Resolution would take over a million values of c. Raise it, and name the ends of short pulses in Jumps.");
    }
    sample(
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
    mostSamples = samples.size() + MOST_SAMPLES + 2.0 * Piece.NODES * jumps.length;
    double some = samples.firstKey();
    if (!Arrays.equals(valueAt(some), coefficients.apply(new double[] {some}).get(0))) {
      throw CFMatrixException.invalidInput(
          "c returns different values for one time. Draw random numbers beforehand, and interpolate them.");
    }
    double[] cuts =
        DoubleStream.concat(
                DoubleStream.of(first, last),
                Arrays.stream(jumps).filter(t -> t > first && t < last))
            .sorted()
            .distinct()
            .toArray();
    // Each stretch has its ends, the misfit before its stalls began, and their number.
    Deque<double[]> open = new ArrayDeque<>();
    IntStream.range(1, cuts.length)
        .forEach(i -> open.add(new double[] {cuts[i - 1], cuts[i], Double.POSITIVE_INFINITY, 0}));
    while (!open.isEmpty()) {
      fit(open.pop(), open);
    }
  }

  private void sample(DoubleStream times) {
    double[] missing = times.map(t -> t + 0.0).filter(t -> !samples.containsKey(t)).toArray();
    for (int from = 0; from < missing.length; from += BATCH) {
      Interruption.check();
      double[] some = Arrays.copyOfRange(missing, from, Math.min(missing.length, from + BATCH));
      Iterator<double[]> values = coefficients.apply(some).iterator();
      Arrays.stream(some).forEach(t -> samples.put(t, values.next()));
    }
  }

  private double[] valueAt(double t) {
    return Objects.requireNonNull(samples.get(t + 0.0));
  }

  /** Nearer to a cut than this, a sample may belong to either side. */
  private double margin(double t) {
    return 16 * Math.ulp(Math.max(Math.abs(t), shortest));
  }

  private void fit(double[] stretch, Deque<double[]> open) {
    double a = stretch[0];
    double b = stretch[1];
    if (b - a <= 4 * (margin(a) + margin(b))) {
      sample(DoubleStream.of(a + (b - a) / 2));
      list.add(new Piece(a, b - a, Collections.singletonList(valueAt(a + (b - a) / 2))));
      return;
    } else if (samples.size() > mostSamples) {
      throw CFMatrixException.invalidInput(
          "c is too rough: a million values have not resolved it. Name its jumps in Jumps, or make it smooth.");
    }
    double from = a + margin(a);
    double to = b - margin(b);
    double[] nodes =
        IntStream.range(0, Piece.NODES)
            .mapToDouble(i -> Math.max(from, Math.min(to, a + (b - a) * Piece.node(i))))
            .toArray();
    sample(DoubleStream.concat(Arrays.stream(nodes), DoubleStream.of(from, to)));
    Piece piece =
        new Piece(
            a, b - a, Arrays.stream(nodes).mapToObj(this::valueAt).collect(Collectors.toList()));
    NavigableMap<Double, double[]> seen = samples.subMap(from + 0.0, true, to + 0.0, true);
    double[] sizes = new double[2 * norms.length];
    double[] misfits = new double[sizes.length];
    seen.forEach(
        (t, values) -> {
          for (int k = 0; k < sizes.length; k++) {
            sizes[k] = Math.max(sizes[k], Math.abs(values[k]) + Math.abs(values[k ^ 1]));
            misfits[k] = Math.max(misfits[k], Math.abs(piece.value(k, t - a) - values[k]));
          }
        });
    // The times themselves are rounded.
    double blur = Math.min(4 * Math.ulp(Math.max(Math.abs(a), Math.abs(b))), 1e-3 * (b - a));
    double[] allowed =
        IntStream.range(0, sizes.length)
            .mapToDouble(
                k -> ACCURACY * sizes[k] + blur * piece.slope(k) + negligible / norms[k / 2])
            .toArray();
    int[] missed = IntStream.range(0, sizes.length).filter(k -> misfits[k] > allowed[k]).toArray();
    double effect = Arrays.stream(missed).mapToDouble(k -> misfits[k] * norms[k / 2]).sum();
    boolean stalls =
        effect > stretch[2] / 5
            && Arrays.stream(missed).allMatch(k -> misfits[k] < NOISE * sizes[k]);
    if (missed.length == 0 || (stalls && stretch[3] >= MOST_STALLS)) {
      noise += effect * (b - a);
      IntStream.range(0, sizes.length).forEach(k -> piece.trim(k, allowed[k] / 4));
      list.add(piece);
      return;
    }
    double cut = stalls && stretch[3] > 0 ? Double.NaN : edge(from, to, allowed);
    cut = cut > from + margin(a) && cut < to - margin(b) ? cut : a + (b - a) / 2;
    double reference = stalls ? stretch[2] : effect;
    open.push(new double[] {cut, b, reference, stalls ? stretch[3] + 1 : 0});
    open.push(new double[] {a, cut, reference, stalls ? stretch[3] + 1 : 0});
  }

  /**
   * Follows the sample that is furthest from the chord of its neighbours to a jump or a kink. NaN
   * if that distance falls as it does where all is smooth.
   */
  private double edge(double from, double to, double[] allowed) {
    double[] bracket = {from, from, to};
    double before = 0;
    while (true) {
      double[] t =
          samples.subMap(bracket[0] + 0.0, true, bracket[2] + 0.0, true).keySet().stream()
              .mapToDouble(x -> x)
              .toArray();
      double largest = -1;
      for (int i = 1; i + 1 < t.length; i++) {
        double share = (t[i] - t[i - 1]) / (t[i + 1] - t[i - 1]);
        double[][] values = {valueAt(t[i - 1]), valueAt(t[i]), valueAt(t[i + 1])};
        for (int k = 0; k < allowed.length; k++) {
          double distance =
              Math.abs(values[1][k] - values[0][k] - share * (values[2][k] - values[0][k]))
                  / allowed[k];
          if (distance > largest) {
            largest = distance;
            bracket = Arrays.copyOfRange(t, i - 1, i + 2);
          }
        }
      }
      if (largest < before / (3 * ZOOM)) {
        return Double.NaN;
      } else if (largest <= 1 || bracket[2] - bracket[0] <= margin(bracket[1]) / 2) {
        return before > 0 ? bracket[1] : Double.NaN;
      }
      before = largest;
      double[] around = bracket;
      sample(
          IntStream.range(1, ZOOM)
              .boxed()
              .flatMapToDouble(
                  i ->
                      DoubleStream.of(around[0], around[2])
                          .map(end -> around[1] + (end - around[1]) * i / ZOOM)));
    }
  }
}
