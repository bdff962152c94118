package org.cfmatrix.factor;

import java.util.Arrays;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.runtime.Heap;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.sparse.Compressed;
import org.jspecify.annotations.Nullable;

/**
 * The numeric factorisation. Each supernode assembles a {@link Front} from its entries and its
 * children's updates, eliminates its columns, and passes the rest on. See Liu, "The multifrontal
 * method for sparse matrix solution: theory and practice", 1992.
 */
final class Multifrontal {
  /** Larger updates get arrays of their own, which are freed once they are used. */
  private static final int STACK_LENGTH = 1 << 16;

  /** Panels share arrays of at most this length, unless one alone is longer. */
  private static final int STORE_LENGTH = 1 << 22;

  /**
   * Delayed pivots may widen a front by a third, and by so many places, before scaling is tried.
   */
  private static final int FEW_DELAYS = 24;

  /**
   * What a front leaves to its parent: its columns one after the other, and then their other part.
   */
  private static final class Update {
    final int size;
    final double[] values;
    final int offset;

    /** The rows and the columns of the delayed pivots; null if there are none. */
    int @Nullable [] delayedRows;

    int @Nullable [] delayedColumns;

    Update(int size, double[] values, int offset) {
      this.size = size;
      this.values = values;
      this.offset = offset;
    }
  }

  private final Symbolic symbolic;
  private final Supernodes nodes;
  private final Compressed matrix;
  private final Pivoting pivoting;
  private final @Nullable Equilibration scaling;
  private final Threads threads;
  private final double ceiling;
  private final @Nullable Update[] updates;
  private final Panel[] panels;
  private volatile boolean failed;

  /** Later tasks take over the work space of earlier ones, as fresh memory costs page faults. */
  private final Queue<Sweep> idleSweeps = new ConcurrentLinkedQueue<>();

  private Multifrontal(
      Symbolic symbolic,
      Compressed given,
      Pivoting pivoting,
      @Nullable Equilibration scaling,
      Threads threads) {
    this.symbolic = symbolic;
    this.scaling = scaling;
    matrix = scaling == null ? given : scaling.matrix;
    this.pivoting = pivoting;
    this.threads = threads;
    nodes = symbolic.nodes;
    double growth = pivoting.mostGrowth();
    ceiling = Double.isFinite(growth) ? growth * Vec.wrap(matrix.re, matrix.im).largest() : growth;
    updates = new Update[nodes.count];
    panels = new Panel[nodes.count];
  }

  /** Returns the factors of each supernode, or null if the pivoting fails. */
  static Panel @Nullable [] factorise(
      Symbolic symbolic,
      Compressed matrix,
      Pivoting pivoting,
      @Nullable Equilibration scaling,
      Threads threads) {
    Multifrontal process = new Multifrontal(symbolic, matrix, pivoting, scaling, threads);
    Schedule schedule = symbolic.schedule;
    threads.forEach(
        schedule.tasks,
        1,
        (task, end) -> process.sweep(task, schedule.starts[task], schedule.ends[task]));
    process.sweep(-1, 0, symbolic.nodes.count);
    return process.failed ? null : process.panels;
  }

  private void sweep(int task, int from, int to) {
    Sweep idle = idleSweeps.poll();
    Sweep sweep = idle == null ? new Sweep() : idle;
    sweep.run(task, from, to);
    idleSweeps.add(sweep);
  }

  private static double[] allocate(double length) {
    if (length > STACK_LENGTH) {
      Heap.require(8 * length, "The sparse factorisation");
    }
    return new double[Heap.arrayLength(length, "The sparse factorisation")];
  }

  /** The supernodes of a task in turn, with a stack for their updates. */
  private final class Sweep {
    private int task;
    private final Front front = new Front(pivoting, matrix.im != null, ceiling, threads);
    private final double[] stack = new double[Math.min(STACK_LENGTH, 4 * symbolic.size)];
    private int stackTop;
    private int[] places = new int[0];

    /** Where the next panel goes, and the predicted numbers of all that are still to come. */
    private double[] lower = new double[0];

    private double[] upper = lower;
    private int stored;
    private double toStore;

    void run(int newTask, int from, int to) {
      task = newTask;
      toStore = 0;
      for (int node = from; node < to; node++) {
        toStore +=
            symbolic.schedule.taskOf[node] == task ? front.parts.length * nodes.entries(node) : 0;
      }
      for (int node = from; node < to && !failed; node++) {
        if (node % 64 == 0) {
          threads.checkInterruption();
        }
        if (symbolic.schedule.taskOf[node] == task && !factorise(node)) {
          failed = true;
        }
      }
    }

    private boolean factorise(int node) {
      int first = nodes.updates[node];
      int end = first + nodes.columns(node);
      int size = end;
      for (int child = nodes.lastChild[node]; child >= 0; child = nodes.previousSibling[child]) {
        size += Objects.requireNonNull(updates[child]).size - nodes.updates[child];
      }
      if (size > end + end / 3 + FEW_DELAYS && scaling == null && pivoting.mayStartAgain()) {
        return false;
      }
      front.reset(size);
      front.permuted = size > end;
      System.arraycopy(symbolic.updateRows, symbolic.updateStarts[node], front.rows, 0, first);
      System.arraycopy(front.rows, 0, front.columns, 0, first);
      places = places.length < size ? new int[2 * size] : places;
      for (int place = first, j = nodes.firsts[node + 1] - 1; place < end; place++, j--) {
        front.rows[place] = j;
        front.columns[place] = j;
        addEntries(j, place, matrix.re, front.parts[0]);
        if (matrix.im != null) {
          addEntries(j, place, matrix.im, front.parts[1]);
        }
      }
      for (int child = nodes.lastChild[node]; child >= 0; child = nodes.previousSibling[child]) {
        end = extendAdd(child, end);
      }
      if (!front.eliminate(first)) {
        return false;
      }
      if (scaling != null) {
        scaling.undo(front, node);
      }
      panels[node] = panel(node);
      if (front.rest > 0) {
        updates[node] = update(node);
      }
      return true;
    }

    private Panel panel(int node) {
      double length = front.parts.length * Supernodes.entries(front.size - front.rest, front.rest);
      if (stored + length > lower.length) {
        lower = allocate(Math.max(length, Math.min(toStore, STORE_LENGTH)));
        upper = pivoting.symmetric ? lower : allocate(lower.length);
        stored = 0;
      }
      toStore -= front.parts.length * nodes.entries(node);
      Panel panel = new Panel(front, lower, upper, stored);
      stored = panel.end;
      return panel;
    }

    private void addEntries(int j, int place, double[] values, double[][] part) {
      for (int k = symbolic.entryStarts[j]; k < symbolic.entryStarts[j + 1]; k++) {
        int other = symbolic.entryPlaces[k];
        if (other >= 0) {
          part[place][other] = values[symbolic.entrySources[k]];
        } else if (!pivoting.symmetric) {
          part[~other][place] = values[symbolic.entrySources[k]];
        }
      }
    }

    /** Adds a child's update, with its delayed pivots from this place on, and returns their end. */
    private int extendAdd(int child, int firstDelayed) {
      Update update = Objects.requireNonNull(updates[child]);
      updates[child] = null;
      int usual = nodes.updates[child];
      System.arraycopy(symbolic.placesInParent, symbolic.updateStarts[child], places, 0, usual);
      for (int k = 0; k < update.size - usual; k++) {
        places[usual + k] = firstDelayed + k;
        front.rows[firstDelayed + k] = Objects.requireNonNull(update.delayedRows)[k];
        front.columns[firstDelayed + k] = Objects.requireNonNull(update.delayedColumns)[k];
      }
      int at = update.offset;
      for (double[][] part : front.parts) {
        for (int j = 0; j < update.size; j++) {
          int length = pivoting.symmetric ? j + 1 : update.size;
          scatter(update.values, at, length, part[places[j]]);
          at += length;
        }
      }
      stackTop = update.values == stack ? update.offset : stackTop;
      return firstDelayed + update.size - usual;
    }

    private void scatter(double[] values, int offset, int length, double[] column) {
      int[] rows = places;
      for (int i = 0; i < length; i++) {
        column[rows[i]] += values[offset + i];
      }
    }

    private Update update(int node) {
      int size = front.rest;
      double entries = pivoting.symmetric ? Supernodes.entries(size, 0) : (double) size * size;
      double length = front.parts.length * entries;
      boolean stacked =
          stackTop + length <= stack.length && symbolic.schedule.taskOf[nodes.parent[node]] == task;
      Update update =
          stacked ? new Update(size, stack, stackTop) : new Update(size, allocate(length), 0);
      int at = update.offset;
      for (double[][] part : front.parts) {
        for (int j = 0; j < size; j++) {
          int rows = pivoting.symmetric ? j + 1 : size;
          System.arraycopy(part[j], 0, update.values, at, rows);
          at += rows;
        }
      }
      stackTop = stacked ? at : stackTop;
      if (size > nodes.updates[node]) {
        update.delayedRows = Arrays.copyOfRange(front.rows, nodes.updates[node], size);
        update.delayedColumns = Arrays.copyOfRange(front.columns, nodes.updates[node], size);
      }
      return update;
    }
  }
}
