package org.cfmatrix.route.rational;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Box;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.shifted.ComponentwiseSolver;
import org.cfmatrix.shifted.ShiftedMatrix;
import org.cfmatrix.sparse.Compressed;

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

  /** Where A is singular, the rays end so far below its least diagonal entry. */
  private static final double BELOW_DIAGONAL = 1e-8;

  final List<Complex> points = new ArrayList<>();

  /** Whether the points are the very eigenvalues, as in a triangular matrix. */
  final boolean exact;

  /** About a bound on the norm of inv(M) A. */
  final double norm;

  CauchyCover(MatrixPair pair, ScalarFunction function, Work work) {
    Set<Complex> diagonal = new HashSet<>();
    for (int i = 0; i < pair.size(); i++) {
      diagonal.add(
          entry(pair.matrix.rows, i)
              .divide(pair.mass == null ? Complex.ONE : entry(pair.mass.rows, i))
              .add(Complex.ZERO));
    }
    diagonal.removeIf(z -> !z.isFinite());
    norm = 2 * pair.matrix.enclosure().radius() * pair.inverseMassNorm();
    List<Complex> eigenvalues = function.eigenvalues();
    exact = eigenvalues != null && pair.mass == null && diagonal.equals(new HashSet<>(eigenvalues));
    double top = eigenvalues == null ? norm : RESOLVED * Box.around(eigenvalues).radius();
    if (eigenvalues != null) {
      points.addAll(eigenvalues);
      if (exact || !pair.operator().isGraded() || !points.removeIf(z -> z.abs() < top)) {
        return;
      }
    }
    List<Complex> guides = new ArrayList<>(diagonal);
    guides.addAll(points);
    guides.removeIf(Scalars::isZero);
    double bottom = 1 / largestOfInverse(pair, work) / (RATIO * RATIO);
    if (!(bottom > 0)) {
      bottom = BELOW_DIAGONAL * guides.stream().mapToDouble(Complex::abs).min().orElse(norm);
      points.add(Complex.ZERO);
    }
    Map<Long, Complex> directions = new TreeMap<>();
    guides.forEach(z -> directions.putIfAbsent(Math.round(z.arg() / ANGLE), z.divide(z.abs())));
    for (Complex direction : directions.values()) {
      for (double modulus = 2 * top; modulus > bottom; modulus /= RATIO) {
        points.add(direction.multiply(modulus));
      }
    }
  }

  private static Complex entry(Compressed a, int row) {
    for (int at = a.starts[row]; at < a.starts[row + 1]; at++) {
      if (a.indices[at] == row) {
        return Complex.ofCartesian(a.re[at], a.imaginary(at));
      }
    }
    return Complex.ZERO;
  }

  /** By the power method; not finite if A is singular. */
  private static double largestOfInverse(MatrixPair pair, Work work) {
    ComponentwiseSolver solver = ComponentwiseSolver.of(new ShiftedMatrix(pair, 0, 1), work);
    Vec x = pair.operator().randomVector();
    for (int step = 0; step < INVERSE_STEPS; step++) {
      x.scale(1 / x.norm());
      if (solver == null || !solver.solve(pair.timesMass(x.copy(), work.threads), x, 0, work)) {
        return Double.POSITIVE_INFINITY;
      }
    }
    return x.norm();
  }
}
