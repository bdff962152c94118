package org.cfmatrix.quantity.evolution;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cfmatrix.scalar.Coefficients;

/** The coefficients on a stretch of time, as Chebyshev series in the time since its start. */
final class Piece {
  static final int NODES = 16;

  final double start;
  final double length;

  /** For the real and the imaginary part of each coefficient in turn. */
  private final double[][] series;

  /** From the values at the {@link #node}s, or from one for a constant. */
  Piece(double start, double length, List<double[]> values) {
    this.start = start;
    this.length = length;
    int count = values.size();
    series = new double[values.get(0).length][count];
    for (int j = 0; j < count; j++) {
      for (int i = 0; i < count; i++) {
        double weight =
            (j == 0 ? 1.0 : 2.0)
                / count
                * Math.cos(Math.PI * (j * (2 * i + 1) % (4 * count)) / (2 * count));
        for (int k = 0; k < series.length; k++) {
          // Differences leave a constant exactly constant.
          series[k][j] += weight * (values.get(i)[k] - values.get(0)[k]);
        }
      }
    }
    for (int k = 0; k < series.length; k++) {
      series[k][0] += values.get(0)[k];
    }
  }

  private Piece(double start, double length, double[][] series) {
    this.start = start;
    this.length = length;
    this.series = series;
  }

  /** The piece with its ends moved, and with a constant added to each part. */
  Piece shifted(double ofStart, double ofEnd, double[] ofParts) {
    double[][] moved = Arrays.stream(series).map(double[]::clone).toArray(double[][]::new);
    IntStream.range(0, moved.length).forEach(k -> moved[k][0] += ofParts[k]);
    return new Piece(start + ofStart, length + (ofEnd - ofStart), moved);
  }

  /** The values at the nodes, from those at the shares to which large times have rounded them. */
  static List<double[]> atNodes(double[] shares, List<double[]> values) {
    List<double[]> moved = new ArrayList<>();
    for (int i = 0; i < NODES; i++) {
      double node = node(i);
      double[] own = values.get(i).clone();
      for (int j = 0; j < NODES; j++) {
        double weight = 1;
        for (int l = 0; l < NODES; l++) {
          weight *= l == j ? 1 : (node - shares[l]) / (shares[j] - shares[l]);
        }
        for (int k = 0; k < own.length; k++) {
          own[k] += weight * (values.get(j)[k] - values.get(i)[k]);
        }
      }
      moved.add(own);
    }
    return moved;
  }

  /** The share of the length at which a node stands. */
  static double node(int i) {
    return (1 + Math.cos(Math.PI * (i + 0.5) / NODES)) / 2;
  }

  double value(int part, double offset) {
    double x = 2 * offset / length - 1;
    double next = 0;
    double afterNext = 0;
    for (int j = series[part].length - 1; j > 0; j--) {
      double own = series[part][j] + 2 * x * next - afterNext;
      afterNext = next;
      next = own;
    }
    return series[part][0] + x * next - afterNext;
  }

  /** About the largest slope of a part, times the length. */
  double variation(int part) {
    return 2
        * IntStream.range(0, series[part].length)
            .mapToDouble(j -> j * Math.abs(series[part][j]))
            .sum();
  }

  /**
   * Drops the last terms of a part, as far as they add up to no more than this; returns their sum.
   */
  double trim(int part, double negligible) {
    int kept = series[part].length;
    double dropped = 0;
    while (kept > 1 && dropped + Math.abs(series[part][kept - 1]) <= negligible) {
      dropped += Math.abs(series[part][--kept]);
    }
    series[part] = Arrays.copyOf(series[part], kept);
    return dropped;
  }

  boolean isConstant() {
    return Arrays.stream(series).allMatch(terms -> terms.length == 1);
  }

  /** The coefficients at a time, each times a factor. */
  Coefficients at(double offset, double factor) {
    Coefficients c = new Coefficients(series.length / 2);
    Arrays.setAll(c.re, k -> factor * value(2 * k, offset));
    Arrays.setAll(c.im, k -> factor * value(2 * k + 1, offset));
    return c;
  }

  /** Returns h c_k(offset + h s) in powers of s. */
  Coefficients powers(int k, double offset, double h) {
    int count = Math.max(series[2 * k].length, series[2 * k + 1].length);
    return new Coefficients(
        powers(series[2 * k], count, offset, h), powers(series[2 * k + 1], count, offset, h));
  }

  /** Clenshaw's recurrence, on polynomials. */
  private double[] powers(double[] terms, int count, double offset, double h) {
    double x = 2 * offset / length - 1;
    double slope = 2 * h / length;
    double[] next = new double[count];
    double[] afterNext = new double[count];
    for (int j = terms.length - 1; j >= 0; j--) {
      double[] own = afterNext;
      for (int l = 0; l < count; l++) {
        own[l] = (j == 0 ? 1 : 2) * (x * next[l] + (l == 0 ? 0 : slope * next[l - 1])) - own[l];
      }
      own[0] += h * terms[j];
      afterNext = next;
      next = own;
    }
    return next;
  }
}
