package org.cfmatrix.route.system;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.fraction.ContinuedFraction;
import org.cfmatrix.fraction.Pencil;
import org.cfmatrix.fraction.PencilSolver;
import org.cfmatrix.fraction.Polynomial;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.scalar.Coefficients;

/**
 * Finds the last block rows of a tridiagonal CF-matrix that need no ILU(0), because the diagonal of
 * T0 preconditions them as well. They are diagonally dominant on the spectrum, so Jacobi's method
 * converges on them, and the solution has decayed there, so it has little left to do. The Pade
 * fraction of exp has such a tail: its level j is coupled by about |z| / (4 j).
 */
final class DominantTail {
  /** The rest of a row is at most this share of its diagonal. */
  private static final double DOMINANCE = 0.5;

  /** A block of the solution is at most this share of the largest. */
  private static final double DECAY = 1e-4;

  /** With no more entries in a row of A, ILU(0) is nearly exact, and the diagonal is no match. */
  private static final double FEW_ENTRIES = 2;

  private DominantTail() {}

  /** The pencil without such a tail, to assemble: its right-hand side and output mean nothing. */
  static Pencil removeFrom(CfSystem system) {
    Pencil pencil = system.pencil();
    MatrixPair pair = system.pair;
    if (pencil.t0.reach != 1
        || pair.mass != null
        || !system.region.isNormal()
        || pair.matrix.rows.entries() <= FEW_ENTRIES * pair.size()) {
      return pencil;
    }
    double radius = system.region.max(Complex::abs);
    int start = pencil.size();
    // The last row that stays is dominant too, and so has a pivot of its own.
    while (start > 1
        && isDominant(pencil, start - 1, radius)
        && isDominant(pencil, start - 2, radius)) {
      start--;
    }
    PencilSolver solver = new PencilSolver(pencil);
    for (Complex z : system.region.points) {
      if (start == pencil.size()) {
        break;
      }
      start = endOfLargeEntries(solver.solve(z, pencil.rhs()), start);
    }
    return start == pencil.size() ? pencil : leading(pencil, start);
  }

  private static boolean isDominant(Pencil pencil, int row, double radius) {
    double rest = 0;
    for (int j = pencil.t0.firstColumn(row); j <= pencil.t0.lastColumn(row); j++) {
      rest += (j == row ? 0 : pencil.t0.get(row, j).abs()) + radius * pencil.t1.get(row, j).abs();
    }
    return rest < DOMINANCE * pencil.t0.get(row, row).abs();
  }

  private static int endOfLargeEntries(Coefficients x, int least) {
    double small = DECAY * x.largest();
    int end = x.size();
    while (end > least && x.modulus(end - 1) < small) {
      end--;
    }
    return end;
  }

  /** The first rows and columns of T(z) are the matrix of the fraction that ends there. */
  private static Pencil leading(Pencil pencil, int size) {
    List<ContinuedFraction.Level> levels = new ArrayList<>();
    levels.add(ContinuedFraction.Level.of(Polynomial.ONE, entry(pencil, 0, 0)));
    for (int i = 1; i < size; i++) {
      levels.add(
          new ContinuedFraction.Level(
              entry(pencil, i, i - 1), entry(pencil, i - 1, i), entry(pencil, i, i)));
    }
    return new ContinuedFraction(Polynomial.ZERO, levels).pencil();
  }

  private static Polynomial entry(Pencil pencil, int row, int column) {
    return Polynomial.ofComplex(pencil.t0.get(row, column), pencil.t1.get(row, column).negate());
  }
}
