package org.cfmatrix.shifted;

import java.util.ArrayList;
import java.util.List;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Scalars;
import org.jspecify.annotations.Nullable;

/**
 * A factorisation with a fixed number of refinements, so that it is one linear map, as a Krylov
 * process needs. The number is measured once, on the modes that rounding harms most. Safe to share.
 */
public final class RefinedSolver implements ShiftedSolver {
  private static final int MOST_REFINEMENTS = 4;

  /** A smaller matrix gives too few samples of its rounding to trust a single one. */
  private static final int SMALL = 1000;

  /** The factors by which one measured error may understate the next; the first, if small. */
  private static final double MARGIN = 4;

  private static final double FIRST_SMALL_MARGIN = 100;

  private final ShiftedMatrix matrix;
  private final ShiftedSolver factors;
  private final int refinements;
  private final double noise;
  private final double norm;

  /** Finds the refinements that bring the relative error of a solve down to the wanted one. */
  public RefinedSolver(ShiftedMatrix matrix, ShiftedSolver factors, double wanted, Work work) {
    this.matrix = matrix;
    this.factors = factors;
    MatrixPair pair = matrix.pair;
    // One solve brings out the slow modes.
    Vec random = Vec.random(pair.size(), !pair.isReal(), 2);
    Vec slow = random.zerosLike();
    factors.solve(pair.timesMass(random, work.threads), slow, 0, work);
    double first = slow.norm() / random.norm();
    slow.scale(1 / slow.norm());
    Vec b = pair.timesMass(slow, work.threads);
    Vec x = b.zerosLike();
    factors.solve(b, x, 0, work);
    norm = Math.max(first, x.norm());

    boolean small = pair.size() < SMALL;
    List<Double> errors = new ArrayList<>();
    Refinement.run(
        MOST_REFINEMENTS + 1,
        wanted,
        () -> {
          double margin = small && errors.isEmpty() ? FIRST_SMALL_MARGIN : MARGIN;
          errors.add(Refinement.correct(matrix, factors, b, x, work));
          return margin * errors.get(errors.size() - 1);
        });
    int last = errors.size() - 1;
    int useful = last > 1 && !(errors.get(last) < errors.get(last - 1) / 2) ? last - 1 : last;
    refinements = small ? Math.max(1, useful) : useful;
    noise = 2 * Scalars.EPSILON + (refinements > useful ? 0 : 2 * errors.get(useful));
  }

  /** Solvers that only have to show where eigenvalues are. */
  public static @Nullable ShiftedSolver rough(ShiftedMatrix matrix, Work work) {
    ShiftedSolver factors = FactoredSolver.of(matrix, work);
    return factors == null ? null : new RefinedSolver(matrix, factors, 1e-3, work);
  }

  /** An estimate of the norm of inv(S) M, from below. */
  public double norm() {
    return norm;
  }

  @Override
  public boolean solve(Vec b, Vec x, double reduction, Work work) {
    factors.solve(b, x, reduction, work);
    for (int step = 0; step < refinements; step++) {
      Refinement.correct(matrix, factors, b, x, work);
    }
    return true;
  }

  @Override
  public double noise() {
    return noise;
  }

  @Override
  public double cost() {
    return (1 + refinements) * (factors.cost() + matrix.pair.matrix.cost());
  }

  @Override
  public double bytes() {
    return factors.bytes();
  }
}
