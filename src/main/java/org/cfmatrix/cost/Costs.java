package org.cfmatrix.cost;

import org.cfmatrix.problem.Problem;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.scalar.Scalars;

/**
 * What the routes that use only products are predicted to cost. The unit is one stored entry of a
 * sparse product on one thread, about a nanosecond. Each formula counts passes over memory and
 * operations; {@code bin/benchmark methods} shows how well they choose.
 */
public final class Costs {
  /** Vector passes beside the product in one step of each three-term recurrence. */
  private static final double SERIES_PASSES = 0.5;

  private static final double LANCZOS_PASSES = 1.5;

  /** The gain of the second core on a matrix of several chunks; memory limits it. */
  static final double PARALLEL_GAIN = 1.8;

  /** A basis that is not kept is computed again, without its inner products. */
  private static final double TWO_PASSES = 1.8;

  /** One level of a fraction at one complex point. */
  private static final double LEVEL_AT_POINT = 30;

  /** The values of a black box around one estimate of an eigenvalue. */
  private static final double VALUES_OF_ESTIMATE = 4e5;

  /** The terms of a time, on average, as a share of those of the longest. */
  private static final double SHARE_OF_TERMS = 0.6;

  /** A series that rounding will probably spoil is priced so many times higher. */
  private static final double LIKELY_WASTED = 10;

  /** Products for each radian of a time step, and the small problem's cost for each product. */
  private static final double HERMITIAN_PRODUCTS_PER_RADIAN = 0.6;

  private static final double GENERAL_PRODUCTS_PER_RADIAN = 1.2;
  private static final double HERMITIAN_OVERHEAD = 5e4;
  private static final double GENERAL_OVERHEAD = 2e5;

  /** The products of a time step however short it is. */
  private static final double LEAST_PRODUCTS = 30;

  /** The estimated error of a time step, in units of rounding. */
  private static final double ROUNDING_OF_STEP = 1000;

  private Costs() {}

  private static double step(Problem problem, double passes) {
    return problem.v.partCount() * (problem.operator.cost() + passes * problem.size());
  }

  private static boolean isParallel(Problem problem) {
    return problem.size() > 4 * Threads.CHUNK;
  }

  private static double series(Problem problem, double steps) {
    double sums = TimesCosts.results(problem, SHARE_OF_TERMS * steps);
    return (steps * step(problem, SERIES_PASSES) + sums)
        / (isParallel(problem) ? PARALLEL_GAIN : 1);
  }

  /** The steps, and a cosine transform of so many points. */
  public static double chebyshev(Problem problem, double steps, double points, boolean spoilt) {
    double transforms = (2 + problem.functions.size()) * points * points;
    return (series(problem, steps) + transforms) * (spoilt ? LIKELY_WASTED : 1);
  }

  /** The steps, and for each function a fraction of about half that length at so many points. */
  public static double faber(Problem problem, double terms, double points) {
    double each = problem.work.hasManyTimes() ? 2 : LEVEL_AT_POINT / 2;
    return series(problem, terms) + each * terms * points * problem.functions.size();
  }

  public static double lanczosStep(Problem problem) {
    return step(problem, LANCZOS_PASSES);
  }

  /** Fitting a fraction, its value at each Ritz value, and the tridiagonal eigenproblem. */
  public static double lanczosCheck(double steps) {
    return 6e4 + 6e3 * steps + 60 * steps * steps;
  }

  /** The remaining steps, and three more checks. */
  public static double lanczos(Problem problem, double taken, double remaining, boolean kept) {
    double steps = (kept ? 1 : TWO_PASSES) * remaining * lanczosStep(problem);
    double all = taken + remaining;
    return (steps + TimesCosts.results(problem, all)) / (isParallel(problem) ? 2 : 1)
        + 3 * lanczosCheck(all)
        + (problem.functions.size() - 1) * all * (1e3 + 6 * all);
  }

  /** Orthogonalising a basis of the whole space, and three checks. */
  public static double fullLanczos(Problem problem) {
    return 2 * Math.pow(problem.size(), 3) * Math.pow(problem.v.partCount(), 2)
        + 3 * lanczosCheck(problem.size());
  }

  /** Two passes of Gram-Schmidt against half a cycle on average, or one against two vectors. */
  public static double arnoldiStep(Problem problem, boolean orthogonal, int cycle) {
    return step(problem, orthogonal ? 3 + cycle : LANCZOS_PASSES);
  }

  /** The complex Schur form of a Hessenberg matrix. */
  public static double schur(double size) {
    return 40 * size * size * size;
  }

  /** One projected CF system: a banded solve and a row of the back substitution for each step. */
  public static double sylvester(double levels, double steps) {
    return levels * (1e3 + steps * (100 + 2 * steps));
  }

  /** Black-box functions of a triangular matrix: tests for noise, and integrals around clusters. */
  public static double values(int functions, double size) {
    return functions * size * VALUES_OF_ESTIMATE;
  }

  /** Fitting two fractions, each at the second try. */
  public static double fit(double levels, double points) {
    return 4 * LEVEL_AT_POINT * levels * (points + 10);
  }

  /** Two or three Schur forms of the whole space. */
  public static double fullArnoldi(Problem problem) {
    return 2.5 * schur(problem.size()) + TimesCosts.results(problem, 100.0 * problem.size());
  }

  /** The products of so many time steps, through so many radians in all. */
  public static double steppingProducts(Problem problem, double radians, double steps) {
    double perRadian =
        problem.operator.isHermitian()
            ? HERMITIAN_PRODUCTS_PER_RADIAN
            : GENERAL_PRODUCTS_PER_RADIAN;
    return radians * perRadian + steps * LEAST_PRODUCTS;
  }

  /** Their cost. Each step leaves its rounding in the result, which may so miss the tolerance. */
  public static double steppingInFull(Problem problem, double radians, double steps) {
    boolean spoilt = Scalars.EPSILON * (ROUNDING_OF_STEP * steps + radians) > problem.tolerance;
    double products = steppingProducts(problem, radians, steps);
    return stepping(problem, products)
        * (spoilt && !problem.operator.isHermitian() ? LIKELY_WASTED : 1);
  }

  /** Infinite if stepping would not end within its limits. */
  public static double stepping(Problem problem, double products) {
    double step = step(problem, 4);
    double overhead = problem.operator.isHermitian() ? HERMITIAN_OVERHEAD : GENERAL_OVERHEAD;
    double most =
        step > overhead ? Thresholds.MOST_STEPPING_PRODUCTS : Thresholds.MOST_OVERHEAD / overhead;
    return products <= problem.work.limit((int) most)
        ? products * (step + overhead)
        : Double.POSITIVE_INFINITY;
  }
}
