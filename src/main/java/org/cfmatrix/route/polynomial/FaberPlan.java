package org.cfmatrix.route.polynomial;

import java.util.Objects;
import org.cfmatrix.cost.Thresholds;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.operator.SparseMatrix;
import org.cfmatrix.problem.Problem;
import org.cfmatrix.scalar.Box;
import org.cfmatrix.sparse.NumericalRange;

/** The ellipse for a problem at real times, drawn from the entries of A. */
final class FaberPlan {
  /**
   * An ellipse may pass a box by so many decay lengths, if that holds its corners at a low cost.
   */
  private static final double BULGE = 2;

  private static final double MOST_HEIGHT_FOR_CORNERS = 1.4;

  final Problem problem;
  final ScalarFunction hardest;
  final Ellipse ellipse;
  private final SparseMatrix a;
  private final Box box;
  private final double height;
  private final double rangeEnd;

  /** Whether the ellipse is known to hold the box. */
  final boolean certain;

  FaberPlan(Problem problem) {
    this.problem = problem;
    a = (SparseMatrix) problem.operator;
    NumericalRange range = Objects.requireNonNull(a.numericalRange);
    box = range.box().intersect(a.enclosure());
    hardest = problem.functions.get(problem.hardest(box));
    double halfWidth = (box.right - box.left) / 2;
    double halfHeight = (box.top - box.bottom) / 2;
    double bulge = BULGE * Math.abs(hardest.decayRate());
    double stretch = Ellipse.stretchForCorners(halfWidth, bulge);
    certain = !a.isReal() && stretch <= MOST_HEIGHT_FOR_CORNERS;
    // In an open quantum system the fast oscillations are the damped ones, so the corners are
    // empty.
    height = a.isReal() ? range.heightOfEllipse(halfWidth) : halfHeight * (certain ? stretch : 1);
    double left = box.left - (certain ? bulge : 0);
    double right = box.right + (certain ? bulge : 0);
    double lift = (box.top + box.bottom) / 2;
    boolean forward = problem.decaySign() > 0;
    ellipse =
        forward ? new Ellipse(left, right, height, lift) : new Ellipse(right, left, height, lift);
    rangeEnd = forward ? range.box().right : range.box().left;
  }

  /** Whether the series is likely to meet the tolerance, in not many more steps than Arnoldi's. */
  boolean isPromising() {
    // Each unit of height takes a step, so the ellipse may not be much taller than the range.
    double waste = (height - (box.top - box.bottom)) / Math.abs(hardest.decayRate());
    return waste < problem.predictedSteps(problem.hardest(box), box)
        && (certain || Series.fills(a.interior, box, hardest))
        && depth() >= Thresholds.LEAST_DEPTH * extent()
        && SeriesSum.allows(problem, terms(bound(hardest)));
  }

  FaberBound bound(ScalarFunction function) {
    return new FaberBound(function, ellipse, rangeEnd, a.size());
  }

  double terms(FaberBound bound) {
    return bound.termsToPrepare(problem.tolerance);
  }

  private double extent() {
    return box.right - box.left + (a.isReal() ? 0 : box.top - box.bottom);
  }

  /** The mean distance of the rows from the tip, weighted with the squares of v. */
  private double depth() {
    double tip = ellipse.at(1);
    double sum = 0;
    double weight = 0;
    for (int p = 0; p < problem.v.partCount(); p++) {
      double[] part = problem.v.part(p);
      for (int i = 0; i < part.length; i++) {
        double square = part[i] * part[i];
        sum += square == 0 ? 0 : square * (Math.abs(a.rows.diagonal(i) - tip) + oscillation(i));
        weight += square;
      }
    }
    return sum / weight;
  }

  private double oscillation(int row) {
    double sum = 0;
    for (int at = a.rows.starts[row]; at < a.rows.starts[row + 1] && !a.isReal(); at++) {
      sum += Math.abs(a.rows.imaginary(at));
    }
    return sum;
  }
}
