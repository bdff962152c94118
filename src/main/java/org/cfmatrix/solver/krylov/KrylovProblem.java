package org.cfmatrix.solver.krylov;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.linalg.Box;
import org.cfmatrix.linalg.Heap;
import org.cfmatrix.linalg.Operator;
import org.cfmatrix.linalg.Vec;
import org.cfmatrix.solver.Obstacle;
import org.cfmatrix.solver.Run;
import org.cfmatrix.solver.Solution;

/** What a Krylov solver is asked for: f(A) v for several f that differ only in a parameter. */
public final class KrylovProblem {
  /** With nothing to bound the spectrum, weights in v below 1 / HORIZON are taken for none. */
  private static final double HORIZON = 1e20;

  /** Within a finite enclosure, ruling out far smaller weights costs few steps or none. */
  private static final double FAR_HORIZON = 1e100;

  /** Functions share a pole if their decay lengths are within this factor. */
  public static final double SPREAD = 100;

  final Operator operator;
  public final Vec v;
  public final List<ScalarFunction> functions;
  public final double tolerance;
  final Rival rival;
  public final Run run;
  private List<Complex> suspects = Collections.emptyList();

  /** The vector is complex if the operator is, is not zero, and has a norm near 1. */
  public KrylovProblem(
      Operator operator,
      Vec v,
      List<ScalarFunction> functions,
      double tolerance,
      Rival rival,
      Run run) {
    this.operator = operator;
    this.v = v;
    this.functions = functions;
    this.tolerance = tolerance;
    this.rival = rival;
    this.run = run;
  }

  KrylovProblem against(Rival other) {
    return new KrylovProblem(operator, v, functions, tolerance, other, run).suspecting(suspects);
  }

  /** The same problem, with places at which the operator is suspected to have eigenvalues. */
  KrylovProblem suspecting(List<Complex> places) {
    KrylovProblem copy = new KrylovProblem(operator, v, functions, tolerance, rival, run);
    copy.suspects = places;
    return copy;
  }

  /**
   * Solves for functions that decay, in groups that can share a pole.
   *
   * @param solver takes a group, and the geometric mean of its decay lengths
   */
  public List<Solution> byDecayLength(BiFunction<KrylovProblem, Double, List<Solution>> solver) {
    Integer[] order = new Integer[functions.size()];
    Arrays.setAll(order, i -> i);
    Arrays.sort(order, Comparator.comparingDouble(this::decayLength));
    Solution[] solutions = new Solution[order.length];
    for (int from = 0; from < order.length; ) {
      List<ScalarFunction> group = new ArrayList<>();
      double shortest = decayLength(order[from]);
      int to = from;
      for (; to < order.length && decayLength(order[to]) <= SPREAD * shortest; to++) {
        group.add(functions.get(order[to]));
      }
      double mean = Math.sqrt(shortest) * Math.sqrt(decayLength(order[to - 1]));
      for (Solution solution :
          solver.apply(new KrylovProblem(operator, v, group, tolerance, rival, run), mean)) {
        solutions[order[from++]] = solution;
      }
    }
    return Arrays.asList(solutions);
  }

  private double decayLength(int function) {
    return Math.abs(functions.get(function).decayRate());
  }

  Probes probes(Recurrence recurrence, List<Complex> ritz) {
    Box enclosure = operator.enclosure();
    boolean bounded = Double.isFinite(enclosure.radius());
    if (bounded && recurrence.size() >= 8 && enclosure.radius() > 4 * recurrence.norm()) {
      enclosure = operator.tightEnclosure(run.team());
    }
    return new Probes(
            recurrence, ritz, functions.get(0), enclosure, bounded ? FAR_HORIZON : HORIZON)
        .with(suspects);
  }

  /** A zero vector for the result of a function. */
  Vec newResult(ScalarFunction function) {
    return Vec.zeros(v.size(), v.isComplex() || !function.isReal());
  }

  double resultBytes() {
    double bytes = 0;
    for (ScalarFunction function : functions) {
      bytes += v.isComplex() || function.isReal() ? v.bytes() : 2 * v.bytes();
    }
    return bytes;
  }

  /** The memory that is left for a basis. */
  double basisBytes() {
    return Heap.capacity() - 2 * operator.bytes() - 2 * resultBytes() - 10 * v.bytes() - 3e7;
  }

  /** The function that is predicted to need the most steps. */
  int hardest(Box ritz) {
    int hardest = 0;
    for (int i = 1; i < functions.size(); i++) {
      hardest = predictedSteps(i, ritz) > predictedSteps(hardest, ritz) ? i : hardest;
    }
    return hardest;
  }

  double predictedSteps(int function, Box ritz) {
    return functions.get(function).polynomialDegree(ritz.left, ritz.right, -Math.log(tolerance));
  }

  public List<Solution> none(Obstacle obstacle) {
    return Collections.nCopies(functions.size(), Solution.none(v, obstacle));
  }
}
