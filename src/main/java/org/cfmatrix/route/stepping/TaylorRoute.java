package org.cfmatrix.route.stepping;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.Method;
import org.cfmatrix.choice.Outcome;
import org.cfmatrix.cost.ComponentwiseCosts;
import org.cfmatrix.cost.Thresholds;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.fraction.Formula;
import org.cfmatrix.fraction.Ray;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.operator.Balancing;
import org.cfmatrix.operator.SparseMatrix;
import org.cfmatrix.problem.Problem;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.route.Route;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.spectrum.Spectrum;

/**
 * Steps of the Taylor series exp(h A) y = exp(-h s) sum of (h (A + s I))^j y / j!. No fraction is
 * used.
 *
 * <p>If the shift s makes A + s I nonnegative, as for a Markov chain, and v is nonnegative too,
 * this is uniformisation. Nothing cancels, so each entry has a small relative error: see Xue and
 * Ye, "Computing exponentials of essentially non-negative matrices entrywise to high relative
 * accuracy". Otherwise a second run with other steps measures the error. Short steps, which go by
 * the norm, keep the digits of every entry; long ones go by the eigenvalues, and keep those of the
 * whole vector.
 */
public final class TaylorRoute extends Route {
  private final boolean longSteps;
  private final Settings settings;

  public TaylorRoute(Settings settings, boolean longSteps) {
    super("taylor-steps", Method.KRYLOV);
    this.settings = settings;
    this.longSteps = longSteps;
  }

  @Override
  public boolean isPlain() {
    return true;
  }

  @Override
  public boolean isComponentwise() {
    return true;
  }

  @Override
  public boolean applies(Problem problem) {
    Formula formula = problem.function().formula();
    // Products in single precision would overflow in the scale of the steps, and gain nothing.
    boolean exact = problem.operator.noise() < 1e-12;
    return exact
        && !(longSteps && problem.entrywise)
        && formula != null
        && formula.isSumOf(Formula.Kind.PHI);
  }

  /**
   * On a mild problem of a few hundred rows, all steps cost less than Arnoldi's small problems. A
   * badly scaled one has to be balanced first.
   */
  @Override
  public int precedence(Problem problem) {
    boolean small =
        problem.operator instanceof SparseMatrix
            && !problem.operator.isHermitian()
            && problem.size() <= Thresholds.SMALL_HERMITIAN
            && !Balancing.mayGain((SparseMatrix) problem.operator);
    // Both options ask for an iteration.
    boolean free = settings.isAuto() && settings.maxIterations == 0 && settings.restart == 0;
    return small && free && cost(problem, Spectrum.of(problem.operator)) <= Thresholds.MILD_COST
        ? 1
        : 0;
  }

  /** Any price takes a pass over A, or a few products. */
  @Override
  public double leastCost(Problem problem) {
    return ComponentwiseCosts.taylor(problem, 1, true, problem.functions.size());
  }

  @Override
  public double cost(Problem problem, Spectrum known) {
    Ray ray = Ray.of(problem.functions);
    if (ray != null) {
      return cost(problem, known, ray.unit.multiply(ray.longest()), ray.shares.length);
    }
    double cost = 0;
    for (ScalarFunction function : problem.functions) {
      for (Formula.Term term : Objects.requireNonNull(function.formula()).terms) {
        cost += cost(problem, known, term.scale, 1);
      }
    }
    return cost;
  }

  private double cost(Problem problem, Spectrum known, Complex time, int stops) {
    TaylorSteps steps = new TaylorSteps(problem, time, known, longSteps);
    if (!longSteps && !steps.nonnegative) {
      return ComponentwiseCosts.taylor(problem, steps.norm, false, stops);
    }
    // Uniformisation takes long steps anyway.
    if (longSteps && steps.nonnegative) {
      return Double.POSITIVE_INFINITY;
    }
    double spread = time.abs() * problem.operator.spread(problem.work.threads);
    double radius = spread > 0 ? spread : steps.norm;
    return longSteps
        ? ComponentwiseCosts.longTaylor(problem, radius, stops)
        : ComponentwiseCosts.taylor(problem, Math.min(steps.norm, 2 * radius), true, stops);
  }

  @Override
  public Outcome run(Problem problem, Spectrum known, double budget) {
    Ray ray = problem.functions.size() > 1 ? Ray.of(problem.functions) : null;
    if (ray != null) {
      return Outcome.of(problem, follow(problem, ray, known), known);
    }
    List<Solution> solutions = new ArrayList<>();
    for (ScalarFunction function : problem.functions) {
      Function<Formula.Term, Solution> solver =
          cancels(problem, function)
              ? term -> change(problem, term, known)
              : term ->
                  new TaylorSteps(problem, term.scale, known, longSteps)
                      .solve((int) term.parameter);
      solutions.add(problem.sumOfTerms(function, solver));
    }
    return Outcome.of(problem, solutions, known);
  }

  private List<Solution> follow(Problem problem, Ray ray, Spectrum known) {
    double[] ascending = Arrays.stream(ray.shares).sorted().toArray();
    List<Solution> stops =
        new TaylorSteps(problem, ray.unit, known, longSteps).solve(ray.k, ascending);
    List<Solution> solutions = new ArrayList<>();
    for (double share : ray.shares) {
      solutions.add(stops.get(Arrays.binarySearch(ascending, share)));
    }
    return solutions;
  }

  /** Whether the terms cancel at 0, as those of sin and sinh, and v hardly leaves 0. */
  private static boolean cancels(Problem problem, ScalarFunction function) {
    return problem.operator instanceof SparseMatrix
        && Scalars.isZero(function.value(Complex.ZERO, 0))
        && image(problem, time(function)).norm() < problem.v.norm();
  }

  private static Vec image(Problem problem, Complex time) {
    Vec v = problem.v.as(problem.v.isComplex() || time.getImaginary() != 0);
    Vec image = v.zerosLike();
    ((SparseMatrix) problem.operator).multiplyAccurately(v, image, problem.work);
    image.multiply(time);
    return image;
  }

  /** exp(t A) v - v, as t phi_1(t A) A v, in which nothing cancels for a small t A v. */
  private Solution change(Problem problem, Formula.Term term, Spectrum known) {
    Vec image = image(problem, term.scale);
    int twos = Scalars.scalingExponent(image.largest());
    image.scaleByPowerOfTwo(-twos);
    Problem scaled = problem.withVector(image, Math.scalb(1.0, twos));
    return image.isZero()
        ? Solution.zero(image)
        : new TaylorSteps(scaled, term.scale, known, longSteps)
            .solve(1)
            .timesExp(twos * Math.log(2));
  }

  private static Complex time(ScalarFunction function) {
    return Objects.requireNonNull(function.formula()).terms.get(0).scale;
  }
}
