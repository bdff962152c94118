package org.cfmatrix.solver.multigrid;

import java.util.List;
import org.cfmatrix.linalg.Box;
import org.cfmatrix.linalg.MatrixPair;
import org.cfmatrix.linalg.multigrid.ShiftedSystem;
import org.cfmatrix.solver.Obstacle;
import org.cfmatrix.solver.Solution;
import org.cfmatrix.solver.krylov.InexactLanczos;
import org.cfmatrix.solver.krylov.KrylovProblem;
import org.cfmatrix.solver.krylov.PoleSearch;
import org.cfmatrix.solver.krylov.Rival;
import org.jspecify.annotations.Nullable;

/**
 * Multigrid for functions that decay. Their fractions have complex poles, so the CF system is
 * projected instead, with one real pole beyond the spectrum.
 */
final class MultigridDecay {
  private static final int MOST_POLES = 24;

  /** Only so many of the first poles may be given up for a better one. */
  private static final int MOVABLE_POLES = 20;

  private final MatrixPair pair;
  private final ShiftedSystem system;

  /** The system is that of -sign A, with the sign of {@link PoleSearch}. */
  MultigridDecay(MatrixPair pair, ShiftedSystem system) {
    this.pair = pair;
    this.system = system;
  }

  /**
   * Returns one solution for each of the functions, which can share a pole.
   *
   * @param ritz eigenvalue estimates of A, if there are any yet
   */
  List<Solution> solve(KrylovProblem problem, double decayLength, @Nullable Box ritz) {
    PoleSearch search = new PoleSearch(problem, decayLength, ritz);
    double strictness = 1;
    double inside = Double.NEGATIVE_INFINITY;
    for (int attempt = 0; attempt < MOST_POLES && !problem.run.isSpent(); attempt++) {
      double pole = search.pole();
      boolean beyond =
          system.shiftBy(pole)
              && (search.isCertainlyBeyond(pole) || Multigrid.probe(system, problem.v));
      if (!beyond) {
        if (!system.isIndefinite()) {
          break;
        }
        inside = pole;
        search.retreat();
        continue;
      }
      Rival rival =
          attempt < MOVABLE_POLES ? betterPole(search, decayLength, pole - inside) : Rival.NONE;
      InexactLanczos process = new InexactLanczos(search, rival, pair, system, strictness);
      List<Solution> solutions = process.solve();
      Solution worst = Solution.worst(solutions);
      if (worst.obstacle() == Obstacle.YIELDED) {
        double distance = 1 / process.largestRitzValue();
        search.approach(Math.max(inside, pole - distance), distance);
      } else if (worst.relativeError() > problem.tolerance
          && worst.obstacle() == Obstacle.ROUNDING
          && process.overdraft() > 1
          && strictness == 1) {
        strictness = Math.min(0.1, 0.1 / process.overdraft());
      } else {
        return solutions;
      }
    }
    return problem.none(problem.run.reasonForFailure());
  }

  /**
   * Ends a solve whose pole is too close to the spectrum, or too far from it.
   *
   * @param furthest the most that the distance can be, by an earlier pole that lay inside
   */
  private static Rival betterPole(PoleSearch search, double decayLength, double furthest) {
    return (cost, ritz) -> {
      double distance = 1 / ritz.right;
      return distance < decayLength || search.isTooFar(Math.min(distance, furthest));
    };
  }
}
