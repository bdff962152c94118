package org.cfmatrix.spark.batch;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.cfmatrix.Columns;
import org.cfmatrix.MatrixAccess;
import org.cfmatrix.dense.Vec;

/** {@link Columns} as plain arrays, which are shared and never changed. */
public final class PackedColumns implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int rows;
  private final double[][] re;

  /** Null for each real column. */
  private final double[][] im;

  public PackedColumns(Columns v) {
    rows = v.rows();
    re = new double[v.count()][];
    im = new double[v.count()][];
    for (int j = 0; j < re.length; j++) {
      Vec column = MatrixAccess.column(v, j);
      re[j] = column.re();
      if (column.isComplex()) {
        im[j] = column.part(1);
      }
    }
  }

  public Columns unpack() {
    List<Vec> vectors = new ArrayList<>();
    for (int j = 0; j < re.length; j++) {
      vectors.add(Vec.wrap(re[j], im[j]));
    }
    return MatrixAccess.columns(rows, vectors);
  }
}
