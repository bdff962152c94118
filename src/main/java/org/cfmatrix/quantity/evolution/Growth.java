package org.cfmatrix.quantity.evolution;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.scalar.Coefficients;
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

  /** A measurement serves one of so many equal parts of the time, and steps up to its length. */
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

  /** For each part, the rate, the length and the bound of its measurement. */
  private final Map<Double, double[]> measured = new HashMap<>();

  Growth(Generator generator, Settings settings, double span) {
    this.generator = generator;
    this.span = span;
    exponentials = new MagnusStepper(generator, settings);
    bounds = new double[generator.norms.length][4][];
  }

  /** The rate on a step, whose successor would cost about this price. */
  double rate(Piece piece, double offset, double h, double price) {
    double bound = 0;
    double where = offset;
    for (int i = 0; i <= 4; i++) {
      double own = bound(piece.at(offset + h * i / 4, 1));
      where = own > bound ? offset + h * i / 4 : where;
      bound = Math.max(bound, own);
    }
    if (bound * h <= MOST || bound * span <= MOST * FEW_STEPS) {
      return bound;
    }
    double part = Math.floor((piece.start + where) / span * PARTS);
    double[] known = measured.get(part);
    if (known == null || h > known[1] / 2 || bound > 2 * known[2]) {
      double length = Math.min(HORIZON * h, 2 * span);
      Coefficients c = piece.at(where, length);
      Double rise =
          generator.work.within(
              HORIZON * (price + exponentials.price), used -> 0, () -> exponentials.rise(c));
      known = new double[] {rise != null && rise > 0 ? rise / length : 0, length, bound};
      measured.put(part, known);
    }
    return Math.min(bound, Math.max(known[0], MOST * Math.max(PARTS / span, 2 / known[1])));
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
