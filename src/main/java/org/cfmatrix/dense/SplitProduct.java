package org.cfmatrix.dense;

import java.util.Arrays;
import org.apache.commons.numbers.core.DD;
import org.cfmatrix.runtime.Threads;

/**
 * A matrix product with more digits, on the kernel for doubles. Each factor is cut into slices so
 * short that their products and sums are exact, and only the products with the last slice round.
 * Two slices take three products, and three take six. See Ozaki, Ogita, Oishi and Rump, "Error-free
 * transformations of matrix multiplication by using fast routines of matrix multiplication and its
 * applications", 2012.
 *
 * <p>The gain is relative to the largest entries in a row of the left factor and in a column of the
 * right one. Far smaller entries keep the digits that they have in doubles.
 */
public final class SplitProduct {
  /** Each slice but the last adds so many bits at the least, up to the largest size. */
  public static final int BITS_PER_SLICE = 20;

  public static final int LARGEST = 4096;

  /** With more, the sums of the middle products would round. */
  public static final int MOST_SLICES = 3;

  private final int size;
  private final int bits;

  /** The columns of each slice of the left factor. */
  private final Vec[][] left;

  /** Powers of two for the rows of the right factor; the left one's columns have the inverses. */
  private final double[] inner;

  private final DD detuning;
  private final int[] lengths;

  private SplitProduct(
      DoubleDoubleMatrix a, DenseMatrix b, int slices, double detuning, Threads threads) {
    size = b.size();
    int terms = a.high.isComplex() && b.isComplex() ? 2 * size : size;
    bits = (53 - (Integer.SIZE - Integer.numberOfLeadingZeros(terms - 1))) / 2;
    this.detuning = DD.of(detuning).reciprocal();
    inner = largestInRows(b);
    lengths = ColumnUpdate.lengthsOf(a.high.columns);
    double[] largest = new double[size];
    for (int k = 0; k < size; k++) {
      // Equal sizes on both sides take out a bad scaling of the inner index.
      double other = a.high.columns[k].largest();
      int exponent = (Math.getExponent(other) - Math.getExponent(inner[k])) / 2;
      inner[k] = other == 0 || inner[k] == 0 ? 0 : Math.scalb(1.0, exponent);
      raise(largest, inner[k] == 0 ? 0 : detuning / inner[k], a.high.columns[k]);
    }
    double[] shifts = Arrays.stream(largest).map(this::shiftFor).toArray();
    left = new Vec[slices][size];
    b.forColumns(
        threads,
        (from, to) -> {
          for (int k = from; k < to; k++) {
            DoubleDoubleVec rest = DoubleDoubleVec.zeros(size, a.high.isComplex());
            rest.add(inner[k] == 0 ? 0 : detuning / inner[k], 0, false, a.column(k));
            for (int s = 0; s < slices; s++) {
              left[s][k] = s + 1 < slices ? cut(rest, shifts, s) : rest.high;
            }
          }
        });
  }

  /**
   * Returns a b. Zeros of b cost nothing.
   *
   * @param detuning a factor near 1 that moves from b to a, and so changes only the rounding
   */
  public static DoubleDoubleMatrix of(
      DoubleDoubleMatrix a, DoubleDoubleMatrix b, int slices, double detuning, Threads threads) {
    SplitProduct split = new SplitProduct(a, b.high, slices, detuning, threads);
    DoubleDoubleMatrix product =
        DoubleDoubleMatrix.zeros(split.size, a.high.isComplex() || b.high.isComplex());
    b.high.forColumns(threads, (from, to) -> split.addColumns(b, product, from, to));
    return product;
  }

  /** The products of doubles that one product takes. */
  public static int products(int slices) {
    return slices * (slices + 1) / 2;
  }

  private void addColumns(DoubleDoubleMatrix b, DoubleDoubleMatrix product, int from, int to) {
    int slices = left.length;
    int count = to - from;
    Vec[][] leading = new Vec[slices - 1][count];
    Vec[][] rests = new Vec[slices][count];
    double[] shifts = new double[size];
    for (int j = 0; j < count; j++) {
      DoubleDoubleVec rest = DoubleDoubleVec.zeros(size, b.high.isComplex());
      rest.add(detuning.hi(), detuning.lo(), false, b.column(from + j));
      rest.scale(inner);
      Arrays.fill(shifts, shiftFor(rest.high.largest()));
      for (int s = 0; s + 1 < slices; s++) {
        rests[s][j] = rest.high.copy();
        leading[s][j] = cut(rest, shifts, s);
      }
      rests[slices - 1][j] = rest.high;
    }
    ColumnUpdate update = new ColumnUpdate(lengths);
    for (int level = 0; level < slices; level++) {
      Vec[] terms = new Vec[count];
      Arrays.setAll(terms, j -> Vec.zeros(size, product.high.isComplex()));
      for (int s = 0; s <= level; s++) {
        update.add(left[s], (level + 1 < slices ? leading : rests)[level - s], terms, 0, count);
      }
      for (int j = 0; j < count; j++) {
        product.column(from + j).add(1, 0, false, DoubleDoubleVec.of(terms[j]));
      }
    }
  }

  /** Adding this rounds a number of at most that size to a slice. */
  private double shiftFor(double largest) {
    return Math.scalb(1.5, Math.getExponent(largest) + 53 - bits);
  }

  /** Takes the slice with this number out of the rest, and returns it. */
  private Vec cut(DoubleDoubleVec rest, double[] shifts, int number) {
    Vec slice = rest.high.zerosLike();
    double step = Math.scalb(1.0, -number * bits);
    for (int p = 0; p < slice.partCount(); p++) {
      cut(rest.high.part(p), rest.low.part(p), step, shifts, slice.part(p));
    }
    return slice;
  }

  private static void cut(double[] high, double[] low, double step, double[] shifts, double[] y) {
    for (int i = 0; i < y.length; i++) {
      double shift = step * shifts[i];
      y[i] = (high[i] + shift) - shift;
      double rest = high[i] - y[i];
      high[i] = rest + low[i];
      low[i] -= high[i] - rest;
    }
  }

  private static double[] largestInRows(DenseMatrix a) {
    double[] largest = new double[a.size()];
    for (Vec column : a.columns) {
      raise(largest, 1, column);
    }
    return largest;
  }

  private static void raise(double[] largest, double factor, Vec x) {
    for (int p = 0; p < x.partCount(); p++) {
      double[] part = x.part(p);
      for (int i = 0; i < part.length; i++) {
        largest[i] = Math.max(largest[i], factor * Math.abs(part[i]));
      }
    }
  }
}
