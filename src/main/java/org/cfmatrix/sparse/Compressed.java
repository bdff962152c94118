package org.cfmatrix.sparse;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.DenseMatrix;
import org.cfmatrix.dense.Kernels;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.runtime.Heap;
import org.cfmatrix.runtime.ShortRanges;
import org.cfmatrix.scalar.Scalars;
import org.jspecify.annotations.Nullable;

/**
 * The arrays of a square sparse matrix, row after row with ascending columns. They may be longer
 * than needed. Read as columns, the same arrays hold the transpose.
 */
public final class Compressed {
  public final int size;
  public final int[] starts;
  public final int[] indices;
  public final double[] re;
  public final double @Nullable [] im;

  public Compressed(int size, int[] starts, int[] indices, double[] re, double @Nullable [] im) {
    this.size = size;
    this.starts = starts;
    this.indices = indices;
    this.re = re;
    this.im = im;
  }

  public static Compressed identity(int size) {
    int[] counting = new int[size + 1];
    Arrays.setAll(counting, i -> i);
    double[] ones = new double[size];
    Arrays.fill(ones, 1);
    return new Compressed(size, counting, counting, ones, null);
  }

  /** Zeros are not stored. */
  public static Compressed ofDiagonal(double[] entries) {
    int[] indices = IntStream.range(0, entries.length).filter(i -> entries[i] != 0).toArray();
    int[] starts = new int[entries.length + 1];
    Arrays.setAll(starts, i -> i == 0 ? 0 : starts[i - 1] + (entries[i - 1] == 0 ? 0 : 1));
    return new Compressed(
        entries.length,
        starts,
        indices,
        Arrays.stream(entries).filter(x -> x != 0).toArray(),
        null);
  }

  /** The nonzero entries of each column. */
  public static Compressed columnsOf(DenseMatrix a) {
    int size = a.size();
    int[] starts = new int[size + 1];
    int[] indices = new int[size * size];
    double[] re = new double[indices.length];
    double[] im = a.isComplex() ? new double[indices.length] : null;
    int at = 0;
    for (int j = 0; j < size; j++) {
      Vec column = a.column(j);
      for (int i = 0; i < size; i++) {
        indices[at] = i;
        re[at] = column.re()[i];
        if (im != null) {
          im[at] = column.part(1)[i];
        }
        at += column.modulus(i) == 0 ? 0 : 1;
      }
      starts[j + 1] = at;
    }
    return new Compressed(size, starts, indices, re, im);
  }

  public int entries() {
    return starts[size];
  }

  /** Whether the arrays are long enough, and the indices in range and ascending. */
  public boolean isWellFormed() {
    if (starts.length <= size || starts[0] != 0) {
      return false;
    }
    int room = Math.min(indices.length, im == null ? re.length : Math.min(re.length, im.length));
    return ShortRanges.all(size, (from, to) -> areWellFormed(from, to, room));
  }

  private boolean areWellFormed(int from, int to, int room) {
    for (int i = from; i < to; i++) {
      if (starts[i + 1] < starts[i] || starts[i + 1] > room || !ascends(i)) {
        return false;
      }
    }
    return true;
  }

  private boolean ascends(int row) {
    int previous = -1;
    for (int at = starts[row]; at < starts[row + 1]; at++) {
      if (indices[at] <= previous) {
        return false;
      }
      previous = indices[at];
    }
    return previous < size;
  }

  public double bytes() {
    return 4.0 * size + (im == null ? 12.0 : 20.0) * entries();
  }

  /** The imaginary part of a stored entry. */
  public double imaginary(int at) {
    return im == null ? 0 : im[at];
  }

  public Complex entry(int at) {
    return Complex.ofCartesian(re[at], imaginary(at));
  }

  public double modulus(int at) {
    return im == null ? Math.abs(re[at]) : Scalars.abs(re[at], im[at]);
  }

  /** The number of entries that a row stores. */
  public int length(int row) {
    return starts[row + 1] - starts[row];
  }

  public Compressed transpose() {
    Heap.require(bytes() + 4.0 * size, "Transposing the matrix");
    int[] newStarts = new int[size + 1];
    for (int at = 0; at < entries(); at++) {
      newStarts[indices[at] + 1]++;
    }
    for (int i = 0; i < size; i++) {
      newStarts[i + 1] += newStarts[i];
    }
    int[] next = Arrays.copyOf(newStarts, size);
    int[] newIndices = new int[entries()];
    double[] newRe = new double[entries()];
    double[] newIm = im == null ? null : new double[entries()];
    for (int i = 0; i < size; i++) {
      for (int at = starts[i]; at < starts[i + 1]; at++) {
        int to = next[indices[at]]++;
        newIndices[to] = i;
        newRe[to] = re[at];
        if (newIm != null) {
          newIm[to] = imaginary(at);
        }
      }
    }
    return new Compressed(size, newStarts, newIndices, newRe, newIm);
  }

  /** Returns factor times this matrix, on the same index arrays; real if it comes out so. */
  public Compressed times(Complex factor) {
    double[] newRe = new double[entries()];
    if (im == null && factor.getImaginary() == 0) {
      ShortRanges.forEach(
          entries(), (from, to) -> Kernels.scale(factor.getReal(), re, newRe, from, to));
      return new Compressed(size, starts, indices, newRe, null);
    }
    double[] newIm = new double[entries()];
    for (int at = 0; at < newRe.length; at++) {
      newRe[at] = factor.getReal() * re[at] - factor.getImaginary() * imaginary(at);
      newIm[at] = factor.getReal() * imaginary(at) + factor.getImaginary() * re[at];
    }
    return new Compressed(size, starts, indices, newRe, nullIfZero(newIm, entries()));
  }

  /** The product of two matrices, for a sparse one such as a diagonal. */
  public Compressed times(Compressed other) {
    Triplets product = new Triplets(size);
    for (int i = 0; i < size; i++) {
      for (int at = starts[i]; at < starts[i + 1]; at++) {
        for (int k = other.starts[indices[at]]; k < other.starts[indices[at] + 1]; k++) {
          product.add(i, other.indices[k], entry(at).multiply(other.entry(k)));
        }
      }
    }
    return product.build();
  }

  /** The largest modulus in each row. */
  public double[] largestInRows() {
    double[] moduli = moduli().re;
    return IntStream.range(0, size)
        .mapToDouble(i -> Kernels.largest(moduli, starts[i], starts[i + 1]))
        .toArray();
  }

  /** Returns factor times this matrix, plus a multiple of the identity. */
  public Compressed timesAndShifted(Complex factor, Complex shift) {
    Compressed scaled = times(factor);
    if (!ShortRanges.all(size, this::storesDiagonal)) {
      return identity(size).times(shift).plus(scaled);
    }
    double[] newIm =
        scaled.im == null && shift.getImaginary() != 0 ? new double[entries()] : scaled.im;
    ShortRanges.forEach(
        size,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            int at = placeOfDiagonal(i);
            scaled.re[at] += shift.getReal();
            if (newIm != null) {
              newIm[at] += shift.getImaginary();
            }
          }
        });
    return new Compressed(size, starts, indices, scaled.re, newIm);
  }

  private boolean storesDiagonal(int from, int to) {
    int row = from;
    while (row < to && placeOfDiagonal(row) >= 0) {
      row++;
    }
    return row == to;
  }

  /** Negative if the row stores none. */
  private int placeOfDiagonal(int row) {
    return placeOf(row, row);
  }

  /** Where an entry is stored; negative if it is not. */
  public int placeOf(int row, int column) {
    return Arrays.binarySearch(indices, starts[row], starts[row + 1], column);
  }

  /** The moduli of the entries, on the same index arrays. */
  public Compressed moduli() {
    return new Compressed(
        size,
        starts,
        indices,
        IntStream.range(0, entries()).mapToDouble(this::modulus).toArray(),
        null);
  }

  public Compressed conjugate() {
    return im == null
        ? this
        : new Compressed(size, starts, indices, re, Arrays.stream(im).map(x -> -x).toArray());
  }

  /** Returns the sum, whose pattern is the union of the two. */
  public Compressed plus(Compressed other) {
    int room = Heap.arrayLength((double) entries() + other.entries(), "A sum of matrices");
    int[] newStarts = new int[size + 1];
    int[] newIndices = new int[room];
    double[] newRe = new double[room];
    double[] newIm = im == null && other.im == null ? null : new double[room];
    Compressed sum = new Compressed(size, newStarts, newIndices, newRe, newIm);
    ShortRanges.forEach(size, (from, to) -> addRows(other, sum, from, to));
    return sum;
  }

  private void addRows(Compressed other, Compressed sum, int firstRow, int endRow) {
    int to = sum.starts[firstRow];
    for (int i = firstRow; i < endRow; i++) {
      int a = starts[i];
      int b = other.starts[i];
      for (; a < starts[i + 1] || b < other.starts[i + 1]; to++) {
        int columnA = a < starts[i + 1] ? indices[a] : size;
        int columnB = b < other.starts[i + 1] ? other.indices[b] : size;
        sum.indices[to] = Math.min(columnA, columnB);
        if (columnA <= columnB) {
          addEntry(a++, sum.re, sum.im, to);
        }
        if (columnB <= columnA) {
          other.addEntry(b++, sum.re, sum.im, to);
        }
      }
      sum.starts[i + 1] = to;
    }
  }

  /** About the least modulus of an entry that is not zero; infinite if there is none. */
  public double leastEntry() {
    double least = Double.POSITIVE_INFINITY;
    for (int at = 0; at < entries(); at++) {
      double size = Math.max(Math.abs(re[at]), Math.abs(imaginary(at)));
      least = size > 0 ? Math.min(least, size) : least;
    }
    return least;
  }

  /** The real parts of the diagonal. */
  public double[] diagonal() {
    double[] diagonal = new double[size];
    for (int i = 0; i < size; i++) {
      diagonal[i] = diagonal(i);
    }
    return diagonal;
  }

  public double diagonal(int row) {
    int at = placeOfDiagonal(row);
    return at < 0 ? 0 : re[at];
  }

  public Complex diagonalEntry(int row) {
    int at = placeOfDiagonal(row);
    return at < 0 ? Complex.ZERO : entry(at);
  }

  public static double @Nullable [] nullIfZero(double @Nullable [] values, int count) {
    return values == null || Kernels.largest(values, 0, count) == 0 ? null : values;
  }

  private void addEntry(int at, double[] toRe, double @Nullable [] toIm, int to) {
    toRe[to] += re[at];
    if (toIm != null) {
      toIm[to] += imaginary(at);
    }
  }

  /** Returns inv(divisor) times this matrix; null unless the divisor is diagonal and regular. */
  public @Nullable Compressed overDiagonal(Compressed divisor) {
    if (divisor.entries() != size || Arrays.stream(divisor.diagonal()).anyMatch(m -> m == 0)) {
      return null;
    }
    double[] real = new double[entries()];
    double[] imaginary = new double[real.length];
    for (int i = 0; i < size; i++) {
      for (int at = starts[i]; at < starts[i + 1]; at++) {
        Complex z = entry(at).divide(divisor.entry(i));
        real[at] = z.getReal();
        imaginary[at] = z.getImaginary();
      }
    }
    return new Compressed(size, starts, indices, real, nullIfZero(imaginary, real.length));
  }

  /** A copy of the submatrix on these rows and columns, which ascend. */
  public Compressed principal(int[] rows) {
    return principal(rows, j -> Arrays.binarySearch(rows, j));
  }

  /** The same in any order, which leaves each row unsorted. Other columns have a negative place. */
  public Compressed principal(int[] rows, IntUnaryOperator placeOf) {
    int room = Arrays.stream(rows).map(this::length).sum();
    double[] imaginary = im == null ? null : new double[room];
    Compressed part =
        new Compressed(
            rows.length, new int[rows.length + 1], new int[room], new double[room], null);
    int to = 0;
    for (int k = 0; k < rows.length; k++) {
      for (int at = starts[rows[k]]; at < starts[rows[k] + 1]; at++) {
        int place = placeOf.applyAsInt(indices[at]);
        if (place >= 0) {
          if (imaginary != null) {
            imaginary[to] = imaginary(at);
          }
          part.indices[to] = place;
          part.re[to++] = re[at];
        }
      }
      part.starts[k + 1] = to;
    }
    return new Compressed(part.size, part.starts, part.indices, part.re, nullIfZero(imaginary, to));
  }
}
