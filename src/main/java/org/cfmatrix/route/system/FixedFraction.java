package org.cfmatrix.route.system;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.fraction.Approximation;
import org.cfmatrix.fraction.BlackBoxRegion;
import org.cfmatrix.fraction.Fitter;
import org.cfmatrix.fraction.Pencil;
import org.cfmatrix.fraction.PencilSolver;
import org.cfmatrix.fraction.PoleExpansion;
import org.cfmatrix.fraction.PolePencil;
import org.cfmatrix.fraction.Region;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.function.Rational;
import org.cfmatrix.operator.Operator;
import org.cfmatrix.pencil.PoleFinder;
import org.cfmatrix.pencil.PoleFit;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Problem;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Coefficients;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.spectrum.Domain;
import org.cfmatrix.spectrum.Spectrum;

/**
 * The steps for one function whose fraction is needed before the solve: estimate the spectrum, fit
 * the fraction, solve, and add the fraction's error to the solver's.
 */
public final class FixedFraction {
  /** The share of the tolerance that a first fraction may use up. */
  private static final double FRACTION_SHARE = 0.02;

  /** No solver of the whole CF system can afford a longer fraction of its own choosing. */
  private static final int LONGEST = 1500;

  /** A fraction with a larger error has no correct digit, and is not worth a solve. */
  private static final double USELESS = 0.5;

  /** A fraction with a larger error is not worth lengthening. */
  private static final double PROMISING = 1e-2;

  private static final int MOST_LENGTHENINGS = 4;
  private static final int KEPT_SOLVERS = 2;

  private final Operator operator;
  private final ScalarFunction function;
  private final double tolerance;
  private final Settings settings;
  private final FractionMethod method;
  private final Region estimates;

  /** The estimates, or for a black-box function all that lies between them. */
  private final Region region;

  private final Fitter fitter;

  /** The noise of a black-box function, which a fit may follow, over exp(logScale). */
  private final double noise;

  private final double logScale;

  /** The first fraction, and the more accurate ones that were needed after it. */
  private final List<Approximation> fractions = new ArrayList<>();

  private final Map<Integer, FractionSolver> solvers = new LinkedHashMap<>();

  /** Estimates the spectrum for a problem with one function. */
  public FixedFraction(Problem problem, Settings settings, FractionMethod method) {
    operator = problem.operator;
    function = problem.function();
    tolerance = problem.tolerance;
    this.settings = settings;
    this.method = method;
    Work work = problem.work.auxiliary();
    Spectrum spectrum = method.estimateSpectrum(operator, function, settings.spectrum, work);
    estimates = spectrum.region().beyond(function.zeroRadius());
    logScale = function.logScale(estimates);
    noise = Arrays.stream(function.noise(estimates.points, logScale)).max().orElse(0);
    region = BlackBoxRegion.of(function, estimates);
    fitter = fitter(region);
    double goal = FRACTION_SHARE * tolerance / operator.distortion();
    int degree = settings.degree;
    fractions.add(
        degree > 0
            ? fitter.ofDegree(degree, goal)
            : solvable(fitter.fit(goal, 0, longest()), region));
  }

  private Approximation solvable(Approximation fraction, Region fitted) {
    return function.isFitted() && !method.iterates() && fraction.error < PROMISING
        ? PoleFit.orFraction(fraction, function, fitted, FRACTION_SHARE * tolerance)
        : fraction;
  }

  private Fitter fitter(Region region) {
    Fitter plain = settings.pade ? Fitter.ofPade(function, region) : Fitter.of(function, region);
    return function.isFitted() && method.iterates()
        ? plain.preferring(function, region, (pencil, centre) -> byPoles(pencil, centre, region))
        : plain;
  }

  private static Pencil byPoles(Pencil pencil, Complex centre, Region region) {
    List<Complex> some = new ArrayList<>();
    IntStream.range(0, region.points.size())
        .filter(i -> i % 32 == 0)
        .forEach(i -> some.add(region.points.get(i)));
    PoleExpansion expansion = PoleFinder.expand(pencil, centre, some);
    Pencil blocks = expansion == null ? null : PolePencil.of(expansion, pencil.isReal(), region);
    return blocks == null ? pencil : blocks;
  }

  private int longest() {
    return Math.min(LONGEST, method.longestFraction());
  }

  /** Attempt 0 is the first fraction, and the later ones are more accurate. */
  public Approximation fraction(int attempt) {
    if (attempt == fractions.size() && region.isNormal()) {
      fractions.add(solvable(fitter.fit(0, 0, longest()), region));
    } else if (attempt == fractions.size()) {
      double goal = FRACTION_SHARE * tolerance / operator.distortion() / 10;
      int shortest = Math.min(longest(), 3 + fractions.get(attempt - 1).degree * 3 / 2);
      Region wider = widenedRegion(attempt);
      fractions.add(
          solvable(fitter(wider).fit(goal, function.isFitted() ? 0 : shortest, longest()), wider));
    }
    return fractions.get(attempt);
  }

  /** The region with points closer to a singularity at 0, and further from it. */
  private Region widenedRegion(int attempt) {
    List<Complex> points = new ArrayList<>(estimates.points);
    boolean singular = Domain.isSingularAtZero(function);
    // Fits to samples end at their rounding, so they have to differ in their nodes if not in
    // length.
    double stretch = function.isFitted() ? 1 + attempt / 64.0 : 1;
    if (singular || function.isFitted()) {
      for (Complex z : estimates.points) {
        points.add(z.divide(singular ? 4 * stretch : stretch));
        points.add(z.multiply(singular ? 1.5 * stretch : stretch));
      }
    }
    Region widened = new Region(points, false);
    return function.isFitted() ? BlackBoxRegion.filled(function, widened, attempt) : widened;
  }

  /** For a nonnormal matrix and a given n, the fraction's error is left to the caller. */
  synchronized Solution solve(Problem problem) {
    if (settings.isAuto() && settings.degree == 0 && isUnverifiable()) {
      return Solution.unsolved(problem.v, Obstacle.FRACTION);
    }
    if ((settings.degree == 0 && fraction(0).error > USELESS) || function.showsOnlyZeros()) {
      return Solution.unsolved(problem.v, Obstacle.FRACTION);
    }
    Solution first = solve(0, problem);
    if (settings.degree > 0) {
      return region.isNormal() ? withErrorOfDegree(problem.v, first) : first;
    }
    if (function instanceof Rational) {
      return first;
    }
    return region.isNormal() ? refit(problem, first) : lengthen(problem, first);
  }

  private Solution solve(int attempt, Problem problem) {
    if (!solvers.containsKey(attempt) && solvers.size() == KEPT_SOLVERS) {
      solvers.remove(solvers.keySet().iterator().next());
    }
    Solution solution =
        solvers
            .computeIfAbsent(attempt, key -> method.solverFor(fraction(attempt), region))
            .solve(problem.withTolerance(tolerance / 2));
    solution = withRoundingOfProducts(solution, problem.v);
    return noise == 0
        ? solution
        : solution.plusError(
            noise * Math.exp(logScale - solution.logScale) * problem.v.norm(),
            Obstacle.NOISE,
            tolerance);
  }

  /**
   * Beside a zero of f, as for log near I, a product with A rounds away digits of the result. The
   * least slope counts, since refinement mends what is steep beside a singularity.
   */
  private Solution withRoundingOfProducts(Solution solution, Vec v) {
    if (function.mayJump() || !function.hasSingularities()) {
      return solution;
    }
    double least = Double.POSITIVE_INFINITY;
    for (Complex z : estimates.points) {
      Complex moved = function.value(z.multiply(1 + 16 * Scalars.EPSILON), solution.logScale);
      least = Math.min(least, Scalars.distance(moved, function.value(z, solution.logScale)) / 16);
    }
    return least > 4 * Scalars.EPSILON * solution.gain && Double.isFinite(least)
        ? solution.plusError(least * v.norm(), Obstacle.ROUNDING, tolerance)
        : solution;
  }

  /** Adds the error of the caller's n, and blames n for it if a longer fraction would do better. */
  private Solution withErrorOfDegree(Vec v, Solution solution) {
    double given = fraction(0).error;
    boolean tooShort = fitter.fit(given / 8).error <= given / 2;
    return withBoundOnSpectrum(0, v, solution, tooShort ? Obstacle.DEGREE : Obstacle.FRACTION);
  }

  /** A result much smaller than v needs a fraction that is more accurate than the tolerance. */
  private Solution refit(Problem problem, Solution first) {
    Solution bounded = withBoundOnSpectrum(0, problem.v, first, Obstacle.FRACTION);
    if (bounded.relativeError() <= tolerance
        || first.relativeError() > tolerance
        || fraction(1).error > fraction(0).error / 2) {
      return bounded;
    }
    return withBoundOnSpectrum(1, problem.v, solve(1, problem), Obstacle.FRACTION);
  }

  /** For a nonnormal matrix the spectrum does not tell the error, but a longer fraction does. */
  private Solution lengthen(Problem problem, Solution first) {
    Solution previous = first;
    Solution best = first.plusError(Double.POSITIVE_INFINITY, Obstacle.FRACTION, tolerance);
    for (int attempt = 1;
        attempt <= MOST_LENGTHENINGS && isPromising(previous, attempt - 1);
        attempt++) {
      Approximation fraction = fraction(attempt);
      boolean longer = function.isFitted() || fraction.degree > fraction(attempt - 1).degree;
      // A fraction that is exact, such as a whole power's, has no longer one and needs none.
      boolean exact = attempt == 1 && fraction.error < 1e-13 && fraction.degree < longest();
      if (!(longer || exact) || problem.work.isSpent()) {
        break;
      }
      Solution next = solve(attempt, problem.auxiliary());
      // Two fits to samples are about as good as each other, and may share part of their error.
      double error =
          (function.isFitted() ? 4 : 1) * next.distance(previous)
              + (fraction.error + function.ripple().error()) * next.gain * problem.v.norm();
      Solution bounded = next.plusError(error, Obstacle.FRACTION, tolerance);
      best = bounded.relativeError() < best.relativeError() ? bounded : best;
      if (best.relativeError() <= tolerance || next.relativeError() > tolerance) {
        break;
      }
      previous = next;
    }
    return best;
  }

  /**
   * For a nonnormal matrix only a longer fraction can vouch for a result. A poor fit has no longer
   * one.
   */
  private boolean isUnverifiable() {
    if (function.isFitted()) {
      return fraction(0).error >= Math.max(PROMISING, tolerance);
    }
    return !region.isNormal()
        && !(function instanceof Rational)
        && (fraction(0).error >= PROMISING || fraction(0).degree >= longest());
  }

  private boolean isPromising(Solution solution, int attempt) {
    return solution.relativeError() < 1e-3 && fractions.get(attempt).error < PROMISING;
  }

  /** Adds the fraction's error for a normal matrix, bounded in absolute and in relative terms. */
  private Solution withBoundOnSpectrum(int attempt, Vec v, Solution solution, Obstacle obstacle) {
    Approximation fraction = fraction(attempt);
    PencilSolver approximant = new PencilSolver(fraction.pencil);
    double absolute = 0;
    double relative = 0;
    Complex previous = Complex.ZERO;
    Coefficients truth = function.values(region.points, fraction.logScale);
    // Both values may share the rounding of t z, which shifts the phase of an oscillation.
    Coefficients moved =
        function.hasSingularities()
            ? null
            : function.values(
                region.map(z -> z.multiply(1 + 16 * Scalars.EPSILON)).points, fraction.logScale);
    for (int i = 0; i < truth.size(); i++) {
      Complex value = approximant.value(region.points.get(i));
      double miss = Scalars.distance(value, truth.get(i));
      if (moved != null) {
        miss += Scalars.distance(moved.get(i), truth.get(i)) / 32;
      }
      absolute = Math.max(absolute, miss);
      relative = Math.max(relative, miss == 0 ? 0 : miss / value.abs());
      // The points ascend. Where the value turns round, a zero between them spoils the relative
      // bound.
      boolean turns = value.multiply(previous.conj()).getReal() < 0;
      relative = turns && absolute > 0 ? Double.POSITIVE_INFINITY : relative;
      previous = value;
    }
    // The points are samples of an error curve that swings between them.
    double margin = 2 * operator.distortion();
    double floor = 2 * Scalars.EPSILON * solution.gain * v.norm();
    double error =
        floor
            + margin * Math.min(absolute * v.norm(), relative * (solution.norm + Double.MIN_VALUE));
    return solution.plusError(error, obstacle, tolerance);
  }
}
