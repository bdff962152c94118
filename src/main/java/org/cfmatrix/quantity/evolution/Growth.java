package org.cfmatrix.quantity.evolution;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.scalar.Coefficients;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.sparse.Compressed;

/**
 * How fast a mode may grow. While it is small no estimate of a step's error sees it, and a long
 * implicit step or a short series would erase it in every run alike.
 */
final class Growth {
  /** A step lets a mode grow by at most the exponential of this. */
  static final double MOST = 3;

  /** A bound that calls for no more steps than this is cheaper than a measurement. */
  private static final double FEW_STEPS = 20;

  /** A measurement serves similar coefficients for the whole time over this. */
  private static final double PARTS = 8;

  /** Its length, in steps. */
  private static final double HORIZON = 16;

  /** A mode below the tolerance of a step may count once it has gained this factor on the rest. */
  private static final double MOST_LEAD = 300;

  private final Generator generator;
  private final MagnusStepper exponentials;
  private final double span;

  /** For each matrix times 1, -1, i and -i, bounds on its logarithmic 1-, 2- and maximum norm. */
  private final double[][][] bounds;

  private final List<Measurement> known = new ArrayList<>();

  /** The budget for each unit of its length with which the latest measurement failed, or 0. */
  private double refused;

  /** The rate of growth for fixed coefficients, over a length of time. */
  private static final class Measurement {
    final Coefficients c;
    final double time;
    final double length;
    final double rate;

    Measurement(Coefficients c, double time, double length, double rate) {
      this.time = time;
      this.c = c;
      this.length = length;
      this.rate = rate;
    }
  }

  Growth(Generator generator, Settings settings, double span) {
    this.generator = generator;
    this.span = span;
    exponentials = new MagnusStepper(generator, settings);
    bounds = new double[generator.norms.length][4][];
  }

  /** The rate that a step has to resolve, whose successor would cost about this price. */
  double rate(Piece piece, double offset, double h, double price) {
    Coefficients c = steepest(piece, offset, h);
    double bound = Math.max(0, bound(c));
    return bound * h <= MOST || bound * span <= MOST * FEW_STEPS
        ? bound
        : Math.min(
            bound, Math.max(MOST * PARTS / span, measured(c, piece.start + offset, h, price)));
  }

  /** Whether a mode that is too small to be seen on such a step may count after so long a time. */
  boolean mayLead(Piece piece, double offset, double h, double price, double time) {
    Coefficients c = steepest(piece, offset, h);
    return bound(c) * time > Math.log(MOST_LEAD)
        && measured(c, piece.start + offset, time / 2, price) * time > Math.log(MOST_LEAD);
  }

  /** The coefficients with the largest bound on a step. */
  private Coefficients steepest(Piece piece, double offset, double h) {
    return Collections.max(
        IntStream.rangeClosed(0, 4)
            .mapToObj(i -> piece.at(offset + h * i / 4, 1))
            .collect(Collectors.toList()),
        Comparator.comparingDouble(this::bound));
  }

  /** A rate from above, for a step near a time; infinite if nothing could be measured. */
  private double measured(Coefficients c, double time, double h, double price) {
    Predicate<Measurement> serves =
        m -> areAlike(m.c, c, h, Math.abs(time - m.time) < span / PARTS ? 0.5 : 0);
    if (known.stream().noneMatch(m -> h <= m.length / 2 && serves.test(m))) {
      measure(c, time, Math.min(HORIZON * h, 2 * span), price).ifPresent(known::add);
    }
    return known.stream()
        .filter(serves)
        .max(Comparator.comparingDouble(m -> m.length))
        .map(m -> Math.max(m.rate, 2 * MOST / m.length))
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** Whether no term that counts on a step has changed by more than this share. */
  private boolean areAlike(Coefficients a, Coefficients b, double h, double share) {
    return IntStream.range(0, a.size())
        .allMatch(
            k ->
                Scalars.abs(a.re[k] - b.re[k], a.im[k] - b.im[k])
                    <= Math.max(
                        0.5 / (h * generator.norms[k]),
                        share * Math.max(a.modulus(k), b.modulus(k))));
  }

  /**
   * Empty if it costs too much. The steps then stay short, and the budget grows with what they
   * cost.
   */
  private Optional<Measurement> measure(Coefficients c, double time, double length, double price) {
    double budget = Math.max(HORIZON * (price + exponentials.price), generator.work.spent() / 2);
    if (budget / length < 2 * refused) {
      return Optional.empty();
    }
    Double rise =
        generator.work.within(
            budget, used -> 0, () -> exponentials.rise(c.times(Scalars.real(length))));
    if (rise == null || !(rise < Double.POSITIVE_INFINITY)) {
      refused = budget / length;
      return Optional.empty();
    }
    refused = 0;
    return Optional.of(new Measurement(c, time, length, rise / length));
  }

  /** Whether the mean generator has a mode that decays far less than the solution has. */
  boolean mayOutlast(List<Piece> pieces, double logOfDecay) {
    if (logOfDecay > -Math.log(MOST_LEAD)) {
      return false;
    }
    Coefficients integral = new Coefficients(generator.norms.length);
    for (Piece piece : pieces) {
      for (int i = 0; i < Piece.NODES; i++) {
        integral.add(
            1, 0, piece.at(piece.length * (i + 0.5) / Piece.NODES, piece.length / Piece.NODES));
      }
    }
    return !(exponentials.rise(integral) < logOfDecay + Math.log(MOST_LEAD));
  }

  private double bound(Coefficients c) {
    double[] sums = new double[3];
    for (int k = 0; k < c.size(); k++) {
      double[] weights = {c.re[k], -c.re[k], c.im[k], -c.im[k]};
      for (int turn = 0; turn < weights.length; turn++) {
        for (int p = 0; p < sums.length && weights[turn] > 0; p++) {
          sums[p] +=
              weights[turn]
                  * (generator.quotient == null ? bounds(k, turn)[p] : generator.norms[k]);
        }
      }
    }
    return Arrays.stream(sums).min().orElse(0);
  }

  private double[] bounds(int k, int turn) {
    if (bounds[k][turn] == null) {
      Complex factor = (turn < 2 ? Complex.ONE : Complex.I).multiply(turn % 2 == 0 ? 1 : -1);
      Compressed a = generator.matrices.get(k).rows.times(factor);
      Compressed adjoint = a.transpose().conjugate();
      bounds[k][turn] =
          new double[] {rightEnd(adjoint), rightEnd(a.plus(adjoint)) / 2, rightEnd(a)};
    }
    return bounds[k][turn];
  }

  /** Of the Gershgorin discs. */
  private static double rightEnd(Compressed a) {
    double end = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < a.size; i++) {
      double sum = 0;
      for (int at = a.starts[i]; at < a.starts[i + 1]; at++) {
        sum += a.indices[at] == i ? a.re[at] : a.modulus(at);
      }
      end = Math.max(end, sum);
    }
    return end;
  }
}
