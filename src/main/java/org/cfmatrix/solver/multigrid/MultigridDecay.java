package org.cfmatrix.solver.multigrid;

import java.util.ArrayList;
import java.util.List;
import org.cfmatrix.fraction.ChangedVariable;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.fraction.Scalars;
import org.cfmatrix.linalg.Box;
import org.cfmatrix.linalg.MatrixPair;
import org.cfmatrix.linalg.multigrid.Hierarchy;
import org.cfmatrix.linalg.multigrid.ShiftedSystem;
import org.cfmatrix.solver.Obstacle;
import org.cfmatrix.solver.Run;
import org.cfmatrix.solver.Solution;
import org.cfmatrix.solver.krylov.KrylovProblem;
import org.cfmatrix.solver.krylov.Rival;
import org.cfmatrix.solver.krylov.ShiftInvert;
import org.jspecify.annotations.Nullable;

/**
 * Multigrid for functions that decay. Their fractions have complex poles, so the CF system is
 * projected instead, with one real pole; this class finds a place for it beyond the spectrum.
 */
final class MultigridDecay {
  /** The pole lies this many decay lengths beyond the spectrum. */
  private static final double OFFSET = 10;

  /** A pole further off than this is moved closer. */
  private static final double TOO_FAR = 80;

  private static final int MOST_POLES = 24;

  private final MatrixPair pair;
  private final KrylovProblem problem;
  private final ShiftedSystem system;

  /** Times this sign, the spectrum has the end that matters on the right. */
  private final double sign;

  private final double left;
  private final double right;

  /** The hierarchy is that of -sign A. */
  MultigridDecay(MatrixPair pair, Hierarchy hierarchy, double sign, KrylovProblem problem) {
    this.pair = pair;
    this.problem = problem;
    this.sign = sign;
    Run run = problem.run;
    system = new ShiftedSystem(hierarchy, problem.v.isComplex(), run.team(), Multigrid.budget(run));
    Box enclosure = pair.operator().enclosure();
    left = sign > 0 ? enclosure.left : -enclosure.right;
    right = sign > 0 ? enclosure.right : -enclosure.left;
  }

  /** Returns one solution for each function; ritz holds eigenvalue estimates of A, if any. */
  List<Solution> solve(@Nullable Box ritz) {
    double seen = ritz == null ? 0 : Math.max(sign * ritz.left, sign * ritz.right);
    double end = Math.min(right, Math.max(0, seen));
    return problem.byDecayLength((group, rate) -> solve(group.functions, rate, end));
  }

  private List<Solution> solve(List<ScalarFunction> group, double rate, double firstEnd) {
    double end = firstEnd;
    double offset = OFFSET * rate;
    double strictness = 1;
    double inside = Double.NEGATIVE_INFINITY;
    for (int attempt = 0; attempt < MOST_POLES && !problem.run.isSpent(); attempt++) {
      double pole = end + offset;
      if (!(system.shiftBy(pole) && (pole > right || Multigrid.probe(system, problem.v)))) {
        if (!system.isIndefinite()) {
          break;
        }
        inside = pole;
        offset *= 8;
        continue;
      }
      double known = inside;
      boolean mayMove = attempt < MOST_POLES - 4;
      Rival better = (cost, w) -> mayMove && isMisplaced(pole, 1 / w.right, rate, known);
      double top = pole > right ? 1 / (pole - right) : Double.POSITIVE_INFINITY;
      Box box = new Box(Math.max(1 / (pole - left), ShiftInvert.LEAST_EIGENVALUE), top, 0, 0);
      double lowest = Math.max(1 / top, rate);
      InexactLanczos process =
          new InexactLanczos(inverted(group, pole, better), pair, system, box, lowest, strictness);
      List<Solution> solutions = process.solve();
      Solution worst = Solution.worst(solutions);
      if (worst.obstacle() == Obstacle.YIELDED) {
        double distance = 1 / process.largestRitzValue();
        end = Math.max(inside, pole - distance);
        offset = Math.max(OFFSET * rate, distance / 30);
      } else if (worst.relativeError() > problem.tolerance
          && worst.obstacle() == Obstacle.ROUNDING
          && process.overdraft() > 1
          && strictness == 1) {
        strictness = Math.min(0.1, 0.1 / process.overdraft());
      } else {
        return solutions;
      }
    }
    Obstacle obstacle = problem.run.isSpent() ? Obstacle.ITERATIONS : Obstacle.STAGNATION;
    return inverted(group, 0, Rival.NONE).none(obstacle);
  }

  /** A pole that was found to lie inside the spectrum shows that its end is no further off. */
  private static boolean isMisplaced(double pole, double distance, double rate, double inside) {
    return distance < rate || Math.min(distance, pole - inside) > TOO_FAR * rate;
  }

  private KrylovProblem inverted(List<ScalarFunction> group, double pole, Rival rival) {
    List<ScalarFunction> functions = new ArrayList<>(group);
    functions.replaceAll(
        f -> ChangedVariable.inverted(ChangedVariable.scaled(f, Scalars.real(sign)), pole));
    return new KrylovProblem(
        problem.operator, problem.v, functions, problem.tolerance, rival, problem.run);
  }
}
