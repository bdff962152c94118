package org.cfmatrix.sweep.problem;

import java.util.Arrays;
import java.util.Comparator;
import org.cfmatrix.sweep.arithmetic.Entries;
import org.cfmatrix.sweep.arithmetic.FillPattern;
import org.cfmatrix.sweep.arithmetic.Wide;
import org.cfmatrix.sweep.request.Scalar.Family;
import org.cfmatrix.sweep.request.Target;

/**
 * The price of a case in plain Octave, in nanoseconds: the cheapest of forming f(A), the
 * eigenvalues, Taylor steps and direct solves. Whether that way would be accurate is not asked. The
 * constants fit timings of Octave 7.3 with the reference BLAS on one core of an AMD EPYC, for
 * orders 16 to 500 and grids of up to 10,000 unknowns.
 */
public final class PlainWay {
  /** The largest matrix that is made full. */
  private static final int LARGEST_FULL = 4000;

  // For each N^3 of a real matrix.
  private static final double PRODUCT = 0.4;
  private static final double INVERSE = 0.45;
  private static final double SQRTM = 14;
  private static final double LOGM = 17;
  private static final double EIGENVALUES = 3;
  private static final double EIGENVECTORS = 7;
  private static final double HERMITIAN_EIGENVALUES = 0.45;
  private static final double HERMITIAN_EIGENVECTORS = 2;

  /** The products of expm beside its squarings, and its cost however small the matrix. */
  private static final double EXPM_PRODUCTS = 9;

  private static final double EXPM_CALL = 2e5;

  /** Complex arithmetic takes so many times as long. */
  private static final double COMPLEX = 3;

  /** Taylor steps, for each unit of the norm: the interpreter, and an entry of A for a column. */
  private static final double TAYLOR_CALLS = 3.5e4;

  private static final double TAYLOR_ENTRY = 11.5;

  /** The shortest step costs as much as one of this norm, and takes so many products a unit. */
  private static final double SHORTEST_STEP = 2;

  private static final double PRODUCTS_PER_UNIT = 4;

  /** Backslash, for an entry of one factor and for an operation, and a further solve. */
  private static final double LU_ENTRY = 120;

  private static final double LU_OPERATION = 1.3;
  private static final double SOLVE_ENTRY = 4;

  /** The complex solves of a contour integral, for a matrix too large to be made full. */
  private static final double NODES = 24;

  private final Case problem;
  private final Family family;
  private final boolean asHandle;
  private final boolean hermitian;

  /** The 1-norm of A, roughly over M, less the mean of its diagonal. */
  private final double norm;

  private final Wide[] times;
  private final int columns;

  /** Of a derivative 2, since that is part of the function of a block matrix. */
  private final int blocks;

  private final double size;
  private final double arithmetic;
  private FillPattern pattern;

  private PlainWay(Case problem, boolean asHandle, Wide[] times, int columns, int blocks) {
    this.problem = problem;
    this.asHandle = asHandle;
    this.times = times;
    this.columns = columns;
    this.blocks = blocks;
    family = problem.target.family;
    size = (double) blocks * problem.matrix.size;
    hermitian = blocks == 1 && isHermitian(problem.matrix) && isHermitian(problem.shape.mass);
    norm = shiftedNorm(problem.matrix, problem.shape.mass);
    boolean real = problem.matrix.isReal() && Arrays.stream(times).allMatch(Wide::isReal);
    arithmetic = real ? 1 : COMPLEX;
  }

  /** The columns of f(tA)V at these times, or forms with them. */
  public static double action(Case problem, boolean asHandle, Wide[] times, int columns) {
    int distinct = problem.target == Target.PHIMV ? 1 : columns;
    return new PlainWay(problem, asHandle, times, distinct, 1).cheapest();
  }

  public static double derivative(Case problem, boolean asHandle) {
    return new PlainWay(problem, asHandle, firstTime(problem), problem.vectors.length, 2)
        .cheapest();
  }

  public static double diagonal(Case problem, boolean asHandle) {
    return action(problem, asHandle, firstTime(problem), problem.matrix.size);
  }

  public static double trace(Case problem, boolean asHandle) {
    PlainWay way = new PlainWay(problem, asHandle, firstTime(problem), problem.matrix.size, 1);
    double values = way.full(way.hermitian ? HERMITIAN_EIGENVALUES : EIGENVALUES);
    return Math.min(way.cheapest(), values);
  }

  public static double logDeterminant(Case problem) {
    return new PlainWay(problem, false, new Wide[] {Wide.ONE}, 0, 1).solves(1);
  }

  public static Wide[] firstTime(Case problem) {
    return Arrays.copyOf(problem.placement.times, 1);
  }

  private static boolean isHermitian(Entries a) {
    return a.map((i, j, z) -> z.minus(a.get(j, i).conjugate())).count() == 0;
  }

  private static double shiftedNorm(Entries a, Entries mass) {
    Entries divided = a.map((i, j, z) -> z.over(mass.get(i, i)));
    Wide trace = Wide.ZERO;
    for (int i = 0; i < a.size; i++) {
      trace = trace.plus(divided.get(i, i));
    }
    divided.add(trace.times(-1.0 / a.size), Entries.identity(a.size));
    double[] sums = new double[a.size];
    divided.forEach((i, j, z) -> sums[j] += z.abs());
    return Arrays.stream(sums).max().orElse(0);
  }

  private double cheapest() {
    double cost = asHandle || hermitian ? eigenvectors() : Double.POSITIVE_INFINITY;
    if (!asHandle) {
      cost = Math.min(cost, Math.min(forming(), sparse()));
    }
    return size > LARGEST_FULL ? Math.min(cost, COMPLEX * solves(NODES)) : cost;
  }

  /** So much for each N^3, after the division by a mass matrix. */
  private double full(double perCube) {
    double all = perCube + (problem.shape.hasMass ? INVERSE + PRODUCT : 0);
    return size > LARGEST_FULL ? Double.POSITIVE_INFINITY : arithmetic * all * Math.pow(size, 3);
  }

  /** The products of a full matrix with all columns at all times. */
  private double images() {
    return arithmetic * PRODUCT * size * size * columns * times.length;
  }

  private double eigenvectors() {
    return full(hermitian ? HERMITIAN_EIGENVECTORS : EIGENVECTORS + INVERSE) + images();
  }

  private double forming() {
    double cost = images() + (problem.placement.reciprocal ? full(INVERSE) : 0);
    switch (family) {
      case LOG:
        return cost + full(LOGM);
      case SIGN:
        return cost + full(PRODUCT + SQRTM + INVERSE);
      case POWER:
        double power = Math.abs(problem.placement.parameter);
        return cost + full(power % 1 == 0 ? INVERSE : power == 0.5 ? SQRTM : LOGM + expm(1));
      case FRACTION:
        return cost + full(problem.placement.fraction.levels() * (INVERSE + PRODUCT));
      default:
        // Even steps share one exponential.
        double[] steps = steps();
        double longest = Arrays.stream(steps).max().orElse(0);
        boolean even = Arrays.stream(steps).allMatch(h -> h == 0 || h > (1 - 1e-9) * longest);
        for (double step : even ? new double[] {longest} : steps) {
          cost += EXPM_CALL + full(exponentials() * expm(step * norm));
        }
        return cost;
    }
  }

  private static double expm(double norm) {
    return PRODUCT * (EXPM_PRODUCTS + Math.log1p(norm) / Math.log(2));
  }

  /** What f takes in real exponentials. */
  private double exponentials() {
    if (family == Family.COS || family == Family.SIN) {
      return COMPLEX;
    }
    return family == Family.COSH || family == Family.SINH ? 2 : 1;
  }

  /** From each time to the next larger one, or from zero where that is shorter. */
  private double[] steps() {
    Wide[] t = times.clone();
    Arrays.sort(t, Comparator.comparingDouble(Wide::abs));
    double[] steps = new double[t.length];
    Arrays.setAll(
        steps, k -> Math.min(t[k].abs(), t[k].minus(k == 0 ? Wide.ZERO : t[k - 1]).abs()));
    return steps;
  }

  private double sparse() {
    double power = problem.placement.parameter;
    if (family == Family.FRACTION) {
      return solves(problem.placement.fraction.levels());
    }
    if (family == Family.POWER && power % 1 == 0) {
      return power < 0 ? solves(1) : power * TAYLOR_ENTRY * problem.matrix.count() * columns;
    }
    if (!family.isEntire() || problem.placement.reciprocal) {
      return Double.POSITIVE_INFINITY;
    }
    double units = Arrays.stream(steps()).map(h -> Math.max(SHORTEST_STEP, h * norm)).sum();
    double column = TAYLOR_ENTRY * (2 * blocks - 1) * problem.matrix.count();
    if (problem.shape.hasMass) {
      column += PRODUCTS_PER_UNIT * SOLVE_ENTRY * blocks * (pattern().count() / 2.0);
    }
    return exponentials() * units * (TAYLOR_CALLS + arithmetic * columns * column);
  }

  /** So many sparse factorisations, each with a solve for every column. */
  private double solves(double count) {
    double fill = pattern().count() / 2.0;
    double each = (LU_ENTRY + SOLVE_ENTRY * columns) * fill + LU_OPERATION * pattern().work;
    return count * blocks * arithmetic * each;
  }

  private FillPattern pattern() {
    if (pattern == null) {
      pattern = FillPattern.of(problem.matrix, Double.POSITIVE_INFINITY).get();
    }
    return pattern;
  }
}
