package org.cfmatrix.factor;

import java.util.Arrays;
import org.cfmatrix.runtime.Threads;

/**
 * One solve, for any number of real arrays; with complex factors they pair up as the parts of
 * vectors. All of them pass a panel while it is in cache. Tasks share no rows but through their
 * slots, which are added in a fixed order.
 */
final class Substitution {
  private final Factorization factors;
  private final Symbolic symbolic;
  private final Supernodes nodes;
  private final Schedule schedule;

  /** The right-hand sides by the rows of the factor, and the solutions by its columns. */
  final double[][] b;

  final double[][] x;

  Substitution(Factorization factors, int arrays) {
    this.factors = factors;
    symbolic = factors.symbolic;
    nodes = symbolic.nodes;
    schedule = symbolic.schedule;
    b = new double[arrays][symbolic.size + symbolic.slotRows.length];
    x = factors.permuted ? new double[arrays][b[0].length] : b;
  }

  /** May run again, with new right-hand sides. */
  void run(Threads threads) {
    for (double[] array : b) {
      Arrays.fill(array, symbolic.size, array.length, 0);
    }

    for (int stage = 0; stage < schedule.stages; stage++) {
      int from = schedule.firstNodes[stage];
      int to = schedule.firstNodes[stage + 1];
      if (stage > 0) {
        subtractCoupling(nodes.firsts[from], nodes.firsts[to]);
      }
      runTasks(stage, true, threads);
      sweep(-1, from, to, true);
      sweep(-1, from, to, false);
      runTasks(stage, false, threads);
    }
  }

  private void subtractCoupling(int from, int to) {
    double[] im = factors.couplingIm;
    for (int k = 0; k < b.length; k++) {
      subtractCoupling(from, to, 1, factors.couplingRe, x[k], b[k]);
      if (im != null) {
        subtractCoupling(from, to, k % 2 == 0 ? -1 : 1, im, x[k ^ 1], b[k]);
      }
    }
  }

  private void subtractCoupling(
      int from, int to, double sign, double[] values, double[] source, double[] target) {
    for (int i = from; i < to; i++) {
      for (int at = symbolic.couplingStarts[i]; at < symbolic.couplingStarts[i + 1]; at++) {
        target[i] -= sign * values[at] * source[symbolic.couplingColumns[at]];
      }
    }
  }

  private void runTasks(int stage, boolean forward, Threads threads) {
    int first = schedule.firstTasks[stage];
    int end = schedule.firstTasks[stage + 1];
    if (first == end) {
      return;
    }
    for (int k = 0; k < b.length && !forward; k++) {
      for (int slot = symbolic.slotStarts[first]; slot < symbolic.slotStarts[end]; slot++) {
        x[k][symbolic.size + slot] = x[k][symbolic.slotRows[slot]];
      }
    }
    threads.forEach(
        end - first,
        1,
        (index, unused) -> {
          threads.checkInterruption();
          int task = first + index;
          sweep(task, schedule.starts[task], schedule.ends[task], forward);
        });
    for (int k = 0; k < b.length && forward; k++) {
      for (int slot = symbolic.slotStarts[first]; slot < symbolic.slotStarts[end]; slot++) {
        b[k][symbolic.slotRows[slot]] += b[k][symbolic.size + slot];
      }
    }
  }

  private void sweep(int task, int from, int to, boolean forward) {
    for (int step = 0; step < to - from; step++) {
      int node = forward ? from + step : to - 1 - step;
      if (schedule.taskOf[node] == task) {
        substitute(factors.panels[node], forward);
      }
    }
  }

  private void substitute(Panel panel, boolean forward) {
    boolean real = factors.isReal();
    for (int k = 0; k < b.length; k += real ? 1 : 2) {
      if (real && forward) {
        panel.forward(b[k]);
      } else if (real) {
        panel.backward(b[k], x[k]);
      } else if (forward) {
        panel.forwardComplex(b[k], b[k + 1]);
      } else {
        panel.backwardComplex(b[k], b[k + 1], x[k], x[k + 1], factors.hermitian ? -1 : 1);
      }
    }
  }
}
