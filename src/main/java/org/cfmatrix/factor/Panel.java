package org.cfmatrix.factor;

import java.util.Arrays;
import java.util.function.Consumer;
import org.apache.commons.numbers.complex.Complex;

/**
 * The factors of one front, and the substitutions with them.
 *
 * <p>Memory limits a solve, so the forward sweep reads one ascending stream and the backward sweep
 * one descending stream. The pivots stand from the last place down, in groups of four real or two
 * complex ones while so many are left, and then singly. A group holds its triangle column by
 * column, each from its pivot up, and then its other rows one by one. The rows of D U are laid out
 * as the columns of L are.
 */
final class Panel {
  final int size;

  /** The first place with a pivot. */
  final int rest;

  /** Whether pivots have left their predicted places. */
  final boolean permuted;

  /** Where a solve keeps the row, and the column, of each place. One array unless permuted. */
  final int[] rows;

  final int[] columns;

  /** One array if the factor is symmetric; it then holds U and not D U. */
  private final double[] lower;

  private final double[] upper;
  private final int start;
  final int end;

  /** Stores the factors from this offset on. */
  Panel(Front front, double[] lower, double[] upper, int start) {
    size = front.size;
    rest = front.rest;
    permuted = front.permuted;
    rows = Arrays.copyOf(front.rows, size);
    columns = permuted ? Arrays.copyOf(front.columns, size) : rows;
    this.lower = lower;
    this.upper = upper;
    this.start = start;
    int at = start;
    int widest = 4 / front.parts.length;
    for (int top = size, width; top > rest; top -= width) {
      width = top - rest >= widest ? widest : 1;
      at = store(front.parts, top, width, at);
    }
    end = at;
  }

  private int store(double[][][] parts, int top, int width, int offset) {
    int low = top - width;
    int stride = width * parts.length;
    int at = offset;
    int rectangle = offset + stride * (width + 1) / 2;
    for (int p = top - 1, lane = rectangle; p >= low; p--) {
      for (int i = p; i >= low; i--) {
        for (double[][] part : parts) {
          lower[at] = part[p][i];
          upper[at++] = upper == lower ? part[p][i] : part[i][p];
        }
      }
      for (double[][] part : parts) {
        storeLane(part, p, low, lane++, stride);
      }
    }
    return rectangle + stride * low;
  }

  private void storeLane(double[][] part, int p, int length, int offset, int stride) {
    double[] column = part[p];
    for (int i = 0, at = offset; i < length; i++, at += stride) {
      lower[at] = column[i];
    }
    for (int i = 0, at = offset; upper != lower && i < length; i++, at += stride) {
      upper[at] = part[i][p];
    }
  }

  /**
   * Copies out the columns of L, or the rows of D U. Array p - rest of each part gets those of the
   * pivot at place p, and the pivot itself at index p.
   */
  void unpack(boolean ofUpper, double[][][] parts) {
    double[] values = ofUpper ? upper : lower;
    int widest = 4 / parts.length;
    int at = start;
    for (int top = size, width; top > rest; top -= width) {
      width = top - rest >= widest ? widest : 1;
      int low = top - width;
      int stride = width * parts.length;
      int rectangle = at + stride * (width + 1) / 2;
      for (int p = top - 1, lane = rectangle; p >= low; p--) {
        for (int i = p; i >= low; i--) {
          for (double[][] part : parts) {
            part[p - rest][i] = values[at++];
          }
        }
        for (double[][] part : parts) {
          double[] column = part[p - rest];
          for (int i = 0, from = lane++; i < low; i++, from += stride) {
            column[i] = values[from];
          }
        }
      }
      at = rectangle + stride * low;
    }
  }

  /** Hands over the pivots, from the last place down. */
  void forEachPivot(boolean complex, Consumer<Complex> action) {
    int parts = complex ? 2 : 1;
    int at = start;
    for (int top = size, width; top > rest; top -= width) {
      width = top - rest >= 4 / parts ? 4 / parts : 1;
      for (int length = width; length > 0; at += parts * length--) {
        action.accept(Complex.ofCartesian(lower[at], complex ? lower[at + 1] : 0));
      }
      at += parts * width * (top - width);
    }
  }

  /** The stored numbers. */
  double length() {
    return (upper == lower ? 1.0 : 2.0) * (end - start);
  }

  /** Solves with L. */
  void forward(double[] b) {
    double[] l = lower;
    int[] r = rows;
    int p = size - 1;
    int at = start;
    for (; p - 3 >= rest; p -= 4) {
      double x0 = b[r[p]];
      double x1 = b[r[p - 1]] - x0 * l[at + 1];
      double x2 = b[r[p - 2]] - x0 * l[at + 2] - x1 * l[at + 5];
      double x3 = b[r[p - 3]] - x0 * l[at + 3] - x1 * l[at + 6] - x2 * l[at + 8];
      b[r[p - 1]] = x1;
      b[r[p - 2]] = x2;
      b[r[p - 3]] = x3;
      at += 10;
      for (int i = 0; i < p - 3; i++) {
        int k = at + 4 * i;
        b[r[i]] -= (x0 * l[k] + x1 * l[k + 1]) + (x2 * l[k + 2] + x3 * l[k + 3]);
      }
      at += 4 * (p - 3);
    }
    for (; p >= rest; at += 1 + p--) {
      double x0 = b[r[p]];
      for (int i = 0; i < p; i++) {
        b[r[i]] -= x0 * l[at + 1 + i];
      }
    }
  }

  /** Solves with D U. The arrays may be one, unless some panel is permuted. */
  void backward(double[] b, double[] x) {
    double[] u = upper;
    int[] r = rows;
    int[] c = columns;
    int p = rest;
    int at = end;
    for (; (size - p) % 4 != 0; p++) {
      double sum = 0;
      at -= p + 1;
      for (int i = p - 1; i >= 0; i--) {
        sum += u[at + 1 + i] * x[c[i]];
      }
      x[c[p]] = solved(b[r[p]], sum, u[at]);
    }
    for (; p < size; p += 4) {
      double s0 = 0;
      double s1 = 0;
      double s2 = 0;
      double s3 = 0;
      at -= 4 * p;
      for (int i = p - 1; i >= 0; i--) {
        int k = at + 4 * i;
        double known = x[c[i]];
        s0 += u[k + 3] * known;
        s1 += u[k + 2] * known;
        s2 += u[k + 1] * known;
        s3 += u[k] * known;
      }
      at -= 10;
      double x0 = solved(b[r[p]], s0, u[at + 9]);
      double x1 = solved(b[r[p + 1]], s1 + u[at + 8] * x0, u[at + 7]);
      double x2 = solved(b[r[p + 2]], s2 + u[at + 6] * x0 + u[at + 5] * x1, u[at + 4]);
      x[c[p + 3]] =
          solved(b[r[p + 3]], s3 + u[at + 3] * x0 + u[at + 2] * x1 + u[at + 1] * x2, u[at]);
      x[c[p]] = x0;
      x[c[p + 1]] = x1;
      x[c[p + 2]] = x2;
    }
  }

  private double solved(double entry, double sum, double pivot) {
    return upper == lower ? entry / pivot - sum : (entry - sum) / pivot;
  }

  void forwardComplex(double[] re, double[] im) {
    double[] l = lower;
    int[] r = rows;
    int p = size - 1;
    int at = start;
    for (; p > rest; p -= 2) {
      double a = re[r[p]];
      double b = im[r[p]];
      double c = re[r[p - 1]] - (a * l[at + 2] - b * l[at + 3]);
      double d = im[r[p - 1]] - (b * l[at + 2] + a * l[at + 3]);
      re[r[p - 1]] = c;
      im[r[p - 1]] = d;
      at += 6;
      for (int i = 0; i < p - 1; i++, at += 4) {
        int row = r[i];
        double newRe = re[row] - (a * l[at] - b * l[at + 1]) - (c * l[at + 2] - d * l[at + 3]);
        im[row] -= (b * l[at] + a * l[at + 1]) + (d * l[at + 2] + c * l[at + 3]);
        re[row] = newRe;
      }
    }
    if (p == rest) {
      double a = re[r[p]];
      double b = im[r[p]];
      for (int i = 0; i < p; i++) {
        at += 2;
        re[r[i]] -= a * l[at] - b * l[at + 1];
        im[r[i]] -= b * l[at] + a * l[at + 1];
      }
    }
  }

  /** The sign is -1 if U is the conjugate of the transpose of L, and else 1. */
  void backwardComplex(double[] bRe, double[] bIm, double[] re, double[] im, double sign) {
    double[] u = upper;
    int[] c = columns;
    int p = rest;
    int at = end;
    if ((size - p) % 2 != 0) {
      double sumRe = 0;
      double sumIm = 0;
      for (int i = p - 1; i >= 0; i--) {
        at -= 2;
        sumRe += u[at] * re[c[i]] - sign * u[at + 1] * im[c[i]];
        sumIm += u[at] * im[c[i]] + sign * u[at + 1] * re[c[i]];
      }
      at -= 2;
      re[c[p]] = bRe[rows[p]];
      im[c[p]] = bIm[rows[p]];
      solveAt(re, im, c[p++], sumRe, sumIm, at);
    }
    for (; p < size; p += 2) {
      double firstRe = 0;
      double firstIm = 0;
      double secondRe = 0;
      double secondIm = 0;
      for (int i = p - 1; i >= 0; i--) {
        at -= 4;
        double a = re[c[i]];
        double b = im[c[i]];
        firstRe += u[at + 2] * a - u[at + 3] * (sign * b);
        firstIm += u[at + 2] * b + u[at + 3] * (sign * a);
        secondRe += u[at] * a - u[at + 1] * (sign * b);
        secondIm += u[at] * b + u[at + 1] * (sign * a);
      }
      at -= 6;
      for (int k = p; k < p + 2; k++) {
        re[c[k]] = bRe[rows[k]];
        im[c[k]] = bIm[rows[k]];
      }
      solveAt(re, im, c[p], firstRe, firstIm, at + 4);
      secondRe += u[at + 2] * re[c[p]] - sign * u[at + 3] * im[c[p]];
      secondIm += u[at + 2] * im[c[p]] + sign * u[at + 3] * re[c[p]];
      solveAt(re, im, c[p + 1], secondRe, secondIm, at);
    }
  }

  /** Scales the pivot first, as its square may be out of range. */
  private void solveAt(double[] re, double[] im, int p, double sumRe, double sumIm, int pivot) {
    boolean symmetric = upper == lower;
    double a = symmetric ? re[p] : re[p] - sumRe;
    double b = symmetric ? im[p] : im[p] - sumIm;
    double scale = 1 / (Math.abs(upper[pivot]) + Math.abs(upper[pivot + 1]));
    double c = scale * upper[pivot];
    double d = scale * upper[pivot + 1];
    scale /= c * c + d * d;
    re[p] = (a * c + b * d) * scale - (symmetric ? sumRe : 0);
    im[p] = (b * c - a * d) * scale - (symmetric ? sumIm : 0);
  }
}
