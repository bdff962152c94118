package org.cfmatrix.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.Method;
import org.cfmatrix.analysis.Analysis;
import org.cfmatrix.analysis.GivenMatrix;
import org.cfmatrix.analysis.NullVectors;
import org.cfmatrix.cost.DiagonalCosts;
import org.cfmatrix.cost.Thresholds;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.fraction.Formula;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.function.Power;
import org.cfmatrix.function.Rational;
import org.cfmatrix.function.Reciprocal;
import org.cfmatrix.function.ZeroAtZero;
import org.cfmatrix.operator.MovedZeros;
import org.cfmatrix.operator.Operator;
import org.cfmatrix.operator.ProbedOperator;
import org.cfmatrix.operator.SparseMatrix;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Problem;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.runtime.Cache;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.spectrum.Domain;
import org.jspecify.annotations.Nullable;

/**
 * Takes f for 0 on a null space, by projecting v and the result. In between, a negative whole power
 * is that of the grounded matrix, and a Hermitian A keeps its routes, which pass over its zeros.
 * All else takes products with a matrix whose zeros have been moved away.
 */
public final class NullSpaceSolver {
  private static final ScalarFunction INVERSE = new Power(-1);

  /** Enough for a well connected graph, whose factors may cost far more than their first guess. */
  private static final double FEW_PRODUCTS = 250;

  public final NullVectors space;

  /** For A as it is. */
  private final Engine plain;

  private final Analysis analysis;
  private final Settings settings;
  private final Cache<Object, ScalarFunction> functions = new Cache<>(Cache.USUAL);
  private final Cache<Object, Engine> moved = new Cache<>(Cache.USUAL / 2);
  private NullVectors.@Nullable Grounding grounding;
  private @Nullable Engine grounded;

  NullSpaceSolver(NullVectors space, Engine plain, Settings settings) {
    this.space = space;
    this.plain = plain;
    this.settings = settings;
    analysis = plain.analysis();
  }

  /** The exponent of a power; NaN for any other function. */
  public static double exponentOf(ScalarFunction f) {
    Formula formula = f.formula();
    return formula != null && formula.isSumOf(Formula.Kind.POWER)
        ? formula.terms.get(0).parameter
        : Double.NaN;
  }

  /** What the routes for A can take in the place of f; null if there is nothing. */
  public @Nullable ScalarFunction substitute(ScalarFunction f) {
    if (f.isBlackBox() || f instanceof Rational) {
      return null;
    } else if (!Domain.isSingularAtZero(f)) {
      return f;
    }
    boolean hasPole = exponentOf(f) <= -1 || f instanceof Reciprocal;
    return hasPole || analysis.pair == null || !analysis.pair.isHermitian()
        ? null
        : functions.get(f, () -> new ZeroAtZero(f, space.radius * analysis.factor.abs()));
  }

  /** For a stored A. */
  public synchronized NullVectors.Grounding grounding() {
    if (grounding == null) {
      grounding = space.ground(Objects.requireNonNull(analysis.pair).matrix, analysis.factor);
    }
    return grounding;
  }

  /** Its matrix, as the analysed one, is still to be multiplied by the factor of the analysis. */
  public synchronized Engine grounded() {
    if (grounded == null) {
      grounded = Engine.of(grounding().matrix, mass(), INVERSE, settings);
    }
    return grounded;
  }

  private @Nullable SparseMatrix mass() {
    return analysis.quotient == null ? null : analysis.quotient.mass;
  }

  List<Solution> solve(Problem problem, ScalarFunction f, List<Complex> times, Vec v) {
    Solution start = space.project(new Solution(v, 0, 0, 0, 0, Obstacle.ROUNDING));
    List<Solution> best = problem.unsolved(Obstacle.ROUNDING);
    ScalarFunction substitute = substitute(f);
    double exponent = exponentOf(f);
    boolean tried = substitute != null || (exponent <= -1 && analysis.pair != null);
    try {
      if (substitute != null) {
        best = Detour.solve(problem, p -> image(plain, p, substitute, times, start));
      } else if (tried) {
        List<Solution> quick = byProducts(problem, f, times, start);
        best =
            quick != null && problem.isSolvedBy(quick)
                ? quick
                : Detour.solve(problem, p -> byInverses(p, exponent, start));
      }
    } catch (Domain.Violation e) {
      // The zeros may have been the cause; if not, the next way fails too.
      tried = false;
    }
    // Products alone take long beside a singularity, and add no digits to a large factorisation.
    boolean isLast =
        problem.work.hasLimit()
            || settings.fixesFraction()
            || !settings.isAuto()
            || (v.size() > Thresholds.LARGEST_STORED_OPERATOR
                && Domain.isSingularAtZero(f)
                && (substitute != null || Solution.worst(best).method() != Method.KRYLOV)
                && Solution.worst(best).relativeError() < Thresholds.USEFUL_ERROR);
    if (tried && (isLast || problem.isSolvedBy(best))) {
      return best;
    }
    List<Solution> other = Detour.solve(problem, p -> withZerosMoved(p, f, times, start));
    return tried ? problem.better(best, other) : other;
  }

  /** The projected f(t A) x for each time. */
  private List<Solution> image(
      Engine engine, Problem problem, ScalarFunction f, List<Complex> times, Solution x) {
    Operator operator =
        f instanceof ZeroAtZero
            ? movedZeros(meanPlace(problem.work))
            : engine.analysis().operator();
    return image(engine, operator, problem, f, times, x);
  }

  private List<Solution> image(
      Engine engine,
      Operator operator,
      Problem problem,
      ScalarFunction f,
      List<Complex> times,
      Solution x) {
    List<Solution> images = Detour.image(engine, operator, problem, f, times, x);
    images.replaceAll(space::project);
    return images;
  }

  /**
   * Grounding leaves a tiny eigenvalue, which harms a Krylov process. So products with A go first,
   * for as long as they cost less than its factors. Null if that is not long enough.
   */
  private @Nullable List<Solution> byProducts(
      Problem problem, ScalarFunction f, List<Complex> times, Solution start) {
    double budget =
        Math.max(
            FEW_PRODUCTS * analysis.operator().cost(),
            DiagonalCosts.leastFactorization(Objects.requireNonNull(analysis.pair)));
    if (problem.size() <= Thresholds.LARGEST_STORED_OPERATOR
        || !(settings.isAuto() || settings.method == Method.KRYLOV)) {
      return null;
    }
    Settings krylov = settings.copy();
    krylov.method = Method.KRYLOV;
    Operator moved = movedZeros(meanPlace(problem.work));
    return problem.work.within(
        budget,
        used -> 0,
        () -> Detour.solve(problem, p -> image(plain.with(krylov), moved, p, f, times, start)));
  }

  private List<Solution> byInverses(Problem problem, double exponent, Solution start) {
    Problem each = problem.withTolerance(problem.tolerance / Math.ceil(-exponent));
    List<Solution> x = Collections.singletonList(start);
    for (int k = 1; k <= -exponent; k++) {
      x = image(grounded(), each, INVERSE, Collections.singletonList(analysis.factor), x.get(0));
    }
    double rest = exponent % 1;
    if (rest == 0) {
      return x;
    }
    ScalarFunction root = functions.get(rest, () -> new Power(rest));
    ScalarFunction substitute = substitute(root);
    List<Complex> once = Collections.singletonList(Complex.ONE);
    return substitute == null
        ? withZerosMoved(each, root, once, x.get(0))
        : image(plain, each, substitute, once, x.get(0));
  }

  /** A stored copy of the moved matrix is rounded, and a second place shows what that does. */
  private List<Solution> withZerosMoved(
      Problem problem, ScalarFunction f, List<Complex> times, Solution start) {
    List<Complex> scaled = new ArrayList<>(times);
    scaled.replaceAll(t -> t.multiply(analysis.factor).add(Complex.ZERO));
    double place = meanPlace(problem.work);
    place *= Domain.clearance(f, analysis.factor.multiply(place)) == 0 ? -1 : 1;
    Engine engine = movedTo(place, f);
    List<Solution> images = image(engine, problem, f, scaled, start);
    if (engine.hasEntries() && !f.isEntire()) {
      Iterator<Solution> others =
          image(movedTo(0.9 * place, f), problem, f, scaled, start).iterator();
      images.replaceAll(
          first ->
              first.plusError(
                  2 * first.distance(others.next()), Obstacle.ROUNDING, problem.tolerance));
    }
    return images;
  }

  /** A place among the other eigenvalues, where f is likely to be defined. */
  private double meanPlace(Work work) {
    Vec x =
        space.project(
                new Solution(analysis.operator().randomVector(), 0, 0, 0, 0, Obstacle.ROUNDING))
            .y;
    Vec y = x.zerosLike();
    analysis.operator().multiply(x, y, work);
    return y.isZero() ? 1 : Math.copySign(y.norm() / x.norm(), x.dotRe(y, 0, x.size()));
  }

  private MovedZeros movedZeros(double place) {
    return new MovedZeros(analysis.operator(), space.parts, space.right, space.left, place);
  }

  /** The engine for A + place M Z W'. */
  private Engine movedTo(double place, ScalarFunction f) {
    SparseMatrix mass = mass();
    Operator a = analysis.matrix();
    ProbedOperator.Product product =
        (x, y, adjoint) -> {
          Work uncounted = new Work(new Threads(1), 0, (method, iterations, residual) -> {});
          a.multiply(x, y, uncounted);
          Vec rest = x.zerosLike();
          movedZeros(place).addMove(x, rest);
          y.add(1, 0, mass == null ? rest : GivenMatrix.of(mass).times(rest, false));
        };
    Settings own = settings.copy();
    own.method = settings.method == Method.KRYLOV ? Method.KRYLOV : Method.AUTO;
    own.spectrum = null;
    GivenMatrix matrix = GivenMatrix.of(a.size(), analysis.operator().isReal(), false, product);
    Engine engine =
        moved.get(
            Arrays.asList(place, Analysis.kindFor(f)),
            () -> new Engine(Analysis.of(matrix, mass, f), own));
    engine.analysis().admit(f);
    return engine;
  }
}
