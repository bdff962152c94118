package org.cfmatrix.factor;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReference;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.runtime.Heap;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.sparse.Compressed;
import org.jspecify.annotations.Nullable;

/** The sparse factors of a real or complex matrix. Safe to share. */
public final class Factorization {
  final Symbolic symbolic;
  final Panel[] panels;
  final boolean symmetric;
  final boolean hermitian;

  /** The entries outside the diagonal blocks. */
  final double[] couplingRe;

  final double @Nullable [] couplingIm;

  /** Whether any pivot has left its predicted place. */
  final boolean permuted;

  /** What it cost to compute. */
  final double setUpCost;

  private final double length;

  /** The work space of the last solve, while no other has it. Fresh memory costs page faults. */
  private final AtomicReference<@Nullable Substitution> idle = new AtomicReference<>();

  private Factorization(
      Symbolic symbolic, Panel[] panels, Compressed matrix, Pivoting pivoting, double setUpCost) {
    this.setUpCost = setUpCost;
    this.symbolic = symbolic;
    this.panels = panels;
    symmetric = pivoting.symmetric;
    hermitian = pivoting.sign != 0;
    couplingRe = coupling(matrix.re, symbolic.couplingSources);
    couplingIm = matrix.im == null ? null : coupling(matrix.im, symbolic.couplingSources);
    boolean moved = false;

    double numbers = couplingRe.length;
    for (Panel panel : panels) {
      moved |= panel.permuted;

      numbers += panel.length();
    }
    permuted = moved;

    length = numbers;
  }

  private static double[] coupling(double[] values, int[] sources) {
    double[] chosen = new double[sources.length];
    Arrays.setAll(chosen, k -> values[sources[k]]);
    return chosen;
  }

  /** Factorises a matrix with the ordering's pattern, or returns null if the pivoting fails. */
  public static @Nullable Factorization of(
      Compressed rows, Ordering ordering, Pivoting pivoting, Threads threads) {
    Heap.require(ordering.bytes(pivoting.symmetric, rows.im == null), "The sparse factorisation");
    Symbolic symbolic = ordering.symbolic(threads);
    double cost =
        Ordering.factorCost(
            rows.entries(),
            pivoting.symmetric,
            rows.im == null,
            ordering.fill,
            ordering.operations);
    threads.meter.add(cost);
    Panel[] panels = Multifrontal.factorise(symbolic, rows, pivoting, null, threads);
    if (panels == null && pivoting.mayStartAgain()) {
      Equilibration scaling = new Equilibration(rows, symbolic, threads);
      for (Pivoting next : Arrays.asList(pivoting, Pivoting.general(1))) {
        if (panels == null) {
          threads.meter.add(cost);
          panels = Multifrontal.factorise(symbolic, rows, next, scaling, threads);
        }
      }
    }
    return panels == null ? null : new Factorization(symbolic, panels, rows, pivoting, cost);
  }

  public boolean isReal() {
    return couplingIm == null;
  }

  /** The cost of a solve, in stored entries of a sparse product. */
  public double cost() {
    return length + 20.0 * symbolic.size;
  }

  public double bytes() {
    return 8 * (length + 2.5 * symbolic.size)
        + 4.0 * symbolic.updateRows.length
        + 80.0 * panels.length;
  }

  /**
   * Computes x = inv(A) b; they may be one vector, and are complex if the matrix is. They may hold
   * several columns, whose entries then stand side by side, row after row.
   */
  public void solve(Vec b, Vec x, Threads threads) {
    int[] order = symbolic.nodes.order;
    int columns = b.size() / order.length;
    int parts = b.partCount();
    Substitution used = idle.getAndSet(null);
    Substitution substitution =
        used != null && used.b.length == columns * parts
            ? used
            : new Substitution(this, columns * parts);
    threads.forEach(
        order.length,
        (from, to) -> {
          for (int k = 0; k < columns * parts; k++) {
            double[] source = b.part(k % parts);
            double[] target = substitution.b[k];
            for (int i = from, column = k / parts; i < to; i++) {
              target[i] = source[order[i] * columns + column];
            }
          }
        });
    substitution.run(threads);
    threads.forEach(
        order.length,
        (from, to) -> {
          for (int k = 0; k < columns * parts; k++) {
            double[] source = substitution.x[k];
            double[] target = x.part(k % parts);
            for (int i = from, column = k / parts; i < to; i++) {
              target[order[i] * columns + column] = source[i];
            }
          }
        });
    idle.set(columns == 1 ? substitution : null);
  }
}
