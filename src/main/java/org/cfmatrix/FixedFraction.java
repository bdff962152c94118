package org.cfmatrix;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.fraction.Approximation;
import org.cfmatrix.fraction.Fitter;
import org.cfmatrix.fraction.PencilSolver;
import org.cfmatrix.fraction.Region;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.fraction.Scalars;
import org.cfmatrix.function.Rational;
import org.cfmatrix.linalg.Box;
import org.cfmatrix.linalg.Vec;
import org.cfmatrix.solver.Obstacle;
import org.cfmatrix.solver.Run;
import org.cfmatrix.solver.Solution;
import org.cfmatrix.solver.krylov.Krylov;
import org.cfmatrix.solver.krylov.KrylovProblem;
import org.cfmatrix.solver.krylov.Rival;
import org.cfmatrix.solver.spectrum.Survey;
import org.jspecify.annotations.Nullable;

/**
 * The way through for solvers that need their fraction first: survey the spectrum, fit the
 * fraction, solve, and add the fraction's error to the solver's.
 */
final class FixedFraction {
  /** The share of the tolerance that a first fraction may use up. */
  private static final double FRACTION_SHARE = 0.02;

  /** No solver of the whole CF system can afford a longer fraction of its own choosing. */
  private static final int LONGEST = 1500;

  private static final int MOST_LENGTHENINGS = 4;

  private final Analysis analysis;
  private final ScalarFunction function;
  private final Options options;
  private final double tolerance;
  private final Solvers solvers;

  /** The first fraction, and the more accurate ones that were needed after it. */
  private final List<Approximation> fractions = new ArrayList<>();

  private @Nullable Region surveyed;

  FixedFraction(
      Analysis analysis,
      ScalarFunction function,
      Method method,
      Options options,
      double tolerance) {
    this.analysis = analysis;
    this.function = function;
    this.options = options;
    this.tolerance = tolerance;
    solvers = new Solvers(analysis, function, method, options);
  }

  /** The fraction that is tried first. */
  synchronized Approximation fraction(Run run) {
    return fraction(0, region(run));
  }

  private Region region(Run run) {
    if (surveyed == null) {
      Box hint = options.spectrum();
      if (hint != null) {
        Complex lower = Complex.ofCartesian(hint.left, hint.bottom).divide(analysis.factor());
        Complex upper = Complex.ofCartesian(hint.right, hint.top).divide(analysis.factor());
        hint = Box.around(Arrays.asList(lower, upper));
      }
      surveyed = solvers.region(hint, run);
      if (surveyed == null) {
        surveyed = Survey.of(analysis.operator(), function, hint, solvers.inverter(), run);
      }
    }
    return surveyed;
  }

  private int longestFraction() {
    return Math.min(LONGEST, solvers.longestFraction());
  }

  private Fitter fitter(Region region) {
    boolean pade = options.approximant() == Approximant.PADE;
    return pade ? Fitter.ofPade(function, region) : Fitter.of(function, region);
  }

  private Approximation fraction(int attempt, Region region) {
    if (attempt == fractions.size()) {
      double goal = FRACTION_SHARE * tolerance / analysis.operator().distortion();
      int longest = longestFraction();
      if (options.degree() > 0) {
        fractions.add(fitter(region).ofDegree(options.degree(), goal));
      } else if (attempt == 0) {
        fractions.add(fitter(region).fit(goal, 0, longest));
      } else if (region.isNormal()) {
        fractions.add(fitter(region).fit(0, 0, longest));
      } else {
        int shortest = Math.min(longest, 3 + fractions.get(attempt - 1).degree() * 3 / 2);
        fractions.add(fitter(Survey.widened(region, function)).fit(goal / 10, shortest, longest));
      }
    }
    return fractions.get(attempt);
  }

  synchronized Solution solve(Vec v, Run run) {
    Region region = region(run);
    Solution first = solve(0, region, v, run);
    if (options.degree() > 0) {
      return judgeGivenDegree(region, v, first, run);
    }
    if (function instanceof Rational) {
      return first;
    }
    return region.isNormal() ? refit(region, v, first, run) : lengthen(region, v, first, run);
  }

  /** Adds the error of the caller's n, and blames n for it if a longer fraction would do better. */
  private Solution judgeGivenDegree(Region region, Vec v, Solution solution, Run run) {
    if (!region.isNormal()) {
      return judged(solution, againstKrylov(v, solution, run), Obstacle.DEGREE);
    }
    double error = boundOnSpectrum(0, region, v, solution);
    double given = fraction(0, region).error();
    boolean tooShort = fitter(region).fit(given / 8).error() <= given / 2;
    return judged(solution, error, tooShort ? Obstacle.DEGREE : Obstacle.FRACTION);
  }

  private Solution solve(int attempt, Region region, Vec v, Run run) {
    return solvers.of(fraction(attempt, region), region).solve(v, tolerance / 2, run);
  }

  /** A result much smaller than v needs a fraction that is more accurate than the tolerance. */
  private Solution refit(Region region, Vec v, Solution first, Run run) {
    Solution judged = judged(first, boundOnSpectrum(0, region, v, first), Obstacle.FRACTION);
    if (judged.relativeError() <= tolerance
        || first.relativeError() > tolerance
        || fraction(1, region).error() > fraction(0, region).error() / 2) {
      return judged;
    }
    Solution second = solve(1, region, v, run);
    return judged(second, boundOnSpectrum(1, region, v, second), Obstacle.FRACTION);
  }

  /** For a nonnormal matrix the spectrum does not tell the error, but a longer fraction does. */
  private Solution lengthen(Region region, Vec v, Solution first, Run run) {
    Solution previous = first;
    Solution best = judged(first, Double.POSITIVE_INFINITY, Obstacle.FRACTION);
    for (int attempt = 1;
        attempt <= MOST_LENGTHENINGS && isPromising(previous, attempt - 1);
        attempt++) {
      Approximation fraction = fraction(attempt, region);
      boolean longer = fraction.degree() > fraction(attempt - 1, region).degree();
      // A fraction that is exact, such as a whole power's, has no longer one and needs none.
      boolean exact = fraction.error() < 1e-13 && fraction.degree() < longestFraction();
      if (!(longer || exact) || run.isSpent()) {
        break;
      }
      Run aside = run.aside();
      Solution next = solve(attempt, region, v, aside);
      run.absorb(aside);
      double unfitted = fraction.error() * next.gain() * v.norm();
      Solution judged = judged(next, next.distance(previous) + unfitted, Obstacle.FRACTION);
      best = judged.relativeError() < best.relativeError() ? judged : best;
      if (best.relativeError() <= tolerance || next.relativeError() > tolerance) {
        break;
      }
      previous = next;
    }
    return best;
  }

  private boolean isPromising(Solution solution, int attempt) {
    return solution.relativeError() < 1e-3 && fractions.get(attempt).error() < 1e-2;
  }

  /** Bounds the fraction's error for a normal matrix, in absolute and in relative terms. */
  private double boundOnSpectrum(int attempt, Region region, Vec v, Solution solution) {
    Approximation fraction = fraction(attempt, region);
    PencilSolver approximant = new PencilSolver(fraction.pencil());
    double absolute = 0;
    double relative = 0;
    for (Complex z : region.points()) {
      Complex value = approximant.value(z);
      double miss = Scalars.distance(value, function.value(z, fraction.logScale()));
      absolute = Math.max(absolute, miss);
      relative = Math.max(relative, miss == 0 ? 0 : miss / value.abs());
    }
    // The points are samples of an error curve that swings between them.
    double margin = 2 * analysis.operator().distortion();
    double floor = 2 * Scalars.EPSILON * solution.gain() * v.norm();
    return floor + margin * Math.min(absolute * v.norm(), relative * solution.norm());
  }

  /** The error of the caller's own n on a nonnormal matrix can only be measured. */
  private double againstKrylov(Vec v, Solution solution, Run run) {
    Run aside = run.aside();
    List<ScalarFunction> one = Collections.singletonList(function);
    KrylovProblem problem =
        new KrylovProblem(analysis.operator(), v, one, tolerance / 4, Rival.NONE, aside);
    Solution reference = Krylov.solve(problem, 0).get(0);
    run.absorb(aside);
    double rescale = Math.exp(reference.logScale() - solution.logScale());
    return solution.distance(reference) + rescale * reference.error();
  }

  private Solution judged(Solution solution, double fractionError, Obstacle obstacle) {
    boolean solved = solution.relativeError() <= tolerance;
    return solution.withError(
        solution.error() + fractionError, solved ? obstacle : solution.obstacle());
  }
}
