package org.cfmatrix.quantity.evolution;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cfmatrix.scalar.Scalars;

/**
 * Replaces the caller's coefficients by polynomials, between cuts at their jumps and kinks. Each
 * has to match every sample that was taken on its stretch. So no step can pass over what one sample
 * has seen.
 */
final class Pieces {
  /** The error of a polynomial, relative to the coefficient on its stretch. */
  private static final double ACCURACY = 1e-13;

  /** A misfit below this share is noise, once so many cuts in a row have not reduced it. */
  private static final double NOISE = 1e-6;

  private static final int MOST_STALLS = 5;

  /** A finer fit may meet nothing but noise, so it gets fewer samples than the first. */
  private static final int MOST_FURTHER_SAMPLES = 200_000;

  final List<Piece> list = new ArrayList<>();

  /** The same, moved by what they may be off. A run on these shows what that does to results. */
  final List<Piece> shifted = new ArrayList<>();

  /** What the shifts beyond rounding would do to a system that amplifies nothing, at most. */
  double doubt;

  /** False if the samples ran out. */
  final boolean isComplete;

  private final Samples samples;
  private final double[] norms;
  private final double looseness;

  /** An error of the generator that only a system that amplifies it would show. */
  private final double negligible;

  /** Times nearer to zero than this are resolved no better than it is. */
  private final double scale;

  private final Random signs = new Random(1);

  /** For the cuts that a search has found, and so only to the last place. */
  private final Map<Double, Double> shiftsOfCuts = new HashMap<>();

  /**
   * Fits the coefficients between ascending times, of which two at least differ.
   *
   * @param looseness at most 1; scales every allowance that is not relative to the coefficient
   */
  Pieces(
      Samples samples,
      double[] times,
      double[] jumps,
      double[] norms,
      double tolerance,
      double looseness) {
    this.samples = samples;
    this.norms = norms;
    this.looseness = looseness;
    double first = times[0];
    double last = times[times.length - 1];
    negligible = looseness * 1e-4 * tolerance / (last - first);
    scale =
        looseness
            * IntStream.range(1, times.length)
                .mapToDouble(i -> times[i] - times[i - 1])
                .filter(gap -> gap > 0)
                .min()
                .orElse(0);
    double mostSamples =
        samples.count()
            + (looseness < 1 ? MOST_FURTHER_SAMPLES : Samples.MOST)
            + 2.0 * Piece.NODES * jumps.length;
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
    while (!open.isEmpty() && samples.count() <= mostSamples) {
      fit(open.pop(), open);
    }
    isComplete = open.isEmpty();
  }

  /** Nearer to a cut than this, a sample may belong to either side. */
  private double margin(double t) {
    return 16 * Math.ulp(Math.max(Math.abs(t), scale));
  }

  private void fit(double[] stretch, Deque<double[]> open) {
    double a = stretch[0];
    double b = stretch[1];
    boolean isShort = b - a <= 4 * (margin(a) + margin(b));
    double from = a + (isShort ? Math.min(margin(a), b - a) / 4 : margin(a));
    double to = b - (isShort ? Math.min(margin(b), b - a) / 4 : margin(b));
    double[] nodes =
        isShort
            ? new double[] {a + (b - a) / 2}
            : IntStream.range(0, Piece.NODES)
                .mapToDouble(i -> Math.max(from, Math.min(to, a + (b - a) * Piece.node(i))))
                .toArray();
    samples.take(DoubleStream.concat(Arrays.stream(nodes), DoubleStream.of(from, to)));
    List<double[]> values = Arrays.stream(nodes).mapToObj(samples::at).collect(Collectors.toList());
    boolean isClamped = isShort || nodes[0] == to || nodes[nodes.length - 1] == from;
    Piece piece =
        new Piece(
            a,
            b - a,
            isClamped
                ? values
                : Piece.atNodes(
                    Arrays.stream(nodes).map(t -> (t - a) / (b - a)).toArray(), values));
    double[] sizes = new double[2 * norms.length];
    double[] misfits = new double[sizes.length];
    samples
        .between(from, to)
        .forEach(
            (t, c) -> {
              for (int k = 0; k < sizes.length; k++) {
                sizes[k] = Math.max(sizes[k], Math.abs(c[k]) + Math.abs(c[k ^ 1]));
                misfits[k] = Math.max(misfits[k], Math.abs(piece.value(k, t - a) - c[k]));
              }
            });
    // What c computes from a time is rounded like that time.
    double blur = Math.min(4 * Math.ulp(Math.max(Math.abs(a), Math.abs(b))) / (b - a), 1e-3);
    double[] allowed = new double[sizes.length];
    Arrays.setAll(
        allowed,
        k ->
            ACCURACY * sizes[k]
                + looseness * blur * piece.variation(k)
                + negligible / norms[k / 2]
                + Double.MIN_NORMAL);
    int[] missed = IntStream.range(0, sizes.length).filter(k -> misfits[k] > allowed[k]).toArray();
    double effect = Arrays.stream(missed).mapToDouble(k -> misfits[k] * norms[k / 2]).sum();
    boolean stalls =
        effect > stretch[2] / 5
            && Arrays.stream(missed).allMatch(k -> misfits[k] < NOISE * sizes[k]);
    if (isShort || missed.length == 0 || (stalls && stretch[3] >= MOST_STALLS)) {
      double[] shifts = new double[sizes.length];
      double[] roundings = new double[sizes.length];
      for (int k = 0; k < sizes.length; k++) {
        double rounding = ACCURACY * sizes[k];
        double off = misfits[k] + piece.trim(k, (rounding + negligible / norms[k / 2]) / 4);
        // Rounding errors have no common sign. Unequal weights keep the terms from cancelling.
        double weight = off > rounding + blur * piece.variation(k) ? 2 : sign() / 4;
        shifts[k] = weight * (1 + signs.nextDouble()) * Math.max(0, off - rounding);
        // Stiff terms that cancel feel the rounding of the fit, and that of their sum.
        roundings[k] =
            sign()
                * (1 + signs.nextDouble())
                * (Math.min(off, rounding) / 2
                    + Scalars.EPSILON * Math.abs(piece.value(k, piece.length / 2)));
      }
      add(piece, b, shifts, roundings);
      return;
    }
    double cut = stalls && stretch[3] > 0 ? Double.NaN : samples.edge(from, to, allowed, scale);
    if (cut > from + margin(a) && cut < to - margin(b)) {
      shiftsOfCuts.put(cut, sign() * Math.ulp(cut));
    } else {
      cut = a + (b - a) / 2;
    }
    double reference = stalls ? stretch[2] : effect;
    open.push(new double[] {cut, b, reference, stalls ? stretch[3] + 1 : 0});
    open.push(new double[] {a, cut, reference, stalls ? stretch[3] + 1 : 0});
  }

  private double sign() {
    return signs.nextBoolean() ? 1 : -1;
  }

  private void add(Piece piece, double end, double[] shifts, double[] roundings) {
    double delay = shiftsOfCuts.getOrDefault(piece.start, 0.0);
    list.add(piece);
    shifted.add(
        piece.shifted(delay, shiftsOfCuts.getOrDefault(end, 0.0), shifts).shifted(0, 0, roundings));
    for (int k = 0; k < shifts.length; k++) {
      doubt +=
          norms[k / 2] * (Math.abs(shifts[k]) * piece.length + Math.abs(delay * piece.value(k, 0)));
    }
  }
}
