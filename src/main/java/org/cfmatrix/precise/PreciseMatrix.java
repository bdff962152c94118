package org.cfmatrix.precise;

import java.util.Arrays;
import java.util.Collections;
import java.util.function.IntConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.cfmatrix.runtime.Threads;

/** An immutable real dense matrix in the precision of its {@link Numbers}. */
public final class PreciseMatrix {
  /** The entries that a thread updates in one turn, which take some ten microseconds. */
  private static final int CHUNK_ENTRIES = 4096;

  private static final int LEAST_HALVED = 64;

  private final Numbers[] rows;
  private final int columns;
  private final Threads threads;

  /** Of an inverse, the binary logarithm of |det| of the matrix that was inverted; roughly. */
  private double log2OfDeterminant;

  private PreciseMatrix(Numbers precision, int rowCount, int columns, Threads threads) {
    this.threads = threads;
    this.columns = columns;
    rows = new Numbers[rowCount];
    Arrays.setAll(rows, i -> precision.zeros(columns));
  }

  /** The matrix with these rows, of which there is one at least. */
  public static PreciseMatrix of(Numbers precision, double[][] entries, Threads threads) {
    PreciseMatrix a = new PreciseMatrix(precision, entries.length, entries[0].length, threads);
    for (int i = 0; i < entries.length; i++) {
      for (int j = 0; j < a.columns; j++) {
        if (entries[i][j] != 0) {
          a.rows[i].set(j, entries[i][j]);
        }
      }
    }
    return a;
  }

  /** A square diagonal matrix of the same size and precision. */
  PreciseMatrix diagonal(IntToDoubleFunction entry) {
    PreciseMatrix d = zeros(columns);
    for (int i = 0; i < columns; i++) {
      d.rows[i].set(i, entry.applyAsDouble(i));
    }
    return d;
  }

  PreciseMatrix identity() {
    return diagonal(i -> 1);
  }

  private PreciseMatrix zeros(int columnCount) {
    return new PreciseMatrix(rows[0], rows.length, columnCount, threads);
  }

  public int size() {
    return rows.length;
  }

  int bits() {
    return rows[0].bits();
  }

  public double get(int row, int column) {
    return rows[row].get(column);
  }

  double trace() {
    return IntStream.range(0, columns).mapToDouble(i -> get(i, i)).sum();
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

  /** The binary logarithm of a bound on the norm. */
  int exponentOfNorm() {
    int perEntry = exponent();
    int perRow = Integer.SIZE - Integer.numberOfLeadingZeros(columns);
    return perEntry == Integer.MIN_VALUE ? Integer.MIN_VALUE / 2 : perEntry + 1 + perRow;
  }

  /**
   * Zeros of this matrix cost nothing, so a sparse factor should stand on the left. The threads are
   * the other's, since this one may be kept from an earlier call.
   */
  public PreciseMatrix times(PreciseMatrix other) {
    PreciseMatrix product = new PreciseMatrix(rows[0], rows.length, other.columns, other.threads);
    // The lower half of a complex matrix repeats the upper one.
    int computed = other.isComplex() && isComplex() ? rows.length / 2 : rows.length;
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

  /** Whether it has exactly the form [X -Y; Y X], and is large enough for that to save time. */
  private boolean isComplex() {
    boolean complex = columns == rows.length && columns % 2 == 0 && columns >= LEAST_HALVED;
    for (int i = 0; complex && i < columns / 2; i++) {
      Numbers difference = rows[i].turned(columns);
      difference.addMultiple(difference.constant(-1), 0, rows[columns / 2 + i]);
      complex =
          IntStream.range(0, columns).allMatch(j -> difference.exponent(j) == Integer.MIN_VALUE);
    }
    return complex;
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

  PreciseMatrix times(double factor) {
    return zeros(columns).add(rows[0].constant(factor), this);
  }

  /** Multiplies by a power of two, which may itself lie outside the range of doubles. */
  public PreciseMatrix timesPowerOfTwo(int exponent) {
    PreciseMatrix scaled = this;
    for (int left = exponent; left != 0; ) {
      int step = Math.max(-900, Math.min(900, left));
      scaled = scaled.times(Math.scalb(1.0, step));
      left -= step;
    }
    return scaled;
  }

  PreciseMatrix dividedBy(double divisor) {
    return zeros(columns).add(rows[0].constant(divisor).reciprocal(0), this);
  }

  /** Returns this + factor * other. */
  PreciseMatrix plus(double factor, PreciseMatrix other) {
    return times(1).add(rows[0].constant(factor), other);
  }

  PreciseMatrix plus(PreciseMatrix other) {
    return plus(1, other);
  }

  /** Changes a fresh matrix. */
  private PreciseMatrix add(Numbers factor, PreciseMatrix other) {
    for (int i = 0; i < rows.length; i++) {
      rows[i].addMultiple(factor, 0, other.rows[i]);
    }
    return this;
  }

  /**
   * The inverse, by Gaussian elimination with row pivoting.
   *
   * @throws ArithmeticException if the matrix is singular in this precision
   */
  public PreciseMatrix inverse() {
    Numbers[] upper = times(1).rows;
    PreciseMatrix inverse = identity();
    Numbers[] right = inverse.rows;
    for (int k = 0; k < columns; k++) {
      int pivot = k;
      for (int i = k + 1; i < columns; i++) {
        pivot = upper[i].exponent(k) > upper[pivot].exponent(k) ? i : pivot;
      }
      if (upper[pivot].exponent(k) == Integer.MIN_VALUE) {
        throw new ArithmeticException("Singular");
      }
      inverse.log2OfDeterminant += upper[pivot].exponent(k);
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
    return inverse;
  }

  private static Numbers scaled(Numbers row, Numbers factor, int length) {
    Numbers result = row.zeros(length);
    result.addMultiple(factor, 0, row);
    return result;
  }

  double log2OfDeterminant() {
    return log2OfDeterminant;
  }
}
