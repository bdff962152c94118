package org.cfmatrix.solver.spectrum;

import java.util.Arrays;

/** Points that cover a stretch of the real line. */
final class Points {
  /** Enough points to follow the error curve of a near-best fraction. */
  static final int COUNT = 60;

  private Points() {}

  /** A geometric sequence; empty unless the ends are positive and in order. */
  static double[] geometric(double from, double to) {
    double[] values = new double[from > 0 && from <= to ? COUNT : 0];
    Arrays.setAll(values, i -> from * Math.pow(to / from, i / (COUNT - 1.0)));
    return values;
  }
}
