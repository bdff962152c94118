package org.cfmatrix.solver.krylov;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.fraction.Coefficients;
import org.cfmatrix.fraction.Region;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.fraction.Scalars;
import org.cfmatrix.linalg.Box;
import org.cfmatrix.linalg.Combination;
import org.cfmatrix.linalg.Heap;
import org.cfmatrix.linalg.Kernels;
import org.cfmatrix.linalg.SparseMatrix;
import org.cfmatrix.linalg.Team;
import org.cfmatrix.linalg.Vec;
import org.cfmatrix.solver.Obstacle;
import org.cfmatrix.solver.Solution;
import org.jspecify.annotations.Nullable;

/**
 * The Krylov solver for a Hermitian A whose spectrum fills its Gershgorin interval. The Chebyshev
 * basis needs no inner products, and its weights are known before it starts, so there is one pass
 * and nothing to store. Its error bound holds for every vector, but relative to the largest |f|.
 */
final class Chebyshev {
  /** The cosine transform grows with the square of this. */
  private static final int MOST_STEPS = 20_000;

  /** The share of |f| ||v|| that the result is first taken to be. */
  private static final double FIRST_GUESS = 0.5;

  /** Many results take their terms from this many vectors at a time. */
  private static final int GROUP = 16;

  private static final int HISTORY_POINTS = 20;

  private final KrylovProblem problem;
  private final Box interval;
  private final List<ChebyshevProjection> projections = new ArrayList<>();
  private final List<Vec> results = new ArrayList<>();
  private final int[] terms;
  private final Vec[] ring;

  /** The number of terms that have been added to the results. */
  private int done;

  private Chebyshev(KrylovProblem problem, int size) {
    this.problem = problem;
    interval = problem.operator.enclosure();
    int count = problem.functions.size();
    double spare = problem.basisBytes() / problem.v.bytes();
    ring = new Vec[count > 2 && spare > 2 * GROUP ? GROUP : 3];
    Heap.require(
        problem.resultBytes() + ring.length * problem.v.bytes(),
        "The result with its work vectors");
    for (int i = 0; i < count; i++) {
      ScalarFunction function = problem.functions.get(i);
      int own = count == 1 ? size : size(function, interval, problem.tolerance);
      projections.add(new ChebyshevProjection(function, interval, own, problem.tolerance * 1e-4));
      results.add(problem.newResult(function));
    }
    terms = new int[count];
  }

  /** Returns one solution for each function, or null if the problem does not suit. */
  static @Nullable List<Solution> solve(KrylovProblem problem) {
    if (!(problem.operator instanceof SparseMatrix)
        || problem.functions.get(0).hasSingularities()) {
      return null;
    }
    SparseMatrix a = (SparseMatrix) problem.operator;
    Box interval = a.enclosure();
    int hardest = problem.hardest(interval);
    ScalarFunction function = problem.functions.get(hardest);
    int size = size(function, interval, problem.tolerance);
    if (!fills(a, function)) {
      return null;
    }
    double steps = problem.predictedSteps(hardest, interval);
    double parallel = a.size() > 4 * Team.CHUNK ? 1.8 : 1;
    double cost = steps * problem.v.partCount() * (a.cost() + 0.5 * a.size()) / parallel;
    boolean possible =
        size <= Math.min(Math.min(MOST_STEPS, a.size()), problem.run.limit(MOST_STEPS));
    if (possible && problem.rival.isCheaper(cost + 3.0 * size * size, interval)) {
      return problem.none(Obstacle.YIELDED);
    }
    return possible ? new Chebyshev(problem, size).iterate() : null;
  }

  /** Enough points for a result that is a thousand times smaller than the largest |f| allows. */
  private static int size(ScalarFunction function, Box interval, double tolerance) {
    double accuracy = Math.min(37, 9 - Math.log(tolerance));
    return (int) Math.min(function.polynomialDegree(interval.left, interval.right, accuracy), 1e9)
        + 6;
  }

  /** Whether the interval is not much too wide, nor |f| much too large at its ends. */
  private static boolean fills(SparseMatrix a, ScalarFunction function) {
    Box outer = a.enclosure();
    Box inner = a.interior();
    double width = outer.right - outer.left;
    if (!(width > 1e-6 * outer.radius() && width <= 6 * (inner.right - inner.left))) {
      return false;
    }
    List<Complex> ends = Arrays.asList(Scalars.real(outer.left), Scalars.real(outer.right));
    List<Complex> within =
        Arrays.asList(
            outer.clamp(Scalars.real(inner.left - width / 200)),
            outer.clamp(Scalars.real(inner.right + width / 200)));
    return function.logScale(new Region(ends, true))
        < function.logScale(new Region(within, true)) + 4;
  }

  private List<Solution> iterate() {
    double start = problem.v.norm();
    double[] norms = new double[terms.length];
    Arrays.setAll(norms, i -> FIRST_GUESS * projections.get(i).gain());
    for (int round = 0; round < 4 && plan(norms); round++) {
      advance();
      Arrays.setAll(norms, i -> results.get(i).norm() / start);
    }
    List<Solution> solutions = new ArrayList<>();
    for (int i = 0; i < terms.length; i++) {
      ChebyshevProjection p = projections.get(i);
      double error = start * (floor(i, norms[i]) + p.truncation(terms[i]));
      solutions.add(
          new Solution(
              results.get(i),
              start * norms[i],
              p.logScale(),
              error,
              p.gain(),
              p.degree(),
              Obstacle.ROUNDING));
    }
    problem.run.record(Math.min(1, Solution.worst(solutions).relativeError()));
    return solutions;
  }

  /** Where f decays, its slope is in proportion to it, and so its effect to the result. */
  private double floor(int function, double norm) {
    ChebyshevProjection p = projections.get(function);
    boolean decays = problem.functions.get(function).decayRate() != 0;
    return p.floor(decays ? Math.min(1, norm / p.gain()) : 1);
  }

  /** Sets the terms for results of these norms, and tells whether any are still to be added. */
  private boolean plan(double[] norms) {
    boolean more = false;
    for (int i = 0; i < terms.length; i++) {
      ChebyshevProjection p = projections.get(i);
      double room = problem.tolerance * norms[i] - floor(i, norms[i]);
      if (done == 0 || p.truncation(terms[i]) > room) {
        more |= p.termsFor(room / 2) > terms[i];
      }
    }
    for (int i = 0; more && i < terms.length; i++) {
      // A result cannot skip terms, so each takes all that may matter to it later.
      terms[i] =
          projections.get(i).termsFor((problem.tolerance * norms[i] - floor(i, norms[i])) / 2);
    }
    int most = Math.max(done, Arrays.stream(terms).max().orElse(0));
    for (int i = 0; more && i < terms.length; i++) {
      terms[i] = Math.min(most, projections.get(i).termsFor(0));
    }
    return more;
  }

  private void advance() {
    int end = 0;
    int hardest = 0;
    for (int i = 0; i < terms.length; i++) {
      hardest = terms[i] > end ? i : hardest;
      end = Math.max(end, terms[i]);
    }
    ChebyshevProjection shown = projections.get(hardest);
    int stride = 1 + end / HISTORY_POINTS;
    boolean grouped = ring.length == GROUP;
    for (int j = done; j < end; j++) {
      if (j > 0) {
        step(j, !grouped);
      }
      if (grouped ? j + 1 - done == GROUP || j + 1 == end : j == 0) {
        Combination.addAll(sums(done, j + 1), results, problem.run.team());
        done = j + 1;
      }
      if (j % stride == 0 && j + 1 < end) {
        problem.run.record(Math.min(1, shown.truncation(j + 1) / shown.gain()));
      }
    }
    done = end;
  }

  private Vec vector(int j) {
    if (j > 0 && ring[j % ring.length] == null) {
      ring[j % ring.length] = problem.v.zerosLike();
    }
    return j == 0 ? problem.v : ring[j % ring.length];
  }

  /** For each result, its terms from {@code from} up to {@code to}. */
  private List<Combination> sums(int from, int to) {
    List<Combination> sums = new ArrayList<>();
    for (int i = 0; i < terms.length; i++) {
      Coefficients c = projections.get(i).weights();
      Combination sum = new Combination();
      for (int j = from; j < Math.min(to, terms[i]); j++) {
        sum.add(c.re[j], c.im[j], vector(j));
      }
      sums.add(sum);
    }
    return sums;
  }

  /** Computes T_j(A) v and, if asked, adds its terms to the results in the same pass. */
  private void step(int j, boolean addTerms) {
    double scale = (j == 1 ? 2 : 4) / (interval.right - interval.left);
    double shift = -scale * (interval.left + interval.right) / 2;
    double back = j == 1 ? 0 : -1;
    Vec x = vector(j - 1);
    Vec before = vector(Math.max(0, j - 2));
    Vec next = vector(j);
    problem.operator.multiply(
        x,
        next,
        problem.run.team(),
        0,
        (from, to, unused) -> {
          for (int p = 0; p < next.partCount(); p++) {
            Kernels.recur(scale, next.part(p), shift, x.part(p), back, before.part(p), from, to);
          }
          for (int i = 0; addTerms && i < terms.length; i++) {
            if (j < terms[i]) {
              Coefficients c = projections.get(i).weights();
              results.get(i).add(c.re[j], c.im[j], next, from, to);
            }
          }
        });
    problem.run.iterate(1);
  }
}
