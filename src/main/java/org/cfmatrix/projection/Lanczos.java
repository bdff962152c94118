package org.cfmatrix.projection;

import java.util.ArrayList;
import java.util.List;
import org.cfmatrix.basis.LanczosBasis;
import org.cfmatrix.cost.Costs;
import org.cfmatrix.cost.Thresholds;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.operator.Operator;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Problem;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.runtime.Heap;
import org.cfmatrix.scalar.Coefficients;
import org.cfmatrix.spectrum.Spectrum;

/**
 * The Lanczos approximation f(A) v = |v| V f(H) e_1 for a Hermitian A, without restarts. It takes
 * one product a step, whatever the length of the fraction and however many functions share the
 * basis. See Guettel and Schweitzer, "A comparison of limited-memory Krylov methods for Stieltjes
 * functions of Hermitian matrices", 2020.
 */
public final class Lanczos implements Iteration {

  /** A basis of this size stays in the last-level cache, and is always worth keeping. */
  private static final double CACHED_BYTES = 1.6e7;

  /** Fresh memory costs about this much for each entry; cheaper products are computed twice. */
  private static final double COST_OF_MEMORY = 4;

  /** Beside a cut the predicted steps are a bound, of which irregular spectra need about this. */
  private static final double SHARE_OF_BOUND = 0.65;

  private final Problem problem;
  private final boolean orthogonal;
  private final LanczosBasis basis;
  private final double keptBytes;
  private final LanczosConvergence convergence;

  /**
   * Prepares the process.
   *
   * @param orthogonal whether to keep the basis orthogonal, which ends the process after as many
   *     steps as A has rows, at a cost that suits small matrices only
   */
  public Lanczos(Problem problem, boolean orthogonal) {
    this.problem = problem;
    this.orthogonal = orthogonal;
    Operator operator = problem.operator;
    Vec v = problem.v;
    Heap.require(problem.resultBytes() + 8 * v.bytes(), "The result with its work vectors");

    double room = Math.min(problem.basisBytes(), Heap.available() - problem.resultBytes());
    keptBytes =
        operator.cost() < COST_OF_MEMORY * v.size() ? CACHED_BYTES : problem.basisBytes() / 2;
    room = Math.min(room, keptBytes);
    int capacity = (int) Math.min(Thresholds.MOST_KRYLOV_STEPS, 0.7 * room / v.bytes());
    basis = new LanczosBasis(operator, v, orthogonal, capacity, problem.work);
    convergence =
        new LanczosConvergence(
            operator,
            operator.size(),
            problem.functions,
            problem.tolerance / operator.distortion(),
            problem.work,
            basis.recurrence,
            Costs.lanczosStep(problem),
            orthogonal);
    if (problem.work.floorOverUnderflow() > 0) {
      convergence.setFloor(problem.logOfFloor() - Math.log(v.norm() * operator.distortion()));
    }
  }

  @Override
  public boolean advance() {
    do {
      basis.step();
      problem.work.iterate();
    } while (!convergence.isDue());
    return convergence.needsMoreSteps();
  }

  @Override
  public Spectrum spectrum() {
    return Spectrum.inPart(problem.operator, convergence.ritzValues());
  }

  @Override
  public double remainingCost() {
    int steps = basis.size();
    double remaining =
        convergence.remainingSteps(problem.function().hasSingularities() ? SHARE_OF_BOUND : 1);
    remaining = orthogonal ? Math.min(remaining, problem.size() - steps) : remaining;
    boolean kept = (steps + remaining) * problem.v.bytes() <= keptBytes;
    return steps + remaining > Thresholds.MOST_KRYLOV_STEPS
        ? Double.POSITIVE_INFINITY
        : Costs.lanczos(problem, steps, remaining, kept);
  }

  @Override
  public List<Solution> solutions() {
    List<ProjectedSolution> all = convergence.estimates();
    return combine(problem, basis, all, new double[all.size()], convergence.obstacle());
  }

  /**
   * Forms the results from one estimate for each function, with their errors in the 2-norm.
   *
   * @param extraErrors what inexact products add to each estimate's error
   */
  static List<Solution> combine(
      Problem problem,
      LanczosBasis basis,
      List<ProjectedSolution> estimates,
      double[] extraErrors,
      Obstacle obstacle) {
    List<Coefficients> weights = new ArrayList<>();
    List<Vec> results = new ArrayList<>();
    for (int i = 0; i < estimates.size(); i++) {
      weights.add(estimates.get(i).weights);
      results.add(problem.newResult(problem.functions.get(i)));
    }
    basis.combine(weights, results);
    List<Solution> solutions = new ArrayList<>();
    for (int i = 0; i < estimates.size(); i++) {
      ProjectedSolution estimate = estimates.get(i);
      Vec y = results.get(i);
      double norm = y.norm();
      double unit = basis.startNorm();
      if (problem.operator.metric() != null && norm > 0) {
        unit = problem.operator.distortion() * norm / estimate.weights.norm();
      }
      double error = unit * (estimate.error() + extraErrors[i]);
      solutions.add(
          new Solution(
              y, norm, estimate.logScale, error, estimate.gain, estimate.degree, obstacle));
    }
    return solutions;
  }
}
