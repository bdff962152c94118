package org.cfmatrix.sparse;

import org.cfmatrix.scalar.Box;
import org.cfmatrix.scalar.Scalars;

/**
 * Gershgorin's discs |z - a_ii| &lt;= sum of the other |a_ij|, which hold the eigenvalues, and some
 * inner bounds. It takes one pass over the rows.
 */
public final class Gershgorin {
  private static final double ROUNDING = 2 * Math.ulp(1.0);

  private final Compressed a;
  private final int rows;
  private double left = Double.POSITIVE_INFINITY;
  private double right = Double.NEGATIVE_INFINITY;
  private double bottom = Double.POSITIVE_INFINITY;
  private double top = Double.NEGATIVE_INFINITY;
  private boolean finite = true;
  private double leastCentre = Double.POSITIVE_INFINITY;
  private double mostCentre = Double.NEGATIVE_INFINITY;
  private double total;
  private double trace;
  private double squares;

  public Gershgorin(RowRuns runs) {
    this(runs, 0, runs.a.size);
  }

  /** For a range of the rows. */
  public Gershgorin(RowRuns runs, int from, int to) {
    a = runs.a;
    rows = to - from;
    runs.forEachDistinctRow(from, to, this::add);
  }

  /** The box around the discs; the whole plane if an entry is not finite. */
  public Box discs() {
    return finite ? new Box(left, right, bottom, top) : Box.PLANE;
  }

  /**
   * For a Hermitian matrix, an interval about as wide as the spectrum or less: it spans Rayleigh
   * quotients of the unit vectors and of the constant one, and one deviation about the mean.
   */
  public Box interior() {
    double mean = trace / rows;
    double deviation = Math.sqrt(squares / rows);
    double smooth = total / rows;
    return new Box(
        Math.min(Math.min(leastCentre, smooth), mean - deviation),
        Math.max(Math.max(mostCentre, smooth), mean + deviation),
        0,
        0);
  }

  private void add(int row, int repeats) {
    double[] re = a.re;
    double[] im = a.im;
    double centreRe = 0;
    double centreIm = 0;
    double radius = 0;
    double sum = 0;
    double square = 0;
    for (int at = a.starts[row]; at < a.starts[row + 1]; at++) {
      sum += re[at];
      if (a.indices[at] == row) {
        centreRe = re[at];
        centreIm = im == null ? 0 : im[at];
      } else {
        double modulus = im == null ? Math.abs(re[at]) : Scalars.abs(re[at], im[at]);
        radius += modulus;
        square += modulus * modulus;
      }
    }
    radius *= 1 + ROUNDING * (a.starts[row + 1] - a.starts[row]);
    finite &= 0 * radius + 0 * centreRe + 0 * centreIm == 0;
    left = centreRe - radius < left ? centreRe - radius : left;
    right = centreRe + radius > right ? centreRe + radius : right;
    bottom = centreIm - radius < bottom ? centreIm - radius : bottom;
    top = centreIm + radius > top ? centreIm + radius : top;
    leastCentre = centreRe < leastCentre ? centreRe : leastCentre;
    mostCentre = centreRe > mostCentre ? centreRe : mostCentre;
    total += repeats * sum;
    trace += repeats * centreRe;
    squares += repeats * square;
  }
}
