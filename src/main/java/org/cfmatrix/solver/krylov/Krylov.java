package org.cfmatrix.solver.krylov;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.linalg.Box;
import org.cfmatrix.solver.Obstacle;
import org.cfmatrix.solver.Solution;
import org.jspecify.annotations.Nullable;

/**
 * The method {@code krylov}: the CF system is a Sylvester equation, which is projected on the
 * Krylov space of A and v. The cheapest variant goes first, and sturdier ones follow if it falls
 * short.
 */
public final class Krylov {
  /** Up to this size the basis is kept orthogonal from the start, and may span the whole space. */
  private static final int SMALL_HERMITIAN = 256;

  private static final int SMALL_GENERAL = 100;

  /** Up to this size, spanning the whole space takes seconds and is the last resort. */
  private static final int MEDIUM_HERMITIAN = 2000;

  private static final int MEDIUM_GENERAL = 500;

  /** Below this size, the small problem costs more than full orthogonalisation does. */
  private static final int LARGE = 2000;

  private static final int SHORT_CYCLE = 30;
  private static final int USUAL_CYCLE = 50;
  private static final int LONG_CYCLE = 150;

  private Krylov() {}

  /**
   * Returns one solution for each function.
   *
   * @param restart the caller's steps between restarts, or 0 to choose them
   */
  public static List<Solution> solve(KrylovProblem problem, int restart) {
    if (problem.operator.isHermitian()) {
      return hermitian(problem);
    }
    boolean large = problem.v.size() > SMALL_HERMITIAN;
    List<Solution> quick = large && restart == 0 ? Faber.solve(problem) : null;
    if (quick == null) {
      return arnoldi(problem, restart);
    }
    if (Solution.worst(quick).relativeError() <= problem.tolerance) {
      return quick;
    }
    return preferring(quick, arnoldi(problem, restart));
  }

  /** The better of two tries, unless the later one gave way to a rival. */
  private static List<Solution> preferring(List<Solution> earlier, List<Solution> later) {
    return later.get(0).obstacle() == Obstacle.YIELDED ? later : Solution.better(earlier, later);
  }

  private static List<Solution> arnoldi(KrylovProblem problem, int restart) {
    int size = problem.v.size();
    boolean exhaustible =
        restart == 0
            && size > SMALL_GENERAL
            && size <= Math.min(MEDIUM_GENERAL, Arnoldi.longestCycle(problem));
    Exhaustion exhaustion = new Exhaustion(problem, exhaustible, 100.0 * size * size * size);
    List<Solution> best = problem.none(Obstacle.STAGNATION);
    for (Supplier<List<Solution>> variant :
        general(problem.against(exhaustion), restart, !exhaustible)) {
      List<Solution> next = variant.get();
      if (next.get(0).obstacle() == Obstacle.YIELDED && !exhaustion.chosen) {
        return next;
      }
      best = Solution.better(best, next);
      Solution worst = Solution.worst(best);
      if (worst.relativeError() <= problem.tolerance
          || worst.obstacle() == Obstacle.ROUNDING
          || problem.run.isSpent()) {
        return best;
      }
    }
    if (!exhaustible) {
      return best;
    }
    return preferring(best, Arnoldi.solve(problem, true, size, 0));
  }

  /** Tries the cheapest variant only, for a caller with a better remedy if that falls short. */
  public static List<Solution> solveOnce(KrylovProblem problem, int restart) {
    return problem.operator.isHermitian()
        ? hermitian(problem)
        : general(problem, restart, false).get(0).get();
  }

  /** A cheap variant can run far beyond the size of a medium matrix, whose whole space ends it. */
  private static final class Exhaustion implements Rival {
    private final KrylovProblem problem;
    private final double cost;
    private boolean chosen;

    Exhaustion(KrylovProblem problem, boolean possible, double cost) {
      this.problem = problem;
      this.cost = possible ? cost : Double.POSITIVE_INFINITY;
    }

    @Override
    public boolean isCheaper(double remainingCost, Box ritzValues) {
      boolean outdone = problem.rival.isCheaper(Math.min(cost, remainingCost), ritzValues);
      chosen = !outdone && cost < remainingCost;
      return outdone || chosen;
    }

    @Override
    public void observe(Box ritzValues, @Nullable Complex onSingularity) {
      problem.rival.observe(ritzValues, onSingularity);
    }
  }

  private static List<Solution> hermitian(KrylovProblem problem) {
    if (problem.v.size() <= SMALL_HERMITIAN) {
      return Lanczos.solve(problem, true);
    }
    List<Solution> quick = Chebyshev.solve(problem);
    if (quick != null) {
      Solution worst = Solution.worst(quick);
      if (worst.relativeError() <= problem.tolerance || worst.obstacle() == Obstacle.YIELDED) {
        return quick;
      }
    }
    double basisBytes = problem.v.size() * problem.v.bytes();
    boolean exhaustible = problem.v.size() <= MEDIUM_HERMITIAN && problem.basisBytes() > basisBytes;
    double cost = problem.v.size() * basisBytes / 4 * problem.v.partCount();
    Exhaustion exhaustion = new Exhaustion(problem, exhaustible, cost);
    List<Solution> plain = Lanczos.solve(problem.against(exhaustion), false);
    List<Solution> adapted =
        exhaustion.chosen ? Lanczos.solve(problem.against(Rival.NONE), true) : plain;
    return quick == null ? adapted : preferring(quick, adapted);
  }

  private static List<Supplier<List<Solution>>> general(
      KrylovProblem problem, int restart, boolean withLongCycle) {
    int size = problem.v.size();
    int room = Arnoldi.longestCycle(problem);
    double accuracy = problem.tolerance * 1e-4;
    List<Supplier<List<Solution>>> variants = new ArrayList<>();
    boolean entire = !problem.functions.get(0).hasSingularities();
    if (size > LARGE && entire && problem.operator.cost() < 20.0 * SHORT_CYCLE * size) {
      int length = Math.min(restart > 0 ? Math.min(restart, LARGE) : SHORT_CYCLE, room);
      variants.add(() -> Arnoldi.solve(problem, false, length, accuracy));
    }
    int usual = size <= SMALL_GENERAL ? size : USUAL_CYCLE;
    int length = Math.min(restart > 0 ? Math.min(restart, LARGE) : usual, room);
    double fine = variants.isEmpty() && length < size ? accuracy : 0;
    variants.add(() -> Arnoldi.solve(problem, true, length, fine));
    int longest = Math.min(LONG_CYCLE, room);
    if (withLongCycle && restart == 0 && longest > length) {
      variants.add(() -> Arnoldi.solve(problem, true, longest, 0));
    }
    return variants;
  }
}
