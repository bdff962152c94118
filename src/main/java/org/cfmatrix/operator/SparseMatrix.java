package org.cfmatrix.operator;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.DenseMatrix;
import org.cfmatrix.dense.PowerMethod;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.runtime.ShortRanges;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Box;
import org.cfmatrix.sparse.Compressed;
import org.cfmatrix.sparse.Gershgorin;
import org.cfmatrix.sparse.NumericalRange;
import org.cfmatrix.sparse.RowRuns;
import org.cfmatrix.sparse.SlicedRows;
import org.cfmatrix.sparse.Symmetry;
import org.cfmatrix.sparse.WeightedDiscs;
import org.jspecify.annotations.Nullable;

/** An immutable sparse matrix with threaded products. */
public final class SparseMatrix implements Operator {
  /** Splits a double into two halves whose products are exact. */
  private static final double SPLITTER = 0x1p27 + 1;

  /** A small product goes in ranges of so many rows, for the reason of {@link ShortRanges}. */
  private static final int SHORT_RANGE = SlicedRows.WINDOW;

  /** A product in twice the precision takes so many times as long. */
  private static final double COST_OF_ACCURACY = 4;

  /** The power method takes so many steps with the square of A, and converges from below. */
  private static final int POWER_STEPS = 3;

  private static final double MARGIN_OF_POWERS = 1.2;

  /** The storage, which no one may change. */
  public final Compressed rows;

  private final boolean hermitian;
  private final boolean symmetric;
  private final Box enclosure;

  /** An interval about as wide as the spectrum or narrower; unless A is Hermitian, a guess. */
  public final Box interior;

  /** Null if the matrix is Hermitian. */
  public final @Nullable NumericalRange numericalRange;

  private final int chunk;
  private final RowRuns runs;
  private final double cost;
  private final AtomicLong products = new AtomicLong();
  private volatile Layout layout;

  private @Nullable Box tight;
  private @Nullable Grading grading;
  private boolean gradingKnown;
  private double spread = Double.NaN;
  private @Nullable SparseMatrix turned;

  private SparseMatrix(
      RowRuns runs,
      boolean hermitian,
      boolean symmetric,
      Box discs,
      Box interior,
      @Nullable NumericalRange range) {
    numericalRange = range;
    this.interior = interior;
    this.runs = runs;
    this.hermitian = hermitian;
    this.symmetric = symmetric;
    rows = runs.a;
    enclosure = hermitian ? new Box(discs.left, discs.right, 0, 0) : discs;
    double entryCost = runs.cost();
    cost = rows.im == null ? entryCost + 0.5 * rows.size : 2 * entryCost + rows.size;

    double perRow = 1 + (double) rows.entries() / Math.max(1, rows.size);
    int length = (int) Math.max(16, Math.min(Threads.CHUNK, 16 * Threads.CHUNK / perRow));
    chunk = length < SlicedRows.WINDOW ? length : length - length % SlicedRows.WINDOW;
    layout = new Layout(runs);
  }

  /** Takes over compressed columns, which for a real symmetric matrix are its rows already. */
  public static SparseMatrix ofColumns(Compressed columns) {
    RowRuns byColumns = new RowRuns(columns);
    Gershgorin bounds = new Gershgorin(byColumns);
    if (columns.im == null && Symmetry.mirrorsExactly(byColumns)) {
      return new SparseMatrix(byColumns, true, true, bounds.discs(), bounds.interior(), null);
    }
    boolean hermitian = Symmetry.mirrors(byColumns, 1);
    RowRuns byRows = new RowRuns(columns.transpose());
    Box discs = bounds.discs().intersect(new Gershgorin(byRows).discs());
    NumericalRange range = hermitian ? null : new NumericalRange(byRows, byColumns);
    return new SparseMatrix(byRows, hermitian, false, discs, bounds.interior(), range);
  }

  /** Takes over compressed rows. */
  public static SparseMatrix ofRows(Compressed rows) {
    return ofColumns(rows.transpose());
  }

  public boolean isSkewHermitian() {
    return !hermitian && Symmetry.mirrors(runs, -1);
  }

  /** Whether it is its transpose in every bit. */
  public boolean isSymmetric() {
    return symmetric;
  }

  public SparseMatrix transpose() {
    return symmetric ? this : hermitian ? ofColumns(rows).takenForHermitian() : ofColumns(rows);
  }

  /**
   * The same entries, for the routes of a Hermitian matrix. They have to be that but for rounding,
   * in a symmetric pattern. Products and residuals still see the difference.
   */
  public SparseMatrix takenForHermitian() {
    return hermitian ? this : new SparseMatrix(runs, true, false, enclosure, interior, null);
  }

  public DenseMatrix dense() {
    DenseMatrix a = DenseMatrix.zeros(rows.size, !isReal());
    for (int i = 0; i < rows.size; i++) {
      for (int at = rows.starts[i]; at < rows.starts[i + 1]; at++) {
        a.column(rows.indices[at]).re()[i] = rows.re[at];
        if (rows.im != null) {
          a.column(rows.indices[at]).part(1)[i] = rows.im[at];
        }
      }
    }
    return a;
  }

  /** The matrix times i, which is kept. */
  public synchronized SparseMatrix timesI() {
    if (turned == null) {
      turned = ofRows(rows.times(Complex.I));
    }
    return turned;
  }

  @Override
  public int size() {
    return rows.size;
  }

  @Override
  public boolean isReal() {
    return rows.im == null;
  }

  @Override
  public boolean isHermitian() {
    return hermitian;
  }

  @Override
  public Box enclosure() {
    return enclosure;
  }

  @Override
  public synchronized Box tightEnclosure(Work work) {
    if (tight == null) {
      tight = WeightedDiscs.shrink(enclosure, rows, chunk, work);
    }
    return tight;
  }

  @Override
  public synchronized @Nullable Grading grading() {
    grading = gradingKnown ? grading : Grading.of(rows);
    gradingKnown = true;
    return grading;
  }

  /** From the square, since the products with a second-order system alternate in size. */
  @Override
  public synchronized double spread(Threads threads) {
    if (Double.isNaN(spread)) {
      Complex centre = enclosure.centre();
      Vec y = Vec.zeros(size(), !isReal());
      Consumer<Vec> square =
          x -> {
            multiply(x, y, threads);
            y.add(-centre.getReal(), -centre.getImaginary(), x);
            multiply(y, x, threads);
            x.add(-centre.getReal(), -centre.getImaginary(), y);
          };
      Vec x = randomVector();
      // The first gain is that of the norm, not of an eigenvalue.
      square.accept(x);
      double found = MARGIN_OF_POWERS * Math.sqrt(PowerMethod.largestGain(x, POWER_STEPS, square));
      spread = found < enclosure.width() / 2 ? found : enclosure.width() / 2;
    }
    return spread;
  }

  @Override
  public boolean keepsNonnegative(Complex t) {
    for (int i = 0; i < size(); i++) {
      for (int at = rows.starts[i]; at < rows.starts[i + 1]; at++) {
        if (Math.signum(t.getReal()) * rows.re[at] < 0 && rows.indices[at] != i) {
          return false;
        }
      }
    }
    return isReal() && t.getImaginary() == 0;
  }

  @Override
  public double cost() {
    return cost;
  }

  @Override
  public double bytes() {
    return rows.bytes();
  }

  @Override
  public void multiply(Vec x, Vec y, Work work) {
    count(x, 1, work);
    multiply(x, y, work.threads);
  }

  private void count(Vec x, double weight, Work work) {
    work.countProducts(1);
    work.spend(weight * x.partCount() * cost);
  }

  /** A product that is not counted, as those with a mass matrix are not. */
  public void multiply(Vec x, Vec y, Threads threads) {
    threads.forEach(size(), chunk, product(x, y, threads));
  }

  private Threads.Range product(Vec x, Vec y, Threads threads) {
    Layout current = layout;
    Layout next = current.forProduct(products.incrementAndGet(), threads);
    if (!next.equals(current)) {
      layout = next;
    }
    return next.product(x, y, chunk, threads);
  }

  @Override
  public double[] multiply(Vec x, Vec y, Work work, int sums, Threads.Reduction then) {
    count(x, 1, work);
    Threads.Range product = product(x, y, work.threads);
    if (sums == 0 && size() <= chunk) {
      double[] none = new double[0];
      for (int from = 0; from < size(); from += SHORT_RANGE) {
        int to = Math.min(from + SHORT_RANGE, size());
        product.run(from, to);
        then.run(from, to, none);
      }
      return none;
    }
    return work.threads.reduce(
        size(),
        chunk,
        sums,
        (from, to, partial) -> {
          product.run(from, to);
          then.run(from, to, partial);
        });
  }

  /**
   * Computes y = A x as if in twice the precision. The error is then small relative to y, not just
   * to |A| |x|, and that lets iterative refinement remove the effect of stiffness on rounding. See
   * Ogita, Rump and Oishi, "Accurate sum and dot product", 2005.
   */
  public void multiplyAccurately(Vec x, Vec y, Work work) {
    count(x, COST_OF_ACCURACY, work);
    multiplyAccurately(x, y, work.threads);
  }

  void multiplyAccurately(Vec x, Vec y, Threads threads) {
    threads.forEach(
        size(),
        chunk,
        (from, to) -> {
          double[] sum = new double[2];
          for (int i = from; i < to; i++) {
            for (int p = 0; p < y.partCount(); p++) {
              sum[0] = 0;
              sum[1] = 0;
              accumulate(i, 1, rows.re, x.part(p), sum);
              if (rows.im != null) {
                accumulate(i, 2 * p - 1, rows.im, x.part(1 - p), sum);
              }
              y.part(p)[i] = sum[0] + sum[1];
            }
          }
        });
  }

  /** Dekker's exact product and Knuth's exact sum; sum[1] collects what sum[0] rounds away. */
  private void accumulate(int row, double sign, double[] values, double[] x, double[] sum) {
    double high = sum[0];
    double low = sum[1];
    for (int at = rows.starts[row]; at < rows.starts[row + 1]; at++) {
      double a = sign * values[at];
      double b = x[rows.indices[at]];
      double aHigh = SPLITTER * a - (SPLITTER * a - a);
      double bHigh = SPLITTER * b - (SPLITTER * b - b);
      double aLow = a - aHigh;
      double bLow = b - bHigh;
      double product = a * b;
      double total = high + product;
      double taken = total - high;
      low += ((aHigh * bHigh - product) + aHigh * bLow + aLow * bHigh) + aLow * bLow;
      low += (high - (total - taken)) + (product - taken);
      high = total;
    }
    sum[0] = high;
    sum[1] = low;
  }

  @Override
  public double magnitudeOn(Vec x) {
    return Vec.wrap(moduliTimes(x), null).norm() / x.norm();
  }

  /** A bound on the 2-norm: the root of the largest sum of a row times that of a column. */
  public double normBound() {
    double[][] sums = new double[2][size()];
    for (int i = 0; i < size(); i++) {
      for (int at = rows.starts[i]; at < rows.starts[i + 1]; at++) {
        sums[0][i] += rows.modulus(at);
        sums[1][rows.indices[at]] += rows.modulus(at);
      }
    }
    return Math.sqrt(Vec.wrap(sums[0], null).largest())
        * Math.sqrt(Vec.wrap(sums[1], null).largest());
  }

  /** Returns |A| |x|, with the sum of both parts' magnitudes for a complex number. */
  public double[] moduliTimes(Vec x) {
    double[] terms = new double[size()];
    for (int i = 0; i < size(); i++) {
      for (int at = rows.starts[i]; at < rows.starts[i + 1]; at++) {
        double entry = Math.abs(rows.re[at]) + Math.abs(rows.imaginary(at));
        for (int p = 0; p < x.partCount(); p++) {
          terms[i] += entry * Math.abs(x.part(p)[rows.indices[at]]);
        }
      }
    }
    return terms;
  }
}
