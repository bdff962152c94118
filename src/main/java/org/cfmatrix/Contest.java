package org.cfmatrix;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.linalg.Box;
import org.cfmatrix.linalg.MatrixPair;
import org.cfmatrix.solver.Domain;
import org.cfmatrix.solver.Obstacle;
import org.cfmatrix.solver.Run;
import org.cfmatrix.solver.Solution;
import org.cfmatrix.solver.krylov.Krylov;
import org.cfmatrix.solver.krylov.Rival;
import org.cfmatrix.solver.multigrid.Multigrid;
import org.jspecify.annotations.Nullable;

/**
 * The method {@code auto}. The Krylov solver starts, since it needs no set-up and its first steps
 * show the spectrum. It gives way as soon as another route is predicted to finish sooner, and if
 * the route taken falls short, the others get their turn.
 */
final class Contest implements Rival {
  /** A second try for more digits may always cost this much, which is a few seconds. */
  private static final double AFFORDABLE = 5e9;

  /** A try after a failure may always cost this much, which is about a minute. */
  private static final double PATIENCE = 6e10;

  /** No route is worth leaving the Krylov solver for less than this, about ten milliseconds. */
  private static final double NEGLIGIBLE = 1e7;

  private final Planner planner;
  private final Task task;
  private final boolean anyMethod;
  private @Nullable Box ritz;
  private @Nullable Complex suspect;
  private double abandonedCost;

  /** With anyMethod false, only routes that use nothing but products take part. */
  Contest(Planner planner, Task task, boolean anyMethod) {
    this.planner = planner;
    this.task = task;
    this.anyMethod = anyMethod;
  }

  List<Solution> run() {
    List<Solution> best = krylov(this);
    if (!task.isSolvedBy(best)) {
      best = tryOthers(best);
    }
    if (suspect != null && Solution.worst(best).relativeError() > 0.01 && !task.run().isSpent()) {
      throw Domain.violation(task.functions().get(0), suspect);
    }
    return best;
  }

  private List<Solution> tryOthers(List<Solution> first) {
    List<Route> routes = routes();
    List<Solution> best = first;
    Method method = Method.KRYLOV;
    boolean abandoned = Solution.worst(first).obstacle() == Obstacle.YIELDED;
    double spent = task.analysis().operator().cost() * (double) task.run().products();
    while (!task.isSolvedBy(best) && !task.run().isSpent()) {
      Solution worst = Solution.worst(best);
      boolean none = worst.obstacle() == Obstacle.YIELDED;
      boolean rounding = isRoundingOfProducts(worst, method);
      routes.removeIf(route -> rounding && route.method() == Method.KRYLOV);
      double limit = Math.max(rounding ? AFFORDABLE : PATIENCE, 20 * spent);
      Route route = Route.takeCheapest(routes, none ? Double.POSITIVE_INFINITY : limit);
      if (route == null) {
        break;
      }
      List<Solution> other = attempt(route);
      if (none || Solution.worst(other).relativeError() < worst.relativeError()) {
        method = route.method();
      }
      best = none ? other : Solution.better(other, best);
      spent = Math.max(spent, route.cost());
      if (abandoned) {
        // The Krylov solver has a limit on its steps, so it may always finish what it began.
        double cost = Math.min(abandonedCost, PATIENCE / 2);
        routes.add(new Route(Method.KRYLOV, cost, () -> cost, () -> krylov(new Witness())));
        abandoned = false;
      }
    }
    task.call().use(method);
    return best;
  }

  /** Whether only refined solves, not more products, could do better. */
  private boolean isRoundingOfProducts(Solution solution, Method method) {
    return solution.obstacle() == Obstacle.ROUNDING
        && Double.isFinite(solution.error())
        && (method == Method.KRYLOV || task.analysis().operator().isHermitian());
  }

  private List<Solution> krylov(Rival rival) {
    task.call().use(Method.KRYLOV);
    return Krylov.solve(task.krylovProblem(rival), planner.options().restart());
  }

  private List<Solution> attempt(Route route) {
    try {
      task.call().use(route.method());
      return route.solve();
    } catch (CFMatrixException e) {
      boolean full = e.kind() == CFMatrixException.Kind.OUT_OF_MEMORY;
      boolean unsuited = e.kind() == CFMatrixException.Kind.INVALID_INPUT;
      if (route.method() == Method.KRYLOV || !(full || unsuited)) {
        throw e;
      }
      return Collections.nCopies(task.times().size(), Solution.none(task.v(), Obstacle.YIELDED));
    }
  }

  private List<Solution> multigrid(MatrixPair pair, @Nullable Box seen) {
    Run run = task.run();
    run.supervise(new Overdue(pair, seen));
    try {
      return planner.multigrid(task, seen);
    } finally {
      run.supervise(null);
    }
  }

  @Override
  public boolean isCheaper(double remainingCost, Box ritzValues) {
    ritz = ritzValues;
    abandonedCost = remainingCost;
    return remainingCost > NEGLIGIBLE && Route.takeCheapest(routes(), remainingCost) != null;
  }

  @Override
  public void observe(Box ritzValues, @Nullable Complex onSingularity) {
    ritz = ritzValues;
    suspect = onSingularity;
  }

  /** Stops multigrid that is far behind its prediction, once it has cost as much as direct. */
  private final class Overdue implements Runnable {
    private final MatrixPair pair;
    private final @Nullable Box seen;
    private final int start = task.run().iterations();
    private final double patience;

    /** Predicted only when needed, since that takes an ordering. */
    private double directCost = Double.NaN;

    Overdue(MatrixPair pair, @Nullable Box seen) {
      this.pair = pair;
      this.seen = seen;
      patience = 3 * Costs.cycles(task, seen);
    }

    @Override
    public void run() {
      int cycles = task.run().iterations() - start;
      if (cycles > patience) {
        directCost = Double.isNaN(directCost) ? Costs.direct(pair, task, seen) : directCost;
        if (Costs.multigrid(pair, task, cycles) > directCost) {
          throw Multigrid.stalled();
        }
      }
    }
  }

  /** Lets the Krylov solver finish, and passes on what it saw. */
  private final class Witness implements Rival {
    @Override
    public boolean isCheaper(double remainingCost, Box ritzValues) {
      return false;
    }

    @Override
    public void observe(Box ritzValues, @Nullable Complex onSingularity) {
      Contest.this.observe(ritzValues, onSingularity);
    }
  }

  private List<Route> routes() {
    List<Route> routes = new ArrayList<>();
    MatrixPair pair = task.analysis().pair();
    Box seen = ritz;
    if (anyMethod && pair != null) {
      routes.add(
          new Route(
              Method.MULTIGRID,
              Costs.leastMultigrid(pair, task),
              () -> Costs.multigrid(task, seen),
              () -> multigrid(pair, seen)));
      routes.add(
          new Route(
              Method.DIRECT,
              Costs.worthAnOrdering(pair, task),
              () -> Costs.direct(pair, task, seen),
              () -> planner.direct(task, seen, false)));
    }
    if (task.function().isExponential() && seen != null) {
      TimeStepping stepping = new TimeStepping(task, seen, planner.options().restart());
      routes.add(new Route(Method.KRYLOV, 0, stepping::predictedCost, stepping::solve));
    }
    return routes;
  }
}
