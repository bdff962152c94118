package org.cfmatrix.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.Method;
import org.cfmatrix.analysis.Analysis;
import org.cfmatrix.analysis.GivenMatrix;
import org.cfmatrix.analysis.NullVectors;
import org.cfmatrix.analysis.ScalarCase;
import org.cfmatrix.cost.Thresholds;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.function.Logarithm;
import org.cfmatrix.operator.Operator;
import org.cfmatrix.operator.SparseMatrix;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Problem;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.route.Route;
import org.cfmatrix.runtime.Cache;
import org.cfmatrix.runtime.Interruption;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.spectrum.Sides;
import org.jspecify.annotations.Nullable;

/**
 * Solves for one analysed matrix and one vector at a time. It answers the trivial cases, settles
 * what f is on its cut, and leaves the rest to a {@link ProblemSolver}.
 */
public final class Engine {
  /** Rounding to single precision moves an eigenvalue by about this share of the norm. */
  private static final double SINGLE_ROUNDING = Math.ulp(1f);

  /** Multiples of that rounding; the least that covers the negative eigenvalues is taken. */
  private static final double[] ZERO_RADII = {1.0 / 64, 1.0 / 16, 0.25, 1, 4};

  private static final double WIDE_TURN = Math.PI / 4;

  private static final List<Complex> ONCE = Collections.singletonList(Complex.ONE);

  private final Analysis analysis;
  private final Settings settings;
  private final ProblemSolver solver;
  private final Cache<Object, Engine> siblings;

  /** Where M is singular, the analysis is that of a regular pair, and only serves for its size. */
  private final @Nullable SingularMass singularMass;

  private @Nullable Engine transposed;
  private @Nullable Engine stored;
  private @Nullable Engine semidefinite;
  private @Nullable Engine lessIdentity;
  private boolean lessIdentityKnown;
  private @Nullable NullSpaceSolver nullSpace;
  private boolean nullSpaceKnown;

  public Engine(Analysis analysis, Settings settings) {
    this(analysis, settings, null, new Cache<>(Cache.USUAL));
  }

  Engine(
      Analysis analysis,
      Settings settings,
      @Nullable SingularMass singularMass,
      Cache<Object, Engine> siblings) {
    this.singularMass = singularMass;
    this.analysis = analysis;
    this.settings = settings;
    this.siblings = siblings;
    solver = new ProblemSolver(analysis, settings);
  }

  /** The engine for the same analysis and other settings; any tolerance is for the same engine. */
  public Engine with(Settings other) {
    Object key = other.key();
    return key.equals(settings.key())
        ? this
        : siblings.get(key, () -> new Engine(analysis, other, singularMass, siblings));
  }

  /** For a matrix that is derived from the caller's, whose hint at the spectrum does not hold. */
  public static Engine of(
      SparseMatrix a, @Nullable SparseMatrix mass, ScalarFunction f, Settings given) {
    Settings settings = given.copy();
    settings.spectrum = null;
    return new Engine(Analysis.of(GivenMatrix.of(a), mass, f), settings);
  }

  public Analysis analysis() {
    return analysis;
  }

  /** For their prices; not to be changed. */
  public List<Route> routes() {
    return solver.routes;
  }

  /** The engine for the entries of a matrix-free A; null if they cannot be had. */
  public synchronized @Nullable Engine stored(Work work) {
    ProblemSolver entries = solver.stored(work);
    if (stored == null && entries != null) {
      stored = new Engine(entries.analysis, settings);
    }
    return stored;
  }

  public synchronized Engine transpose() {
    if (transposed == null && singularMass != null) {
      transposed =
          new Engine(analysis, settings, singularMass.transpose(), new Cache<>(Cache.USUAL));
    } else if (transposed == null) {
      Analysis other = analysis.transpose();
      transposed = other.equals(analysis) ? this : new Engine(other, settings);
    }
    return transposed;
  }

  /**
   * Returns f(t A) v for each time t.
   *
   * @param v far from overflow and underflow
   * @param exponent the power of two by which the solutions are going to be multiplied
   */
  public List<Solution> solve(
      ScalarFunction f, List<Complex> times, Vec v, int exponent, double tolerance, Work work) {
    if (v.isZero()) {
      return Collections.nCopies(times.size(), Solution.zero(v));
    }
    work.startVector();
    work.expectTimes(times.size());
    double logOfUnderflow =
        settings.normalize
            ? Double.NEGATIVE_INFINITY
            : Math.log(Double.MIN_NORMAL) - exponent * Math.log(2);
    Problem problem =
        new Problem(
            analysis.operator(),
            v,
            Collections.singletonList(f),
            Math.max(tolerance, 4 * Scalars.EPSILON),
            settings.entrywise,
            logOfUnderflow,
            work);
    if (singularMass != null) {
      return singularMass.solve(problem, settings, f, times, v);
    }
    return settings.ignoresNullSpace
        ? solveOffNullSpace(problem, f, times, v)
        : solveLike(problem, f, times, v);
  }

  /** Whether the results are projections, and not f of the analysed operator. */
  public boolean projects() {
    return settings.ignoresNullSpace || hasSingularMass();
  }

  /** If so, the transposed engine gives the transpose of f(inv(M) A) itself. */
  public boolean hasSingularMass() {
    return singularMass != null;
  }

  /** The limit of t^k phi_k(t A) v at t = 0, for k above 0. Only constraints keep it from zero. */
  public Solution jump(int k, Vec v, Work work) {
    return singularMass == null ? Solution.zero(v) : singularMass.jump(k, v, work);
  }

  /** The engine for the entries of a small matrix-free A, if they can be had; else this one. */
  public Engine storedIfSmall(Work work) {
    boolean small =
        analysis.pair == null && analysis.operator().size() <= Thresholds.LARGEST_STORED_OPERATOR;
    Engine entries = small ? stored(work) : null;
    return entries == null ? this : entries;
  }

  /** Null unless the null space is to be ignored, and there is one. */
  public synchronized @Nullable NullSpaceSolver nullSpace(Work work) {
    if (settings.ignoresNullSpace && !nullSpaceKnown && singularMass == null) {
      NullVectors space =
          work.setUp(() -> new NullVectors(analysis, settings.singleData, work.auxiliary()));
      Settings plain = settings.withNullSpaceKept();
      nullSpace = space.right.isEmpty() ? null : new NullSpaceSolver(space, with(plain), plain);
      nullSpaceKnown = true;
    }
    return nullSpace;
  }

  private List<Solution> solveOffNullSpace(
      Problem problem, ScalarFunction f, List<Complex> times, Vec v) {
    NullSpaceSolver projected = storedIfSmall(problem.work).nullSpace(problem.work);
    if (projected == null) {
      return solveLike(problem, f, times, v);
    }
    List<Solution> solutions = new ArrayList<>(projected.solve(problem, f, times, v));
    if (analysis.isReal()
        && !v.isComplex()
        && times.stream().allMatch(t -> t.getImaginary() == 0)) {
      // A real skew matrix was turned into a complex one.
      solutions.replaceAll(
          y ->
              f.isReal() && !settings.cutAbove
                  ? y.withEntries(y.y.as(false))
                  : y.realIfWithinError(problem.tolerance));
    }
    return solutions;
  }

  boolean hasEntries() {
    return solver.hasEntries();
  }

  /** Takes the tolerances and the work from a problem, which may be another engine's. */
  private List<Solution> solveLike(Problem model, ScalarFunction f, List<Complex> times, Vec v) {
    return solveLike(model, analysis.operator(), f, times, v);
  }

  /** The same with an operator that acts as the analysed one does, on all that v reaches. */
  List<Solution> solveLike(
      Problem model, Operator operator, ScalarFunction f, List<Complex> times, Vec v) {
    if (v.isZero()) {
      return Collections.nCopies(times.size(), Solution.zero(v));
    }
    Problem problem =
        model.withOperator(operator).withVector(v.as(v.isComplex() || !operator.isReal()), 1);
    boolean plainLog = f instanceof Logarithm && times.equals(ONCE) && !settings.fixesFraction();
    Engine less = plainLog && solver.hasEntries() ? lessIdentity(problem) : null;
    if (less != null) {
      return less.solveLike(problem, NearIdentity.LOG, times, v);
    }
    try {
      List<Solution> principal = solve(f, times, v, problem);
      boolean lost = solver.hasEntries() || !problem.isSolvedBy(principal);
      less = plainLog && lost ? lessIdentity(problem) : null;
      if (less != null) {
        return problem.better(principal, less.solveLike(problem, NearIdentity.LOG, times, v));
      }
      // An eigenvalue on the cut need not show as an error, if it is ill-conditioned.
      return settings.cutAbove && hasCut(f) && !problem.isSolvedBy(principal)
          ? problem.better(principal, solveFromAbove(f, times, v, problem))
          : principal;
    } catch (CFMatrixException e) {
      List<Solution> solutions =
          e.kind() == CFMatrixException.Kind.DOMAIN ? solveBesideCut(f, times, v, problem) : null;
      if (solutions == null) {
        throw e;
      }
      return solutions;
    }
  }

  /** Returns null if the domain error stands. */
  private @Nullable List<Solution> solveBesideCut(
      ScalarFunction f, List<Complex> times, Vec v, Problem problem) {
    List<Solution> real = settings.singleData ? solveSemidefinite(f, times, v, problem) : null;
    if (real != null) {
      return real;
    }
    if (!problem.operator.isHermitian() && f.formula() != null) {
      CutCheck cut = solver.onEntries(problem).cut;
      Problem first = atFirstTime(problem, f, times);
      Engine shifted = cut.shifted(first);
      if (shifted != null) {
        return shifted.solveLike(problem, f, times, v);
      }
      double away = cut.turnAway(first);
      List<Solution> clear =
          away != 0
              ? solve(f.withCutTurnedBy(away), times, v, problem)
              : solveApart(problem, f, times, v);
      if (clear != null) {
        return clear;
      }
    }
    return settings.cutAbove && hasCut(f) ? solveFromAbove(f, times, v, problem) : null;
  }

  /** Halves A for as long as eigenvalues crowd the cut. Returns null if that is of no use. */
  private @Nullable List<Solution> solveApart(
      Problem model, ScalarFunction f, List<Complex> times, Vec v) {
    Halves halves = solver.onEntries(model).cut.halves(atFirstTime(model, f, times));
    if (halves == null || v.isZero()) {
      return null;
    }
    List<Complex> scaled = new ArrayList<>(times);
    scaled.replaceAll(analysis.factor::multiply);
    return halves.solve(
        v,
        (engine, part) -> {
          List<Solution> apart = engine.solveApart(model, f, scaled, part);
          return apart != null ? apart : engine.solveLike(model, f, scaled, part);
        });
  }

  private Problem atFirstTime(Problem problem, ScalarFunction f, List<Complex> times) {
    return problem.withFunctions(Collections.singletonList(analysis.functionAt(f, times.get(0))));
  }

  /** The engine for A - I, if that is tiny. It stores a matrix-free A. */
  private synchronized @Nullable Engine lessIdentity(Problem problem) {
    if (!lessIdentityKnown) {
      lessIdentity = NearIdentity.lessIdentity(solver.onEntries(problem).analysis, settings);
      lessIdentityKnown = true;
    }
    return lessIdentity;
  }

  /**
   * The same for several columns together, at times that are not zero.
   *
   * @param steps what a column is expected to take
   * @return for each column its solutions, or none if it has to be solved alone
   */
  public List<List<Solution>> solveBundle(
      ScalarFunction f,
      List<Complex> times,
      List<Vec> columns,
      double tolerance,
      int steps,
      Work work) {
    List<ScalarFunction> functions = new ArrayList<>();
    times.forEach(time -> functions.add(analysis.functionAt(f, time)));
    double noUnderflow = Double.NEGATIVE_INFINITY;
    Problem problem =
        new Problem(
            analysis.operator(), columns.get(0), functions, tolerance, false, noUnderflow, work);
    work.startVector();
    work.expectTimes(times.size());
    work.allow(Thresholds.BUNDLE_OVERRUN * steps + 10);
    try {
      List<List<Solution>> solutions = Bundles.solve(problem, columns, settings);
      for (int k = 0; k < columns.size(); k++) {
        List<Solution> own = solutions.get(k);
        for (int i = 0; i < own.size(); i++) {
          own.set(i, withKnownSigns(own.get(i), f, times.get(i), columns.get(k), tolerance));
        }
      }
      return solutions;
    } catch (CFMatrixException e) {
      // Alone, a column has more routes and needs less memory.
      Interruption.check();
      return Collections.nCopies(columns.size(), Collections.emptyList());
    } finally {
      work.allow(Double.POSITIVE_INFINITY);
    }
  }

  private static boolean hasCut(ScalarFunction f) {
    return !f.withCutTurnedBy(1).equals(f);
  }

  private List<Solution> solveFromAbove(
      ScalarFunction f, List<Complex> times, Vec v, Problem problem) {
    if (problem.operator.isHermitian()) {
      double angle = analysis.factor.getImaginary() == 0 ? Math.PI / 2 : Math.PI / 4;
      return solve(f.withCutTurnedBy(angle), times, v, problem);
    }
    Sides sides = solver.onEntries(problem).cut.ofNegativeAxis(problem);
    // Estimates stray across a cut that has hardly turned.
    Problem own = sides.isCrowded() || !sides.isComplete() ? problem.knownToBeInDomain() : problem;
    List<Solution> above = solve(f.withCutTurnedBy(sides.turnFromAbove()), times, v, own);
    if (sides.isComplete() && !sides.isStraddled()) {
      return above;
    }
    if (!sides.isComplete() && !(Solution.worst(above).relativeError() < Thresholds.USEFUL_ERROR)) {
      // Defective eigenvalues need more room.
      above = Solution.better(above, solve(f.withCutTurnedBy(WIDE_TURN), times, v, own));
    }
    above.replaceAll(y -> y.withError(y.error + y.norm, Obstacle.CROWDED_CUT));
    return above;
  }

  /** Takes eigenvalues within the rounding of single precision for zeros; null if that fails. */
  private @Nullable List<Solution> solveSemidefinite(
      ScalarFunction f, List<Complex> times, Vec v, Problem problem) {
    if (!f.vanishesAtZero()) {
      return null;
    }
    Engine engine = semidefinite();
    double rounding = SINGLE_ROUNDING * analysis.norm() * analysis.factor.abs();
    Problem hermitian = problem.withOperator(engine.analysis.operator());
    for (double radius : ZERO_RADII) {
      try {
        return engine.solve(f.withZeroWithin(radius * rounding), times, v, hermitian);
      } catch (CFMatrixException e) {
        if (e.kind() != CFMatrixException.Kind.DOMAIN) {
          throw e;
        }
      }
    }
    return null;
  }

  /** Only the Krylov routes evaluate f at each eigenvalue; a fraction may have poles among them. */
  private synchronized Engine semidefinite() {
    if (semidefinite == null) {
      Settings krylov = settings.copy();
      krylov.method = Method.KRYLOV;
      krylov.degree = 0;
      krylov.pade = false;
      semidefinite = new Engine(analysis.hermitianIfWithin(8 * SINGLE_ROUNDING), krylov);
    }
    return semidefinite;
  }

  /** The problem supplies all but the functions; v is as the caller gave it. */
  private List<Solution> solve(ScalarFunction f, List<Complex> times, Vec v, Problem problem) {
    boolean scalar = problem.operator.enclosure().isPoint() && !settings.fixesFraction();
    List<ScalarFunction> functions = new ArrayList<>();
    for (Complex time : times) {
      if (!scalar && !Scalars.isZero(time)) {
        functions.add(analysis.functionAt(f, time));
      }
    }
    Iterator<Solution> solved =
        functions.isEmpty()
            ? Collections.emptyIterator()
            : solver.solve(problem.withFunctions(functions)).iterator();
    List<Solution> solutions = new ArrayList<>();
    for (Complex time : times) {
      Solution solution =
          scalar || Scalars.isZero(time) ? ScalarCase.solve(analysis, f, v, time) : solved.next();
      if (settings.normalize && f.isBlackBox()) {
        // Values of f that have underflowed cannot be scaled back up.
        double lost = Math.exp(Math.log(Double.MIN_VALUE) - solution.logScale) * v.norm();
        if (lost > Scalars.EPSILON * solution.norm) {
          solution = solution.plusError(lost, Obstacle.ROUNDING, problem.tolerance);
        }
      }
      solutions.add(withKnownSigns(solution, f, time, v, problem.tolerance));
    }
    return solutions;
  }

  /** Removes errors that a real result shows: an imaginary part, and negative probabilities. */
  private Solution withKnownSigns(
      Solution solution, ScalarFunction f, Complex time, Vec v, double tolerance) {
    if (v.isComplex() || !analysis.isReal() || time.getImaginary() != 0) {
      return solution;
    }
    if (!f.isReal()) {
      return f.isBlackBox() ? solution.realIfWithinError(tolerance) : solution;
    }
    Vec y = solution.y.as(false);
    if (f.decayRate() > 0
        && v.isNonnegative()
        && !y.isNonnegative()
        && analysis.operator().keepsNonnegative(time.multiply(analysis.factor))) {
      y = y.copy();
      double[] entries = y.re();
      Arrays.setAll(entries, i -> Math.max(0, entries[i]));
    }
    return y.equals(solution.y) ? solution : solution.withEntries(y);
  }
}
