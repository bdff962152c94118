package org.cfmatrix.market;

import java.util.Arrays;
import org.cfmatrix.runtime.Heap;
import org.cfmatrix.sparse.Compressed;
import org.cfmatrix.sparse.Duplicates;

/** The entries of a square matrix, in any order and with duplicates. */
final class Triplets {
  private static final String PURPOSE = "Reading the file";

  private final int size;
  private final boolean complex;
  private int count;
  private int[] rows = new int[0];
  private int[] columns = new int[0];
  private double[] re = new double[0];
  private double[] im = new double[0];

  Triplets(long size, boolean complex) {
    this.size = Heap.arrayLength(size + 2.0, PURPOSE) - 2;
    this.complex = complex;
  }

  /** The indices count from 1. */
  void add(long row, long column, double real, double imaginary) {
    if (real == 0 && imaginary == 0) {
      return;
    }
    if (count == rows.length) {
      grow();
    }
    rows[count] = (int) row - 1;
    columns[count] = (int) column - 1;
    re[count] = real;
    if (complex) {
      im[count] = imaginary;
    }
    count++;
  }

  /** The number that the header announces may be wrong, so it reserves nothing. */
  private void grow() {
    int room = Heap.arrayLength(1.5 * count + 1024, PURPOSE);
    Heap.require((complex ? 24.0 : 16.0) * room, PURPOSE);
    rows = Arrays.copyOf(rows, room);
    columns = Arrays.copyOf(columns, room);
    re = Arrays.copyOf(re, room);
    im = Arrays.copyOf(im, complex ? room : 0);
  }

  /** The compressed columns, with duplicates summed. */
  Compressed toColumns() {
    // Transposing sorts the rows of each column, which brings duplicates together.
    Compressed a = toRows().transpose();
    int to = 0;
    int at = 0;
    for (int j = 0; j < size; j++) {
      for (; at < a.starts[j + 1]; to++) {
        int first = at;
        while (at < a.starts[j + 1] && a.indices[at] == a.indices[first]) {
          at++;
        }
        a.indices[to] = a.indices[first];
        a.re[to] = Duplicates.sum(a.re, first, at);
        if (a.im != null) {
          a.im[to] = Duplicates.sum(a.im, first, at);
        }
      }
      a.starts[j + 1] = to;
    }
    return a;
  }

  private Compressed toRows() {
    Heap.require(4.0 * size + (complex ? 20.0 : 12.0) * count, PURPOSE);
    int[] starts = new int[size + 2];
    for (int k = 0; k < count; k++) {
      starts[rows[k] + 2]++;
    }
    for (int i = 0; i < size; i++) {
      starts[i + 2] += starts[i + 1];
    }
    Compressed a =
        new Compressed(
            size, starts, new int[count], new double[count], complex ? new double[count] : null);
    for (int k = 0; k < count; k++) {
      int to = starts[rows[k] + 1]++;
      a.indices[to] = columns[k];
      a.re[to] = re[k];
      if (a.im != null) {
        a.im[to] = im[k];
      }
    }
    return a;
  }
}
