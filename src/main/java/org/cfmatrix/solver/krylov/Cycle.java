package org.cfmatrix.solver.krylov;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.fraction.Scalars;
import org.cfmatrix.linalg.Operator;
import org.cfmatrix.linalg.Schur;
import org.cfmatrix.linalg.SingularValue;
import org.cfmatrix.linalg.SmallMatrix;
import org.cfmatrix.solver.Domain;

/** The Hessenberg matrix of one Arnoldi cycle, in Schur form, and its coupling to the next. */
final class Cycle {
  /** Perturbed copies are this much further off than one rounding, so that one sample suffices. */
  private static final double EXAGGERATION = 4;

  /** So many of the Ritz values, the nearest to a singularity, are tested for being on it. */
  private static final int SUSPECTS = 4;

  private final SmallMatrix hessenberg;
  private final double coupling;
  private final Schur schur;
  private final Map<Integer, Cycle> perturbed = new HashMap<>();

  Cycle(SmallMatrix hessenberg, double coupling) {
    this.hessenberg = hessenberg;
    this.coupling = coupling;
    schur = new Schur(hessenberg);
  }

  Schur schur() {
    return schur;
  }

  int size() {
    return hessenberg.size();
  }

  double coupling() {
    return coupling;
  }

  /** The cycle as other rounding errors, of the given size in each column, might have left it. */
  Cycle perturbed(double noise, int seed) {
    return perturbed.computeIfAbsent(
        seed,
        key -> {
          SmallMatrix h = hessenberg.copy();
          SplittableRandom random = new SplittableRandom(key);
          double size = EXAGGERATION * noise / Math.sqrt(size());
          for (int i = 0; i < size(); i++) {
            for (int j = 0; j < size(); j++) {
              Complex change = Complex.ofPolar(size, 2 * Math.PI * random.nextDouble());
              h.set(i, j, h.get(i, j).add(change));
            }
          }
          return new Cycle(h, coupling);
        });
  }

  /** The least norm of (A - z) x among the unit vectors x that an orthonormal basis spans. */
  double residual(Complex z) {
    return SingularValue.smallest(hessenberg, coupling, z);
  }

  /** The Ritz values, with those that count as zero exactly so. */
  List<Complex> ritzValues(ScalarFunction function, Operator operator, double norm) {
    List<Complex> values = schur.eigenvalues();
    double uncertainty = zeroUncertainty(norm);
    values.replaceAll(
        z ->
            Domain.isZero(function, operator.enclosure(), z, uncertainty)
                    && !Domain.isUnresolved(operator, z, uncertainty)
                ? Complex.ZERO
                : z);
    return values;
  }

  /** Eigenvalues of a nonnormal matrix move further under rounding than those of a Hermitian. */
  private double zeroUncertainty(double norm) {
    return 8 * Domain.uncertainty(norm, size());
  }

  /**
   * Throws if an orthonormal basis holds a vector that is, to rounding, an eigenvector for a
   * singularity of f. That also finds defective eigenvalues, whose estimates scatter widely.
   */
  void requireDefined(ScalarFunction function, Operator operator, double norm) {
    List<Complex> values = ritzValues(function, operator, norm);
    if (Domain.nearest(function, values.get(0)) == null) {
      return;
    }
    boolean singular = function.vanishesAtZero() && values.removeIf(Complex.ZERO::equals);
    if (singular && isDefectiveAtZero(norm)) {
      throw Domain.violation(function, Complex.ZERO);
    }
    values.sort(Comparator.comparingDouble(z -> Domain.clearance(function, z)));
    for (Complex z : values.subList(0, Math.min(values.size(), SUSPECTS))) {
      Complex point = Objects.requireNonNull(Domain.nearest(function, z));
      boolean excused =
          !operator.enclosure().contains(point) || (singular && point.abs() < 1e-6 * norm);
      if (!excused
          && residual(point) <= Domain.uncertainty(norm, size())
          && !Domain.isUnresolved(operator, point, zeroUncertainty(norm))) {
        throw Domain.violation(function, point);
      }
    }
  }

  private boolean isDefectiveAtZero(double norm) {
    Schur sorted = Schur.ofTriangular(schur.triangle());
    int zeros = sorted.bringForward(z -> z.abs() <= zeroUncertainty(norm));
    return sorted.triangle().block(0, zeros).norm() > Math.sqrt(Scalars.EPSILON) * norm;
  }
}
