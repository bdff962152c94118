package org.cfmatrix;

import no.uib.cipr.matrix.Matrix;
import org.cfmatrix.analysis.GivenMatrix;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.operator.ProbedOperator;
import org.cfmatrix.operator.SparseMatrix;
import org.cfmatrix.route.system.mtj.MtjMatrices;
import org.cfmatrix.runtime.Checks;
import org.cfmatrix.runtime.Heap;
import org.cfmatrix.sparse.Compressed;
import org.jspecify.annotations.Nullable;

/** The matrix A, or a mass matrix: real or complex, stored or known by its products. Immutable. */
public class SquareMatrix {
  private final GivenMatrix given;

  SquareMatrix(GivenMatrix given) {
    this.given = given;
  }

  /** Copies the nonzero entries of any square MTJ matrix. */
  public static SquareMatrix of(Matrix a) {
    return checked(columnsOf(a, "A"));
  }

  /** Copies a complex matrix from its two parts. */
  public static SquareMatrix of(Matrix real, Matrix imaginary) {
    Compressed re = columnsOf(real, "The real part of A");
    Compressed im = columnsOf(imaginary, "The imaginary part of A");
    if (re.size != im.size) {
      throw CFMatrixException.invalidInput(
          "The parts of A have " + re.size + " and " + im.size + " rows. Make them equal.");
    }
    double[] zeros = new double[im.entries()];
    return checked(re.plus(new Compressed(im.size, im.starts, im.indices, zeros, im.re)));
  }

  /** A matrix that is known by its products. It works with {@link Method#KRYLOV} only. */
  public static SquareMatrix of(LinearOperator a) {
    int size = Checks.within(Checks.present(a, "A").size(), 0, Heap.LONGEST_ARRAY, "The size of A");
    ProbedOperator.Product product =
        (x, y, adjoint) -> {
          if (adjoint) {
            a.multiplyAdjoint(x.re(), x.im(), y.re(), y.im());
          } else {
            a.multiply(x.re(), x.im(), y.re(), y.im());
          }
        };
    return new SquareMatrix(GivenMatrix.of(size, a.isReal(), a.hasAdjoint(), product));
  }

  /**
   * Takes over compressed columns without copying them; they must not be changed afterwards. The
   * arrays may be longer than needed.
   *
   * @param size the number of rows, and of columns
   * @param columnStarts where each column starts, from 0, and where the last one ends
   * @param rows the row of each entry, counted from 0 and ascending in each column
   * @param real the real part of each entry
   * @param imaginary the imaginary part of each entry, or null
   * @return the matrix
   */
  public static SquareMatrix adoptColumns(
      int size, int[] columnStarts, int[] rows, double[] real, double @Nullable [] imaginary) {
    Compressed columns =
        new Compressed(
            Checks.within(size, 0, Heap.LONGEST_ARRAY - 2, "size"),
            Checks.present(columnStarts, "columnStarts"),
            Checks.present(rows, "rows"),
            Checks.present(real, "real"),
            imaginary);
    if (!columns.isWellFormed()) {
      throw CFMatrixException.invalidInput(
          "The arrays are not compressed columns. Count from 0, sort the rows of each column, and"
              + " give size + 1 column starts.");
    }
    return checked(columns);
  }

  private static Compressed columnsOf(Matrix a, String name) {
    if (!Checks.present(a, name).isSquare()) {
      throw CFMatrixException.invalidInput(
          name + " is " + a.numRows() + "x" + a.numColumns() + ". It must be square.");
    }
    return MtjMatrices.columnsOf(a);
  }

  private static SquareMatrix checked(Compressed given) {
    double[] im = Compressed.nullIfZero(given.im, given.entries());
    Compressed columns = new Compressed(given.size, given.starts, given.indices, given.re, im);
    SparseMatrix matrix = SparseMatrix.ofColumns(columns);
    if (matrix.enclosure().radius() == Double.POSITIVE_INFINITY) {
      for (int j = 0; j < columns.size; j++) {
        for (int at = columns.starts[j]; at < columns.starts[j + 1]; at++) {
          double value = Double.isFinite(columns.re[at]) ? columns.imaginary(at) : columns.re[at];
          if (!Double.isFinite(value)) {
            throw Checks.notFinite("A(" + (columns.indices[at] + 1) + "," + (j + 1) + ")", value);
          }
        }
      }
    }
    return new SquareMatrix(GivenMatrix.of(matrix));
  }

  /** Returns the number of rows, and of columns. */
  public int size() {
    return given.size;
  }

  /** Returns whether all entries are real. */
  public boolean isReal() {
    return given.real;
  }

  @Override
  public String toString() {
    return size()
        + "x"
        + size()
        + (isReal() ? " real" : " complex")
        + (given.stored == null ? " operator" : " matrix");
  }

  @Nullable SparseMatrix stored() {
    return given().stored;
  }

  /** A matrix that stores entries where this one does; null for an operator. */
  @Nullable SparseMatrix pattern() {
    return given.stored;
  }

  GivenMatrix given() {
    return given;
  }
}
