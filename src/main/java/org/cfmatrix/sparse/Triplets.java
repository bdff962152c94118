package org.cfmatrix.sparse;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;

/** Collects the entries of a square matrix in any order. Those at one place add up. */
public final class Triplets {
  private final int size;
  private final IntStream.Builder rows = IntStream.builder();
  private final IntStream.Builder columns = IntStream.builder();
  private final DoubleStream.Builder re = DoubleStream.builder();
  private final DoubleStream.Builder im = DoubleStream.builder();

  public Triplets(int size) {
    this.size = size;
  }

  /** A zero is stored too. */
  public void add(int row, int column, Complex value) {
    rows.add(row);
    columns.add(column);
    re.add(value.getReal());
    im.add(value.getImaginary());
  }

  /** Returns the matrix by rows. Call it once. */
  public Compressed build() {
    int[] i = rows.build().toArray();
    int[] j = columns.build().toArray();
    long[] keys = IntStream.range(0, i.length).mapToLong(k -> (long) i[k] * size + j[k]).toArray();
    long[] sorted = keys.clone();
    Arrays.sort(sorted);
    long[] places =
        IntStream.range(0, keys.length)
            .filter(k -> k == 0 || sorted[k] != sorted[k - 1])
            .mapToLong(k -> sorted[k])
            .toArray();
    int[] starts = new int[size + 1];
    Arrays.stream(places).forEach(place -> starts[(int) (place / size) + 1]++);
    Arrays.setAll(starts, row -> row == 0 ? 0 : starts[row - 1] + starts[row]);
    double[][] parts = {re.build().toArray(), im.build().toArray()};
    double[][] sums = new double[2][places.length];
    for (int k = 0; k < keys.length; k++) {
      int at = Arrays.binarySearch(places, keys[k]);
      sums[0][at] += parts[0][k];
      sums[1][at] += parts[1][k];
    }
    int[] indices = Arrays.stream(places).mapToInt(place -> (int) (place % size)).toArray();
    return new Compressed(
        size, starts, indices, sums[0], Compressed.nullIfZero(sums[1], places.length));
  }
}
