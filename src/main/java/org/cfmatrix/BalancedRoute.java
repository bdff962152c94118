package org.cfmatrix;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.linalg.Balancing;
import org.cfmatrix.linalg.Vec;
import org.cfmatrix.solver.Obstacle;
import org.cfmatrix.solver.Solution;

/** Computes f(A) v as D f(B) inv(D) v, for a badly scaled A with a balanced form B. */
final class BalancedRoute {
  private final Balancing balancing;
  private final Planner planner;

  BalancedRoute(Balancing balancing, Analysis original, Options options) {
    this.balancing = balancing;
    planner = Planner.withoutBalancing(original.withMatrix(balancing.matrix()), options);
  }

  /**
   * Solves the task, and if that falls short, also in the way given. The error of the balanced
   * problem may grow when D is put back, so neither way is always the better.
   */
  List<Solution> solve(Task task, Supplier<List<Solution>> unbalanced) {
    List<Solution> balanced = solveBalanced(task, task.tolerance() / 4);
    Solution worst = Solution.worst(balanced);
    boolean reached = worst.relativeError() <= task.tolerance() / 4;
    List<Solution> best = unbalance(balanced);
    double error = Solution.worst(best).relativeError();
    if (!task.isSolvedBy(best) && reached) {
      double finer = Math.max(task.tolerance() * task.tolerance() / error / 16, 1e-14);
      best = Solution.better(best, unbalance(solveBalanced(task, finer)));
    }
    // A spectrum that defeats every fraction is the same without balancing.
    boolean hopeless = worst.obstacle() == Obstacle.FRACTION;
    if (task.isSolvedBy(best) || hopeless || task.run().isSpent()) {
      return best;
    }
    Method method = task.call().method();
    try {
      List<Solution> other = unbalanced.get();
      if (Solution.worst(other).relativeError() < Solution.worst(best).relativeError()) {
        return other;
      }
    } catch (CFMatrixException e) {
      // The balanced matrix shows the spectrum more truly, and it was found in the domain.
      if (e.kind() != CFMatrixException.Kind.DOMAIN) {
        throw e;
      }
    }
    task.call().use(method);
    return best;
  }

  private List<Solution> solveBalanced(Task task, double tolerance) {
    Vec v = balancing.divide(task.v());
    return planner.solve(
        new Task(planner.analysis(), task.function(), v, task.times(), tolerance, task.call()));
  }

  private List<Solution> unbalance(List<Solution> balanced) {
    List<Solution> solutions = new ArrayList<>(balanced);
    solutions.replaceAll(s -> s.withVector(balancing.multiply(s.y()), balancing.largestScale()));
    return solutions;
  }
}
