package org.cfmatrix.spark.matrix;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cfmatrix.dense.Vec;

/**
 * A block's part of some vectors, and a few sums over it for the driver. The vectors start with the
 * own rows and may be longer. Spark keeps slices, so they are never changed.
 */
public final class Slice implements Serializable {
  private static final long serialVersionUID = 1;

  private final double[][][] vectors;
  public final double[] sums;

  public Slice(List<Vec> vectors, double... sums) {
    this.vectors = arraysOf(vectors);
    this.sums = sums;
  }

  static double[][][] arraysOf(List<Vec> vectors) {
    return vectors.stream()
        .map(x -> IntStream.range(0, x.partCount()).mapToObj(x::part).toArray(double[][]::new))
        .toArray(double[][][]::new);
  }

  public int count() {
    return vectors.length;
  }

  public Vec vector(int index) {
    double[][] parts = vectors[index];
    return Vec.wrap(parts[0], parts.length > 1 ? parts[1] : null);
  }

  /** A copy of a vector that is cut off or filled up with zeros. */
  public Vec copy(int index, int length) {
    return resized(vector(index), length);
  }

  public static Vec resized(Vec x, int length) {
    return Vec.wrap(
        Arrays.copyOf(x.re(), length), x.isComplex() ? Arrays.copyOf(x.part(1), length) : null);
  }

  public Vec gather(int index, int[] rows) {
    Vec x = vector(index);
    Vec picked = Vec.zeros(rows.length, x.isComplex());
    for (int p = 0; p < x.partCount(); p++) {
      double[] source = x.part(p);
      Arrays.setAll(picked.part(p), k -> source[rows[k]]);
    }
    return picked;
  }
}
