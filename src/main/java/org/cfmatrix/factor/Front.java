package org.cfmatrix.factor;

import java.util.Arrays;
import java.util.Collections;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.Gemm;
import org.cfmatrix.dense.Kernels;
import org.cfmatrix.runtime.Heap;
import org.cfmatrix.runtime.Threads;

/**
 * A dense frontal matrix, by columns, and its partial elimination from the last column down. One
 * object serves many fronts in turn. Pivots are taken a panel at a time; each column of a panel is
 * brought up to date just before it is used, and the rest of the front after the whole panel.
 */
final class Front {
  /** Columns that one thread updates together; an even number. */
  private static final int GROUP = 16;

  /** Fewer multiply-adds do not repay a second thread. */
  private static final double PARALLEL_OPERATIONS = 3e5;

  /** The real parts, and for a complex matrix the imaginary ones. */
  final double[][][] parts;

  /** The rows and the columns that stand at the places; one that is only updated may be a slot. */
  int[] rows = new int[0];

  int[] columns = new int[0];

  /** Whether those differ from the symbolic factorisation's. */
  boolean permuted;

  int size;

  /** The places before this one are not eliminated. */
  int rest;

  private final Pivoting pivoting;
  private final Threads threads;
  private final boolean complex;
  private final double ceiling;
  private final int panelWidth;

  /** The arrays of the panel's columns of L, which stand at the places from rest up to top. */
  private final double[][] panel = new double[Gemm.DEPTH][];

  private int top;
  private boolean overgrown;
  private final double[][] ownWeights = new double[2][Gemm.DEPTH];

  /** Takes the updates of the column that has no partner. */
  private double[] spare = new double[0];

  /** The elimination fails at an entry above the ceiling. */
  Front(Pivoting pivoting, boolean complex, double ceiling, Threads threads) {
    this.ceiling = ceiling;
    this.pivoting = pivoting;
    this.complex = complex;
    this.threads = threads;
    parts = new double[complex ? 2 : 1][0][];
    panelWidth = Gemm.DEPTH / parts.length;
  }

  /** Starts a front of zeros. */
  void reset(int newSize) {
    if (newSize > rows.length) {
      grow(newSize);
    }
    size = newSize;
    rest = size;
    permuted = false;
    for (double[][] part : parts) {
      for (int j = 0; j < size; j++) {
        Arrays.fill(part[j], 0, pivoting.symmetric ? (j | 1) + 1 : size, 0);
      }
    }
  }

  /**
   * A triangle keeps its columns, each as long as its partner. A square grows by half, unless it is
   * large.
   */
  private void grow(int least) {
    int kept = pivoting.symmetric ? rows.length : 0;
    int capacity =
        pivoting.symmetric ? least : Math.max(least, rows.length + Math.min(rows.length / 2, 200));
    for (int p = 0; p < parts.length; p++) {
      parts[p] = Arrays.copyOf(parts[p], kept);
    }
    double entries = (double) capacity * capacity - (double) kept * kept;
    Heap.require((pivoting.symmetric ? 4 : 8) * parts.length * entries, "The sparse factorisation");
    for (int p = 0; p < parts.length; p++) {
      parts[p] = Arrays.copyOf(parts[p], capacity);
      for (int j = kept; j < capacity; j++) {
        parts[p][j] = new double[pivoting.symmetric ? (j | 1) + 1 : capacity];
      }
    }
    rows = new int[capacity];
    columns = new int[capacity];
    spare = new double[capacity + 1];
  }

  /**
   * Eliminates as many places from this one on as have stable pivots. The others are delayed.
   *
   * @return false if the factorisation has failed
   */
  boolean eliminate(int first) {
    for (int untried = first; rest > untried; ) {
      top = rest;
      boolean stable = true;
      while (stable && rest > untried && top - rest < panelWidth) {
        update(rest - 1, rest, ownWeights, 0, rest);
        stable = isStable(rest - 1);
        if (stable) {
          takePivot();
        }
      }
      updateBefore(stable ? rest : rest - 1);
      if (!stable) {
        if (pivoting.symmetric || largestInColumn(rest - 1, 0, rest) == 0) {
          return false;
        }
        if (findPivot(first)) {
          top = rest;
          takePivot();
          updateBefore(rest);
        } else if (first == 0) {
          // Every row was a candidate, so the column is not finite.
          return false;
        } else {
          exchangeRows(untried, rest - 1);
          exchangeColumns(untried++, rest - 1);
        }
      }
    }
    return !overgrown;
  }

  private double magnitude(int i, int j) {
    return Math.abs(parts[0][j][i]) + (complex ? Math.abs(parts[1][j][i]) : 0);
  }

  private double largestInColumn(int j, int from, int to) {
    double largest = Kernels.largest(parts[0][j], from, to);
    return complex ? Math.max(largest, Kernels.largest(parts[1][j], from, to)) : largest;
  }

  private boolean isStable(int j) {
    if (pivoting.sign != 0) {
      return pivoting.sign * parts[0][j][j] > 0;
    }
    double largest = largestInColumn(j, 0, j + 1);
    overgrown |= largest > ceiling;
    return magnitude(j, j) > 0 && magnitude(j, j) >= pivoting.threshold * largest;
  }

  /**
   * Brings a stable pivot for the last column onto the diagonal, if the front has one. An entry
   * that is large for its row bounds the growth just as one that is large for its column does.
   */
  private boolean findPivot(int first) {
    int j = rest - 1;
    double inRow = 0;
    int best = j;
    for (int k = 0; k < j; k++) {
      inRow = Math.max(inRow, magnitude(j, k));
      best = k >= first && magnitude(k, j) > magnitude(best, j) ? k : best;
    }
    double largest = largestInColumn(j, 0, rest);
    if (magnitude(j, j) > Pivoting.LEAST_THRESHOLD * largest
        && magnitude(j, j) >= pivoting.threshold * inRow) {
      return true;
    }
    exchangeRows(best, j);
    if (isStable(j)) {
      return true;
    }
    exchangeRows(best, j);
    return false;
  }

  private void exchangeRows(int a, int b) {
    for (double[][] part : parts) {
      for (int j = 0; j < size; j++) {
        double entry = part[j][a];
        part[j][a] = part[j][b];
        part[j][b] = entry;
      }
    }
    exchange(rows, a, b);
  }

  private void exchangeColumns(int a, int b) {
    for (double[][] part : parts) {
      Collections.swap(Arrays.asList(part), a, b);
    }
    exchange(columns, a, b);
  }

  private void exchange(int[] names, int a, int b) {
    int name = names[a];
    names[a] = names[b];
    names[b] = name;
    permuted = true;
  }

  /** Divides the last column by its pivot, and adds it to the panel. */
  private void takePivot() {
    int j = --rest;
    double[] re = parts[0][j];
    double pivot = re[j];
    panel[(top - 1 - j) * parts.length] = re;
    if (!complex) {
      for (int i = 0; i < j; i++) {
        re[i] /= pivot;
      }
      return;
    }
    double[] im = parts[1][j];
    panel[(top - 1 - j) * 2 + 1] = im;
    im[j] = pivoting.sign == 0 ? im[j] : 0;
    Complex inverse = Complex.ONE.divide(Complex.ofCartesian(pivot, im[j]));
    double a = inverse.getReal();
    double b = inverse.getImaginary();
    for (int i = 0; i < j; i++) {
      double entry = re[i];
      re[i] = a * entry - b * im[i];
      im[i] = a * im[i] + b * entry;
    }
  }

  /** Applies the panel to the columns before this one. */
  private void updateBefore(int end) {
    if (top == rest) {
      return;
    }
    if ((double) end * end * (top - rest) * parts.length < PARALLEL_OPERATIONS) {
      update(0, end, ownWeights, 0, rest);
      return;
    }
    threads.checkInterruption();
    threads.forEach(
        end,
        GROUP,
        (from, to) -> {
          double[][] weights = new double[2][Gemm.DEPTH];
          int length = pivoting.symmetric ? to : rest;
          for (int row = 0; row < length; row += Gemm.LENGTH) {
            update(from, to, weights, row, Math.min(rest, row + Gemm.LENGTH));
          }
        });
  }

  /** Applies the panel to some rows of some columns, starting with row 0. */
  private void update(int from, int to, double[][] weights, int firstRow, int endRow) {
    int count = (top - rest) * parts.length;
    for (int j = from; j < to && count > 0; j += complex ? 1 : 2) {
      int last = complex || j + 1 == to ? j : j + 1;
      if (!pivoting.symmetric && firstRow == 0) {
        solveForRowsOfU(j, last);
      }
      int end = pivoting.symmetric ? Math.min(endRow, last + 1) : endRow;
      double[] second = complex ? parts[1][j] : last == j ? spare : parts[0][last];
      if (complex) {
        complexWeights(j, weights);
      } else {
        realWeights(j, weights[0]);
        realWeights(last, weights[1]);
      }
      Gemm.addTwo(panel, count, weights[0], parts[0][j], weights[1], second, firstRow, end);
    }
  }

  /** Substitutes with the panel's own triangle. */
  private void solveForRowsOfU(int j, int last) {
    double[] y = parts[0][j];
    double[] z = complex ? parts[1][j] : last == j ? spare : parts[0][last];
    for (int p = top - 1; p > rest; p--) {
      double[] re = parts[0][p];
      double a = y[p];
      double b = z[p];
      if (complex) {
        double[] im = parts[1][p];
        for (int i = rest; i < p; i++) {
          y[i] -= a * re[i] - b * im[i];
          z[i] -= b * re[i] + a * im[i];
        }
      } else {
        for (int i = rest; i < p; i++) {
          y[i] -= a * re[i];
          z[i] -= b * re[i];
        }
      }
    }
  }

  /** Minus the entries of D U in a column. */
  private void realWeights(int j, double[] weights) {
    double[] column = parts[0][j];
    for (int k = 0, p = top - 1; p >= rest; k++, p--) {
      weights[k] = pivoting.symmetric ? -panel[k][j] * panel[k][p] : -column[p];
    }
  }

  private void complexWeights(int j, double[][] weights) {
    for (int k = 0, p = top - 1; p >= rest; k += 2, p--) {
      double re;
      double im;
      if (pivoting.symmetric) {
        double mirrorIm = pivoting.sign == 0 ? panel[k + 1][j] : -panel[k + 1][j];
        re = panel[k][j] * panel[k][p] - mirrorIm * panel[k + 1][p];
        im = panel[k][j] * panel[k + 1][p] + mirrorIm * panel[k][p];
      } else {
        re = parts[0][j][p];
        im = parts[1][j][p];
      }
      weights[0][k] = -re;
      weights[0][k + 1] = im;
      weights[1][k] = -im;
      weights[1][k + 1] = -re;
    }
  }
}
