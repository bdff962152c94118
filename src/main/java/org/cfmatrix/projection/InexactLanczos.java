package org.cfmatrix.projection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.basis.LanczosBasis;
import org.cfmatrix.dense.TridiagonalEigen;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.operator.Operator;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Problem;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.runtime.Heap;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Box;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.shifted.ShiftInvertOperator;
import org.cfmatrix.shifted.multigrid.MultigridSolver;
import org.cfmatrix.spectrum.Spectrum;

/**
 * Inexact shift-and-invert Lanczos: the CF system projected on the Krylov space of W = inv(S) M,
 * where multigrid solves with S. See Guettel and Schweitzer, "A comparison of limited-memory Krylov
 * methods for Stieltjes functions of Hermitian matrices", 2020.
 *
 * <p>With errors f_j in the solves, W V = V H + h q e_k' + F, and the error of V r(H) e_1 gains the
 * terms g_j(W) f_j, where g_j(w) is entry j of the divided difference r[H, w] e_1. The g_j fall as
 * fast as the process converges, so each solve may be rougher than the one before it.
 */
public final class InexactLanczos implements Iteration {
  private static final int MOST_STEPS = 150;

  /** Each solve may use up this share of the tolerance; about 25 are needed. */
  private static final double SHARE = 0.02;

  /** Rougher solves than this would blur the recurrence. */
  private static final double ROUGHEST = 0.01;

  /** The relative change of the result for a relative change of W, at the usual pole. */
  private static final double SENSITIVITY = 10;

  private final Problem problem;
  private final MultigridSolver system;

  /** An estimate of the least eigenvalue of inv(M) S. */
  private final double lowest;

  private final double tolerance;

  private final LanczosBasis basis;

  /** The energy norm of the error of each solve, for a right-hand side of norm 1. */
  private final double[] solveErrors = new double[MOST_STEPS];

  private final List<ProjectedSolution> estimates = new ArrayList<>();
  private final double[] inexactness;
  private double allowedError;
  private List<Complex> ritz = Collections.emptyList();
  private Obstacle obstacle = Obstacle.ROUNDING;
  private int hardest;

  /**
   * Prepares the process.
   *
   * @param inverted the problem with its functions in terms of W
   * @param system shifted by the pole
   * @param enclosure a box around the eigenvalues of W
   */
  public InexactLanczos(
      Problem inverted, MatrixPair pair, MultigridSolver system, Box enclosure, double lowest) {
    this.system = system;
    this.lowest = lowest;
    Operator inverse =
        new ShiftInvertOperator(pair, (b, x, unused, work) -> divide(b, x), enclosure);
    problem = inverted.withOperator(inverse);
    tolerance = problem.tolerance / inverse.distortion();
    inexactness = new double[problem.functions.size()];
    Heap.require(problem.resultBytes() + 30 * problem.v.bytes(), "The multigrid solver's basis");
    basis = new LanczosBasis(inverse, problem.v, false, MOST_STEPS + 2, problem.work);
  }

  /**
   * Goes on until the largest eigenvalue of W has about converged, and from then on one step a
   * call.
   */
  @Override
  public boolean advance() {
    while (true) {
      Heap.require(problem.resultBytes() + 2 * problem.v.bytes(), "The multigrid solver's basis");
      basis.step();
      int steps = basis.size();
      if (Double.isInfinite(solveErrors[steps - 1])) {
        estimates.clear();
        return false;
      }
      LanczosProjection projection =
          new LanczosProjection(
              problem.operator,
              problem.function(),
              problem.tolerance,
              problem.work,
              basis.recurrence);
      ritz = projection.pairs.values;
      boolean spent = problem.work.isSpent() || steps == MOST_STEPS;
      if (isDone(projection, spent || basis.isInvariant())) {
        obstacle = spent ? Obstacle.ITERATIONS : Obstacle.ROUNDING;
        return false;
      }
      if (steps >= 12
          || (steps >= 4 && projection.pairs.residual(steps - 1) < 0.02 * largestRitzValue())) {
        return true;
      }
    }
  }

  private double largestRitzValue() {
    return ritz.get(ritz.size() - 1).getReal();
  }

  @Override
  public Spectrum spectrum() {
    return Spectrum.inPart(problem.operator, ritz);
  }

  /** The cycles are limited through {@link Work#allow} instead. */
  @Override
  public double remainingCost() {
    return 0;
  }

  @Override
  public List<Solution> solutions() {
    return estimates.isEmpty()
        ? problem.unsolved(Obstacle.ofFailure(problem.work))
        : Lanczos.combine(problem, basis, estimates, inexactness, obstacle);
  }

  private boolean divide(Vec b, Vec x) {
    // With a mass matrix b is M q, and q is normalised in the metric only by the basis.
    double norm = basis.size() == 0 ? basis.startNorm() : basis.recurrence.coupling();
    double relative = Math.max(SHARE * tolerance / SENSITIVITY, Scalars.EPSILON);
    double error = system.solveWithBound(b, x, relative, allowedError * norm, lowest, problem.work);
    solveErrors[basis.size()] = error / norm;
    if (Double.isInfinite(error)) {
      x.clear();
    }
    return Double.isFinite(error);
  }

  /**
   * Whether all functions are done. Until the hardest one is, only it and the extremes are seen.
   */
  private boolean isDone(LanczosProjection projection, boolean last) {

    int count = problem.functions.size();
    int[] chosen = IntStream.of(hardest, 0, count - 1).distinct().toArray();
    boolean done = check(projection, chosen) || last;
    if (done && count > 1) {
      done = check(projection, IntStream.range(0, count).toArray()) || last;
    }
    return done;
  }

  /** Whether the chosen functions are done. Sets the error that the next solve may have. */
  private boolean check(LanczosProjection projection, int[] chosen) {
    estimates.clear();
    TridiagonalEigen eigen = basis.recurrence.tridiagonalEigen();
    double worst = 0;
    double largestError = 0;
    allowedError = ROUGHEST * basis.recurrence.coupling() / Math.sqrt(largestRitzValue());
    for (int index : chosen) {
      ScalarFunction function = problem.functions.get(index);
      ProjectedSolution estimate = projection.solve(function, tolerance);
      estimates.add(estimate);
      double norm = estimate.weights.norm();
      double[] effects = effects(eigen, ritz, function, estimate.logScale);
      inexactness[index] = 0;
      for (int j = 0; j < effects.length; j++) {
        inexactness[index] += effects[j] * solveErrors[j];
      }
      double room = tolerance * norm - Math.min(inexactness[index], 0.7 * tolerance * norm);
      double excess = estimate.excess(Math.max(room, inexactness[index] / 4));
      if (excess > worst) {
        worst = excess;
        hardest = index;
      }
      double next = SHARE * tolerance * norm / effects[effects.length - 1];
      allowedError = Math.min(allowedError, Double.isNaN(next) ? 0 : next);
      largestError = Math.max(largestError, (estimate.error() + inexactness[index]) / norm);
    }
    problem.work.recordError(largestError);
    return worst <= 1;
  }

  /** For each solve, the largest sqrt(w) |g_j(w)|: the error of y for each unit of its own. */
  private static double[] effects(
      TridiagonalEigen eigen, List<Complex> ritz, ScalarFunction function, double logScale) {
    int size = ritz.size();
    double[] values = new double[size];
    double[] nodes = new double[size];
    for (int i = 0; i < size; i++) {
      nodes[i] = Math.max(eigen.values[i], ritz.get(0).getReal());
      values[i] = function.value(Scalars.real(nodes[i]), logScale).getReal();
    }
    double[] effects = new double[size];
    for (int at = 0; at < size; at++) {
      // Just beside each Ritz value, the divided difference stands for the derivative.
      double w = ritz.get(at).getReal() * (1 - 1e-6);
      double value = function.value(Scalars.real(w), logScale).getReal();
      double[] g = new double[size];
      Arrays.setAll(g, i -> eigen.firstRow[i] * (values[i] - value) / (nodes[i] - w));
      eigen.multiply(Collections.singletonList(g));
      for (int j = 0; j < size; j++) {
        effects[j] = Math.max(effects[j], Math.sqrt(w) * Math.abs(g[j]));
      }
    }
    return effects;
  }
}
