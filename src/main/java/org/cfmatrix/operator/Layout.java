package org.cfmatrix.operator;

import java.util.Arrays;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.ordering.Graph;
import org.cfmatrix.ordering.LevelStructure;
import org.cfmatrix.runtime.Heap;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.sparse.Compressed;
import org.cfmatrix.sparse.RowProducts;
import org.cfmatrix.sparse.RowRuns;
import org.cfmatrix.sparse.SlicedRows;
import org.jspecify.annotations.Nullable;

/**
 * The storage that products with a matrix read. Irregular rows are sliced, and scattered ones
 * renumbered, once the products so far have cost as much as that will. No layout changes a bit of a
 * result. Safe to share.
 */
final class Layout {
  /** Slicing takes about so many products, and renumbering so many. */
  private static final int SLICING = 4;

  private static final int RENUMBERING = 24;

  /** Entries of x within this distance stay in the second-level cache. */
  private static final int NEAR = 1 << 15;

  private static final int SAMPLED_ROWS = 200;

  /** Smaller matrices stay in cache, and their calls end before more code is compiled. */
  private static final int FEWEST_ENTRIES = 50_000;

  private final RowRuns runs;
  private final Compressed rows;
  private final @Nullable SlicedRows sliced;
  private final int @Nullable [] order;

  Layout(RowRuns runs) {
    this(runs, null, null);
  }

  private Layout(RowRuns runs, @Nullable SlicedRows sliced, int @Nullable [] order) {
    this.runs = runs;
    this.sliced = sliced;
    this.order = order;
    rows = runs.a;
  }

  /** The layout for the product with this number. */
  Layout forProduct(long count, Threads threads) {
    if ((count != SLICING && count != RENUMBERING)
        || rows.entries() < FEWEST_ENTRIES
        || rows.entries() > 2.0 * RowProducts.LONGEST_PLAIN * rows.size
        || runs.cost() < 0.85 * rows.entries()
        || 16 * rows.bytes() > Heap.capacity()
        || !Heap.hasRoom(4 * rows.bytes())) {
      return this;
    }
    if (count == SLICING) {
      return new Layout(runs, new SlicedRows(rows, null, null, threads), null);
    }
    // Renumbering leaves two scattered accesses for each row.
    double far = farEntriesPerRow(null);
    if (far < 4) {
      return this;
    }
    // Neighbours end up about a level apart.
    int[] search = LevelStructure.orderIfNarrow(Graph.ofRows(rows), 2 * NEAR);
    if (search == null) {
      return this;
    }
    int[] placeOf = Graph.inverse(search);
    return farEntriesPerRow(placeOf) < far / 4
        ? new Layout(runs, new SlicedRows(rows, search, placeOf, threads), search)
        : this;
  }

  /** A far entry does no harm where the next row has one beside it, as in a band. */
  private double farEntriesPerRow(int @Nullable [] placeOf) {
    int far = 0;
    for (int sample = 0; sample < SAMPLED_ROWS; sample++) {
      int i = (int) ((rows.size - 1L) * sample / SAMPLED_ROWS);
      for (int at = rows.starts[i]; at < rows.starts[i + 1]; at++) {
        int j = rows.indices[at];
        boolean near =
            placeOf == null
                ? Math.abs(i - j) < NEAR
                    || Arrays.binarySearch(
                            rows.indices, rows.starts[i + 1], rows.starts[i + 2], j + 1)
                        >= 0
                : Math.abs(placeOf[i] - placeOf[j]) < NEAR;
        far += near ? 0 : 1;
      }
    }
    return (double) far / SAMPLED_ROWS;
  }

  /** Starts y = A x, and returns the work that completes a range of y. */
  Threads.Range product(Vec x, Vec y, int chunk, Threads threads) {
    SlicedRows slices = sliced;
    int[] search = order;
    if (slices == null) {
      return (from, to) -> runs.multiply(x, y, from, to);
    }
    if (search == null) {
      return (from, to) -> slices.multiply(x, x, y, from, to);
    }
    Vec ordered = x.zerosLike();
    for (int p = 0; p < x.partCount(); p++) {
      double[] source = x.part(p);
      double[] target = ordered.part(p);
      threads.forEach(
          rows.size,
          (from, to) -> {
            for (int k = from; k < to; k++) {
              target[k] = source[search[k]];
            }
          });
    }
    threads.forEach(rows.size, chunk, (from, to) -> slices.multiply(x, ordered, y, from, to));
    return (from, to) -> {};
  }
}
