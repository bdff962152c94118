package org.cfmatrix.projection;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.basis.LanczosBasis;
import org.cfmatrix.basis.Recurrence;
import org.cfmatrix.cost.Costs;
import org.cfmatrix.cost.Thresholds;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Problem;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.runtime.Heap;
import org.cfmatrix.runtime.Interruption;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.scalar.Box;
import org.cfmatrix.scalar.Coefficients;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.spectrum.Domain;
import org.cfmatrix.spectrum.LanczosRitzValues;
import org.cfmatrix.spectrum.Probes;
import org.cfmatrix.spectrum.Spectrum;

/**
 * The Lanczos approximation v' f(A) v = |v|^2 e_1' f(H) e_1 for a Hermitian A. It is a Gauss rule,
 * exact for twice the degree that the same steps give f(A) v, and it needs no basis. Its solution
 * has one entry.
 */
public final class GaussQuadrature implements Iteration {
  /** The bound's own rounding may be so many times that of the form. */
  private static final double NOISE_OF_BOUND = 64;

  /** A sum of equal terms loses about one rounding unit for so many of them. */
  private static final double TERMS_PER_ROUNDING = 64;

  private static final int SAMPLE = 64;

  /** From here on a check takes a tenth of a second. */
  private static final int MANY_STEPS = 1000;

  private final Problem problem;
  private final ScalarFunction function;
  private final LanczosBasis basis;
  private final CheckSchedule schedule;
  private final Stall stall = new Stall();
  private List<Complex> ritz = Collections.emptyList();
  private Solution solution = Solution.unsolved(Vec.zeros(1, false), Obstacle.ROUNDING);
  private double predictedSteps;
  private int lastCheck;
  private double lastExcess = Double.POSITIVE_INFINITY;

  /** Takes a problem with one function and no mass matrix. */
  public GaussQuadrature(Problem problem) {
    this.problem = problem;
    function = problem.function();
    Heap.require(5 * problem.v.bytes(), "The work vectors");
    boolean orthogonal = problem.size() <= Thresholds.SMALL_HERMITIAN;
    basis = new LanczosBasis(problem.operator, problem.v, orthogonal, 2, problem.work);
    schedule = new CheckSchedule(Costs.lanczosStep(problem), checkCost(10));
  }

  /** Two eigenproblems and two double sums, but no fraction. */
  private static double checkCost(double steps) {
    return 2e4 + 1e3 * steps + 120 * steps * steps;
  }

  @Override
  public boolean advance() {
    boolean spent;
    do {
      basis.step();
      problem.work.iterate();
      spent = problem.work.isSpent(basis.size(), Thresholds.MOST_KRYLOV_STEPS);
    } while (!spent && !basis.isInvariant() && !isCheckDue());
    lastCheck = basis.size();
    Recurrence recurrence = basis.recurrence;
    LanczosRitzValues pairs = new LanczosRitzValues(problem.operator, recurrence, function);
    ritz = pairs.values;
    if (pairs.isUnresolved()) {
      return false;
    }
    RealSamples samples = new RealSamples(function, pairs, recurrence.norm());
    if (!Double.isFinite(samples.exact.norm())) {
      return false;
    }
    double uncertainty = Domain.uncertainty(recurrence.norm(), ritz.size());
    Domain.requireDefined(
        function, samples.logScale, ritz, samples.exact, pairs::residual, uncertainty);
    double size = sum(pairs, samples.exact).abs();
    double floor = rounding(pairs, samples);
    for (int i = 0; i < ritz.size(); i++) {
      floor += pairs.weight(i) * pairs.weight(i) * samples.errors[i];
    }
    double goal = Math.max(0.7 * (problem.tolerance * size - floor), floor / 2);
    double truncation = truncation(pairs, samples, size);
    double excess = truncation == 0 ? 0 : truncation / goal;
    excess = Double.isNaN(excess) ? Double.POSITIVE_INFINITY : excess;
    problem.work.recordError((floor + truncation) / size);
    // Near its floor the bound measures rounding, and stops falling.
    boolean stalled = truncation <= NOISE_OF_BOUND * floor && excess > lastExcess / 1.5;
    // Once the value has a digit, its rounding shows whether more steps can be of use.
    boolean hopeless = truncation < size / 2 && floor > 2 * problem.tolerance * size;
    if (excess <= 1 || stalled || spent || (hopeless && !problem.work.hasLimit())) {
      finishWith(pairs, samples, floor + truncation, spent && excess > 1);
      return false;
    }
    lastExcess = excess;
    predictedSteps = problem.predictedSteps(0, Box.around(ritz)) / 2;
    schedule.plan(basis.size(), excess, checkCost(basis.size()), predictedSteps);
    // The routes for f(A) v tell the caller of a stall.
    return problem.work.hasLimit()
        || !stall.isReached(function, basis.size(), excess, predictedSteps);
  }

  /** The schedule may double the steps, which would use up all that the rule saves. */
  private boolean isCheckDue() {
    int steps = basis.size();
    return schedule.isDue(steps) || (steps < MANY_STEPS && steps >= 8 + lastCheck * 5 / 4);
  }

  private double truncation(LanczosRitzValues pairs, RealSamples samples, double size) {
    if (basis.isInvariant()) {
      return 0;
    }
    if (basis.size() < 2) {
      return Double.POSITIVE_INFINITY;
    }
    GaussBound bound = new GaussBound(problem, basis.recurrence, pairs, samples);
    Probes probes = Probes.of(problem, basis.recurrence, ritz);
    return function.mayJump()
        ? probes.errorOfBlackBox(
            function,
            samples.logScale,
            size,
            (z, values) -> i -> bound.at(z.get(i), values.apply(i)))
        : bound.over(probes.points);
  }

  private void finishWith(
      LanczosRitzValues pairs, RealSamples samples, double error, boolean cutShort) {
    Complex exact = sum(pairs, samples.exact);
    double gain = samples.exact.largestFinite();
    if (!(exact.abs() > 0)) {
      return;
    }
    // The fraction's error is relative to the largest |f|, and the tolerance to the form.
    Complex value = sum(pairs, samples.fit(problem.tolerance * exact.abs() / gain / 200));
    double square = basis.startNorm() * basis.startNorm();
    Vec y = Vec.zeros(1, !function.isReal() && value.getImaginary() != 0);
    y.add(value.getReal(), value.getImaginary(), Vec.wrap(new double[] {square}, null));
    solution =
        new Solution(
            y,
            samples.logScale,
            square * (error + Scalars.distance(value, exact)),
            gain,
            samples.degree(),
            cutShort ? Obstacle.ITERATIONS : Obstacle.ROUNDING);
  }

  private static Complex sum(LanczosRitzValues pairs, Coefficients values) {
    Complex sum = Complex.ZERO;
    for (int i = 0; i < values.size(); i++) {
      sum = sum.add(values.get(i).multiply(pairs.weight(i) * pairs.weight(i)));
    }
    return sum;
  }

  /**
   * Rounding acts as a small change of A and of v. With the weights w of the Ritz vectors, the
   * first costs the norm of the matrix w_i w_j f[x_i, x_j], and the second that of w_i f(x_i).
   */
  private double rounding(LanczosRitzValues pairs, RealSamples samples) {
    int size = ritz.size();
    double norm = basis.recurrence.norm();
    double step = 16 * Scalars.EPSILON * norm;
    Coefficients f = samples.exact;
    double[] nodes = ritz.stream().mapToDouble(Complex::getReal).toArray();
    double[] weights = new double[size];
    Coefficients image = new Coefficients(size);
    for (int i = 0; i < size; i++) {
      weights[i] = pairs.weight(i);
      image.set(i, f.get(i).multiply(weights[i]));
    }
    double unit = image.norm();
    double[] changes = new double[size];
    for (double side : samples.steps(step)) {
      Coefficients moved = samples.beside(side);
      Arrays.setAll(changes, i -> Math.max(changes[i], Scalars.distance(moved.get(i), f.get(i))));
    }
    double squares = 0;
    for (int i = 0; i < size && step > 0 && unit > 0; i++) {
      Interruption.check();
      double slope = changes[i] / unit * (norm / step);
      for (int j = 0; j <= i; j++) {
        double gap = nodes[i] - nodes[j];
        double difference = Scalars.abs(f.re[i] - f.re[j], f.im[i] - f.im[j]) / unit;
        double term = weights[i] * weights[j] * (gap > step ? difference * (norm / gap) : slope);
        squares += (j < i ? 2 : 1) * term * term;
      }
    }
    double growth = 1 + Math.sqrt(size) / 8;
    double sums = roundingOfSums();
    double noise = 2 * growth * problem.operator.noise() + sums;
    return unit * (noise * Math.sqrt(squares) + 4 * growth * Scalars.EPSILON + 2 * sums);
  }

  /**
   * Unlike f(A) v, the rule feels the rounding of inner products. That adds up where the terms are
   * equal, as a sample of v shows, and otherwise grows with the root of their number.
   */
  private double roundingOfSums() {
    int size = problem.size();
    int count = Math.min(size, SAMPLE);
    long distinct =
        IntStream.range(0, count)
            .mapToDouble(i -> problem.v.modulus((int) ((long) i * size / count)))
            .distinct()
            .count();
    double terms = Math.min(size, Threads.CHUNK) + 4.0 * size / Threads.CHUNK;
    double units = terms / TERMS_PER_ROUNDING;
    return Scalars.EPSILON * (4 * distinct > 3L * count ? Math.sqrt(units) / 2 : units);
  }

  @Override
  public Spectrum spectrum() {
    return Spectrum.inPart(problem.operator, ritz);
  }

  @Override
  public double remainingCost() {
    int steps = basis.size();
    double remaining = schedule.remainingSteps(steps, predictedSteps, steps / 4.0);
    return steps + remaining > Thresholds.MOST_KRYLOV_STEPS
        ? Double.POSITIVE_INFINITY
        : Costs.lanczos(problem, steps, remaining, true);
  }

  @Override
  public List<Solution> solutions() {
    return Collections.singletonList(solution);
  }
}
