package org.cfmatrix.operator;

import org.cfmatrix.dense.Kernels;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.sparse.Compressed;
import org.cfmatrix.sparse.WeakLinks;
import org.jspecify.annotations.Nullable;

/**
 * The diagonals of a pair whose rows differ in size by many digits, as on a strongly graded mesh.
 * Its small eigenvalues can be far below the rounding of its norm and still be genuine.
 */
public final class Grading {
  private static final double WIDE = 1e6;

  /** As shares of the diagonal: a link that products cannot resolve, and one too weak to matter. */
  private static final double WEAK_LINK = 1e-10;

  private static final double NEGLIGIBLE_LINK = 1e-28;

  private final double[] diagonal;
  private final double[] masses;

  /**
   * The least ratio of the diagonals, or weakest link. Its rounding is the least eigenvalue that
   * can be genuine.
   */
  public final double least;

  private Grading(double[] diagonal, double[] masses, double least) {
    this.least = least;
    this.diagonal = diagonal;
    this.masses = masses;
  }

  /** Returns null unless the diagonal, or a weak link beside it, spans many digits. */
  static @Nullable Grading of(Compressed a) {
    return of(a, Compressed.identity(a.size).re);
  }

  /** The same for A with the diagonal of its mass matrix. */
  static @Nullable Grading of(Compressed a, double[] masses) {
    double[] diagonal = diagonalOf(a);
    double link = weakLink(a, diagonal, Kernels.largest(diagonal, 0, a.size));
    return of(diagonal, masses, link / Kernels.largest(masses, 0, a.size));
  }

  /** The diagonal, by its moduli if it may be complex. */
  static double[] diagonalOf(Compressed a) {
    double[] diagonal = a.diagonal();
    for (int i = 0; i < a.size && a.im != null; i++) {
      for (int at = a.starts[i]; at < a.starts[i + 1]; at++) {
        if (a.indices[at] == i && a.im[at] != 0) {
          diagonal[i] = Scalars.abs(a.re[at], a.im[at]);
        }
      }
    }
    return diagonal;
  }

  /** The weakest link that products cannot resolve beside the largest diagonal; else infinity. */
  public static double weakLink(Compressed a, double[] diagonal, double most) {
    double link = WeakLinks.least(a, diagonal, NEGLIGIBLE_LINK * most);
    return link < WEAK_LINK * most ? link : Double.POSITIVE_INFINITY;
  }

  /** Whether diagonal entries or links of these sizes make a matrix graded. */
  public static boolean isWide(double least, double most) {
    return most > WIDE * least;
  }

  /** Returns null unless the ratios of the two diagonals, zeros aside, span many digits. */
  static @Nullable Grading of(double[] diagonal, double[] masses) {
    return of(diagonal, masses, Double.POSITIVE_INFINITY);
  }

  private static @Nullable Grading of(double[] diagonal, double[] masses, double link) {
    double least = link;
    double most = 0;
    for (int i = 0; i < diagonal.length; i++) {
      double ratio = Math.abs(diagonal[i] / masses[i]);
      if (ratio > 0 && Double.isFinite(ratio)) {
        least = Math.min(least, ratio);
        most = Math.max(most, ratio);
      }
    }
    return isWide(least, most) ? new Grading(diagonal, masses, least) : null;
  }

  /**
   * The size of the entries where x lives: rounding them moves its eigenvalue by eps times this.
   */
  public double scaleOn(Vec x) {
    double energy = 0;
    double mass = 0;
    for (int p = 0; p < x.partCount(); p++) {
      for (int i = 0; i < diagonal.length; i++) {
        double square = x.part(p)[i] * x.part(p)[i];
        energy += Math.abs(diagonal[i]) * square;
        mass += Math.abs(masses[i]) * square;
      }
    }
    return 2 * Math.max(least, energy / mass);
  }
}
