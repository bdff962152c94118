package org.cfmatrix.engine;

import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.analysis.Analysis;
import org.cfmatrix.analysis.Constraints;
import org.cfmatrix.analysis.GivenMatrix;
import org.cfmatrix.cost.Thresholds;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.function.Exponential;
import org.cfmatrix.operator.MassOperator;
import org.cfmatrix.operator.SparseMatrix;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Problem;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.runtime.Cache;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Scalars;
import org.jspecify.annotations.Nullable;

/**
 * Solves M y' = A y for a singular M, by way of its {@link Constraints}. The result is f on the
 * finite eigenvalues. On the infinite ones exp is 0, so a start is projected as the exact solution
 * does, and phi_k keeps its other terms, by which the algebraic unknowns follow a force.
 */
final class SingularMass {
  private final SparseMatrix a;
  private final SparseMatrix mass;

  /** Whether the result is transposed; A and M then are too. */
  private final boolean transposed;

  /** By the sign of the times. */
  private final Cache<Double, Constraints> constraints = new Cache<>(2);

  private final Cache<Double, Engine> engines = new Cache<>(2);

  SingularMass(SparseMatrix a, SparseMatrix mass, boolean transposed) {
    this.a = a;
    this.mass = mass;
    this.transposed = transposed;
  }

  /** The analysis for the times at which the diagonal decays; null if M is regular after all. */
  @Nullable Analysis analysis() {
    double growth =
        IntStream.range(0, a.size())
            .mapToDouble(i -> Math.signum(a.rows.diagonal(i) * Math.signum(mass.rows.diagonal(i))))
            .sum();
    double sign = growth > 0 ? -1 : 1;
    Constraints found = Constraints.of(a.rows, mass.rows, sign);
    if (found == null) {
      return null;
    }
    constraints.put(sign, found);
    return found.analysis;
  }

  SingularMass transpose() {
    return new SingularMass(a.transpose(), mass.transpose(), !transposed);
  }

  List<Solution> solve(
      Problem problem, Settings settings, ScalarFunction f, List<Complex> times, Vec v) {
    if (!(f instanceof Exponential)) {
      throw new MassOperator.Singular();
    } else if (settings.ignoresNullSpace) {
      throw CFMatrixException.invalidInput(
          "NullSpace 'ignore' needs a regular Mass. Leave it out.");
    }
    Solution[] solutions = new Solution[times.size()];
    for (double sign : new double[] {1, -1}) {
      int[] own =
          IntStream.range(0, times.size())
              .filter(i -> (times.get(i).getReal() < 0) == (sign < 0))
              .toArray();
      if (own.length > 0) {
        Constraints regular = constraintsFor(sign);
        Engine engine =
            engines.get(sign, () -> new Engine(regular.analysis, settings)).with(settings);
        List<Complex> some = Arrays.stream(own).mapToObj(times::get).collect(Collectors.toList());
        Vec momentum = momentumOf(v);
        List<Vec> starts = regular.starts(momentum, problem.work);
        int order = ((Exponential) f).k;
        List<Solution> direct =
            order == 0 ? Collections.emptyList() : regular.feedthrough(momentum, problem.work);
        direct.replaceAll(this::forCaller);
        BiFunction<Problem, List<Vec>, List<Solution>> way =
            (p, vectors) ->
                combined(
                    regular,
                    vectors,
                    x ->
                        Detour.image(
                            engine,
                            engine.analysis().operator(),
                            p,
                            f,
                            some,
                            new Solution(x, 0, 0, 0, 0, Obstacle.ROUNDING)));
        List<Solution> found =
            Detour.solve(problem, p -> withForce(way.apply(p, starts), direct, order, some));
        List<Vec> noise = regular.noiseIn(starts, problem.work);
        List<Solution> effects =
            noise.isEmpty()
                ? Collections.emptyList()
                : way.apply(problem.normwise().withTolerance(Thresholds.USEFUL_ERROR), noise);
        for (int i = 0; i < own.length; i++) {
          Solution y = found.get(i);
          solutions[own[i]] =
              effects.isEmpty()
                  ? y
                  : y.plusError(
                      Math.exp(effects.get(i).logOfNorm() - y.logScale),
                      Obstacle.ROUNDING,
                      problem.tolerance);
        }
      }
    }
    return Arrays.asList(solutions);
  }

  /** The limit of t^k phi_k(t inv(M) A) v at t = 0, for k above 0. */
  Solution jump(int k, Vec v, Work work) {
    List<Solution> direct = constraintsFor(1).feedthrough(momentumOf(v), work);
    return k > direct.size() ? Solution.zero(v) : forCaller(direct.get(k - 1));
  }

  private Constraints constraintsFor(double sign) {
    return constraints.get(
        sign,
        () -> {
          Constraints found = Constraints.of(a.rows, mass.rows, sign);
          if (found == null) {
            throw new MassOperator.Singular();
          }
          return found;
        });
  }

  private Vec momentumOf(Vec v) {
    return transposed
        ? v
        : GivenMatrix.of(mass).times(v.as(v.isComplex() || !mass.isReal()), false);
  }

  /** Adds the feedthrough of the force t^(k - 1) / (k - 1)!, over t^k. */
  private static List<Solution> withForce(
      List<Solution> images, List<Solution> direct, int k, List<Complex> times) {
    for (int i = 0; i < times.size(); i++) {
      Complex t = times.get(i);
      Complex phase = Complex.ONE;
      for (int m = 1; m <= Math.min(k, direct.size()) && !Scalars.isZero(t); m++) {
        phase = phase.multiply(t.conj().divide(t.abs()));
        Solution term = direct.get(m - 1).timesExp(-m * Math.log(t.abs()));
        images.set(i, images.get(i).plus(phase.divide(Scalars.factorial(k - m)), term));
      }
    }
    return images;
  }

  /** A substitution takes the images x and x + g x' to (I - N) x + N (x + g x'). */
  private List<Solution> combined(
      Constraints regular, List<Vec> starts, Function<Vec, List<Solution>> solver) {
    List<List<Solution>> images = starts.stream().map(solver).collect(Collectors.toList());
    for (int step = regular.substitutions.size() - 1; step >= 0; step--) {
      SparseMatrix n = regular.substitutions.get(step);
      for (int j = 0; j <= step; j++) {
        Iterator<Solution> next = images.get(j + 1).iterator();
        images
            .get(j)
            .replaceAll(x -> x.plus(Complex.ONE, times(n, next.next().plus(Scalars.real(-1), x))));
      }
    }
    images.get(0).replaceAll(y -> forCaller(times(regular.units, y)));
    return images.get(0);
  }

  private Solution forCaller(Solution y) {
    return transposed ? times(mass, y) : y;
  }

  private static Solution times(SparseMatrix matrix, Solution x) {
    return x.withVector(
        GivenMatrix.of(matrix).times(x.y.as(x.y.isComplex() || !matrix.isReal()), false),
        matrix.normBound());
  }
}
