package org.cfmatrix.engine;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.Method;
import org.cfmatrix.analysis.Analysis;
import org.cfmatrix.basis.Breakdown;
import org.cfmatrix.cost.Thresholds;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.operator.Balancing;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Problem;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.route.Route;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.spectrum.BlockSpectrum;
import org.cfmatrix.spectrum.Domain;
import org.cfmatrix.spectrum.Probes;
import org.jspecify.annotations.Nullable;

/**
 * Takes a problem to {@link RouteSelector}: with the caller's fraction, balanced, as it is, or with
 * a matrix-free A stored. A failure that A itself explains becomes an error.
 */
final class ProblemSolver {
  final Analysis analysis;

  /** The settings in terms of the analysed operator. */
  private final Settings settings;

  private final @Nullable BlockSpectrum structure;
  final CutCheck cut;
  final List<Route> routes;
  private final @Nullable Habits habits;
  private final @Nullable GivenFraction givenFraction;
  private @Nullable BalancedSolver balanced;
  private boolean balancingKnown;
  private @Nullable ProblemSolver stored;

  ProblemSolver(Analysis analysis, Settings given) {
    this.analysis = analysis;
    MatrixPair pair = analysis.pair;
    settings = analysis.scaled(given);
    if (given.isAuto() && given.fixesFraction()) {
      settings.method = given.degree > 0 && pair != null ? Method.GMRES : Method.KRYLOV;
    }
    structure = pair == null ? null : new BlockSpectrum(pair);
    habits = given.learns ? new Habits() : null;
    cut = new CutCheck(analysis, structure, settings);
    routes = Routes.of(structure, settings);
    if (routes.isEmpty()) {
      throw CFMatrixException.invalidInput(
          "Method '" + given.method + "' needs the entries of A. Pass a matrix, or use 'krylov'.");
    }
    if (given.method == Method.MULTIGRID && !analysis.operator().isHermitian()) {
      throw CFMatrixException.invalidInput(
          "Method 'multigrid' needs a Hermitian A and, if there is one, a Hermitian positive"
              + " definite Mass. Use Method 'direct' or 'auto'.");
    }
    givenFraction =
        given.fixesFraction()
            ? new GivenFraction(
                routes, given.isAuto() ? directRoutes() : Collections.emptyList(), settings)
            : null;
  }

  private List<Route> directRoutes() {
    Settings direct = settings.copy();
    direct.method = Method.DIRECT;
    return Routes.of(structure, direct);
  }

  /** The solver for the entries of a matrix-free A, if they can be had; else this one. */
  ProblemSolver onEntries(Problem problem) {
    boolean storable = structure == null && problem.size() <= Thresholds.LARGEST_STORED_OPERATOR;
    ProblemSolver solver = storable ? stored(problem.work) : null;
    return solver == null ? this : solver;
  }

  synchronized boolean hasEntries() {
    return structure != null || stored != null;
  }

  List<Solution> solve(Problem problem) {
    return problem.work.hasManyTimes() ? problem.byRay(this::solveRay) : solveRay(problem);
  }

  private List<Solution> solveRay(Problem problem) {
    return habits == null ? solveOnce(problem) : habits.solve(problem, this::solveOnce);
  }

  private List<Solution> solveOnce(Problem problem) {
    if (analysis.pair != null) {
      return solveAsGiven(problem);
    }
    boolean small = problem.size() <= Thresholds.LARGEST_STORED_OPERATOR;
    try {
      return small && settings.isAuto() && !problem.work.hasLimit()
          ? solveOrStore(problem)
          : withTinyEigenvalues(problem, solveAsGiven(problem));
    } catch (CFMatrixException e) {
      // Products blur the small eigenvalues by the rounding of the large ones; entries do not.
      boolean spectral =
          e.kind() == CFMatrixException.Kind.DOMAIN || e.kind() == CFMatrixException.Kind.OVERFLOW;
      boolean blurred =
          e instanceof Domain.Violation && ((Domain.Violation) e).eigenvalue.abs() <= blur();
      ProblemSolver solver = spectral && small ? stored(problem.work) : null;
      if (solver != null) {
        return solver.solveOnOwnOperator(problem);
      }
      if (!blurred || !analysis.hidesEigenvalues(problem.work)) {
        throw e;
      }
      return fromEntries(problem, problem.unsolved(Obstacle.ROUNDING));
    }
  }

  /** Products cannot tell a smaller eigenvalue from zero. */
  private double blur() {
    return Probes.NULL_SPACE_GAP * analysis.norm();
  }

  /** Where A has tiny entries, the eigenvalues that products took for zeros may be none. */
  private List<Solution> withTinyEigenvalues(Problem problem, List<Solution> best) {
    List<Solution> doubted = new ArrayList<>(best);
    for (int i = 0; i < best.size(); i++) {
      Solution y = best.get(i);
      if (y.assumesZeros()) {
        ScalarFunction f = problem.functions.get(i);
        double missed =
            Scalars.distance(
                f.value(Scalars.real(blur()), y.logScale), f.value(Complex.ZERO, y.logScale));
        doubted.set(
            i, y.plusError(missed * problem.v.norm(), Obstacle.ROUNDING, problem.tolerance));
      }
    }
    boolean inDoubt =
        Domain.isSingularAtZero(problem.function())
            && !problem.isSolvedBy(doubted)
            && Solution.worst(doubted).obstacle != Obstacle.DEGREE
            && !problem.work.isSpent();
    return inDoubt && analysis.hidesEigenvalues(problem.work)
        ? fromEntries(problem, doubted)
        : best;
  }

  /** Improves on the solutions with a matrix-free A stored, if it can be. */
  private List<Solution> fromEntries(Problem problem, List<Solution> best) {
    ProblemSolver solver =
        problem.size() <= Thresholds.LARGEST_STORED_GRADED ? stored(problem.work) : null;
    return solver == null ? best : problem.better(best, solver.solveOnOwnOperator(problem));
  }

  /** Tries products alone for a few times what it costs to store a matrix-free A. */
  private List<Solution> solveOrStore(Problem problem) {
    Work work = problem.work;
    double storing = (problem.size() + 100.0) * problem.operator.cost();
    List<Solution> found =
        work.isStoring() && stored(work) != null
            ? null
            : work.within(
                Thresholds.STEPS_BEFORE_STORING * storing / work.columns(),
                used -> 0,
                () -> solveByRoutes(problem));
    boolean cutShort = found == null;
    List<Solution> best = found == null ? problem.unsolved(Obstacle.ITERATIONS) : found;
    // Only the entries can tell a zero eigenvalue from a tiny one.
    boolean doubtful = best.stream().anyMatch(Solution::assumesZeros);
    if (problem.isSolvedBy(best) && !doubtful) {
      return best;
    }
    ProblemSolver solver = stored(problem.work);
    if (solver != null) {
      work.startStoring();
      List<Solution> exact = solver.solveOnOwnOperator(problem);
      return doubtful || cutShort ? exact : problem.better(best, exact);
    }
    return withTinyEigenvalues(
        problem, cutShort ? solveAsGiven(problem) : explained(problem, best));
  }

  private List<Solution> solveOnOwnOperator(Problem problem) {
    return solveAsGiven(problem.withOperator(analysis.operator()));
  }

  private List<Solution> solveAsGiven(Problem problem) {
    if (structure != null && structure.hasNoRoot(problem.function(), problem.v)) {
      throw Domain.violation(problem.function(), Complex.ZERO);
    }
    try {
      return givenFraction != null
          ? requireDefined(problem, givenFraction.solve(problem.normwise()))
          : explained(problem, solveByRoutes(problem));
    } catch (Domain.Violation e) {
      // Far from normal, estimates of eigenvalues stray onto cuts that the true ones are clear of.
      // Known eigenvalues have been tested, and no blocks tell where else a black-box f is
      // undefined.
      boolean untested =
          problem.function().isBlackBox() && problem.function().eigenvalues() == null;
      if (structure == null || untested || !structure.refutes(problem.function(), e.eigenvalue)) {
        throw e;
      }
      cut.requireClear(problem);
      return problem.inDomain
          ? problem.unsolved(Obstacle.ROUNDING)
          : solveAsGiven(problem.knownToBeInDomain());
    }
  }

  private List<Solution> solveByRoutes(Problem problem) {
    return problem.entrywise ? solveEntrywise(problem) : solveNormwise(problem);
  }

  /** Throws if overflow or a singularity of f is the reason for a failure. */
  private List<Solution> explained(Problem problem, List<Solution> best) {
    Overflow.requireNone(problem, best, structure, this::solveNormwise);
    if (Solution.worst(best).relativeError() > Thresholds.ERROR_OUTSIDE_DOMAIN
        && !problem.work.hasLimit()) {
      cut.explainFailure(problem);
    }
    List<Solution> solutions = new ArrayList<>(requireDefined(problem, best));
    if (problem.function().isBlackBox() && !problem.isSolvedBy(solutions)) {
      solutions.replaceAll(y -> y.withError(y.error, flawOfValues(problem, y.obstacle)));
    }
    return solutions;
  }

  private Obstacle flawOfValues(Problem problem, Obstacle found) {
    ScalarFunction f = problem.function();
    if (found == Obstacle.ITERATIONS) {
      return found;
    }
    if (f.relativeNoise() > problem.tolerance / 10) {
      return Obstacle.NOISE;
    }
    if (f.showsOnlyZeros()) {
      return Obstacle.ONLY_ZEROS;
    }
    return found == Obstacle.FRACTION && settings.isAuto() ? Obstacle.NOT_SMOOTH : found;
  }

  private List<Solution> solveComponentwise(Problem problem) {
    List<Route> componentwise = new ArrayList<>(routes);
    componentwise.removeIf(route -> !route.isComponentwise());
    return RouteSelector.solve(componentwise, false, problem);
  }

  /** Whether products lose entries to underflow that the huge ones of A may bring back. */
  private boolean exceedsRange() {
    MatrixPair pair = analysis.pair;
    return pair != null
        && settings.isAuto()
        && analysis.norm() * analysis.factor.abs() > 1 / Math.sqrt(Breakdown.TINY)
        && pair.matrix.rows.leastEntry() < Breakdown.TINY * pair.matrix.enclosure().radius()
        && Balancing.mayGain(pair.matrix);
  }

  private List<Solution> solveEntrywise(Problem problem) {
    List<Solution> best = solveComponentwise(problem);
    // The norm of the error bounds each entry's, which is enough if none is much smaller.
    return problem.normwise().isSolvedBy(best)
        ? best
        : problem.better(best, solveNormwise(problem.normwise()));
  }

  private List<Solution> solveNormwise(Problem problem) {
    boolean tiny =
        !problem.function().isBlackBox()
            && routes.stream().anyMatch(route -> route.isComponentwise() && route.isEarly(problem));
    if (tiny && analysis.quotient != null) {
      // The block triangular form, which the dense route asks, leaves out a full mass matrix.
      cut.requireClear(problem);
    }
    BalancedSolver engine = tiny ? null : balanced(problem);
    if (!tiny && exceedsRange()) {
      return solveComponentwise(problem);
    }
    return engine != null
        ? engine.solve(problem, routes, cut::requireClear)
        : RouteSelector.solve(routes, !settings.isAuto(), problem, cut::requireClear);
  }

  private synchronized @Nullable BalancedSolver balanced(Problem problem) {
    MatrixPair pair = analysis.pair;
    if (!balancingKnown && settings.isAuto() && pair != null) {
      // A black-box function may have values on the real line only.
      Balancing balancing =
          problem.function().isBlackBox() && pair.mass == null
              ? Balancing.toHermitian(pair.matrix)
              : null;
      balancing = balancing == null ? Balancing.of(pair) : balancing;
      balanced = balancing == null ? null : new BalancedSolver(balancing, settings);
    }
    balancingKnown = true;
    return balanced;
  }

  synchronized @Nullable ProblemSolver stored(Work work) {
    if (stored == null) {
      Analysis entries = analysis.stored(work);
      Settings unscaled = settings.copy();
      unscaled.spectrum = null;
      stored = entries == null ? null : new ProblemSolver(entries, unscaled);
    }
    return stored;
  }

  /** Throws if the problem is not solved and the block triangular form shows the reason. */
  private List<Solution> requireDefined(Problem problem, List<Solution> best) {
    ScalarFunction f = problem.function();
    if (structure != null && f.hasSingularities() && !problem.normwise().isSolvedBy(best)) {
      Complex singular = structure.eigenvalueOnSingularity(f);
      // A root exists at a repeated zero only if that is not defective.
      if (f.vanishesAtZero()
          && structure.hasLinkedZeros()
          && Solution.worst(best).relativeError() > Thresholds.ERROR_OUTSIDE_DOMAIN) {
        singular = Complex.ZERO;
      }
      if (singular != null) {
        throw Domain.violation(f, singular);
      }
    }
    return best;
  }
}
