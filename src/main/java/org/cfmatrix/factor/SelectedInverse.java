package org.cfmatrix.factor;

import java.util.Arrays;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.runtime.Heap;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.sparse.Compressed;

/**
 * Selected inversion by Takahashi's equations, for about twice the work of the factorisation. The
 * fronts are visited from the root down: each takes the inverse of its Schur complement from its
 * parent, and extends it to an {@link InverseFront}.
 */
public final class SelectedInverse {
  /** It costs as much as so many factorisations. */
  private static final double COST = 2.5;

  static final String PURPOSE = "The selected inversion";

  /** Shorter arrays are allocated without asking the heap. */
  private static final int SHORT = 1 << 16;

  private static final double[] NONE = new double[0];

  private final Factorization factors;
  private final Symbolic symbolic;
  private final Supernodes nodes;
  private final Threads threads;
  private final Vec result;

  /** What each front gets from its parent: the columns one after the other, part after part. */
  private final double[][] inherited;

  private SelectedInverse(Factorization factors, Threads threads) {
    this.factors = factors;
    this.threads = threads;
    symbolic = factors.symbolic;
    nodes = symbolic.nodes;
    int entries = symbolic.entrySources.length + symbolic.couplingSources.length;
    Heap.require(16.0 * entries, PURPOSE);
    result = Vec.zeros(entries, !factors.isReal());
    inherited = new double[nodes.count][];
    Arrays.fill(inherited, NONE);
  }

  /**
   * For each stored entry (i, j) of the matrix, in their order, returns entry (j, i) of the
   * inverse. Outside the diagonal blocks those are zero.
   */
  public static Vec of(Factorization factors, Threads threads) {
    SelectedInverse process = new SelectedInverse(factors, threads);
    threads.meter.add(COST * factors.setUpCost);
    Schedule schedule = factors.symbolic.schedule;
    process.new Sweep().run(-1, 0, process.nodes.count);
    threads.forEach(
        schedule.tasks,
        1,
        (task, end) -> process.new Sweep().run(task, schedule.starts[task], schedule.ends[task]));
    return process.result;
  }

  /** The diagonal of inv(S) B, from the selected inverse of S and a B of the same pattern. */
  public static Vec diagonalOfProduct(Vec inverse, Compressed b) {
    Vec diagonal = Vec.zeros(b.size, inverse.isComplex() || b.im != null);
    for (int at = 0; at < b.entries(); at++) {
      double re = inverse.re()[at];
      double im = inverse.isComplex() ? inverse.part(1)[at] : 0;
      diagonal.re()[b.indices[at]] += re * b.re[at] - im * b.imaginary(at);
      if (diagonal.isComplex()) {
        diagonal.part(1)[b.indices[at]] += re * b.imaginary(at) + im * b.re[at];
      }
    }
    return diagonal;
  }

  /** The supernodes of a task, from the last to the first. */
  private final class Sweep {
    private final InverseFront front = new InverseFront(factors, threads);

    /** Where the rows, and the columns, stand in a front whose pivots have left their places. */
    private final int[][] placeOf = new int[2][factors.permuted ? symbolic.size : 0];

    void run(int task, int from, int to) {
      for (int node = to - 1; node >= from; node--) {
        if (node % 64 == 0) {
          threads.checkInterruption();
        }
        if (symbolic.schedule.taskOf[node] == task) {
          invert(node);
        }
      }
    }

    private void invert(int node) {
      Panel panel = factors.panels[node];
      front.reset(panel);
      for (int part = 0, at = 0; part < result.partCount(); part++) {
        for (int j = 0; j < panel.rest; j++, at += panel.rest) {
          System.arraycopy(inherited[node], at, front.column(part, j), 0, panel.rest);
        }
      }
      inherited[node] = NONE;
      front.extend(panel);
      for (int side = 0; side < 2 && panel.permuted; side++) {
        for (int p = nodes.updates[node]; p < panel.size; p++) {
          placeOf[side][names(node, side)[p]] = p;
        }
      }
      collect(node);
      for (int child = nodes.lastChild[node]; child >= 0; child = nodes.previousSibling[child]) {
        passOn(node, child);
      }
    }

    /** Side 0 is that of the matrix's rows, which are the columns of the inverse. */
    private int[] names(int node, int side) {
      return side == 0 ? factors.panels[node].rows : factors.panels[node].columns;
    }

    /** The place of the row or column that the symbolic factorisation expects at another. */
    private int place(int node, int side, int expected) {
      int own = expected - nodes.updates[node];
      return own < 0 || !factors.panels[node].permuted
          ? expected
          : placeOf[side][nodes.firsts[node + 1] - 1 - own];
    }

    private void collect(int node) {
      int own = nodes.updates[node];
      for (int j = nodes.firsts[node + 1] - 1; j >= nodes.firsts[node]; j--, own++) {
        for (int k = symbolic.entryStarts[j]; k < symbolic.entryStarts[j + 1]; k++) {
          int other = symbolic.entryPlaces[k];
          int row = place(node, 0, other >= 0 ? other : own);
          int column = place(node, 1, other >= 0 ? own : ~other);
          for (int part = 0; part < result.partCount(); part++) {
            result.part(part)[symbolic.entrySources[k]] = front.column(part, row)[column];
          }
        }
      }
    }

    private void passOn(int node, int child) {
      int[] rows = placesInParent(node, child, 0);
      int[] columns = factors.panels[node].permuted ? placesInParent(node, child, 1) : rows;
      double length = (double) result.partCount() * rows.length * rows.length;
      if (length > SHORT) {
        Heap.require(8 * length, PURPOSE);
      }
      double[] block = new double[Heap.arrayLength(length, PURPOSE)];
      for (int part = 0, at = 0; part < result.partCount(); part++) {
        for (int row : rows) {
          double[] source = front.column(part, row);
          for (int column : columns) {
            block[at++] = source[column];
          }
        }
      }
      inherited[child] = block;
    }

    private int[] placesInParent(int node, int child, int side) {
      int[] places = new int[factors.panels[child].rest];
      int usual = nodes.updates[child];
      for (int k = 0; k < usual; k++) {
        places[k] = place(node, side, symbolic.placesInParent[symbolic.updateStarts[child] + k]);
      }
      for (int k = usual; k < places.length; k++) {
        places[k] = placeOf[side][names(child, side)[k]];
      }
      return places;
    }
  }
}
