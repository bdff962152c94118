package org.cfmatrix.runtime;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import org.cfmatrix.Method;
import org.cfmatrix.ProgressListener;
import org.jspecify.annotations.Nullable;

/** The threads, the work counts and the convergence history of one call. */
public final class Work {
  /** Above so many times, a fraction for each would cost more than the products do. */
  private static final int FEW_TIMES = 16;

  public final Threads threads;
  private final int maxIterations;
  private final ProgressListener observer;

  /** The work that holds the totals: this one, unless it is auxiliary. */
  private final Work total;

  private final List<Double> residuals = new ArrayList<>();
  private final List<Integer> residualIterations = new ArrayList<>();
  private Method method = Method.AUTO;
  private int iterations;
  private long products;
  private double spent;
  private @Nullable Allowance allowance;
  private int vectors;
  private double spentOnEarlierVectors;
  private boolean storing;
  private int times = 1;

  /** The iterations for the current vector that count against the caller's limit. */
  private int limitedIterations;

  private double lastAllowedIteration = Double.POSITIVE_INFINITY;
  private double smallProblemCost;
  private double slowdown = 1;
  private double allowedSlowdown = Double.POSITIVE_INFINITY;
  private int columns = 1;
  private double floorOverUnderflow;
  private int repeats = 1;
  private int repeatsOfDecay = 1;
  private boolean expectsSmooth;
  private @Nullable Object keptRoute;

  /**
   * Starts counting.
   *
   * @param maxIterations the caller's limit for one vector, or 0 for each solver's own
   */
  public Work(Threads threads, int maxIterations, ProgressListener observer) {
    this.threads = threads;
    this.maxIterations = maxIterations;
    this.observer = observer;
    total = this;
  }

  private Work(Work total) {
    this.total = total;
    threads = total.threads;
    maxIterations = 0;
    observer = (name, count, residual) -> {};
  }

  /** Work on an estimate: it adds to the totals, but has no history and not the caller's limit. */
  public Work auxiliary() {
    return new Work(total);
  }

  /** Announces the vectors of the call, which share what a route sets up. */
  public void expectColumns(int count) {
    total.columns = Math.max(1, count);
  }

  /**
   * Announces how often a prepared matrix has met this problem, and one with about the same decay,
   * and whether the vector is hoped to be smooth.
   */
  public void expectRepeats(int same, int alike, boolean smooth) {
    total.expectsSmooth = smooth;
    total.repeats = same;
    total.repeatsOfDecay = alike;
  }

  /** Announces that no result of the call needs more digits than one of size exp(logOfFloor). */
  public void expectFloor(double logOfFloor) {
    floorOverUnderflow = Math.max(0, logOfFloor - Math.log(Double.MIN_NORMAL));
  }

  /** The logarithm of that size over the least normal double; 0 for auxiliary work. */
  public double floorOverUnderflow() {
    return floorOverUnderflow;
  }

  public boolean expectsSmooth() {
    return total.expectsSmooth;
  }

  /** Announces the times at which the next vector is wanted. */
  public void expectTimes(int count) {
    total.times = count;
  }

  /** Whether the times are too many to get a fraction each. */
  public boolean hasManyTimes() {
    return total.times > FEW_TIMES;
  }

  /** The vectors that a set-up for one function is going to serve. */
  public int columns() {
    return Math.max(total.columns, total.repeats);
  }

  /** The same for a real pole, which serves exp and all phi functions at nearby times. */
  public int columnsPerPole() {
    return Math.max(columns(), total.repeatsOfDecay);
  }

  /** Notes the route that has solved a vector with what it has set up for the whole call. */
  public void keep(@Nullable Object route) {
    keptRoute = route;
  }

  public @Nullable Object kept() {
    return keptRoute;
  }

  public boolean hasKept(Object route) {
    return route.equals(keptRoute);
  }

  /** Gives the next vector the caller's full number of iterations. */
  public void startVector() {
    total.vectors++;
    total.spentOnEarlierVectors = total.spent;
    smallProblemCost = 0;
    limitedIterations = 0;
  }

  /** The mean cost of the steps for the vectors before this one; 0 for the first. */
  public double spentPerVector() {
    return total.spentOnEarlierVectors / Math.max(1, total.vectors - 1);
  }

  /** The cost of all the steps for this vector, in every form of A and with every tolerance. */
  public double spentOnVector() {
    return total.spent - total.spentOnEarlierVectors;
  }

  /** Notes that products with a matrix-free A have cost this call more than storing it does. */
  public void startStoring() {
    total.storing = true;
  }

  public boolean isStoring() {
    return total.storing;
  }

  /** Names the method for the coming entries of the history. */
  public void startMethod(Method next) {
    method = next;
  }

  /** Counts one iteration of a solver, and stops here if the thread is interrupted. */
  public void iterate() {
    Interruption.check();
    limitedIterations++;
    total.iterations++;
  }

  /** Counts products with A, shifted solves or multigrid cycles. May stop, as iterate does. */
  public void countProducts(long count) {
    Interruption.check();
    total.products += count;
  }

  /** Counts the cost of a product or a solve, but not of a set-up that is kept. */
  public void spend(double cost) {
    charge(cost);
    threads.meter.add(cost);
    if (total.allowance != null) {
      total.allowance.check(total.spent);
    }
  }

  /**
   * Runs steps, and breaks them off once they have spent more than their limit.
   *
   * @param extension takes what has been spent whenever the limit is passed, and gives a new one
   * @return their value, or null if they were broken off
   */
  public <T> @Nullable T within(double cost, DoubleUnaryOperator extension, Supplier<T> steps) {
    Allowance own =
        new Allowance(
            total.allowance, total.spent, cost, used -> setUp(() -> extension.applyAsDouble(used)));
    total.allowance = own;
    try {
      return steps.get();
    } catch (Allowance.Overrun e) {
      if (!own.equals(e.allowance)) {
        throw e;
      }
      return null;
    } finally {
      total.allowance = own.outer;
    }
  }

  /** Breaks off the steps of {@link #within} now, if this further cost would. */
  public void foresee(double cost) {
    if (total.allowance != null) {
      total.allowance.check(total.spent + cost);
    }
  }

  /** As {@link #spend}, for a small problem, whose kernels count on the meter themselves. */
  public void charge(double cost) {
    total.spent += cost;
  }

  /**
   * The cost of the steps so far, for decisions. It leaves out set-ups and repeated products, which
   * vary with earlier calls and with the free heap.
   */
  public double spent() {
    return total.spent;
  }

  /** Runs work that counts for no decision, as it may have been kept from an earlier call. */
  public <T> T setUp(Supplier<T> work) {
    double before = total.spent;
    Allowance suspended = total.allowance;
    total.allowance = null;
    try {
      return work.get();
    } finally {
      total.spent = before;
      total.allowance = suspended;
    }
  }

  /** The same for products that only restore what there was no memory to keep. */
  public void repeat(Runnable multiplication) {
    setUp(
        () -> {
          multiplication.run();
          return this;
        });
  }

  /** Adds to the cost of this vector's small dense problems, and returns their total. */
  public double addSmallProblemCost(double cost) {
    smallProblemCost += cost;
    return smallProblemCost;
  }

  /** Makes the work count as spent after so many more iterations; infinity lifts that limit. */
  public void allow(double count) {
    allow(count, Double.POSITIVE_INFINITY);
  }

  /** The same, or once {@link #reportSlowdown} hears of a larger factor. */
  public void allow(double count, double mostSlowdown) {
    lastAllowedIteration = total.iterations + count;
    total.allowedSlowdown = mostSlowdown;
    total.slowdown = 1;
  }

  /** Tells that an iteration needs so many times its usual steps. */
  public void reportSlowdown(double factor) {
    total.slowdown = Math.max(total.slowdown, factor);
  }

  public double slowdown() {
    return total.slowdown;
  }

  /** Whether the iterations of {@link #allow} are used up. */
  public boolean isOverAllowance() {
    return total.iterations > lastAllowedIteration || total.slowdown > total.allowedSlowdown;
  }

  /** The caller's limit if there is one, else the solver's own. */
  public int limit(int ownLimit) {
    return hasLimit() ? maxIterations : ownLimit;
  }

  /** Whether the caller has set a limit, which overrules a solver's reasons to give up early. */
  public boolean hasLimit() {
    return maxIterations > 0;
  }

  /** Like {@link #isSpent()}, with a solver's own count and limit if the caller has set none. */
  public boolean isSpent(int ownCount, int ownLimit) {
    return isOverAllowance()
        || (hasLimit() ? limitedIterations >= maxIterations : ownCount >= ownLimit);
  }

  /** Whether the caller's limit is reached, or the allowance used up. */
  public boolean isSpent() {
    return isSpent(0, 1);
  }

  /** Records an estimate of the relative error; one that promises no digit, or NaN, counts as 1. */
  public void recordError(double estimate) {
    record(estimate < 1 ? estimate : 1);
  }

  public void record(double residual) {
    residuals.add(residual);
    residualIterations.add(total.iterations);
    observer.progress(method, total.iterations, residual);
  }

  public int iterations() {
    return total.iterations;
  }

  public long products() {
    return total.products;
  }

  public double[] residuals() {
    double[] values = new double[residuals.size()];
    Arrays.setAll(values, residuals::get);
    return values;
  }

  public int[] residualIterations() {
    int[] counts = new int[residualIterations.size()];
    Arrays.setAll(counts, residualIterations::get);
    return counts;
  }
}
