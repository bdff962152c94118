package org.cfmatrix;

import java.nio.file.Path;
import org.cfmatrix.market.LocalReader;
import org.cfmatrix.market.Role;
import org.cfmatrix.runtime.Checks;
import org.cfmatrix.runtime.Heap;
import org.cfmatrix.sparse.Compressed;

/**
 * Reads Matrix Market files: coordinate or array; real, integer, complex or pattern; with any
 * symmetry. Duplicates are summed. A name that ends in {@code .gz} means gzip.
 *
 * <p>A file that is missing, broken or of another format gives a {@link
 * org.cfmatrix.error.CFMatrixException} that names the cause, and the first bad line.
 */
public final class MatrixMarket {
  private MatrixMarket() {}

  /** Reads a square matrix. */
  public static SquareMatrix readMatrix(Path file) {
    Compressed a = LocalReader.read(Checks.present(file, "file"), Role.MATRIX);
    return SquareMatrix.adoptColumns(a.size, a.starts, a.indices, a.re, a.im);
  }

  /** Reads one column or row. A file without a header may list one real number on each line. */
  public static Columns readVector(Path file) {
    Compressed v = LocalReader.read(Checks.present(file, "file"), Role.VECTOR);
    Heap.require(16.0 * v.size, "The vector");
    double[][] re = new double[1][v.size];
    double[][] im = v.im == null ? null : new double[1][v.size];
    for (int at = 0; at < v.entries(); at++) {
      re[0][v.indices[at]] = v.re[at];
      if (im != null) {
        im[0][v.indices[at]] = v.imaginary(at);
      }
    }
    return Columns.adopt(re, im);
  }
}
