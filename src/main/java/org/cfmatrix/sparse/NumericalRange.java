package org.cfmatrix.sparse;

import org.cfmatrix.scalar.Box;
import org.cfmatrix.scalar.Scalars;

/**
 * What the entries of a matrix tell of its numerical range. With S and K for its Hermitian and skew
 * parts, each pair of mirror entries adds an ellipse with the half-width |s| and the half-height
 * |k| to its row's diagonal entry, and the range lies in the hull of those sums.
 */
public final class NumericalRange {
  private double left = Double.POSITIVE_INFINITY;
  private double right = Double.NEGATIVE_INFINITY;
  private double bottom = Double.POSITIVE_INFINITY;
  private double top = Double.NEGATIVE_INFINITY;
  private double bluntness;

  public NumericalRange(RowRuns byRows, RowRuns byColumns) {
    this(byRows, byColumns, 0, byRows.a.size);
  }

  /** The share of a range of the rows, for which both the rows and the columns are complete. */
  public NumericalRange(RowRuns byRows, RowRuns byColumns, int from, int to) {
    byRows.forEachDistinctRow(
        from,
        to,
        (first, repeats) -> {
          for (int row = first; row < first + repeats; ) {
            add(row, byRows.a, byColumns.a);
            row = repeats == 1 ? row + 1 : byColumns.endOfRepeats(row);
          }
        });
  }

  /** A box that holds the numerical range. */
  public Box box() {
    return new Box(left, right, bottom, top);
  }

  /**
   * For a real matrix, the vertical semi-axis at which an ellipse with this horizontal one is as
   * blunt at its tips as any row's region is. It is infinite or NaN if a skew entry has no
   * symmetric one beside it.
   */
  public double heightOfEllipse(double halfWidth) {
    return Math.sqrt(halfWidth * bluntness);
  }

  private void add(int row, Compressed rows, Compressed columns) {
    double diagonal = 0;
    double lift = 0;
    double symmetric = 0;
    double skew = 0;
    double radiusAtTip = 0;
    int inRow = rows.starts[row];
    int inColumn = columns.starts[row];
    while (inRow < rows.starts[row + 1] || inColumn < columns.starts[row + 1]) {
      int j = inRow < rows.starts[row + 1] ? rows.indices[inRow] : rows.size;
      int i = inColumn < columns.starts[row + 1] ? columns.indices[inColumn] : rows.size;
      double entryIm = j <= i ? rows.imaginary(inRow) : 0;
      double mirrorIm = i <= j ? columns.imaginary(inColumn) : 0;
      double entry = j <= i ? rows.re[inRow++] : 0;
      double mirror = i <= j ? columns.re[inColumn++] : 0;
      if (Math.min(i, j) == row) {
        diagonal = entry;
        lift = entryIm;
      } else {
        double s = modulus(entry + mirror, entryIm - mirrorIm) / 2;
        double k = modulus(entry - mirror, entryIm + mirrorIm) / 2;
        symmetric += s;
        skew += k;
        radiusAtTip += k == 0 ? 0 : k * k / s;
      }
    }
    left = diagonal - symmetric < left ? diagonal - symmetric : left;
    right = diagonal + symmetric > right ? diagonal + symmetric : right;
    bottom = lift - skew < bottom ? lift - skew : bottom;
    top = lift + skew > top ? lift + skew : top;
    bluntness = radiusAtTip > bluntness ? radiusAtTip : bluntness;
  }

  private static double modulus(double re, double im) {
    return re == 0 || im == 0 ? Math.abs(re + im) : Scalars.abs(re, im);
  }
}
