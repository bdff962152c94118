package org.cfmatrix.shifted.multigrid;

import org.cfmatrix.ordering.Graph;
import org.cfmatrix.ordering.LevelStructure;

/** Renumbers scattered unknowns. An order lists the old indices. */
final class Numbering {
  /** Every so many rows are sampled. */
  private static final int STRIDE = 37;

  /** Neighbours are scattered if their mean distance is more than the size over this. */
  private static final int SCATTERED = 30;

  private Numbering() {}

  /** Whether neighbours are so far apart that caches, threads and aggregates would suffer. */
  static boolean isScattered(Rows matrix) {
    double distance = 0;
    double samples = 0;
    for (int i = 0; i < matrix.count; i += STRIDE) {
      for (int at = matrix.starts[i]; at < matrix.starts[i + 1]; at++) {
        distance += Math.abs(matrix.indices[at] - i);
        samples++;
      }
    }
    return distance > samples * matrix.count / SCATTERED;
  }

  /** The order of a breadth-first search, in which neighbours are at most a front apart. */
  static int[] breadthFirst(Rows matrix) {
    return new LevelStructure(new Graph(matrix.count, matrix.starts, matrix.indices), 0).order();
  }
}
