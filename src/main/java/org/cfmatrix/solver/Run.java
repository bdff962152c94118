package org.cfmatrix.solver;

import java.util.ArrayList;
import java.util.List;
import org.cfmatrix.linalg.Interruption;
import org.cfmatrix.linalg.Team;
import org.jspecify.annotations.Nullable;

/** The threads, the work counts and the convergence history of one call. */
public final class Run {
  /** Hears of each entry of the history. */
  @FunctionalInterface
  public interface Observer {
    void observe(int iterations, double residual);
  }

  private final Team team;
  private final Observer observer;
  private final List<Double> residuals = new ArrayList<>();
  private final List<Integer> residualIterations = new ArrayList<>();
  private final int maxIterations;
  private int iterations;
  private int solveStart;
  private long products;
  private double smallProblemCost;
  private @Nullable Runnable supervisor;

  /**
   * Starts counting.
   *
   * @param maxIterations the caller's limit for one vector, or 0 for each solver's own
   */
  public Run(Team team, int maxIterations, Observer observer) {
    this.team = team;
    this.maxIterations = maxIterations;
    this.observer = observer;
  }

  /** A run for auxiliary work, which has no history; hand it to {@link #absorb} afterwards. */
  public Run aside() {
    return new Run(team, 0, (count, residual) -> {});
  }

  public void absorb(Run aside) {
    products += aside.products;
  }

  public Team team() {
    return team;
  }

  /** Gives the next vector the full allowance of iterations. */
  public void startVector() {
    smallProblemCost = 0;
    solveStart = iterations;
  }

  /** Counts one iteration with its products by A, and stops here if the thread is interrupted. */
  public void iterate(long productCount) {
    Interruption.check();
    iterations++;
    products += productCount;
    if (supervisor != null) {
      supervisor.run();
    }
  }

  /** Sets a check, or none, that follows each iteration and may end the solver by throwing. */
  public void supervise(@Nullable Runnable check) {
    supervisor = check;
  }

  /** Adds to the cost of this vector's small dense problems, and returns their total. */
  public double addSmallProblemCost(double cost) {
    smallProblemCost += cost;
    return smallProblemCost;
  }

  /** Counts products that belong to no iteration. */
  public void countProducts(long count) {
    Interruption.check();
    products += count;
  }

  /** The caller's limit if there is one, else the solver's own. */
  public int limit(int ownLimit) {
    return hasLimit() ? maxIterations : ownLimit;
  }

  /** Whether the caller has set a limit, which overrules a solver's reasons to give up early. */
  public boolean hasLimit() {
    return maxIterations > 0;
  }

  /** Whether the caller's limit is reached, or, without one, the solver's count its own limit. */
  public boolean isSpent(int ownCount, int ownLimit) {
    return hasLimit() ? iterations - solveStart >= maxIterations : ownCount >= ownLimit;
  }

  /** Whether the caller's limit is reached. */
  public boolean isSpent() {
    return isSpent(0, 1);
  }

  /** Why a solver that broke off did so: the caller's limit if that is reached, else a stall. */
  public Obstacle reasonForFailure() {
    return isSpent() ? Obstacle.ITERATIONS : Obstacle.STAGNATION;
  }

  /** Records an estimate of the relative error; one that promises no digit, or NaN, counts as 1. */
  public void recordError(double estimate) {
    record(estimate < 1 ? estimate : 1);
  }

  public void record(double residual) {
    residuals.add(residual);
    residualIterations.add(iterations);
    observer.observe(iterations, residual);
  }

  public int iterations() {
    return iterations;
  }

  public long products() {
    return products;
  }

  public double[] residuals() {
    double[] values = new double[residuals.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = residuals.get(i);
    }
    return values;
  }

  public int[] residualIterations() {
    int[] counts = new int[residualIterations.size()];
    for (int i = 0; i < counts.length; i++) {
      counts[i] = residualIterations.get(i);
    }
    return counts;
  }
}
