package org.cfmatrix.engine;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.problem.Problem;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.route.Route;
import org.cfmatrix.route.rational.ShiftInvertRoute;
import org.cfmatrix.runtime.Cache;
import org.cfmatrix.runtime.Work;
import org.jspecify.annotations.Nullable;

/**
 * What a prepared matrix has been asked lately. A problem that has come k times is priced for k
 * vectors, so a route sets up its factors once doing without has cost as much as they do. From then
 * on that route goes first.
 *
 * <p>The vectors of a loop in time are mostly smooth, and then take few shifted solves. So those
 * are priced hopefully, until they have once cost more than the products did. Safe to share.
 */
final class Habits {
  /** So few calls are no loop in time. */
  private static final int FEW_REPEATS = 4;

  /** Problems that one set-up serves. */
  private static final class Habit {
    volatile int count;
    volatile @Nullable Route winner;

    /** The latest cost without a winner. */
    volatile double costWithout = Double.POSITIVE_INFINITY;

    volatile boolean hopeful = true;

    synchronized int repeat() {
      count = Math.min(count + 1, Integer.MAX_VALUE - 1);
      return count;
    }
  }

  // The routes keep as many set-ups, so none is counted on that has been dropped.
  private final Cache<List<Object>, Habit> byFunction = new Cache<>(Cache.USUAL);
  private final Cache<List<Object>, Habit> byDecay = new Cache<>(Cache.USUAL);

  List<Solution> solve(Problem problem, Function<Problem, List<Solution>> solver) {
    Habit same =
        problem.functions.size() == 1
            ? byFunction.get(Arrays.asList(problem.function(), problem.tolerance), Habit::new)
            : new Habit();
    Habit alike = problem.decays() ? byDecay.get(decayOf(problem), Habit::new) : new Habit();
    Work work = problem.work;
    Route first = same.winner != null ? same.winner : alike.winner;
    if (first != null) {
      work.keep(first);
    }
    work.expectRepeats(same.repeat(), alike.repeat(), alike.hopeful && alike.count > FEW_REPEATS);
    double before = work.spent();
    try {
      List<Solution> solutions = solver.apply(problem);
      Route kept = (Route) work.kept();
      boolean won =
          kept != null
              && problem.isSolvedBy(solutions)
              && kept.name.equals(Solution.worst(solutions).route());
      double cost = work.spent() - before;
      if (!won) {
        alike.costWithout = cost;
      } else if (alike.hopeful && alike.winner != null && cost > alike.costWithout) {
        alike.hopeful = false;
        won = false;
      }
      same.winner = won ? kept : null;
      alike.winner = won && kept instanceof ShiftInvertRoute ? kept : null;
      return solutions;
    } finally {
      work.expectRepeats(1, 1, false);
    }
  }

  /** Equal for problems whose times the same poles serve. */
  private static List<Object> decayOf(Problem problem) {
    Set<Double> bands = new TreeSet<>();
    for (ScalarFunction f : problem.functions) {
      bands.add(Math.floor(Math.log(Math.abs(f.decayRate())) / Math.log(ShiftInvertRoute.REACH)));
    }
    return Arrays.asList(problem.decaySign(), bands);
  }
}
