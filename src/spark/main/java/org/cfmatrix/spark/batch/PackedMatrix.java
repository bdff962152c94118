package org.cfmatrix.spark.batch;

import java.io.Serializable;
import org.cfmatrix.MatrixAccess;
import org.cfmatrix.SquareMatrix;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.operator.SparseMatrix;
import org.cfmatrix.sparse.Compressed;
import org.jspecify.annotations.Nullable;

/** A stored matrix as the compressed columns that it was made from. */
final class PackedMatrix implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int size;
  private final int[] starts;
  private final int[] rows;
  private final double[] re;
  private final double @Nullable [] im;

  PackedMatrix(SquareMatrix a) {
    SparseMatrix stored = MatrixAccess.stored(a);
    if (stored == null) {
      throw CFMatrixException.invalidInput(
          "A is matrix-free, so it cannot be broadcast. Pass a lambda that makes it on the"
              + " executors, such as () -> SquareMatrix.of(new MyOperator()).");
    }
    Compressed columns =
        stored.isHermitian() && stored.isReal() ? stored.rows : stored.rows.transpose();
    size = columns.size;
    starts = columns.starts;
    rows = columns.indices;
    re = columns.re;
    im = columns.im;
  }

  SquareMatrix unpack() {
    return SquareMatrix.adoptColumns(size, starts, rows, re, im);
  }
}
