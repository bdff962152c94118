package org.cfmatrix.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.fraction.Formula;
import org.cfmatrix.fraction.Ray;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.operator.Grading;
import org.cfmatrix.operator.Operator;
import org.cfmatrix.runtime.Heap;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Box;
import org.cfmatrix.scalar.Scalars;

/** What a route is asked for: f(A) v for one vector and several f that differ only in a time. */
public final class Problem {
  /** Functions share a pole if their decay lengths are within this factor. */
  private static final double SPREAD = 100;

  private static final double LOG_OF_RANGE =
      Math.log(Double.MAX_VALUE) - Math.log(Double.MIN_NORMAL);

  public final Operator operator;

  /** Complex if the operator is, not zero, and far from overflow and underflow. */
  public final Vec v;

  public final List<ScalarFunction> functions;
  public final double tolerance;
  public final Work work;

  /** Whether the tolerance holds for each entry, and not just for the norm. */
  public final boolean entrywise;

  /** The logarithm of a size that underflows once the result has its true scale. */
  public final double logOfUnderflow;

  /** Whether f is known to be defined on the spectrum, whatever its estimates say. */
  public final boolean inDomain;

  public Problem(
      Operator operator,
      Vec v,
      List<ScalarFunction> functions,
      double tolerance,
      boolean entrywise,
      double logOfUnderflow,
      Work work) {
    this(operator, v, functions, tolerance, entrywise, logOfUnderflow, false, work);
  }

  private Problem(
      Operator operator,
      Vec v,
      List<ScalarFunction> functions,
      double tolerance,
      boolean entrywise,
      double logOfUnderflow,
      boolean inDomain,
      Work work) {
    this.inDomain = inDomain;
    this.operator = operator;
    this.v = v;
    this.functions = functions;
    this.tolerance = tolerance;
    this.entrywise = entrywise;
    this.logOfUnderflow = logOfUnderflow;
    this.work = work;
  }

  public Problem withOperator(Operator other) {
    return new Problem(other, v, functions, tolerance, entrywise, logOfUnderflow, inDomain, work);
  }

  /** For a result that is going to be multiplied by a matrix of at most the given norm. */
  public Problem withVector(Vec other, double normOfMap) {
    double lower = logOfUnderflow - Math.log(normOfMap);
    return new Problem(operator, other, functions, tolerance, entrywise, lower, inDomain, work);
  }

  public Problem withFunctions(List<ScalarFunction> others) {
    return new Problem(operator, v, others, tolerance, entrywise, logOfUnderflow, inDomain, work);
  }

  public Problem withTolerance(double other) {
    return new Problem(operator, v, functions, other, entrywise, logOfUnderflow, inDomain, work);
  }

  /** The same problem with its tolerance for the norm alone. */
  public Problem normwise() {
    return new Problem(operator, v, functions, tolerance, false, logOfUnderflow, inDomain, work);
  }

  public Problem knownToBeInDomain() {
    return new Problem(operator, v, functions, tolerance, entrywise, logOfUnderflow, true, work);
  }

  /** The same problem as {@link Work#auxiliary} work. */
  public Problem auxiliary() {
    return new Problem(
        operator, v, functions, tolerance, entrywise, logOfUnderflow, inDomain, work.auxiliary());
  }

  public int size() {
    return v.size();
  }

  /** The first function, which stands for all where the time does not matter. */
  public ScalarFunction function() {
    return functions.get(0);
  }

  /** The relative error that the tolerance is about. */
  public double errorOf(Solution solution) {
    return entrywise
        ? solution.entrywiseError(logOfUnderflow, logOfFloor())
        : solution.relativeError();
  }

  /** The logarithm of the least size that an error is taken relative to. */
  public double logOfFloor() {
    return logOfUnderflow + work.floorOverUnderflow();
  }

  /** The more accurate one; by the norm where neither has a digit, and in a tie the first. */
  public Solution better(Solution first, Solution second) {
    if (function().isBlackBox() && (first.norm == 0 || second.norm == 0)) {
      // At a zero of f with a little noise, no relative error shows how good the result 0 is.
      return Math.log(second.error / first.error) < first.logScale - second.logScale
          ? second
          : first;
    }
    boolean digits = Math.min(errorOf(first), errorOf(second)) < 1;
    return (digits
            ? errorOf(second) < errorOf(first)
            : second.relativeError() < first.relativeError())
        ? second
        : first;
  }

  /** The same for each function. */
  public List<Solution> better(List<Solution> first, List<Solution> second) {
    List<Solution> best = new ArrayList<>();
    for (int i = 0; i < first.size(); i++) {
      best.add(better(first.get(i), second.get(i)));
    }
    return best;
  }

  /** Adds up the solutions for the terms of a function's formula, each times its weight. */
  public Solution sumOfTerms(ScalarFunction function, Function<Formula.Term, Solution> solver) {
    Solution sum = Solution.zero(v);
    for (Formula.Term term : Objects.requireNonNull(function.formula()).terms) {
      sum = sum.plus(term.weight, solver.apply(term));
    }
    return sum;
  }

  /** Whether the solutions meet the tolerance, for their own size or for the floor. */
  public boolean isSolvedBy(List<Solution> solutions) {
    for (Solution solution : solutions) {
      boolean vanishes = solution.logScale + Math.log(solution.error / tolerance) < logOfFloor();
      if (errorOf(solution) > tolerance && !vanishes) {
        return false;
      }
    }
    return true;
  }

  /** False if the result is going to be normalised, and so has no range to leave. */
  public boolean canOverflow() {
    return logOfUnderflow > Double.NEGATIVE_INFINITY;
  }

  /** The logarithm of a size that overflows once the result has its true scale. */
  public double logOfOverflow() {
    return logOfUnderflow + LOG_OF_RANGE;
  }

  /** The largest real part of an exponent at these points; 0 unless f is exp or a relative. */
  public double growthAt(List<Complex> points) {
    double growth = 0;
    for (ScalarFunction function : functions) {
      Formula formula = function.formula();
      if (formula == null || !formula.isSumOf(Formula.Kind.PHI)) {
        return 0;
      }
      for (Formula.Term term : formula.terms) {
        for (Complex z : points) {
          growth = Math.max(growth, term.scale.multiply(z).getReal());
        }
      }
    }
    return growth;
  }

  /** Whether eigenvalues at these points would take any v far beyond the range of doubles. */
  public boolean explodesAt(List<Complex> points) {
    return growthAt(points) > 2 * LOG_OF_RANGE;
  }

  /** 1 if all the functions decay towards the left, -1 if all towards the right, else 0. */
  public double decaySign() {
    double sign = Math.signum(function().decayRate());
    for (ScalarFunction function : functions) {
      sign = Math.signum(function.decayRate()) == sign ? sign : 0;
    }
    return sign;
  }

  public boolean decays() {
    return decaySign() != 0;
  }

  /** Whether the functions are real and decay, as exp and phi_k at real times of one sign. */
  public boolean decaysAlongRealAxis() {
    return decays() && functions.stream().allMatch(ScalarFunction::isReal);
  }

  /** About how many groups {@link #byDecayLength} makes. */
  public double decayGroups() {
    DoubleSummaryStatistics logs =
        functions.stream().mapToDouble(f -> Math.log(Math.abs(f.decayRate()))).summaryStatistics();
    return Math.min(functions.size(), 1 + 2 * (logs.getMax() - logs.getMin()) / Math.log(SPREAD));
  }

  /**
   * Solves for functions that decay, in groups that can share a pole.
   *
   * @param solver takes a group, and the geometric mean of its decay lengths
   */
  public List<Solution> byDecayLength(BiFunction<Problem, Double, List<Solution>> solver) {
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
      for (Solution solution : solver.apply(withFunctions(group), mean)) {
        solutions[order[from++]] = solution;
      }
    }
    return Arrays.asList(solutions);
  }

  /**
   * Solves for the times on each half axis apart, since only those are points of one trajectory.
   */
  public List<Solution> byRay(Function<Problem, List<Solution>> solver) {
    Map<Complex, List<Integer>> rays = new LinkedHashMap<>();
    for (int i = 0; i < functions.size(); i++) {
      Formula formula = functions.get(i).formula();
      Complex time = formula == null ? Complex.ZERO : formula.terms.get(0).scale;
      rays.computeIfAbsent(Ray.direction(time), key -> new ArrayList<>()).add(i);
    }
    Solution[] solutions = new Solution[functions.size()];
    for (List<Integer> ray : rays.values()) {
      List<ScalarFunction> own = new ArrayList<>();
      ray.forEach(i -> own.add(functions.get(i)));
      Iterator<Solution> found = solver.apply(withFunctions(own)).iterator();
      ray.forEach(i -> solutions[i] = found.next());
    }
    return Arrays.asList(solutions);
  }

  private double decayLength(int function) {
    return Math.abs(functions.get(function).decayRate());
  }

  /** A zero vector for the result of a function. */
  public Vec newResult(ScalarFunction function) {
    return Vec.zeros(v.size(), v.isComplex() || !function.isReal());
  }

  public double resultBytes() {
    double bytes = 0;
    for (ScalarFunction function : functions) {
      bytes += v.isComplex() || function.isReal() ? v.bytes() : 2 * v.bytes();
    }
    return bytes;
  }

  /** The memory that is left for a basis. */
  public double basisBytes() {
    return Heap.capacity() - 2 * operator.bytes() - 2 * resultBytes() - 10 * v.bytes() - 3e7;
  }

  /** The function that is predicted to need the most steps. */
  public int hardest(Box spectrum) {
    return hardest(functions, tolerance, spectrum);
  }

  public static int hardest(List<ScalarFunction> functions, double tolerance, Box spectrum) {
    int hardest = 0;
    for (int i = 1; i < functions.size(); i++) {
      double most = predictedSteps(functions.get(hardest), tolerance, spectrum);
      hardest = predictedSteps(functions.get(i), tolerance, spectrum) > most ? i : hardest;
    }
    return hardest;
  }

  public double predictedSteps(int function, Box spectrum) {
    return predictedSteps(functions.get(function), tolerance, spectrum);
  }

  public static double predictedSteps(ScalarFunction function, double tolerance, Box spectrum) {
    return function.polynomialDegree(spectrum.left, spectrum.right, -Math.log(tolerance));
  }

  /** For each function, zeros with an infinite error. */
  public List<Solution> unsolved(Obstacle obstacle) {
    return Collections.nCopies(functions.size(), Solution.unsolved(v, obstacle));
  }

  /**
   * The size of the smallest rows of a graded A, which the first Ritz values do not show; 0 unless
   * they make f hard.
   */
  public double leastRow() {
    Grading grading = operator.grading();
    Complex singularity = function().nearestSingularity(Complex.ZERO);
    return grading != null && singularity != null && Scalars.isZero(singularity)
        ? grading.least
        : 0;
  }
}
