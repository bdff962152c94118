package org.cfmatrix.engine;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.Method;
import org.cfmatrix.choice.Outcome;
import org.cfmatrix.choice.Selector;
import org.cfmatrix.cost.Thresholds;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.fraction.Formula;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.problem.Goal;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Problem;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.route.Route;
import org.cfmatrix.route.stepping.PadeRoute;
import org.cfmatrix.route.stepping.SplitTimes;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.spectrum.Domain;
import org.cfmatrix.spectrum.Spectrum;
import org.jspecify.annotations.Nullable;

/** Picks routes for f(A)v: which outcomes to believe, and what a further try is worth. */
final class RouteSelector extends Selector<Problem, Route> {
  private final List<Route> routes;
  private final boolean forced;
  private final Predicate<Problem> cutCheck;
  private final Goal goal;

  /** For each function, its solution once that is settled. The problem has only the others. */
  private final @Nullable Solution[] settled;

  private final double spentBefore;

  /** The cost of the latest turn, and whether that met the tolerance of the routes. */
  private double spentInTurn;

  private boolean aimMet;
  private double spent;
  private boolean limitedByRounding;
  private boolean sensitive;
  private boolean onlyDigitsMissing;
  private boolean overflowTested;

  /** The error for an eigenvalue that may be a zero, which rounding has moved onto a root's cut. */
  private Domain.@Nullable Violation blurredZero;

  RouteSelector(
      List<Route> routes, boolean forced, Problem problem, Goal goal, Predicate<Problem> cutCheck) {
    super(
        problem,
        Spectrum.of(problem.operator),
        Thresholds.NEGLIGIBLE_COST / problem.work.columns());
    this.routes = routes;
    this.forced = forced;
    this.cutCheck = cutCheck;
    this.goal = goal;
    settled = new Solution[problem.functions.size()];
    spentBefore = problem.work.spent();
  }

  /**
   * Returns the best solution found for each function. Throws if every route declines.
   *
   * @param forced whether one of the routes has to run, even if none is predicted to succeed
   */
  static List<Solution> solve(List<Route> routes, boolean forced, Problem problem) {
    return solve(routes, forced, problem, any -> true);
  }

  /** The same, with {@link CutCheck#requireClear} for the cases that give cause. */
  static List<Solution> solve(
      List<Route> routes, boolean forced, Problem problem, Predicate<Problem> cutCheck) {
    Goal own = new Goal(problem, UnaryOperator.identity());
    return new RouteSelector(routes, forced, problem, own, cutCheck).solve();
  }

  /** Returns the solutions for the goal. */
  List<Solution> solve() {
    if (!select(routes)) {

      if (blurredZero != null) {
        throw blurredZero;
      }
      best = best.isEmpty() ? problem.unsolved(Obstacle.STAGNATION) : best;
      if (known.singularEstimate != null
          && !problem.inDomain
          && Solution.worst(best).relativeError() > Thresholds.ERROR_OUTSIDE_DOMAIN) {
        throw Domain.violation(problem.function(), known.singularEstimate);
      }
    }
    int open = 0;
    List<Solution> all = new ArrayList<>();
    for (Solution solution : settled) {
      all.add(solution == null ? withCause(open++) : solution);
    }
    return all;
  }

  /** A route tells only which of its own limits a long oscillation has run into. */
  private Solution withCause(int function) {
    Solution y = best.get(function);
    Formula formula = problem.functions.get(function).formula();
    boolean atLimit =
        y.obstacle == Obstacle.ITERATIONS
            || y.obstacle == Obstacle.FRACTION
            || y.obstacle == Obstacle.STAGNATION;
    return atLimit
            && !forced
            && !problem.work.hasLimit()
            && formula != null
            && known.hasEstimates()
            && formula.radiansAt(known.estimates) > Thresholds.MOST_RADIANS
        ? y.withError(y.error, Obstacle.OSCILLATION)
        : y;
  }

  /** Whether the last route met its own tolerance, so that a finer one may meet the goal. */
  boolean hasMetAim() {
    return aimMet;
  }

  @Override
  protected boolean isSettledBy(List<Solution> solutions) {
    return aimMet || goal.problem.isSolvedBy(solutions) || problem.work.isSpent();
  }

  @Override
  protected List<Solution> better(List<Solution> earlier, List<Solution> later) {
    return problem.better(earlier, later);
  }

  @Override
  protected boolean isPreferred(Route route) {
    if (problem.work.hasKept(route)) {
      return true;
    }
    // What the other columns took foretells what this one will.
    double others =
        Math.max(
            problem.work.spentOnVector(),
            problem.work.columns() > 1 ? problem.work.spentPerVector() : 0);
    return route.isPlain()
        && others > negligible
        && others > route.leastCost(problem)
        && others > route.cost(problem, known);
  }

  @Override
  protected boolean isForced() {
    return forced;
  }

  @Override
  protected Outcome run(Route route, Supplier<Outcome> turn) {
    try {
      return judgedTurn(route, turn);
    } catch (Domain.Violation e) {
      if (forced || !Domain.mayBeBlurredZero(problem.function(), problem.operator, e.eigenvalue)) {
        throw e;
      }
      // Only a route that has the whole matrix can find its rank.
      blurredZero = e;
      drop(other -> !other.isPlain());
      limit = Math.max(limit, Thresholds.COST_OF_RETRY);
      return Outcome.declined(known);
    }
  }

  private Outcome judgedTurn(Route route, Supplier<Outcome> turn) {
    Work work = problem.work;
    work.startMethod(route.method);
    double start = work.spent();
    Outcome ended = withinAllowance(route, problem.inDomain ? () -> despiteEstimates(turn) : turn);
    spentInTurn = work.spent() - start;
    if (ended == null) {
      // Doubling keeps the sum of all tries within a small multiple of the one that succeeds.
      double again = Math.max(2 * spentInTurn, priceOf(route));
      return again < limit ? Outcome.paused(again, known, null) : Outcome.declined(known);
    }
    if (route instanceof SplitTimes) {
      return ended;
    }
    Outcome outcome = checked(ended, route);
    aimMet = outcome.status == Outcome.Status.SOLVED;
    if (!aimMet) {
      requireNoExplosion(known.improvedBy(outcome.spectrum));
    } else if (route.sharesSetUp() || costsLessThanMisses(start)) {
      work.keep(route);
    }
    if (outcome.status == Outcome.Status.PAUSED) {
      // A cheaper route may take its place, but its own limits end it before a wild forecast does.
      limit = Math.max(limit, Thresholds.MOST_ITERATION_PRODUCTS * problem.operator.cost());
    }
    return labelled(outcome, route);
  }

  /** Returns null if the route was broken off, as it cost far more than it was chosen for. */
  private @Nullable Outcome withinAllowance(Route route, Supplier<Outcome> turn) {
    double price = priceOf(route);
    if (Double.isNaN(price) || problem.work.hasLimit()) {
      return turn.get();
    }
    if (route.isPlain()) {
      problem.work.foresee(price);
    }
    // Only a paused route runs at such a price. Its forecast may be wild, so it gets a short try.
    return price >= limit && !best.isEmpty()
        ? problem.work.within(Math.max(Thresholds.COST_OF_MORE_DIGITS, spent), used -> 0, turn)
        : problem.work.within(Thresholds.OVERRUN * price, used -> priceAfter(route, used), turn);
  }

  /** If so, the other columns of the call do not climb the same ladder. */
  private boolean costsLessThanMisses(double start) {
    return spent > 0 && start - spentBefore > Math.max(spentInTurn, negligible);
  }

  /** Where f is known to be defined, only rounding can put an estimate outside its domain. */
  private Outcome despiteEstimates(Supplier<Outcome> turn) {
    Outcome outcome = Outcome.declinedOn(CFMatrixException.Kind.DOMAIN, known, turn);
    return outcome.reason != null && outcome.reason.kind() == CFMatrixException.Kind.DOMAIN
        ? Outcome.of(problem, problem.unsolved(Obstacle.ROUNDING), known)
        : outcome;
  }

  /** A route that rounds relative to the norm may take an eigenvalue for one across the cut. */
  private Outcome checked(Outcome outcome, Route route) {
    ScalarFunction f = problem.function();
    if (route.isComponentwise() || problem.operator.isHermitian() || !f.hasSingularities()) {
      return outcome;
    }
    // The estimates that a plain route passes on are those of others, which blur the zeros.
    Predicate<Complex> counts =
        z -> !(route.isPlain() && Domain.mayBeBlurredZero(f, problem.operator, z));
    Complex singular = outcome.spectrum.singularEstimate;
    boolean beside =
        (singular != null && counts.test(singular))
            || (forced && !outcome.spectrum.hasEstimates())
            || outcome.spectrum.estimates.stream()
                .anyMatch(z -> Domain.isBesideSingularity(f, z) && counts.test(z));
    boolean failed =
        outcome.status == Outcome.Status.FELL_SHORT
            && !(Solution.worst(outcome.solutions).relativeError() < Thresholds.USEFUL_ERROR);
    boolean blurred = (beside || failed) && !cutCheck.test(problem);
    return blurred && beside && !forced && outcome.status == Outcome.Status.SOLVED
        ? Outcome.of(problem, problem.unsolved(Obstacle.ROUNDING), outcome.spectrum)
        : outcome;
  }

  private Outcome labelled(Outcome outcome, Route route) {
    boolean zeros =
        problem.function().vanishesAtZero() && outcome.spectrum.estimates.contains(Complex.ZERO);
    List<Solution> labelled = new ArrayList<>(outcome.solutions);
    labelled.replaceAll(
        solution -> goal.back.apply(solution.foundBy(route.name, route.method, zeros)));
    return outcome.withSolutions(labelled);
  }

  /** A shorter time can prove an overflow, which spares the rest of the work. */
  private void requireNoExplosion(Spectrum seen) {
    boolean hasDigits =
        !best.isEmpty() && Solution.worst(best).relativeError() < Thresholds.USEFUL_ERROR;
    // Far from normal, estimates stray where no eigenvalue can be.
    List<Complex> inside = new ArrayList<>(seen.estimates);
    inside.replaceAll(problem.operator.enclosure()::clamp);
    if (!overflowTested && !hasDigits && problem.canOverflow() && problem.explodesAt(inside)) {
      overflowTested = true;
      List<Route> cheap = new ArrayList<>(routes);
      boolean large = problem.size() > Thresholds.MEDIUM_GENERAL;
      cheap.removeIf(route -> route.isComponentwise() || (large && route.isPlain()));
      Overflow.foresee(problem, seen, shorter -> solve(cheap, false, shorter));
    }
  }

  @Override
  protected void afterMiss(Route failed, List<Solution> solutions, double price) {
    setSettledAside();
    if (failed instanceof SplitTimes) {
      return;
    }
    Solution own = Solution.worst(solutions);
    if (own.obstacle == Obstacle.BLURRED_ZEROS) {
      blurredZero = null;
      drop(route -> true);
      return;
    }
    Solution worst = Solution.worst(best);
    // Only refined solves, not more products, can remove the rounding of products.
    limitedByRounding |=
        worst.obstacle == Obstacle.ROUNDING
            && Double.isFinite(worst.error)
            && (worst.method() == Method.KRYLOV
                || problem.operator.isHermitian()
                || (worst.relativeError() < Thresholds.USEFUL_ERROR
                    && problem.operator.isGraded()));
    // If it stops a componentwise route too, the problem itself is sensitive.
    sensitive |=
        failed.isComponentwise() && own.obstacle == Obstacle.ROUNDING && Double.isFinite(own.error);
    boolean useful = worst.relativeError() < Thresholds.USEFUL_ERROR;
    if (limitedByRounding || (sensitive && useful)) {
      drop(route -> route.method == Method.KRYLOV && !route.isComponentwise());
    }
    if (failed.method == Method.DIRECT
        && !failed.isPlain()
        && own.obstacle == Obstacle.ROUNDING
        && useful) {
      // Multigrid solves the same systems less exactly.
      drop(route -> route.method == Method.MULTIGRID);
    }
    if (problem.tolerance < Thresholds.FINEST_FOR_PADE
        && worst.relativeError() < 10 * Thresholds.FINEST_FOR_PADE) {
      drop(route -> route instanceof PadeRoute);
    }
    if (!onlyDigitsMissing) {
      // Later tries for the last digits do not count, or each would pay for a costlier one.
      spent = Math.max(spent, problem.work.spent() - spentBefore);
      spent = price > spent ? price : spent;
    }
    onlyDigitsMissing = useful && (sensitive || limitedByRounding);
    double least =
        sensitive || onlyDigitsMissing ? Thresholds.COST_OF_MORE_DIGITS : Thresholds.COST_OF_RETRY;
    limit = Math.max(least, Thresholds.RETRY_FACTOR * spent);
    if (!failed.isComponentwise() && !failed.isPlain() && failed.name.equals(worst.route())) {
      offer(
          Collections.singletonList(new SplitTimes(failed, known, spentInTurn, () -> best, goal)));
    }
  }

  /** Leaves to further routes only the times that are still open. */
  private void setSettledAside() {
    List<ScalarFunction> functions = new ArrayList<>();
    List<Solution> open = new ArrayList<>();
    for (int at = 0, i = 0; at < settled.length; at++) {
      if (settled[at] == null) {
        Solution solution = best.get(i);
        if (goal.problem.isSolvedBy(Collections.singletonList(solution))) {
          settled[at] = solution;
        } else {
          functions.add(problem.functions.get(i));
          open.add(solution);
        }
        i++;
      }
    }
    problem = problem.withFunctions(functions);
    best = open;
  }
}
