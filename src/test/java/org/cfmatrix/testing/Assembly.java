package org.cfmatrix.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.DoubleSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cfmatrix.SquareMatrix;
import org.cfmatrix.sparse.Compressed;

/** A sparse test matrix that is summed entry by entry. */
public final class Assembly {
  private final List<Map<Integer, double[]>> columns = new ArrayList<>();

  public Assembly(int size) {
    for (int j = 0; j < size; j++) {
      columns.add(new TreeMap<>());
    }
  }

  /** The five-point diffusion matrix of a square grid, with a conductance for each edge. */
  public static Assembly grid(
      int side, boolean dirichlet, DoubleSupplier along, DoubleSupplier across) {
    Assembly matrix = new Assembly(side * side);
    for (int line = 0; line < side; line++) {
      for (int k = dirichlet ? -1 : 0; k < (dirichlet ? side : side - 1); k++) {
        boolean last = k + 1 == side;
        matrix.connect(
            k < 0 ? -1 : line * side + k, last ? -1 : line * side + k + 1, along.getAsDouble());
        matrix.connect(
            k < 0 ? -1 : k * side + line, last ? -1 : (k + 1) * side + line, across.getAsDouble());
      }
    }
    return matrix;
  }

  public static Assembly laplacian(int side) {
    return grid(side, true, () -> 1, () -> 1);
  }

  /** The seven-point Laplacian of a cube with a fixed boundary. */
  public static Assembly cube(int side) {
    Assembly matrix = new Assembly(side * side * side);
    for (int i = 0; i < matrix.size(); i++) {
      for (int stride = 1; stride < matrix.size(); stride *= side) {
        int place = i / stride % side;
        matrix.connect(i, place + 1 < side ? i + stride : -1, 1);
        matrix.connect(place == 0 ? i : -1, -1, 1);
      }
    }
    return matrix;
  }

  /** Conductances from 1e-4 to 1, evenly in the logarithm. */
  public static Assembly rough(int side) {
    Random random = new Random(2);
    DoubleSupplier conductance = () -> Math.pow(10, -4 * random.nextDouble());
    return grid(side, true, conductance, conductance);
  }

  /** The Kronecker product of two symmetric tridiagonal Toeplitz matrices, added to this one. */
  public Assembly plusProduct(int side, double[] first, double[] second) {
    for (int i = 0; i < side * side; i++) {
      for (int row = Math.max(0, i / side - 1); row < Math.min(side, i / side + 2); row++) {
        for (int k = Math.max(0, i % side - 1); k < Math.min(side, i % side + 2); k++) {
          double value = first[Math.abs(row - i / side)] * second[Math.abs(k - i % side)];
          add(i, row * side + k, value, 0);
        }
      }
    }
    return this;
  }

  public int size() {
    return columns.size();
  }

  public void add(int row, int column, double re, double im) {
    double[] entry = columns.get(column).computeIfAbsent(row, key -> new double[2]);
    entry[0] += re;
    entry[1] += im;
  }

  /** Adds an edge of a graph Laplacian; the node -1 is held at zero. */
  public void connect(int i, int j, double weight) {
    if (i >= 0) {
      add(i, i, weight, 0);
    }
    if (j >= 0) {
      add(j, j, weight, 0);
    }
    if (i >= 0 && j >= 0) {
      add(i, j, -weight, 0);
      add(j, i, -weight, 0);
    }
  }

  public Assembly plusIdentity(double shift) {
    for (int i = 0; i < size(); i++) {
      add(i, i, shift, 0);
    }
    return this;
  }

  /** The same matrix with its unknowns in a random order. */
  public Assembly shuffled() {
    List<Integer> place = IntStream.range(0, size()).boxed().collect(Collectors.toList());
    Collections.shuffle(place, new Random(3));
    Assembly result = new Assembly(size());
    for (int j = 0; j < size(); j++) {
      for (Map.Entry<Integer, double[]> entry : columns.get(j).entrySet()) {
        double[] value = entry.getValue();
        result.add(place.get(entry.getKey()), place.get(j), value[0], value[1]);
      }
    }
    return result;
  }

  /** The real matrix D A D, for the diagonal D. */
  public Assembly scaled(double[] scales) {
    Assembly result = new Assembly(size());
    for (int j = 0; j < size(); j++) {
      for (Map.Entry<Integer, double[]> entry : columns.get(j).entrySet()) {
        int i = entry.getKey();
        result.add(i, j, scales[i] * entry.getValue()[0] * scales[j], 0);
      }
    }
    return result;
  }

  /** The product of the real part with x. */
  public double[] times(double[] x) {
    double[] y = new double[size()];
    for (int j = 0; j < size(); j++) {
      for (Map.Entry<Integer, double[]> entry : columns.get(j).entrySet()) {
        y[entry.getKey()] += entry.getValue()[0] * x[j];
      }
    }
    return y;
  }

  /** The square of the real part. */
  public Assembly squared() {
    Assembly result = new Assembly(size());
    for (int j = 0; j < size(); j++) {
      for (Map.Entry<Integer, double[]> right : columns.get(j).entrySet()) {
        for (Map.Entry<Integer, double[]> left : columns.get(right.getKey()).entrySet()) {
          result.add(left.getKey(), j, left.getValue()[0] * right.getValue()[0], 0);
        }
      }
    }
    return result;
  }

  public SquareMatrix matrix() {
    return matrix(1);
  }

  public SquareMatrix matrix(double factor) {
    Compressed a = compressed(factor);
    return SquareMatrix.adoptColumns(size(), a.starts, a.indices, a.re, a.im);
  }

  /** The columns of the matrix times the factor. */
  public Compressed compressed(double factor) {
    int[] starts = new int[size() + 1];
    int count = columns.stream().mapToInt(Map::size).sum();
    int[] rows = new int[count];
    double[] re = new double[count];
    double[] im = new double[count];
    int at = 0;
    for (int j = 0; j < size(); j++) {
      for (Map.Entry<Integer, double[]> entry : columns.get(j).entrySet()) {
        rows[at] = entry.getKey();
        re[at] = factor * entry.getValue()[0];
        im[at++] = factor * entry.getValue()[1];
      }
      starts[j + 1] = at;
    }
    boolean real = Arrays.stream(im).allMatch(value -> value == 0);
    return new Compressed(size(), starts, rows, re, real ? null : im);
  }
}
