package org.cfmatrix.route.rational;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.PowerMethod;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Box;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.shifted.ComponentwiseSolver;
import org.cfmatrix.shifted.ShiftedMatrix;

/**
 * The points that a contour has to enclose: the eigenvalues, and rays towards 0 for those that are
 * not known or are lost in the rounding of the norm.
 */
final class CauchyCover {
  /** A computed eigenvalue below this share of the largest has hardly a digit. */
  private static final double RESOLVED = 1e-12;

  private static final double RATIO = 1.05;

  /** Rays closer than this many radians count as one. */
  private static final double ANGLE = 0.1;

  private static final int INVERSE_STEPS = 24;

  /** A solve with a larger error is one with a singular matrix. */
  private static final double SOLVED = 1e-8;

  /** Where A is singular, the rays end so far below its least diagonal entry. */
  private static final double BELOW_DIAGONAL = 1e-8;

  final List<Complex> points = new ArrayList<>();

  /** Whether the points are the very eigenvalues, as in a triangular matrix. */
  final boolean exact;

  /** About a bound on the norm of inv(M) A. */
  final double norm;

  CauchyCover(MatrixPair pair, ScalarFunction function, Work work) {
    norm = 2 * pair.matrix.enclosure().radius() * pair.inverseMassNorm();
    List<Complex> eigenvalues = function.eigenvalues();
    exact = eigenvalues != null && isExact(pair, eigenvalues);
    double top = eigenvalues == null ? norm : RESOLVED * Box.around(eigenvalues).radius();
    if (eigenvalues != null) {
      points.addAll(eigenvalues);
      if (exact || !pair.operator().isGraded() || !points.removeIf(z -> z.abs() < top)) {
        return;
      }
    }
    List<Complex> guides = new ArrayList<>(diagonal(pair));
    guides.addAll(points);
    guides.removeIf(Scalars::isZero);
    double bottom = clearance(pair, Complex.ZERO, work);
    boolean singular = bottom == 0;
    if (singular) {
      bottom = BELOW_DIAGONAL * guides.stream().mapToDouble(Complex::abs).min().orElse(norm);
      points.add(Complex.ZERO);
    }
    Map<Long, Complex> directions = new TreeMap<>();
    guides.forEach(z -> directions.putIfAbsent(Math.round(z.arg() / ANGLE), z.divide(z.abs())));
    for (Complex direction : directions.values()) {
      // A steep f may be far larger just short of the least eigenvalue than at it.
      double origin = singular ? 0 : bottom;
      double gap = singular ? bottom : clearance(pair, direction.multiply(bottom), work);
      for (gap = Math.max(gap, bottom / 100); origin + gap < 2 * top; gap *= RATIO) {
        points.add(direction.multiply(origin + gap));
      }
    }
  }

  /** Whether the diagonal holds the eigenvalues. */
  static boolean isExact(MatrixPair pair, List<Complex> eigenvalues) {
    return pair.mass == null && diagonal(pair).equals(new HashSet<>(eigenvalues));
  }

  private static Set<Complex> diagonal(MatrixPair pair) {
    Set<Complex> diagonal = new HashSet<>();
    for (int i = 0; i < pair.size(); i++) {
      diagonal.add(
          pair.matrix
              .rows
              .diagonalEntry(i)
              .divide(pair.mass == null ? Complex.ONE : pair.mass.rows.diagonalEntry(i))
              .add(Complex.ZERO));
    }
    diagonal.removeIf(z -> !z.isFinite());
    return diagonal;
  }

  /** A little less than the distance from z to the nearest eigenvalue, by inverse iteration. */
  private static double clearance(MatrixPair pair, Complex z, Work work) {
    ComponentwiseSolver solver =
        ComponentwiseSolver.of(new ShiftedMatrix(pair, z, Complex.ONE), work);
    if (solver == null) {
      return 0;
    }
    Vec x = pair.operator().randomVector().as(!pair.isReal() || z.getImaginary() != 0);
    Consumer<Vec> inverse = y -> solver.solve(pair.timesMass(y.copy(), work.threads), y, 0, work);
    // The first steps show the norm, which far from normal says little of the eigenvalues.
    PowerMethod.largestGain(x, INVERSE_STEPS, inverse);
    return solver.noise() < SOLVED && x.norm() > 0 ? 1 / x.norm() / (RATIO * RATIO) : 0;
  }
}
