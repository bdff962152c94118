package org.cfmatrix;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.fraction.Scalars;
import org.cfmatrix.linalg.Box;
import org.cfmatrix.linalg.Vec;
import org.cfmatrix.solver.Obstacle;
import org.cfmatrix.solver.Solution;
import org.cfmatrix.solver.krylov.Krylov;
import org.cfmatrix.solver.krylov.Rival;

/**
 * Computes exp(t A) v in several steps, each by the Krylov solver. That serves long oscillations,
 * for which one step would need a huge basis or grow before it cancels.
 */
final class TimeStepping {
  /**
   * A Hermitian step spans this many radians; longer ones spend their time on the small problem.
   */
  private static final double HERMITIAN_PHASE = 600;

  private static final double GENERAL_PHASE = 100;
  private static final double MOST_PRODUCTS = 3e6;
  private static final double MOST_OVERHEAD = 1e10;

  private final Task task;
  private final int restart;
  private final double width;
  private final double norm;
  private final boolean hermitian;

  TimeStepping(Task task, Box ritz, int restart) {
    this.task = task;
    this.restart = restart;
    double factor = task.analysis().factor().abs();
    width = factor * Scalars.abs(ritz.right - ritz.left, ritz.top - ritz.bottom);
    norm = factor * ritz.radius();
    hermitian = task.analysis().operator().isHermitian();
  }

  /** In the units of {@link Costs}; for a Hermitian matrix infinite unless it oscillates long. */
  double predictedCost() {
    double products = 0;
    double turn = 0;
    for (List<Complex> ray : rays()) {
      Complex end = ray.get(ray.size() - 1);
      products += end.abs() * width * (hermitian ? 0.6 : 1.2) + 30;
      turn = Math.max(turn, Math.abs(end.multiply(task.analysis().factor()).getImaginary()));
    }
    boolean oscillates = turn / task.analysis().factor().abs() * width > 2 * HERMITIAN_PHASE;
    double step = task.analysis().operator().cost() + 4.0 * task.v().size();
    double overhead = hermitian ? 5e4 : 2e5;
    // A small matrix would spend minutes on its small problems; the caller can ask for that.
    double most = Math.max(MOST_OVERHEAD / overhead, step > overhead ? MOST_PRODUCTS : 0);
    if ((hermitian && !oscillates) || products > task.run().limit((int) most)) {
      return Double.POSITIVE_INFINITY;
    }
    return products * (step + overhead);
  }

  /** The times by direction in the complex plane, each group by ascending modulus. */
  private List<List<Complex>> rays() {
    List<Complex> sorted = new ArrayList<>(task.times());
    sorted.sort(Comparator.comparingDouble(Complex::abs));
    Map<Long, List<Complex>> rays = new TreeMap<>();
    for (Complex time : sorted) {
      rays.computeIfAbsent(Math.round(1e6 * time.arg()), key -> new ArrayList<>()).add(time);
    }
    return new ArrayList<>(rays.values());
  }

  List<Solution> solve() {
    Map<Complex, Solution> results = new HashMap<>();
    for (List<Complex> ray : rays()) {
      march(ray, results);
    }
    List<Solution> solutions = new ArrayList<>();
    for (Complex time : task.times()) {
      Solution found = results.remove(time);
      solutions.add(found != null ? found : Solution.none(task.v(), Obstacle.ITERATIONS));
    }
    return solutions;
  }

  private void march(List<Complex> ray, Map<Complex, Solution> results) {
    Deque<Complex> times = new ArrayDeque<>(ray);
    Complex end = times.getLast();
    double wanted = end.abs() * width / (hermitian ? HERMITIAN_PHASE : GENERAL_PHASE);
    // Shares are powers of two, so that the steps add up without rounding.
    double share = Math.scalb(1.0, -2 - Math.max(0, Math.getExponent(wanted) - 1));
    double leastShare = share / 16;
    ErrorLedger ledger = new ErrorLedger(logGrowthBound(end));
    Solution state = new Solution(task.v(), 0, 0, 1, 0, Obstacle.ROUNDING);
    double done = 0;
    while (!times.isEmpty() && state.relativeError() < 1 && !task.run().isSpent()) {
      List<Complex> offsets = new ArrayList<>();
      for (Complex time : times) {
        if (time.abs() <= (done + share) * end.abs() || done + share >= 1) {
          offsets.add(time.subtract(end.multiply(done)));
        }
      }
      offsets.add(end.multiply(share));
      // Rounding grows with the phase of a step, so no step length gets below this.
      double inevitable = 10 * Scalars.EPSILON * (1 + share * end.abs() * norm);
      double tolerance = Math.max(task.tolerance() * share / 2, inevitable);
      List<Solution> step = advance(state, offsets, tolerance);
      double error = Solution.worst(step).relativeError();
      if (error > 8 * tolerance && share > leastShare && !hermitian) {
        share /= 2;
        continue;
      }
      for (int i = 0; i < offsets.size() - 1; i++) {
        results.put(times.pop(), chain(state, step.get(i)));
      }
      Solution whole = step.get(offsets.size() - 1);
      state = chain(state, whole);
      done += share;
      ledger.addStep(
          done,
          state.logScale() + Math.log(whole.error()),
          whole.logScale() + Math.log(whole.gain()));
    }
    if (!hermitian) {
      charge(ray, results, ledger, share);
    }
  }

  /** The largest real part that the enclosure allows to an eigenvalue of t A. */
  private double logGrowthBound(Complex time) {
    Box box = task.analysis().operator().enclosure();
    Complex t = time.multiply(task.analysis().factor());
    double along = t.getReal() == 0 ? 0 : Math.max(t.getReal() * box.left, t.getReal() * box.right);
    double s = -t.getImaginary();
    return along + (s == 0 ? 0 : Math.max(s * box.bottom, s * box.top));
  }

  /** Adds the errors that outlive the solution, and measures their decay only if they matter. */
  private void charge(
      List<Complex> ray, Map<Complex, Solution> results, ErrorLedger ledger, double share) {
    Complex end = ray.get(ray.size() - 1);
    Map<Complex, Solution> reached = new HashMap<>(results);
    reached.keySet().retainAll(ray);
    boolean matters = false;
    for (Map.Entry<Complex, Solution> entry : reached.entrySet()) {
      Solution charged = ledger.charge(entry.getValue(), entry.getKey().abs() / end.abs());
      matters |=
          entry.getValue().relativeError() <= task.tolerance()
              && charged.relativeError() > task.tolerance();
    }
    if (matters) {
      measureDecay(end, share, ledger);
    }
    reached.forEach(
        (time, solution) -> results.put(time, ledger.charge(solution, time.abs() / end.abs())));
  }

  /** Follows a random vector in steps of this share of the time, as long as it keeps a digit. */
  private void measureDecay(Complex end, double share, ErrorLedger ledger) {
    Vec random = Vec.random(task.v().size(), task.v().isComplex(), 8);
    Solution probe = new Solution(random, -Math.log(random.norm()), 0, 1, 0, Obstacle.ROUNDING);
    boolean reliable = true;
    for (double span = share; reliable && span < 1 && !task.run().isSpent(); span += share) {
      Solution step = advance(probe, Collections.singletonList(end.multiply(share)), 1e-4).get(0);
      reliable = step.relativeError() < 0.1;
      probe = chain(probe, step);
      ledger.addDecay(
          span, reliable ? probe.logScale() + Math.log(probe.norm()) : Double.POSITIVE_INFINITY);
    }
  }

  private List<Solution> advance(Solution state, List<Complex> offsets, double tolerance) {
    Vec unit = state.y().copy();
    unit.scale(1 / state.norm());
    return Krylov.solveOnce(task.next(unit, offsets, tolerance).krylovProblem(Rival.NONE), restart);
  }

  /** The error so far grows as the solution does, or, for a Hermitian A, the worst eigenvector. */
  private Solution chain(Solution state, Solution step) {
    double carried = state.relativeError() * Math.max(hermitian ? step.gain() : 0, step.norm());
    return step.withError(step.error() + carried, step.obstacle())
        .timesExp(state.logScale() + Math.log(state.norm()));
  }
}
