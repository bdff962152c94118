package org.cfmatrix;

import java.util.List;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.operator.SparseMatrix;
import org.jspecify.annotations.Nullable;

/** Internal: opens package-private members of the library to {@code cfmatrix-spark}. */
public final class MatrixAccess {
  private MatrixAccess() {}

  /** Returns the entries, or null for a matrix that is known by its products. */
  public static @Nullable SparseMatrix stored(SquareMatrix a) {
    return a.stored();
  }

  /** Returns a column without copying it. */
  public static Vec column(Columns v, int index) {
    return v.vector(index);
  }

  /** Throws unless the columns suit a matrix of this size. */
  public static void requireRows(Columns v, int size) {
    v.vectorsFor(size);
  }

  /** Wraps columns without copying or checking them. */
  public static Columns columns(int rows, List<Vec> vectors) {
    return new Columns(rows, vectors);
  }

  /** Returns whether the caller has limited the threads. */
  public static boolean limitsThreads(Options options) {
    return options.settings().threads > 0;
  }

  /** Returns the caller's listener, if there is one. */
  public static @Nullable ProgressListener progress(Options options) {
    return options.progress();
  }
}
