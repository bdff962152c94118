package org.cfmatrix;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import org.cfmatrix.dense.DenseMatrix;
import org.cfmatrix.dense.Kernels;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.runtime.Checks;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.sparse.Compressed;
import org.jspecify.annotations.Nullable;

/** One or more real or complex vectors of one length. Immutable. */
public final class Columns {
  /** So many rows and columns are printed. */
  private static final int SHOWN = 4;

  private final int rows;
  private final List<Vec> vectors;

  Columns(int rows, List<Vec> vectors) {
    this.rows = rows;
    this.vectors = vectors;
  }

  /** Copies real columns. */
  public static Columns of(double[]... real) {
    return of(real, null);
  }

  /** Copies the real parts of the columns and their imaginary parts, which may be null. */
  public static Columns of(double[][] real, double @Nullable [][] imaginary) {
    Columns shared = adopt(real, imaginary);
    shared.vectors.replaceAll(Vec::copy);
    return shared;
  }

  /** Takes over the arrays without copying them; they must not be changed afterwards. */
  public static Columns adopt(double[][] real, double @Nullable [][] imaginary) {
    int count = Checks.present(real, "v").length;
    int rows = count == 0 ? 0 : Checks.present(real[0], "v").length;
    if (imaginary != null && imaginary.length != count) {
      throw CFMatrixException.invalidInput("The two parts of v must have equally many columns.");
    }
    List<Vec> vectors = new ArrayList<>();
    for (int j = 0; j < count; j++) {
      check(real[j], rows, j, count);
      if (imaginary != null) {
        check(imaginary[j], rows, j, count);
      }
      vectors.add(Vec.wrap(real[j], imaginary == null ? null : imaginary[j]));
    }
    return new Columns(rows, vectors);
  }

  private static void check(double[] part, int rows, int column, int count) {
    if (Checks.present(part, "A column of v").length != rows) {
      throw CFMatrixException.invalidInput("The columns of v must all have " + rows + " entries.");
    }
    if (Double.isFinite(Vec.wrap(part, null).largest())) {
      return;
    }
    for (int i = 0; i < rows; i++) {
      if (!Double.isFinite(part[i])) {
        throw Checks.notFinite(
            "v(" + (i + 1) + (count > 1 ? "," + (column + 1) : "") + ")", part[i]);
      }
    }
  }

  /** Returns the length of each column. */
  public int rows() {
    return rows;
  }

  /** Returns the number of columns. */
  public int count() {
    return vectors.size();
  }

  /** Returns whether no column has an imaginary part. */
  public boolean isReal() {
    for (Vec vector : vectors) {
      if (vector.isComplex()) {
        return false;
      }
    }
    return true;
  }

  /** Returns a copy of the real part of a column, counted from 0. */
  public double[] real(int column) {
    return vector(column).re().clone();
  }

  /** Returns a copy of the imaginary part of a column, counted from 0. */
  public double[] imaginary(int column) {
    double[] im = vector(column).im();
    return im == null ? new double[rows] : im.clone();
  }

  /** Copies the real part of a column into an array, from the given offset on. */
  public void copyReal(int column, double[] to, int offset) {
    System.arraycopy(vector(column).re(), 0, to, offset, rows);
  }

  /** Copies the imaginary part of a column into an array, from the given offset on. */
  public void copyImaginary(int column, double[] to, int offset) {
    double[] im = vector(column).im();
    if (im == null) {
      Arrays.fill(to, offset, offset + rows, 0);
    } else {
      System.arraycopy(im, 0, to, offset, rows);
    }
  }

  /**
   * Returns the shape and the first entries, row after row, as in {@code 2x1 [1.00000; 0.500000]}.
   */
  @Override
  public String toString() {
    StringJoiner lines =
        new StringJoiner("; ", rows + "x" + count() + " [", rows > SHOWN ? "; ...]" : "]");
    for (int i = 0; i < Math.min(rows, SHOWN) && count() > 0; i++) {
      StringJoiner line = new StringJoiner(", ", "", count() > SHOWN ? ", ..." : "");
      for (Vec vector : vectors.subList(0, Math.min(count(), SHOWN))) {
        line.add(Scalars.format(vector.get(i)));
      }
      lines.add(line.toString());
    }
    return lines.toString();
  }

  /** The columns, which have to suit a matrix of this size. */
  List<Vec> vectorsFor(int size) {
    if (count() > 0 && rows != size) {
      throw CFMatrixException.invalidInput(
          "v has " + rows + " rows, but A is " + size + "x" + size + ". Make them match.");
    }
    return vectors;
  }

  /** Shares the arrays of a square matrix, which is real if its imaginary parts are zero. */
  DenseMatrix toDense() {
    boolean complex = false;
    for (Vec vector : vectors) {
      complex = complex || (vector.isComplex() && Kernels.largest(vector.part(1), 0, rows) > 0);
    }
    return DenseMatrix.ofColumns(rows, vectors::get).as(complex);
  }

  /** The nonzero entries of as many columns as there are rows. */
  SquareMatrix toMatrix() {
    Compressed a = rows == 0 ? Compressed.identity(0) : Compressed.columnsOf(toDense());
    return SquareMatrix.adoptColumns(rows, a.starts, a.indices, a.re, a.im);
  }

  Vec vector(int column) {
    return vectors.get(Checks.within(column, 0, count() - 1, "column"));
  }
}
