package org.cfmatrix.factor;

import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.cfmatrix.sparse.Compressed;

/** Builds sparse matrices, with their whole diagonal stored, for the tests of the factorisation. */
final class Patterns {
  final int size;
  private final Map<Long, double[]> entries = new TreeMap<>();

  Patterns(int size) {
    this.size = size;
    for (int i = 0; i < size; i++) {
      add(i, i, 0, 0);
    }
  }

  void add(int i, int j, double re, double im) {
    double[] entry = entries.computeIfAbsent((long) i * size + j, key -> new double[2]);
    entry[0] += re;
    entry[1] += im;
  }

  /** Adds an edge of a Laplacian that is made definite. */
  void connect(int i, int j) {
    add(i, i, 1.01, 0);
    add(j, j, 1.01, 0);
    add(i, j, -1, 0);
    add(j, i, -1, 0);
  }

  static Patterns grid(int side, int dimensions) {
    Patterns a = new Patterns((int) Math.pow(side, dimensions));
    for (int i = 0; i < a.size; i++) {
      for (int stride = 1; stride < a.size; stride *= side) {
        if (i / stride % side > 0) {
          a.connect(i, i - stride);
        }
      }
    }
    return a;
  }

  /** Edges that are near or far, with hubs for some seeds, and often in several components. */
  static int[][] randomEdges(int size, Random random) {
    int reach = 1 + (int) Math.pow(size, random.nextDouble());
    int hubs = random.nextInt(3) == 0 ? 1 + random.nextInt(4) : 0;
    int[][] edges = new int[(int) (size * 4 * random.nextDouble())][];
    for (int k = 0; k < edges.length; k++) {
      int i = random.nextInt(size);
      boolean toHub = hubs > 0 && random.nextInt(3) == 0;
      edges[k] =
          new int[] {i, (toHub ? 7 * random.nextInt(hubs) : i + random.nextInt(reach)) % size};
    }
    return edges;
  }

  Compressed rows() {
    int[] starts = new int[size + 1];
    int[] indices = new int[entries.size()];
    double[] re = new double[entries.size()];
    double[] im = new double[entries.size()];
    int at = 0;
    for (Map.Entry<Long, double[]> entry : entries.entrySet()) {
      indices[at] = (int) (entry.getKey() % size);
      re[at] = entry.getValue()[0];
      im[at++] = entry.getValue()[1];
      starts[(int) (entry.getKey() / size) + 1] = at;
    }
    return new Compressed(
        size, starts, indices, re, Arrays.stream(im).allMatch(x -> x == 0) ? null : im);
  }
}
