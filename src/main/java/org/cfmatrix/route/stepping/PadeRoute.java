package org.cfmatrix.route.stepping;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.choice.Outcome;
import org.cfmatrix.cost.ComponentwiseCosts;
import org.cfmatrix.cost.Thresholds;
import org.cfmatrix.dense.Kernels;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.fraction.Formula;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.function.PadeFactors;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Problem;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.route.ShiftedSolvesRoute;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.shifted.ComponentwiseSolver;
import org.cfmatrix.shifted.PoleFactors;
import org.cfmatrix.shifted.ShiftedMatrix;
import org.cfmatrix.shifted.ShiftedSolver;
import org.cfmatrix.spectrum.BlockSpectrum;
import org.cfmatrix.spectrum.Spectrum;
import org.jspecify.annotations.Nullable;

/**
 * Steps of the Pade approximant r, exp(A) v = r(A / m)^m v, by one solve for each of the {@link
 * PadeFactors}. The steps do not depend on the norm of A, only on its fastest undamped mode, and
 * the {@link ComponentwiseSolver} keeps the digits of small entries. m doubles until two results
 * agree.
 */
public final class PadeRoute extends ShiftedSolvesRoute {
  /** A mode of up to so many radians a step is not damped, so that an error in it shows. */
  private static final double LONGEST_STEP = 8;

  private static final double FEWEST_STEPS = 4;

  /** What each factor adds to the relative error. */
  private static final double ROUNDING = Scalars.EPSILON / 4;

  /** Enough for any decay that does not underflow. */
  private static final double MOST_STEPS = 3000;

  /** The difference of two results has to fall within so many doublings, once it is small. */
  private static final int STAGNATION_DOUBLINGS = 2;

  /** A result below this share of v that neither shrinks nor settles is made of rounding errors. */
  private static final double FAINT = 1e-12;

  private final BlockSpectrum structure;

  public PadeRoute(BlockSpectrum structure, Settings settings) {
    super("pade-steps", structure.pair, settings);
    this.structure = structure;
  }

  @Override
  protected boolean takes(ScalarFunction function) {
    Formula formula = function.formula();
    return formula != null && formula.isSumOf(Formula.Kind.PHI);
  }

  /** Each time has runs of its own, and its price takes a pass over A. */
  @Override
  public double leastCost(Problem problem) {
    return Math.max(
        super.leastCost(problem),
        problem.functions.size() * ComponentwiseCosts.leastPadeRuns(problem, FEWEST_STEPS));
  }

  @Override
  public double cost(Problem problem, Spectrum known) {
    double cost = 0;
    for (ScalarFunction function : problem.functions) {
      for (Formula.Term term : Objects.requireNonNull(function.formula()).terms) {
        double steps = firstSteps(term, known);
        boolean hopeless =
            ROUNDING * 2 * steps * PadeFactors.POLES.size() > Math.max(problem.tolerance, 1e-12);
        cost +=
            hopeless ? Double.POSITIVE_INFINITY : ComponentwiseCosts.padeRuns(pair, problem, steps);
      }
    }
    return cost;
  }

  private double firstSteps(Formula.Term term, Spectrum known) {
    double rate = structure.fastestUndampedRate(term.scale);
    if (Double.isInfinite(rate) && known.hasEstimates()) {
      // The outermost Ritz values stand for the norm.
      rate = 2 * term.scale.abs() * known.box().radius();
    }
    return Math.max(FEWEST_STEPS, Math.ceil(rate / LONGEST_STEP));
  }

  @Override
  public Outcome run(Problem problem, Spectrum known, double budget) {
    List<Solution> solutions = new ArrayList<>();
    for (ScalarFunction function : problem.functions) {
      solutions.add(problem.sumOfTerms(function, term -> solve(problem, term, known)));
    }
    return Outcome.of(problem, solutions, known);
  }

  private Solution solve(Problem problem, Formula.Term term, Spectrum known) {
    double first = firstSteps(term, known);
    double limit =
        Math.max(
            Thresholds.COST_OF_DOUBLING, 2 * ComponentwiseCosts.padeRuns(pair, problem, first));
    boolean hopeful = false;
    double norm = term.scale.abs() * problem.operator.enclosure().radius();
    Problem stricter = problem.withTolerance(problem.tolerance / 4);
    Solution best = Solution.unsolved(problem.v, Obstacle.ITERATIONS);
    Solution coarse = null;
    int futile = 0;
    for (double steps = first;
        steps < Math.max(MOST_STEPS, 16 * first)
            && (hopeful || ComponentwiseCosts.padeRun(pair, problem, steps) < limit)
            && futile < STAGNATION_DOUBLINGS
            && !problem.work.isSpent();
        steps *= 2) {
      Solution fine = advance(problem, term, steps);
      if (fine != null && fine.error > fine.norm) {
        // Shorter steps do not bring back what has underflowed.
        break;
      }
      if (fine != null && coarse != null) {
        double[] errors = fine.distances(coarse);
        Kernels.scale(Thresholds.SAMPLE_MARGIN, errors, errors, 0, errors.length);
        Solution next = State.withErrors(fine, errors, fine.relativeError());
        double error = problem.errorOf(next);
        problem.work.recordError(error);
        // A doubling divides the error of the approximant by 2^15, but not that of rounding.
        boolean falling = error < problem.errorOf(best) / 8;
        // Too few steps damp too little, so a result that still shrinks is on its way.
        boolean shrinking = fine.logOfNorm() < coarse.logOfNorm() - 1;
        boolean faint = fine.logOfNorm() < Math.log(FAINT * problem.v.norm());
        boolean settled =
            problem.errorOf(best) < 1e-3
                || LONGEST_STEP * steps > 2 * norm + 100
                || (faint && !shrinking && !problem.entrywise);
        futile = settled && !falling ? futile + 1 : 0;
        hopeful = problem.entrywise || falling || shrinking;
        best = problem.better(best, next);
        if (stricter.isSolvedBy(Collections.singletonList(best))) {
          break;
        }
      }
      coarse = fine;
    }
    return best;
  }

  /** Returns the result with the error of its solves alone, or null if one of them fails. */
  private @Nullable Solution advance(Problem problem, Formula.Term term, double steps) {
    Complex h = term.scale.divide(steps);
    List<ShiftedMatrix> matrices = new ArrayList<>();
    PadeFactors.POLES.forEach(pole -> matrices.add(new ShiftedMatrix(pair, pole, h)));
    PoleFactors factors =
        new PoleFactors(pair, matrices, 200.0 * pair.size(), ComponentwiseSolver::of);
    State state = new State(problem.v, (int) term.parameter, true);
    Vec x = state.y.zerosLike();
    double noise = 0;
    Losses losses = new Losses(problem.operator, term.scale, steps * logGrowth(h));
    for (double step = 0; step < steps; step++) {
      for (int j = 0; j < matrices.size(); j++) {
        ShiftedSolver solver = factors.of(matrices.get(j), problem.work);
        if (solver == null || !applyFactor(j, solver, state, x, 1 / steps, problem.work)) {
          return null;
        }
        noise += solver.noise() + ROUNDING;
      }
      problem.work.iterate();
      losses.count(state, step / steps);
      if (!state.normalize() || problem.work.isSpent()) {
        return null;
      }
    }
    Solution solution = state.solution();
    return losses.addTo(solution.withError(noise * solution.norm, Obstacle.ROUNDING), 1);
  }

  /**
   * About the largest real part of an eigenvalue of h A. For a stiff matrix that is not Hermitian,
   * the discs overstate it by far, and the diagonal stands in.
   */
  private double logGrowth(Complex h) {
    if (pair.isHermitian() && pair.mass == null) {
      return pair.matrix.enclosure().logGrowth(h);
    }
    double[] diagonal = pair.matrix.rows.diagonal();
    double[] masses = pair.massRows().diagonal();
    return IntStream.range(0, diagonal.length)
        .mapToDouble(i -> h.getReal() * diagonal[i] / masses[i])
        .filter(Double::isFinite)
        .max()
        .orElse(0);
  }

  /** The factor is ratio + (1 - ratio) pole / (pole - z). */
  private boolean applyFactor(
      int j, ShiftedSolver solver, State state, Vec x, double span, Work work) {
    Complex pole = PadeFactors.POLES.get(j);
    Complex ratio = PadeFactors.RATIOS.get(j);
    Complex weight = ratio.subtractFrom(1).multiply(pole);
    Complex solved = Complex.ZERO;
    for (int i = state.forcing.size() - 1; i >= 0; i--) {
      solved = state.forcing.get(i).add(solved.multiply(span)).divide(pole);
      state.forcing.set(i, state.forcing.get(i).multiply(ratio).add(solved.multiply(weight)));
    }
    Vec b = state.y.copy();
    b.add(span * solved.getReal(), span * solved.getImaginary(), state.v);
    solver.solve(pair.timesMass(b, work.threads), x, 0, work);
    state.y.multiply(ratio);
    state.y.add(weight.getReal(), weight.getImaginary(), x);
    return solver.noise() < 1;
  }
}
