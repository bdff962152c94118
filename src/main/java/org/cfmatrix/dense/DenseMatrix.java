package org.cfmatrix.dense;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.runtime.Threads;
import org.jspecify.annotations.Nullable;

/** A square real or complex matrix with one {@link Vec} for each column, as {@link Gemm} needs. */
public final class DenseMatrix {
  /** The columns of a product that pass over the same sources while those are in cache. */
  static final int CHUNK = 16;

  /** Below this size a product ends before a second thread has woken. */
  private static final int SMALLEST_THREADED = 64;

  final Vec[] columns;

  private DenseMatrix(Vec[] columns) {
    this.columns = columns;
  }

  /** Takes over the columns, which are all real or all complex. There is one at least. */
  public static DenseMatrix ofColumns(int size, IntFunction<Vec> column) {
    Vec[] columns = new Vec[size];
    Arrays.setAll(columns, column);
    return new DenseMatrix(columns);
  }

  public static DenseMatrix zeros(int size, boolean complex) {
    return ofColumns(size, j -> Vec.zeros(size, complex));
  }

  public static DenseMatrix identity(int size) {
    return zeros(size, false).addToDiagonal(1);
  }

  public int size() {
    return columns.length;
  }

  public boolean isComplex() {
    return columns[0].isComplex();
  }

  /** The column itself, not a copy. */
  public Vec column(int j) {
    return columns[j];
  }

  public DenseMatrix copy() {
    return ofColumns(size(), j -> columns[j].copy());
  }

  /** Shares the arrays, as {@link Vec#as} does. */
  public DenseMatrix as(boolean complex) {
    return ofColumns(size(), j -> columns[j].as(complex));
  }

  /** Shares the real parts. */
  public DenseMatrix conjugate() {
    return ofColumns(size(), j -> columns[j].conjugate());
  }

  public DenseMatrix adjoint() {
    DenseMatrix adjoint = zeros(size(), isComplex());
    for (int p = 0; p < columns[0].partCount(); p++) {
      double sign = p == 0 ? 1 : -1;
      for (int j = 0; j < size(); j++) {
        double[] target = adjoint.columns[j].part(p);
        for (int i = 0; i < target.length; i++) {
          target[i] = sign * columns[i].part(p)[j];
        }
      }
    }
    return adjoint;
  }

  /** Returns (A + A') / 2. */
  DenseMatrix hermitianPart() {
    return adjoint().add(1, this).times(0.5);
  }

  /** A copy of equally many rows and columns, with zeros for a negative index. */
  public DenseMatrix submatrix(int[] rows, int[] chosen) {
    DenseMatrix block = zeros(rows.length, isComplex());
    for (int j = 0; j < rows.length; j++) {
      for (int p = 0; p < columns[0].partCount() && chosen[j] >= 0; p++) {
        double[] source = columns[chosen[j]].part(p);
        Arrays.setAll(block.columns[j].part(p), i -> rows[i] < 0 ? 0 : source[rows[i]]);
      }
    }
    return block;
  }

  /** Overwrites those entries. */
  void setSubmatrix(int[] rows, int[] chosen, DenseMatrix block) {
    for (int j = 0; j < rows.length; j++) {
      for (int p = 0; p < columns[0].partCount(); p++) {
        for (int i = 0; i < rows.length; i++) {
          columns[chosen[j]].part(p)[rows[i]] = block.columns[j].part(p)[i];
        }
      }
    }
  }

  /** The modulus of each entry. */
  DenseMatrix moduli() {
    DenseMatrix moduli = zeros(size(), false);
    for (int j = 0; j < size(); j++) {
      Arrays.setAll(moduli.columns[j].re(), columns[j]::modulus);
    }
    return moduli;
  }

  /** Returns D A inv(D). */
  public DenseMatrix similar(double[] d) {
    DenseMatrix b = copy();
    for (int j = 0; j < d.length; j++) {
      Vec column = b.column(j);
      double inverse = 1 / d[j];
      for (int p = 0; p < column.partCount(); p++) {
        double[] part = column.part(p);
        for (int i = 0; i < d.length; i++) {
          part[i] *= d[i] * inverse;
        }
      }
    }
    return b;
  }

  /** A copy with fixed noise of at most this size in each part of each entry. */
  public DenseMatrix withNoise(double noise) {
    return ofColumns(size(), j -> Vec.random(size(), isComplex(), j)).times(noise).add(1, this);
  }

  /** Returns inv(mass) times this matrix, or this matrix itself if there is no mass. */
  public DenseMatrix over(@Nullable DenseMatrix mass, Threads threads) {
    return mass == null ? this : new Inverse(mass, threads).matrix.times(this, threads);
  }

  /** The condition number in the 1-norm; infinite if the matrix is singular. */
  public double condition(Threads threads) {
    try {
      return oneNorm() * new Inverse(this, threads).matrix.oneNorm();
    } catch (ArithmeticException singular) {
      return Double.POSITIVE_INFINITY;
    }
  }

  /** Changes this matrix, and returns it. */
  public DenseMatrix addToDiagonal(double x) {
    for (int j = 0; j < size(); j++) {
      columns[j].re()[j] += x;
    }
    return this;
  }

  /** Adds a multiple of x to this matrix, and returns it. A real one takes the real part. */
  public DenseMatrix add(Complex factor, DenseMatrix x) {
    for (int j = 0; j < size(); j++) {
      columns[j].add(factor.getReal(), factor.getImaginary(), x.columns[j]);
    }
    return this;
  }

  public DenseMatrix add(double factor, DenseMatrix x) {
    return add(Complex.ofCartesian(factor, 0), x);
  }

  public DenseMatrix times(Complex factor) {
    return zeros(size(), isComplex() || factor.getImaginary() != 0).add(factor, this);
  }

  public DenseMatrix times(double factor) {
    return zeros(size(), isComplex()).add(factor, this);
  }

  /** Zeros of x cost nothing. */
  public Vec times(Vec x) {
    Vec[] y = {Vec.zeros(size(), isComplex() || x.isComplex())};
    new ColumnUpdate().add(columns, new Vec[] {x}, y, 0, 1);
    return y[0];
  }

  /** The same for several vectors, which are all real or all complex. */
  public Vec[] times(Vec[] x, Threads threads) {
    Vec[] y = new Vec[x.length];
    Arrays.setAll(y, j -> Vec.zeros(size(), isComplex() || x[j].isComplex()));
    threads.forEach(
        x.length,
        size() < SMALLEST_THREADED ? Math.max(1, x.length) : CHUNK,
        (from, to) -> {
          threads.checkInterruption();
          new ColumnUpdate().add(columns, x, y, from, to);
        });
    return y;
  }

  /** Returns A' x, for an x that is complex if and only if A is. */
  public Vec adjointTimes(Vec x) {
    Vec y = x.zerosLike();
    for (int j = 0; j < size(); j++) {
      y.re()[j] = columns[j].dotRe(x, 0, size());
      if (y.isComplex()) {
        y.part(1)[j] = columns[j].dotIm(x, 0, size());
      }
    }
    return y;
  }

  /** Zeros of the other matrix cost nothing, so a sparse factor should stand on the right. */
  public DenseMatrix times(DenseMatrix other, Threads threads) {
    return zeros(size(), isComplex() || other.isComplex()).addProduct(this, other, threads);
  }

  /** Adds a b to this matrix, which is complex if either is, and returns it. */
  public DenseMatrix addProduct(DenseMatrix a, DenseMatrix b, Threads threads) {
    int[] lengths = ColumnUpdate.lengthsOf(a.columns);
    forColumns(
        threads,
        (from, to) -> new ColumnUpdate(lengths).add(a.columns, b.columns, columns, from, to));
    return this;
  }

  void forColumns(Threads threads, Threads.Range work) {
    threads.forEach(
        size(),
        size() < SMALLEST_THREADED ? size() : CHUNK,
        (from, to) -> {
          threads.checkInterruption();
          work.run(from, to);
        });
  }

  /** The diagonal of this matrix times diag(d) times the other, as a complex vector. */
  public Vec diagonalOfProduct(Vec d, DenseMatrix other) {
    DenseMatrix rows = adjoint();
    Vec diagonal = Vec.zeros(size(), true);
    double[] re = d.re();
    double[] im = d.as(true).part(1);
    for (int i = 0; i < size(); i++) {
      Vec column = other.columns[i].as(true);
      Vec scaled = column.copy();
      scaled.scale(re);
      Vec turned = column.copy();
      turned.scale(im);
      scaled.add(0, 1, turned);
      Vec row = rows.columns[i].as(true);
      diagonal.re()[i] = row.dotRe(scaled, 0, size());
      diagonal.part(1)[i] = row.dotIm(scaled, 0, size());
    }
    return diagonal;
  }

  /** The 2-norm of each column. */
  public double[] columnNorms() {
    return Arrays.stream(columns).mapToDouble(Vec::norm).toArray();
  }

  /** The Frobenius norm. */
  public double norm() {
    return Vec.wrap(columnNorms(), null).norm();
  }

  /** The 1-norm, with the sum of both parts' magnitudes for a complex entry. */
  public double oneNorm() {
    double largest = 0;
    for (Vec column : columns) {
      double sum = 0;
      for (int p = 0; p < column.partCount(); p++) {
        for (double entry : column.part(p)) {
          sum += Math.abs(entry);
        }
      }
      largest = Math.max(largest, sum);
    }
    return largest;
  }
}
