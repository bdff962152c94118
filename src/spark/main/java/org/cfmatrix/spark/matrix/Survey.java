package org.cfmatrix.spark.matrix;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.cfmatrix.operator.Grading;
import org.cfmatrix.operator.OperatorBounds;
import org.cfmatrix.scalar.Box;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.sparse.Compressed;
import org.cfmatrix.sparse.Gershgorin;
import org.cfmatrix.sparse.NumericalRange;
import org.cfmatrix.sparse.RowRuns;
import org.cfmatrix.sparse.Symmetry;

/** What the entries of A tell of its spectrum, gathered block by block. */
public final class Survey implements OperatorBounds, Serializable {
  private static final long serialVersionUID = 1;

  /** A skew part within this share of the norm is the rounding of an assembly. */
  private static final double MOST_SKEW = 64 * Scalars.EPSILON;

  private long size;
  private boolean mirrors;

  // Each box as left, right, bottom and top.
  private double[] rowDiscs;
  private double[] columnDiscs;
  private double[] range;
  private double[] interior;

  private double bluntness;
  private double leastScale = Double.POSITIVE_INFINITY;
  private double mostScale;
  private double largestOfVector;

  /** All that is reported is for A over 2 to this power. */
  private int exponent;

  Survey(OwnRows own) {
    size = own.size();
    Compressed a = own.a.compressed();
    RowRuns byRows = new RowRuns(a);
    mirrors = Symmetry.mirrors(byRows, 1);
    RowRuns byColumns = mirrors && a.im == null ? byRows : new RowRuns(a.transpose());
    Gershgorin discs = new Gershgorin(byRows, own.from, own.to);
    rowDiscs = sides(discs.discs());
    columnDiscs = mirrors ? rowDiscs : sides(new Gershgorin(byColumns, own.from, own.to).discs());
    interior = sides(discs.interior());
    NumericalRange numericalRange = new NumericalRange(byRows, byColumns, own.from, own.to);
    range = sides(numericalRange.box());
    bluntness = Math.pow(numericalRange.heightOfEllipse(1), 2);
    largestOfVector = own.vector().largest();
    measureGrading(own, a);
  }

  private void measureGrading(OwnRows own, Compressed a) {
    double[] diagonal = a.diagonal();
    for (int i = 0; i < a.size; i++) {
      mostScale = Math.max(mostScale, Math.abs(diagonal[i]));
      leastScale = diagonal[i] == 0 ? leastScale : Math.min(leastScale, Math.abs(diagonal[i]));
      // Only its owner knows what is weak in a row.
      diagonal[i] = own.isOwn(i) ? diagonal[i] : Double.POSITIVE_INFINITY;
    }
    leastScale = Math.min(leastScale, Grading.weakLink(a, diagonal, mostScale));
  }

  /** Takes over the first survey. Throws if a sum of entries overflows. */
  static Survey merge(List<Survey> surveys) {
    Survey all = surveys.get(0);
    for (Survey next : surveys.subList(1, surveys.size())) {
      all.size += next.size;
      all.mirrors &= next.mirrors;
      all.rowDiscs = hull(all.rowDiscs, next.rowDiscs);
      all.columnDiscs = hull(all.columnDiscs, next.columnDiscs);
      all.range = hull(all.range, next.range);
      all.interior = hull(all.interior, next.interior);
      all.bluntness = Math.max(all.bluntness, next.bluntness);
      all.leastScale = Math.min(all.leastScale, next.leastScale);
      all.mostScale = Math.max(all.mostScale, next.mostScale);
      all.largestOfVector = Math.max(all.largestOfVector, next.largestOfVector);
    }
    double radius = Math.max(all.discs().radius(), all.numericalRange().radius());
    if (!Double.isFinite(radius) || !Double.isFinite(all.largestOfVector)) {
      throw OwnRows.overflow(Double.isFinite(radius) ? "v" : "A");
    }
    all.exponent = Scalars.scalingExponent(radius);
    return all;
  }

  private static double[] sides(Box box) {
    return new double[] {box.left, box.right, box.bottom, box.top};
  }

  private static double[] hull(double[] first, double[] second) {
    return sides(box(first, 0).hull(box(second, 0)));
  }

  private static Box box(double[] sides, int exponent) {
    double[] scaled = Arrays.stream(sides).map(side -> Math.scalb(side, -exponent)).toArray();
    return new Box(scaled[0], scaled[1], scaled[2], scaled[3]);
  }

  /** The number of distinct labels. */
  public long size() {
    return size;
  }

  /** The blocks hold A over 2 to this power, and all bounds are for that matrix. */
  public int exponent() {
    return exponent;
  }

  public double largestOfVector() {
    return largestOfVector;
  }

  public boolean isHermitian() {
    return mirrors || skew() <= MOST_SKEW;
  }

  /** A bound on the skew-Hermitian part, as a share of the bound on the norm. */
  public double skew() {
    Box box = numericalRange();
    return mirrors ? 0 : Math.max(box.top, -box.bottom) / box.radius();
  }

  /** The box that holds Gershgorin's discs of the rows or of the columns on each of its sides. */
  public Box discs() {
    return box(rowDiscs, exponent).intersect(box(columnDiscs, exponent));
  }

  public Box numericalRange() {
    return box(range, exponent);
  }

  /** The bound on the spectrum that the number of steps depends on, for A itself. */
  double radius() {
    return Math.scalb(discs().intersect(numericalRange()).radius(), exponent);
  }

  double largestOfDiagonal() {
    return mostScale;
  }

  /** See {@link NumericalRange#heightOfEllipse}. */
  public double heightOfEllipse(double halfWidth) {
    return Math.sqrt(halfWidth * Math.scalb(bluntness, -exponent));
  }

  /** For a Hermitian matrix, an interval about as wide as the spectrum or less. */
  public Box interior() {
    return box(interior, exponent);
  }

  @Override
  public Box enclosure() {
    Box discs = discs();
    return isHermitian() ? new Box(discs.left, discs.right, 0, 0) : discs;
  }

  @Override
  public boolean isGraded() {
    return Grading.isWide(leastScale, mostScale);
  }

  @Override
  public double noise() {
    return Scalars.EPSILON + skew();
  }
}
