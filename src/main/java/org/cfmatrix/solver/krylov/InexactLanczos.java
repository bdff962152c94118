package org.cfmatrix.solver.krylov;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.fraction.Scalars;
import org.cfmatrix.linalg.Box;
import org.cfmatrix.linalg.Heap;
import org.cfmatrix.linalg.MatrixPair;
import org.cfmatrix.linalg.TridiagonalEigen;
import org.cfmatrix.linalg.Vec;
import org.cfmatrix.linalg.multigrid.CycledInverse;
import org.cfmatrix.linalg.multigrid.ShiftedSystem;
import org.cfmatrix.solver.Obstacle;
import org.cfmatrix.solver.Run;
import org.cfmatrix.solver.Solution;

/**
 * The CF system projected on the Krylov space of W = inv(S) M, where multigrid solves with S.
 *
 * <p>With errors f_j in the solves, W V = V H + h q e_k' + F, and the error of V r(H) e_1 gains the
 * terms g_j(W) f_j, where g_j(w) is entry j of the divided difference r[H, w] e_1. The g_j fall as
 * fast as the process converges, so each solve may be rougher than the one before it.
 */
public final class InexactLanczos {
  private static final int MOST_STEPS = 150;

  /** Each solve may use up this share of the tolerance; about 25 are needed. */
  private static final double SHARE = 0.02;

  /** Rougher solves than this would blur the recurrence. */
  private static final double ROUGHEST = 0.01;

  /** The relative change of the result for a relative change of W, at the usual pole. */
  private static final double SENSITIVITY = 10;

  private final KrylovProblem problem;
  private final ShiftedSystem system;

  /** An estimate of the least eigenvalue of inv(M) S. */
  private final double lowest;

  private final double tolerance;
  private final double strictness;
  private final LanczosBasis basis;

  /** The energy norm of the error of each solve, for a right-hand side of norm 1. */
  private final double[] solveErrors = new double[MOST_STEPS];

  private final List<Estimate> estimates = new ArrayList<>();
  private final double[] inexactness;
  private double allowedError;
  private double largestRitzValue;
  private int hardest;

  /**
   * Prepares the process for the search's current pole.
   *
   * @param system shifted by that pole
   * @param strictness at most 1; the factor by which to tighten the solves
   */
  public InexactLanczos(
      PoleSearch search, Rival rival, MatrixPair pair, ShiftedSystem system, double strictness) {
    this.system = system;
    this.strictness = strictness;
    Box enclosure = search.enclosureOfInverse(search.pole());
    lowest = Math.max(1 / enclosure.right, search.decayLength());
    CycledInverse inverse = new CycledInverse(pair, enclosure, this::divide);
    problem = search.inverted(inverse, search.pole(), rival);
    tolerance = problem.tolerance / inverse.distortion();
    inexactness = new double[problem.functions.size()];
    Heap.require(problem.resultBytes() + 30 * problem.v.bytes(), "The multigrid solver's basis");
    basis = new LanczosBasis(inverse, problem.v, false, MOST_STEPS + 2, problem.run);
  }

  /** The largest eigenvalue of W that has been seen. */
  public double largestRitzValue() {
    return largestRitzValue;
  }

  /** The largest error that the solves have caused, over the error that they were allowed. */
  public double overdraft() {
    double worst = 0;
    for (int i = 0; i < estimates.size(); i++) {
      worst = Math.max(worst, inexactness[i] / (tolerance / 2 * estimates.get(i).weights.norm()));
    }
    return worst;
  }

  /** Returns one solution for each function. The rival is asked once the top of W is in sight. */
  public List<Solution> solve() {
    Run run = problem.run;
    while (true) {
      Heap.require(problem.resultBytes() + 2 * problem.v.bytes(), "The multigrid solver's basis");
      basis.step();
      int steps = basis.size();
      if (Double.isInfinite(solveErrors[steps - 1])) {
        return problem.none(run.reasonForFailure());
      }
      HermitianProjection projection =
          new HermitianProjection(problem.operator, basis.recurrence(), problem.functions.get(0));
      largestRitzValue = projection.ritzValues().get(steps - 1).getReal();
      boolean spent = run.isSpent() || steps == MOST_STEPS;
      if (isDone(projection, spent || basis.isInvariant())) {
        Obstacle obstacle = spent ? Obstacle.ITERATIONS : Obstacle.ROUNDING;
        return Lanczos.combine(problem, basis, estimates, inexactness, obstacle);
      }
      boolean inSight = steps >= 4 && projection.residual(steps - 1) < 0.02 * largestRitzValue;
      if ((inSight || steps >= 12)
          && problem.rival.isCheaper(0, Box.around(projection.ritzValues()))) {
        return problem.none(Obstacle.YIELDED);
      }
    }
  }

  private void divide(Vec b, Vec x) {
    // With a mass matrix b is M q, and q is normalised in the metric only by the basis.
    double norm = basis.size() == 0 ? basis.startNorm() : basis.recurrence().coupling();
    double relative = Math.max(strictness * SHARE * tolerance / SENSITIVITY, Scalars.EPSILON);
    double error = system.solve(b, x, relative, allowedError * norm, lowest);
    solveErrors[basis.size()] = error / norm;
    if (Double.isInfinite(error)) {
      x.clear();
    }
  }

  /**
   * Whether all functions are done. Until the hardest one is, only it and the extremes are seen.
   */
  private boolean isDone(HermitianProjection projection, boolean last) {
    Probes probes = problem.probes(basis.recurrence(), projection.ritzValues());
    int count = problem.functions.size();
    int[] chosen = IntStream.of(hardest, 0, count - 1).distinct().toArray();
    boolean done = check(projection, probes, chosen) || last;
    if (done && count > 1) {
      done = check(projection, probes, IntStream.range(0, count).toArray()) || last;
    }
    return done;
  }

  /** Whether the chosen functions are done. Sets the error that the next solve may have. */
  private boolean check(HermitianProjection projection, Probes probes, int[] chosen) {
    estimates.clear();
    TridiagonalEigen eigen = basis.recurrence().tridiagonalEigen();
    double worst = 0;
    double largestError = 0;
    allowedError = ROUGHEST * basis.recurrence().coupling() / Math.sqrt(largestRitzValue);
    for (int index : chosen) {
      ScalarFunction function = problem.functions.get(index);
      Estimate estimate = projection.solve(function, tolerance, probes);
      estimates.add(estimate);
      double norm = estimate.weights.norm();
      double[] effects = effects(eigen, projection.ritzValues(), function, estimate.logScale);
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
      double next = strictness * SHARE * tolerance * norm / effects[effects.length - 1];
      allowedError = Math.min(allowedError, Double.isNaN(next) ? 0 : next);
      largestError = Math.max(largestError, (estimate.error() + inexactness[index]) / norm);
    }
    problem.run.recordError(largestError);
    return worst <= 1;
  }

  /** For each solve, the largest sqrt(w) |g_j(w)|: the error of y for each unit of its own. */
  private static double[] effects(
      TridiagonalEigen eigen, List<Complex> ritz, ScalarFunction function, double logScale) {
    int size = ritz.size();
    double[] values = new double[size];
    double[] nodes = new double[size];
    for (int i = 0; i < size; i++) {
      nodes[i] = Math.max(eigen.values()[i], ritz.get(0).getReal());
      values[i] = function.value(Scalars.real(nodes[i]), logScale).getReal();
    }
    double[] effects = new double[size];
    for (int at = 0; at < size; at++) {
      // Just beside each Ritz value, the divided difference stands for the derivative.
      double w = ritz.get(at).getReal() * (1 - 1e-6);
      double value = function.value(Scalars.real(w), logScale).getReal();
      double[] g = new double[size];
      Arrays.setAll(g, i -> eigen.firstRow()[i] * (values[i] - value) / (nodes[i] - w));
      eigen.multiply(Collections.singletonList(g));
      for (int j = 0; j < size; j++) {
        effects[j] = Math.max(effects[j], Math.sqrt(w) * Math.abs(g[j]));
      }
    }
    return effects;
  }
}
