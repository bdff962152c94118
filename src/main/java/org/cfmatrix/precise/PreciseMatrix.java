package org.cfmatrix.precise;

import java.util.Arrays;
import java.util.Collections;
import java.util.function.IntConsumer;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.DenseMatrix;
import org.cfmatrix.operator.Balancing;
import org.cfmatrix.runtime.Meter;
import org.cfmatrix.runtime.Threads;
import org.jspecify.annotations.Nullable;

/**
 * A real dense matrix in the precision of its {@link Numbers}. Where a complex factor meets it, it
 * is [X -Y; Y X] and stands for X + iY.
 */
public final class PreciseMatrix extends NumberMatrix {
  /** The entries that a thread updates in one turn, which take some ten microseconds. */
  private static final int CHUNK_ENTRIES = 4096;

  /** In a sparse matrix, at most one entry in so many is nonzero. */
  private static final int SPARSITY = 8;

  private final Numbers[] rows;
  private final int columns;
  private final Threads threads;

  /** Whether it has exactly the form [X -Y; Y X]. An inverse rounds the halves differently. */
  private boolean mirrored;

  /** Pivots are chosen as if each row were times 2 to its power here. Results inherit them. */
  private int @Nullable [] weights;

  /** Only roughly. */
  private double log2OfDeterminant;

  private PreciseMatrix(
      Numbers precision, int rowCount, int columns, boolean mirrored, Threads threads) {
    this.threads = threads;
    this.columns = columns;
    this.mirrored = mirrored;
    rows = new Numbers[rowCount];
    Arrays.setAll(rows, i -> precision.zeros(columns));
  }

  /** The matrix with these rows, of which there is one at least. */
  static PreciseMatrix of(
      Numbers precision, double[][] entries, boolean mirrored, Threads threads) {
    PreciseMatrix a =
        new PreciseMatrix(precision, entries.length, entries[0].length, mirrored, threads);
    for (int i = 0; i < entries.length; i++) {
      for (int j = 0; j < a.columns; j++) {
        if (entries[i][j] != 0) {
          a.rows[i].set(j, entries[i][j]);
        }
      }
    }
    return a;
  }

  @Override
  PreciseMatrix zeros() {
    PreciseMatrix zeros = new PreciseMatrix(rows[0], rows.length, columns, mirrored, threads);
    zeros.weights = weights;
    return zeros;
  }

  /**
   * Makes the functions of this matrix pivot as those of the balanced one would. Otherwise a large
   * entry that is only badly scaled spreads its rounding over the small ones.
   */
  void pivotAsIfBalanced() {
    weights = Arrays.stream(Balancing.scalesOf(rounded())).mapToInt(Math::getExponent).toArray();
  }

  @Override
  public int size() {
    return rows.length;
  }

  @Override
  int bits() {
    return rows[0].bits();
  }

  @Override
  boolean isComponentwise() {
    return true;
  }

  @Override
  boolean isCheck() {
    return bits() == Doubles.BITS;
  }

  public double get(int row, int column) {
    return rows[row].get(column);
  }

  @Override
  double diagonal(int i) {
    return get(i, i);
  }

  @Override
  DenseMatrix rounded() {
    DenseMatrix a = DenseMatrix.zeros(columns, false);
    for (int j = 0; j < columns; j++) {
      for (int i = 0; i < columns; i++) {
        a.column(j).re()[i] = get(i, j);
      }
    }
    return a;
  }

  /** About the binary logarithm of the largest entry; the least int for a zero matrix. */
  public int exponent() {
    int largest = Integer.MIN_VALUE;
    for (Numbers row : rows) {
      for (int j = 0; j < columns; j++) {
        largest = Math.max(largest, row.exponent(j));
      }
    }
    return largest;
  }

  /** From the exponents, which also serve beyond the range of doubles. */
  @Override
  double log2OfNorm() {
    int top = exponent();
    long largest = 0;
    for (Numbers row : rows) {
      // In units of 2^(top - 40), rounded up.
      long sum = 0;
      for (int j = 0; j < columns; j++) {
        sum += 1L << Math.max(0, 41 + (long) row.exponent(j) - top);
      }
      largest = Math.max(largest, sum);
    }
    return top == Integer.MIN_VALUE ? LOG_OF_ZERO : top - 40 + log2((double) largest);
  }

  @Override
  boolean isSparse() {
    return SPARSITY * nonzeros() <= (long) columns * columns;
  }

  private long nonzeros() {
    long nonzeros = 0;
    for (Numbers row : rows) {
      for (int j = 0; j < columns; j++) {
        nonzeros += row.exponent(j) == Integer.MIN_VALUE ? 0 : 1;
      }
    }
    return nonzeros;
  }

  /**
   * Zeros of this matrix cost nothing. The threads are the other's, since this one may be kept from
   * an earlier call.
   */
  public PreciseMatrix times(PreciseMatrix other) {
    boolean halved = mirrored && other.mirrored;
    PreciseMatrix product =
        new PreciseMatrix(rows[0], rows.length, other.columns, halved, other.threads);
    product.weights = weights;
    int computed = halved ? rows.length / 2 : rows.length;
    Meter.count(rows[0].cost(other.columns) * nonzeros() / (halved ? 2 : 1));
    product.forRows(
        0,
        computed,
        columns,
        i -> {
          for (int k = 0; k < columns; k++) {
            product.rows[i].addMultiple(rows[i], k, other.rows[k]);
          }
        });
    for (int i = computed; i < rows.length; i++) {
      product.rows[i] = product.rows[i - computed].turned(columns);
    }
    return product;
  }

  @Override
  NumberMatrix times(NumberMatrix other) {
    return times((PreciseMatrix) other);
  }

  @Override
  NumberMatrix times(Complex factor) {
    PreciseMatrix product = zeros().add(factor.getReal(), this);
    int half = columns / 2;
    for (int i = 0; i < columns && factor.getImaginary() != 0; i++) {
      Numbers part = rows[0].constant(i < half ? -factor.getImaginary() : factor.getImaginary());
      product.rows[i].addMultiple(part, 0, rows[(i + half) % columns]);
    }
    return product;
  }

  @Override
  NumberMatrix timesSparse(NumberMatrix other) {
    return other.times(this);
  }

  /** Runs work that passes so many times over each row in a range. */
  private void forRows(int first, int end, int passes, IntConsumer work) {
    threads.forEach(
        end - first,
        1 + CHUNK_ENTRIES / columns / passes,
        (from, to) -> {
          threads.checkInterruption();
          for (int i = from; i < to; i++) {
            work.accept(first + i);
          }
        });
  }

  @Override
  public PreciseMatrix timesPowerOfTwo(int exponent) {
    return (PreciseMatrix) super.timesPowerOfTwo(exponent);
  }

  @Override
  PreciseMatrix add(double factor, NumberMatrix other) {
    return add(rows[0].constant(factor), (PreciseMatrix) other);
  }

  private PreciseMatrix add(Numbers factor, PreciseMatrix other) {
    Meter.count(rows[0].cost(columns) * rows.length);
    for (int i = 0; i < rows.length; i++) {
      rows[i].addMultiple(factor, 0, other.rows[i]);
    }
    mirrored &= other.mirrored;
    return this;
  }

  @Override
  NumberMatrix addOver(double divisor, NumberMatrix other) {
    return add(rows[0].constant(divisor).reciprocal(0), (PreciseMatrix) other);
  }

  @Override
  NumberMatrix addRows(double[] factors, NumberMatrix other) {
    PreciseMatrix source = (PreciseMatrix) other;
    for (int i = 0; i < rows.length; i++) {
      rows[i].addMultiple(rows[0].constant(factors[i]), 0, source.rows[i]);
    }
    mirrored &= source.mirrored;
    return this;
  }

  @Override
  NumberMatrix addIdentityOver(double divisor) {
    Numbers entry = rows[0].constant(divisor).reciprocal(0);
    for (int i = 0; i < columns; i++) {
      rows[i].add(i, entry);
    }
    return this;
  }

  @Override
  NumberMatrix addDiagonal(IntToDoubleFunction entry) {
    for (int i = 0; i < columns; i++) {
      double x = entry.applyAsDouble(i);
      if (x != 0) {
        rows[i].add(i, rows[0].constant(x));
      }
    }
    return this;
  }

  @Override
  NumberMatrix conjugate() {
    PreciseMatrix signs = zeros();
    signs.mirrored = false;
    signs.addDiagonal(i -> i < columns / 2 ? 1 : -1);
    PreciseMatrix conjugate = signs.times(this).times(signs);
    conjugate.mirrored = mirrored;
    return conjugate;
  }

  /** By Gaussian elimination with row pivoting. */
  @Override
  PreciseMatrix inverse() {
    Numbers[] upper = zeros().add(1, this).rows;
    PreciseMatrix inverse = (PreciseMatrix) identity();
    inverse.mirrored = false;
    Numbers[] right = inverse.rows;
    long[] shifts = new long[columns];
    int[] own = weights;
    Arrays.setAll(shifts, i -> own == null ? 0 : own[i]);
    for (int k = 0; k < columns; k++) {
      int pivot = k;
      for (int i = k + 1; i < columns; i++) {
        boolean larger =
            upper[i].exponent(k) + shifts[i] > upper[pivot].exponent(k) + shifts[pivot];
        pivot = larger ? i : pivot;
      }
      if (upper[pivot].exponent(k) == Integer.MIN_VALUE) {
        throw new ArithmeticException("Singular");
      }
      inverse.log2OfDeterminant += upper[pivot].exponent(k);
      shifts[pivot] = shifts[k];
      Collections.swap(Arrays.asList(upper), k, pivot);
      Collections.swap(Arrays.asList(right), k, pivot);
      // The pivot row is divided by minus the pivot, so that adding its multiples eliminates.
      Numbers factor = scaled(upper[k].reciprocal(k), rows[0].constant(-1), 1);
      upper[k] = scaled(upper[k], factor, columns);
      right[k] = scaled(right[k], factor, columns);
      int step = k;
      forRows(
          k + 1,
          columns,
          2,
          i -> {
            right[i].addMultiple(upper[i], step, right[step]);
            upper[i].addMultiple(upper[i], step, upper[step]);
          });
    }
    for (int k = columns - 1; k > 0; k--) {
      int step = k;
      forRows(0, k, 1, i -> right[i].addMultiple(upper[i], step, right[step]));
    }
    Arrays.setAll(right, i -> scaled(right[i], rows[0].constant(-1), columns));
    Meter.count(rows[0].cost(columns) * 1.5 * inverse.nonzeros());
    return inverse;
  }

  private static Numbers scaled(Numbers row, Numbers factor, int length) {
    Numbers result = row.zeros(length);
    result.addMultiple(factor, 0, row);
    return result;
  }

  @Override
  double log2OfDeterminant() {
    return log2OfDeterminant;
  }
}
