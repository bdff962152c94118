package org.cfmatrix.factor;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.ordering.Graph;
import org.cfmatrix.runtime.Interruption;
import org.cfmatrix.sparse.Compressed;

/**
 * Repeats the factorisation of S = A + E + shift M in double-double arithmetic, row by row and with
 * the same pivots, for its determinant or its selected inverse. A, E and M have one pattern, and E
 * is as small as the rounding of A.
 */
public final class PreciseElimination {
  /** It leaves less than this share of the rounding in double precision. */
  public static final double GAIN = 0x1p-45;

  private final Compressed a;
  private final int size;
  private final boolean complex;

  /** The rows of A in the order of their pivots, and the place of each column in that order. */
  private final int[] rows;

  private final int[] places;

  /** The row that is being eliminated, and where it has entries. */
  private final PreciseVector row;

  private final BitSet pending = new BitSet();

  /** Those of its columns that are right of the diagonal. */
  private final int[] later;

  private int laterCount;

  /** For S = L D U with unit triangles, the rows of I - U and of I - L, and inv(D). */
  private final PreciseRow[] upper;

  private final PreciseRow[] lower;
  private final PreciseVector inversePivots;
  private final Determinant product;

  /** The sum of the relative errors with which the pivots were rounded to doubles. */
  private Complex rounding = Complex.ZERO;

  /** The entries of a sparse row, by ascending columns. */
  private static final class PreciseRow {
    final int[] columns;
    final PreciseVector entries;

    PreciseRow(int[] columns, boolean complex) {
      this.columns = columns;
      entries = new PreciseVector(columns.length, complex);
    }

    /** The place of a column that it has, which is the guess or later. */
    int find(int column, int guess) {
      return columns[guess] == column
          ? guess
          : Arrays.binarySearch(columns, guess, columns.length, column);
    }
  }

  private PreciseElimination(
      Compressed a,
      Compressed e,
      Complex shift,
      Compressed m,
      Factorization factors,
      boolean keepsLower) {
    this.a = a;
    size = a.size;
    complex = a.im != null || e.im != null || m.im != null || shift.getImaginary() != 0;
    rows = pivotOrder(factors, true);
    places = Graph.inverse(pivotOrder(factors, false));
    row = new PreciseVector(size, complex);
    later = new int[size];
    upper = new PreciseRow[size];
    lower = new PreciseRow[keepsLower ? size : 0];
    inversePivots = new PreciseVector(size, complex);
    product = new Determinant(factors);
    PreciseVector weight = new PreciseVector(1, complex);
    weight.set(0, shift);
    for (int k = 0; k < size; k++) {
      Interruption.check();
      int start = a.starts[rows[k]];
      int[] columns = new int[a.length(rows[k])];
      Arrays.setAll(columns, i -> places[a.indices[start + i]]);
      PreciseVector mass = new PreciseVector(columns.length, complex);
      for (int i = 0; i < columns.length; i++) {
        row.set(columns[i], a.entry(start + i), e.entry(start + i));
        mass.set(i, m.entry(start + i));
      }
      row.addMultiple(columns, weight, 0, mass);
      laterCount = 0;
      include(columns, k);
      eliminate(k, Arrays.stream(columns).min().orElse(k));
    }
  }

  /** The memory that a determinant takes; a selected inverse takes over twice as much. */
  public static double bytes(Ordering ordering, int size, boolean real) {
    return (real ? 20 : 36) * ordering.fill + 200.0 * size;
  }

  /** The determinant of a block diagonal matrix with these factors. */
  public static Determinant determinant(Compressed a, Factorization factors) {
    PreciseElimination elimination =
        new PreciseElimination(a, a.times(Complex.ZERO), Complex.ZERO, a, factors, false);
    elimination.product.multiply(elimination.rounding.add(1));
    return elimination.product;
  }

  /** As {@link SelectedInverse#of}, with an error near the rounding of the result. */
  public static Vec selectedInverse(
      Compressed a, Compressed e, Complex shift, Compressed m, Factorization factors) {
    return new PreciseElimination(a, e, shift, m, factors, true).invert();
  }

  /** The rows or the columns of A, in the order in which they had a pivot. */
  private static int[] pivotOrder(Factorization factors, boolean rows) {
    IntStream.Builder order = IntStream.builder();
    for (Panel panel : factors.panels) {
      for (int p = panel.size - 1; p >= panel.rest; p--) {
        order.add(factors.symbolic.nodes.order[rows ? panel.rows[p] : panel.columns[p]]);
      }
    }
    return order.build().toArray();
  }

  private void include(int[] columns, int k) {
    for (int column : columns) {
      if (!pending.get(column)) {
        pending.set(column);
        later[laterCount] = column;
        laterCount += column > k ? 1 : 0;
      }
    }
  }

  /** Takes the rows above from row k, which starts in the given column, and stores what is left. */
  private void eliminate(int k, int first) {
    pending.set(k);
    // This keeps the set from searching for its end whenever it loses a member.
    pending.set(size);
    IntStream.Builder earlier = IntStream.builder();
    for (int j = pending.nextSetBit(Math.min(first, k)); j < k; j = pending.nextSetBit(j + 1)) {
      include(upper[j].columns, k);
      row.addMultiple(upper[j].columns, row, j, upper[j].entries);
      earlier.add(j);
    }
    Arrays.sort(later, 0, laterCount);
    inversePivots.setReciprocal(k, row, k);
    Complex pivot = row.rounded(k);
    product.multiply(pivot);
    rounding = rounding.add(row.roundingError(k).divide(pivot));
    pending.clear(k);
    row.set(k, Complex.ZERO);
    upper[k] = take(Arrays.copyOf(later, laterCount), k);
    PreciseRow left = take(earlier.build().toArray(), k);
    if (lower.length > 0) {
      lower[k] = left;
    }
  }

  /** Removes entries from row k, and returns each over minus the earlier of its two pivots. */
  private PreciseRow take(int[] columns, int k) {
    PreciseRow taken = new PreciseRow(columns, complex);
    for (int i = 0; i < columns.length; i++) {
      taken.entries.addProduct(i, -1, row, columns[i], inversePivots, Math.min(k, columns[i]));
      row.set(columns[i], Complex.ZERO);
      pending.clear(columns[i]);
    }
    return taken;
  }

  /**
   * Erisman and Tinney's equations Z = inv(D) inv(L) + (I - U) Z and Z = inv(U) inv(D) + Z (I - L),
   * from the last pivot to the first. Entry (j, i) of Z stands where the factors have (i, j), and
   * replaces that of L or U.
   */
  private Vec invert() {
    int[][] below = rowsOfColumns();
    for (int k = size - 1; k >= 0; k--) {
      Interruption.check();
      PreciseRow right = upper[k];
      upper[k] = new PreciseRow(right.columns, complex);
      PreciseVector gathered = new PreciseVector(right.columns.length, complex);
      int[] same = IntStream.range(0, right.columns.length).toArray();
      for (int i : below[k]) {
        int at = lower[i].find(k, 0);
        gather(i, right.columns, at + 1, gathered);
        upper[k].entries.addMultiple(same, lower[i].entries, at, gathered);
        lower[i].entries.set(at, Complex.ZERO);
        lower[i].entries.addProducts(at, right.entries, gathered);
      }
      inversePivots.addProducts(k, right.entries, upper[k].entries);
    }
    Vec result = Vec.zeros(a.entries(), complex);
    PreciseVector one = new PreciseVector(1, complex);
    for (int k = 0; k < size; k++) {
      for (int at = a.starts[rows[k]]; at < a.starts[rows[k] + 1]; at++) {
        gather(k, new int[] {places[a.indices[at]]}, 0, one);
        Complex entry = one.rounded(0);
        result.re()[at] = entry.getReal();
        if (complex) {
          result.part(1)[at] = entry.getImaginary();
        }
      }
    }
    return result;
  }

  /** Copies what row i holds in ascending columns, of which none is before this place of L. */
  private void gather(int i, int[] columns, int firstPlace, PreciseVector target) {
    int left = firstPlace;
    int right = 0;
    for (int c = 0; c < columns.length; c++) {
      if (columns[c] < i) {
        left = lower[i].find(columns[c], left);
        target.copy(c, lower[i].entries, left++);
      } else if (columns[c] > i) {
        right = upper[i].find(columns[c], right);
        target.copy(c, upper[i].entries, right++);
      } else {
        target.copy(c, inversePivots, i);
      }
    }
  }

  /** For each column of L, the rows in which it has entries. */
  private int[][] rowsOfColumns() {
    int[] counts = new int[size];
    Arrays.stream(lower).forEach(left -> Arrays.stream(left.columns).forEach(j -> counts[j]++));
    int[][] below = new int[size][];
    Arrays.setAll(below, j -> new int[counts[j]]);
    for (int i = 0; i < size; i++) {
      for (int j : lower[i].columns) {
        below[j][--counts[j]] = i;
      }
    }
    return below;
  }
}
