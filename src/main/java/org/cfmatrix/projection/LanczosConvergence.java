package org.cfmatrix.projection;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.basis.Recurrence;
import org.cfmatrix.cost.Costs;
import org.cfmatrix.cost.Thresholds;
import org.cfmatrix.fraction.Formula;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.operator.OperatorBounds;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Problem;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Box;
import org.cfmatrix.spectrum.Domain;

/**
 * Decides when the Lanczos process has gone far enough, and gives the weights of its vectors. It
 * sees the recurrence alone, so the vectors may live anywhere.
 */
public final class LanczosConvergence {
  /** In a dense spectrum the two least Ritz values are at most a factor of 9 apart. */
  private static final double ISOLATED = 12;

  /** Within so many steps for each row the process finds every eigenvalue, and no jump matters. */
  private static final int STEPS_PER_ROW = 3;

  /** Above this size, that takes too long. */
  private static final int LARGEST_RESOLVED = 5000;

  /** A vector with few eigenvalues has shown them all after so many steps. */
  private static final int FEW_EIGENVALUES = 1000;

  private final OperatorBounds operator;
  private final long rows;
  private final List<ScalarFunction> functions;
  private final double tolerance;
  private final Work work;
  private final Recurrence recurrence;
  private final boolean ends;
  private final CheckSchedule schedule;
  private final Map<Integer, ProjectedSolution> estimates = new TreeMap<>();
  private final Stall stall = new Stall();
  private List<Complex> ritz = Collections.emptyList();
  private Obstacle obstacle = Obstacle.ROUNDING;
  private double predictedSteps;
  private double logOfFloor = Double.NEGATIVE_INFINITY;
  private boolean postponed;
  private int hardest = -1;
  private double lastExcess = Double.POSITIVE_INFINITY;

  /**
   * Watches a recurrence that the caller extends.
   *
   * @param functions they have the same singularities
   * @param stepCost in the units of {@link Costs}
   * @param ends whether the process is sure to reach an invariant space
   */
  public LanczosConvergence(
      OperatorBounds operator,
      long rows,
      List<ScalarFunction> functions,
      double tolerance,
      Work work,
      Recurrence recurrence,
      double stepCost,
      boolean ends) {
    this.operator = operator;
    this.rows = rows;
    this.functions = functions;
    this.tolerance = tolerance;
    this.work = work;
    this.recurrence = recurrence;
    this.ends = ends;
    schedule = new CheckSchedule(stepCost, Costs.lanczosCheck(10));
  }

  /** Takes no error relative to less than exp of this, for a start vector of norm 1. */
  void setFloor(double logarithm) {
    logOfFloor = logarithm;
  }

  /** Whether to ask {@link #needsMoreSteps} after this step. */
  public boolean isDue() {
    if (!postponed && schedule.isDue(recurrence.size())) {
      postponeFirstCheck();
    }
    return isSpent() || recurrence.coupling() == 0 || schedule.isDue(recurrence.size());
  }

  private boolean isSpent() {
    return work.isSpent(recurrence.size(), Thresholds.MOST_KRYLOV_STEPS);
  }

  /** Solves the projected problem. Throws if that shows f to be undefined on the spectrum. */
  public boolean needsMoreSteps() {
    boolean spent = isSpent();
    boolean last = spent || recurrence.coupling() == 0;
    LanczosProjection projection =
        new LanczosProjection(operator, functions.get(0), tolerance, work, recurrence);
    work.charge(Costs.lanczosCheck(recurrence.size()));
    ritz = projection.pairs.values;
    Box box = Box.around(ritz);
    double excess = check(projection, box, last);
    if (excess <= 1 || last) {
      obstacle = excess > 1 && spent ? Obstacle.ITERATIONS : Obstacle.ROUNDING;
      return false;
    }
    predictedSteps = Problem.predictedSteps(functions.get(hardest), tolerance, withoutOutlier(box));
    if (!ends
        && !work.hasLimit()
        && stall.isReached(functions.get(0), recurrence.size(), excess, predictedSteps)
        && !mayResolveAll()) {
      obstacle = Obstacle.NOT_SMOOTH;
      return false;
    }
    if (!ends && !work.hasLimit() && isOutOfReach()) {
      obstacle = Obstacle.ITERATIONS;
      return false;
    }
    schedule.plan(recurrence.size(), excess, Costs.lanczosCheck(recurrence.size()), predictedSteps);
    return true;
  }

  /** A vector that has shown many eigenvalues needs a step for each radian of an oscillation. */
  private boolean isOutOfReach() {
    ProjectedSolution estimate = Objects.requireNonNull(estimates.get(hardest));
    Formula formula = functions.get(hardest).formula();
    return recurrence.size() >= FEW_EIGENVALUES
        && rows > LARGEST_RESOLVED
        && estimate.truncation > estimate.weights.norm() / 10
        && formula != null
        && Math.min(predictedSteps, formula.radiansAt(ritz)) > Thresholds.MOST_RADIANS;
  }

  private boolean mayResolveAll() {
    return rows <= LARGEST_RESOLVED
        && recurrence.size() < STEPS_PER_ROW * rows
        && !functions.get(0).showsOnlyZeros();
  }

  /** One eigenvalue alone near 0, as in a shifted Laplacian, costs few steps once it is found. */
  private Box withoutOutlier(Box box) {
    if (!functions.get(0).hasSingularities() || !(box.left > 0) || ritz.size() < 3) {
      return box;
    }
    double second = ritz.get(1).getReal();
    return second > ISOLATED * box.left ? new Box(second / 2, box.right, 0, 0) : box;
  }

  private void postponeFirstCheck() {
    postponed = true;
    Box discs = recurrence.tridiagonalDiscs().intersect(operator.enclosure());
    double predicted =
        Problem.predictedSteps(
            functions.get(Problem.hardest(functions, tolerance, discs)), tolerance, discs);
    schedule.postpone(predicted, Costs.lanczosCheck(recurrence.size()));
  }

  /** Checks the hardest function, and the others only if that one is done. */
  private double check(LanczosProjection projection, Box box, boolean all) {
    int first = hardest < 0 ? Problem.hardest(functions, tolerance, box) : hardest;
    int count = functions.size();
    double worst = -1;
    double largestError = 0;
    for (int i = 0; i < count && (all || worst <= 1); i++) {
      int index = (first + i) % count;
      ProjectedSolution estimate = projection.solve(functions.get(index), tolerance);
      estimates.put(index, estimate);
      double floor = Math.min(Math.exp(logOfFloor - estimate.logScale), Double.MAX_VALUE);
      double norm = Math.max(estimate.weights.norm(), floor);
      double excess = estimate.excess(tolerance * norm);
      // Near its floor the bound measures rounding, and stops falling.
      if (estimate.truncation <= 8 * estimate.floor && excess > lastExcess / 1.5) {
        excess = Math.min(excess, 1);
      }
      if (excess > worst) {
        worst = excess;
        hardest = index;
      }
      largestError = Math.max(largestError, estimate.error() / norm);
    }
    work.recordError(largestError);
    lastExcess = worst;
    return worst;
  }

  /** The steps still to go, if this share of the predicted ones is needed. */
  double remainingSteps(double share) {
    return schedule.remainingSteps(
        recurrence.size(), share * predictedSteps, recurrence.size() / 4.0);
  }

  List<Complex> ritzValues() {
    return ritz;
  }

  /** The latest approximation for each function. */
  public List<ProjectedSolution> estimates() {
    for (int i = 0; i < estimates.size() && recurrence.coupling() == 0; i++) {
      Domain.requireFinite(operator, functions.get(i), ritz);
    }
    return new ArrayList<>(estimates.values());
  }

  public Obstacle obstacle() {
    return obstacle;
  }
}
