package org.cfmatrix.shifted.multigrid;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.cfmatrix.ordering.Graph;
import org.cfmatrix.runtime.Threads;

/** K and M on one level, reordered and split for Gauss-Seidel sweeps. */
final class Level {
  final int size;
  final Colouring colouring;

  /** The couplings to the rows that a forward sweep takes earlier, and later. */
  final Segment[] earlier;

  final Segment[] later;
  final double[] diagonal;
  final double[] massDiagonal;

  /** For each index of the matrix that the level was made from, its row. */
  private final int[] place;

  /** The order of the rows, with -1 for those that have no later coupling. */
  private final int[] corrected;

  Level(Rows matrix, Threads threads) {
    size = matrix.count;
    colouring = new Colouring(matrix);
    earlier = new Segment[colouring.bounds.length - 1];
    later = new Segment[earlier.length];
    diagonal = new double[size];
    massDiagonal = new double[size];
    Arrays.fill(massDiagonal, 1);
    corrected = new int[size];
    place = Graph.inverse(colouring.order);
    colouring.forEachSegment(threads, s -> split(matrix, s));
  }

  private void split(Rows matrix, int segment) {
    int from = colouring.bounds[segment];
    int count = colouring.bounds[segment + 1] - from;
    int entries = matrix.entriesIn(colouring.order, from, from + count);
    Rows lower = new Rows(count, entries, matrix.mass != null);
    Rows upper = new Rows(count, entries, matrix.mass != null);
    for (int k = 0; k < count; k++) {
      int i = from + k;
      int row = colouring.order[i];
      for (int at = matrix.starts[row]; at < matrix.starts[row + 1]; at++) {
        int j = place[matrix.indices[at]];
        if (j == i) {
          diagonal[i] = matrix.values[at];
          massDiagonal[i] = matrix.mass == null ? 1 : matrix.massAt(at);
        } else {
          (colouring.precedes(j, i) ? lower : upper).add(j, matrix.values[at], matrix.massAt(at));
        }
      }
      lower.endRow(k);
      upper.endRow(k);
      corrected[i] = upper.starts[k] < upper.starts[k + 1] ? row : -1;
    }
    earlier[segment] = new Segment(lower, from, size);
    later[segment] = new Segment(upper, from, size);
  }

  static double total(Segment[] segments, ToDoubleFunction<Segment> measure) {
    return Arrays.stream(segments).mapToDouble(measure).sum();
  }

  double entries() {
    return size + total(earlier, Segment::entries) + total(later, Segment::entries);
  }

  double bytes() {
    return total(earlier, Segment::bytes) + total(later, Segment::bytes) + 28.0 * size;
  }

  /**
   * The prolongator to this level, in the numbering of the two. A row without later couplings is
   * left out: a forward sweep leaves it no residual, and a backward one overwrites it before use.
   */
  Segment[] prolongator(Rows prolongator, Level coarse, Threads threads) {
    return adopt(prolongator, corrected, coarse.place, threads);
  }

  /** The restrictor to this level, in the numbering of the two and without those rows either. */
  Segment[] restrictor(Rows restrictor, Level fine, Threads threads) {
    int[] columns = new int[fine.size];
    Arrays.setAll(columns, j -> fine.corrected[fine.place[j]] < 0 ? -1 : fine.place[j]);
    return adopt(restrictor, colouring.order, columns, threads);
  }

  private Segment[] adopt(Rows matrix, int[] rows, int[] columns, Threads threads) {
    int[] bounds = colouring.bounds;
    Segment[] segments = new Segment[earlier.length];
    colouring.forEachSegment(
        threads,
        s -> {
          Rows part = matrix.select(rows, bounds[s], bounds[s + 1], columns);
          segments[s] = new Segment(part, bounds[s], columns.length);
        });
    return segments;
  }
}
