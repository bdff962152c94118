package org.cfmatrix.quantity.gradient;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.Method;
import org.cfmatrix.analysis.GivenMatrix;
import org.cfmatrix.choice.Digits;
import org.cfmatrix.cost.FormThresholds;
import org.cfmatrix.dense.DenseMatrix;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.engine.NullSpaceSolver;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.fraction.Formula;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.function.Power;
import org.cfmatrix.operator.Operator;
import org.cfmatrix.operator.SparseMatrix;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.quantity.Call;
import org.cfmatrix.quantity.Evaluation;
import org.cfmatrix.quantity.Ranges;
import org.cfmatrix.quantity.ScaledColumn;
import org.cfmatrix.quantity.Transposition;
import org.cfmatrix.quantity.derivative.Derivatives;
import org.cfmatrix.route.dense.WholeFunction;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.sparse.Compressed;
import org.cfmatrix.sparse.Places;
import org.cfmatrix.sparse.Reachability;
import org.cfmatrix.sparse.Triplets;
import org.jspecify.annotations.Nullable;

/**
 * The derivatives of the sum of u_j' f(A) v_j with respect to the entries of A at some places: by a
 * {@link TimeIntegral}, as a {@link PoleGradient}, or for a small A as a {@link SpectralGradient}
 * or from its block matrix.
 */
public final class Gradients extends Digits {
  /** Up to this size the whole function of the block matrix costs less than a few products. */
  private static final int WHOLE = 48;

  /** Up to this size the block matrix costs less than choosing poles; up to the next, a minute. */
  private static final int SMALL = 100;

  private static final int MEDIUM = 600;

  /** In place of SMALL for a black box of a general A, where each row takes a Schur form. */
  private static final int TINY = 12;

  /** Up to so many entries and columns, a derivative for each costs less than the last resorts. */
  private static final int FEW = 8;

  /** The errors of the vectors count about this many times. */
  private static final double SHARE = 1.0 / 64;

  /** For each unit of the norm, uniformisation leaves an entry less than this relative error. */
  private static final double ROUNDING_OF_STEP = 2e-14;

  /** Up to this norm it takes about as many products as the nodes of the integral do anyway. */
  private static final double LONGEST_CHAIN = 5000;

  private final Call call;
  private final List<Vec> a;
  private final List<Vec> b;
  private final Places places;

  /** Takes a tolerance for the vectors, and gives the gradient with their largest error. */
  private DoubleUnaryOperator way = tolerance -> 0;

  private ScaledColumn best;
  private boolean triedDerivatives;

  private Gradients(Call call, List<Vec> a, List<Vec> b, Places places) {
    super(FormThresholds.FINEST_TOLERANCE);
    this.call = call;
    this.a = new ArrayList<>(a);
    this.b = new ArrayList<>(b);
    this.places = places;
    best =
        new ScaledColumn(Solution.unsolved(Vec.zeros(places.count(), false), Obstacle.ROUNDING), 0);
  }

  /**
   * Sets the one column of the result.
   *
   * @param scale the caller's matrix over the engine's
   */
  public static void fill(
      Call given, Evaluation result, List<Vec> u, List<Vec> v, Places places, Complex scale) {
    Transposition turns = given.transposition;
    if (given.settings.normalize) {
      throw CFMatrixException.invalidInput("Normalize does not suit a gradient. Leave it out.");
    } else if (given.analysis.pair == null) {
      throw CFMatrixException.invalidInput(
          "A gradient needs the entries of A. Pass a stored matrix.");
    } else if (!turns.isPlain() && !turns.transpose().isPlain()) {
      throw CFMatrixException.invalidInput(
          "The adjoint of f(A) has no complex derivative. Take the function of A' instead.");
    }
    Derivatives.requireSmooth(given);
    Call call =
        new Call(
            given.engine, given.settings, given.f, given.time, Transposition.PLAIN, given.work);
    List<Vec> conjugates = u.stream().map(Vec::conjugate).collect(Collectors.toList());
    Gradients gradients =
        turns.isTransposed()
            ? new Gradients(call, v, conjugates, places)
            : new Gradients(call, conjugates, v, places);
    ScaledColumn column = gradients.compute();
    Solution y = column.solution;
    if (!scale.equals(Complex.ONE)) {
      y =
          Solution.zero(y.y)
              .plus(scale.conj().divide(scale.abs()), y)
              .timesExp(-Math.log(scale.abs()));
    }
    boolean real =
        call.analysis.isReal()
            && scale.getImaginary() == 0
            && Stream.concat(u.stream(), v.stream()).noneMatch(Vec::isComplex);
    result.set(0, real ? y.realIfWithinError(call.settings.tolerance) : y, column.exponent);
  }

  private ScaledColumn compute() {
    Formula formula = call.f.formula();
    double exponent = NullSpaceSolver.exponentOf(call.f);
    if (b.isEmpty() || Scalars.isZero(call.time) || exponent == 0 || Derivatives.isConstant(call)) {
      return new ScaledColumn(Solution.zero(best.solution.y), 0);
    }
    dropUnlinkedColumns();
    if (b.isEmpty()) {
      Derivatives.requireSlopes(call);
      return new ScaledColumn(Solution.zero(best.solution.y), 0);
    }
    boolean general = SpectralGradient.suits(call);
    boolean solved = (general && call.size() <= SMALL && byEigenvectors()) || byWholeFunction();
    if (solved || (call.size() <= WHOLE && miss() < Double.POSITIVE_INFINITY && byDerivatives())) {
      return best;
    } else if (formula != null && formula.isSumOf(Formula.Kind.PHI)) {
      solved = ofExponential(formula);
    } else if (exponent == Math.rint(exponent)) {
      FormSides sides = new FormSides(call, a, b, places);
      follow(sides, tolerance -> ofWholePower(sides, (int) exponent, tolerance));
      solved = ask(firstTolerance(), solves());
    } else {
      Derivatives.requireSlopes(call);
      solved = call.size() > (general ? TINY : SMALL) && byPoles();
    }
    if (!solved && !byDerivatives() && call.size() <= (call.mayRetry() ? MEDIUM : SMALL)) {
      way = this::byBlockMatrix;
      ask(call.settings.tolerance / Math.sqrt(4.0 * call.size()), solves());
    }

    return best;
  }

  /** A pair adds to entry (i, j) only if the graph of A has paths from u to i and from j to v. */
  private void dropUnlinkedColumns() {
    List<Compressed> graph =
        Stream.of(call.analysis.given().stored, call.analysis.givenMass())
            .filter(Objects::nonNull)
            .map(matrix -> matrix.rows)
            .collect(Collectors.toList());
    List<Compressed> reversed =
        graph.stream().map(Compressed::transpose).collect(Collectors.toList());
    for (int j = b.size() - 1; j >= 0; j--) {
      BitSet rows = Reachability.sources(Reachability.support(a.get(j)), graph);
      BitSet columns = Reachability.sources(Reachability.support(b.get(j)), reversed);
      if (IntStream.range(0, places.count())
          .noneMatch(e -> rows.get(places.rows[e]) && columns.get(places.columns[e]))) {
        a.remove(j);
        b.remove(j);
      }
    }
  }

  /**
   * Errors relative to the norms of the vectors swamp the gradient of a likelihood, which weights
   * the smallest entries most. Where no terms cancel, each entry's digits cost little more.
   */
  private boolean ofExponential(Formula formula) {
    boolean retries = !call.settings.entrywise && call.mayRetry();
    boolean small = retries && call.affordsSmallEntries();
    if (retries
        && isShortChain(formula)
        && ((!small && byIntegral(call, formula, firstTolerance(), 1))
            || byUniformisation(formula))) {
      return true;
    }
    return byIntegral(call, formula, firstTolerance(), solves())
        || byDerivatives()
        || (small && byIntegral(call.entrywise(true), formula, firstTolerance(), solves()));
  }

  /** Whether uniformisation serves both sides, in few steps whose rounding is harmless. */
  private boolean isShortChain(Formula formula) {
    Operator operator = call.analysis.operator();
    Complex time = formula.terms.get(0).scale.multiply(call.time).multiply(call.analysis.factor);
    return formula.terms.size() == 1
        && call.settings.isAuto()
        && !call.settings.fixesFraction()
        && !operator.isHermitian()
        && operator.keepsNonnegative(time)
        && time.abs() * operator.enclosure().radius()
            < Math.min(LONGEST_CHAIN, call.settings.tolerance / ROUNDING_OF_STEP)
        && Stream.concat(a.stream(), b.stream()).allMatch(FormSides::hasOneSign);
  }

  private boolean byUniformisation(Formula formula) {
    // The method keeps the dense routes from chasing entries that underflow.
    Settings steps = call.settings.withEntrywise(true);
    steps.method = Method.KRYLOV;
    return byIntegral(call.with(steps), formula, call.settings.tolerance / 4, 1);
  }

  private boolean byIntegral(Call used, Formula formula, double first, int solves) {
    FormSides sides = new FormSides(used, a, b, places);
    TimeIntegral integral = new TimeIntegral(sides, formula);
    follow(sides, tolerance -> integral.solve(tolerance, this::isAccurate));
    return ask(first, solves);
  }

  private boolean byPoles() {
    FormSides sides = new FormSides(call, a, b, places);
    PoleGradient poles = new PoleGradient(sides);
    follow(sides, tolerance -> poles.solve(tolerance, this::isAccurate));
    return ask(firstTolerance(), solves());
  }

  private void follow(FormSides sides, DoubleFunction<Solution> gradient) {
    way =
        tolerance -> {
          sides.reached = 0;
          keep(new ScaledColumn(gradient.apply(tolerance), 0));
          return sides.reached;
        };
  }

  private double firstTolerance() {
    return FormThresholds.firstTolerance(call.settings.tolerance, SHARE);
  }

  private int solves() {
    return call.mayRetry() ? 2 : 1;
  }

  private boolean isAccurate(Solution gradient) {
    return call.errorOf(new ScaledColumn(gradient, 0)) <= call.settings.tolerance;
  }

  private void keep(ScaledColumn gradient) {
    boolean digits = Math.min(call.errorOf(gradient), call.errorOf(best)) < 1;
    best =
        (digits
                ? call.errorOf(gradient) < call.errorOf(best)
                : !(gradient.logOfError() > best.logOfError()))
            ? gradient
            : best;
  }

  @Override
  protected double solve(double tolerance) {
    return way.applyAsDouble(tolerance);
  }

  /** The finest tolerance takes longest, and is of no use if it would still miss by far. */
  @Override
  protected OptionalDouble next(double asked, double reached) {
    return 100 * reached / miss() < FormThresholds.FINEST_TOLERANCE
        ? OptionalDouble.empty()
        : super.next(asked, reached);
  }

  @Override
  protected double miss() {
    return call.errorOf(best) / call.settings.tolerance;
  }

  /** The derivative of B^m is the sum of B^k E B^(m - 1 - k), with a minus for a negative m. */
  private Solution ofWholePower(FormSides sides, int m, double tolerance) {
    OuterSum sum = new OuterSum(sides);
    List<Complex> once = Collections.singletonList(call.time);
    List<ScalarFunction> powers =
        IntStream.range(Math.min(m, 0), Math.max(m, 0))
            .mapToObj(Power::new)
            .collect(Collectors.toList());
    call.work.expectColumns(2 * b.size());
    for (int j = 0; j < b.size(); j++) {
      for (int k = 0; k < powers.size(); k++) {
        sum.add(
            call.time.multiply(Math.signum((double) m)),
            FormSides.images(sides.mirrored, powers.get(k), once, sides.left.get(j), tolerance)
                .get(0),
            FormSides.images(
                    sides.call,
                    powers.get(powers.size() - 1 - k),
                    once,
                    sides.right.get(j),
                    tolerance)
                .get(0));
      }
    }
    return sum.solution();
  }

  /** The largest power of two that is taken out of a pair of vectors. */
  private int twos() {
    return IntStream.range(0, b.size())
        .map(j -> Ranges.exponent(a.get(j)) + Ranges.exponent(b.get(j)))
        .max()
        .orElse(0);
  }

  /** The sum of M b a.', without that power. */
  private DenseMatrix direction() {
    SparseMatrix mass = call.analysis.givenMass();
    boolean complex =
        !call.analysis.isReal() || Stream.concat(a.stream(), b.stream()).anyMatch(Vec::isComplex);
    DenseMatrix direction = DenseMatrix.zeros(call.size(), complex);
    int twos = twos();
    for (int j = 0; j < b.size(); j++) {
      int own = Ranges.exponent(b.get(j));
      Vec x = Ranges.scaled(a.get(j), twos - own);
      Vec y = Ranges.scaled(b.get(j), own).as(complex);
      y = mass == null ? y : GivenMatrix.of(mass).times(y, false);
      for (int i = 0; i < x.size(); i++) {
        direction.column(i).add(x.get(i).getReal(), x.get(i).getImaginary(), y);
      }
    }
    return direction;
  }

  /** A result that misses may hide that f is not defined, which the other ways report. */
  private boolean byEigenvectors() {
    Solution gradient =
        SpectralGradient.of(
            call,
            direction(),
            places,
            y -> call.errorOf(new ScaledColumn(y, twos())) <= call.settings.tolerance);
    if (gradient == null) {
      return false;
    }
    call.work.startMethod(Method.DIRECT);
    call.work.iterate();
    best = new ScaledColumn(gradient, twos());
    return true;
  }

  /** Takes the gradient from the corner of the whole function of [A, D; 0, A], if that is quick. */
  private boolean byWholeFunction() {
    int size = call.size();
    Settings settings = call.settings;
    if (size > WHOLE
        || call.analysis.quotient != null
        || !settings.isAuto()
        || !call.mayRetry()
        || settings.pade) {
      return false;
    }
    DenseMatrix matrix = Objects.requireNonNull(call.analysis.given().stored).dense();
    DenseMatrix direction = direction();
    double length = call.f.isEntire() ? 1 / call.time.abs() : matrix.norm() / size;
    int shift = Math.getExponent(length) - Math.getExponent(direction.norm());
    DenseMatrix block = DenseMatrix.zeros(2 * size, direction.isComplex());
    for (int j = 0; j < size; j++) {
      Vec own = matrix.column(j).as(block.isComplex());
      Vec corner = Ranges.scaled(direction.column(j), -shift);
      for (int p = 0; p < own.partCount(); p++) {
        System.arraycopy(own.part(p), 0, block.column(j).part(p), 0, size);
        System.arraycopy(corner.part(p), 0, block.column(size + j).part(p), 0, size);
        System.arraycopy(own.part(p), 0, block.column(size + j).part(p), size, size);
      }
    }
    @Nullable Solution[] columns =
        WholeFunction.columns(block, null, call.f, call.time, settings, call.work.threads);
    if (Arrays.asList(columns).contains(null)) {
      return false;
    }
    int exponent = twos() - shift;
    keep(
        ScaledColumn.gather(
            places.count(),
            e -> Objects.requireNonNull(columns[size + places.rows[e]]),
            e -> places.columns[e],
            e -> exponent));
    return miss() <= 1;
  }

  private Derivatives derivatives(SparseMatrix direction, double tolerance) {
    Settings settings = call.settings.copy();
    settings.tolerance =
        Math.max(tolerance, Math.min(call.settings.tolerance, FormThresholds.DOUBTFUL_TOLERANCE));
    settings.absoluteTolerance = 0;
    return new Derivatives(call.with(settings), GivenMatrix.of(direction));
  }

  /** A few entries may be far below the norms of the vectors, which the other ways measure by. */
  private boolean byDerivatives() {
    if (triedDerivatives
        || (double) places.count() * b.size() > Math.min(FEW, call.size() / 2)
        || !call.mayRetry()
        || call.settings.method == Method.MULTIGRID) {
      return false;
    }
    triedDerivatives = true;
    way = this::entryByEntry;
    return ask(call.settings.tolerance / Math.sqrt(4.0 * call.size()), solves());
  }

  private double entryByEntry(double tolerance) {
    ScaledColumn sum = new ScaledColumn(Solution.zero(best.solution.y), 0);
    double reached = 0;
    call.work.expectColumns(b.size());
    for (int e = 0; e < places.count(); e++) {
      Triplets unit = new Triplets(call.size());
      unit.add(places.rows[e], places.columns[e], Complex.ONE);
      Derivatives derivatives = derivatives(SparseMatrix.ofRows(unit.build()), tolerance);
      for (int j = 0; j < b.size(); j++) {
        ScaledColumn column = derivatives.column(b.get(j));
        Solution y = column.solution;
        reached = Math.max(reached, y.relativeError());
        int twos = Ranges.exponent(a.get(j));
        boolean complex = y.y.isComplex() || a.get(j).isComplex();
        Vec x = Ranges.scaled(a.get(j), twos).conjugate().as(complex);
        Vec entry = Vec.zeros(places.count(), complex);
        entry.re()[e] = x.dotRe(y.y.as(complex), 0, x.size());
        if (complex) {
          entry.part(1)[e] = x.dotIm(y.y.as(true), 0, x.size());
        }
        y = y.withError(y.error + 4 * Scalars.EPSILON * y.norm, y.obstacle);
        ScaledColumn term = new ScaledColumn(y.withVector(entry, x.norm()), column.exponent + twos);
        sum = e + j == 0 ? term : sum.plus(term);
      }
    }
    keep(sum);
    return reached;
  }

  private Solution unitOverMass(int row) {
    Vec unit = Vec.zeros(call.size(), false);
    unit.re()[row] = 1;
    return FormSides.overMass(call, call, unit);
  }

  /** Row i of the gradient is the derivative in that direction, times inv(M) e_i. */
  private double byBlockMatrix(double tolerance) {
    int size = call.size();
    Derivatives derivatives =
        derivatives(SparseMatrix.ofColumns(Compressed.columnsOf(direction())), tolerance);
    ScaledColumn[] rows = new ScaledColumn[size];
    call.work.expectColumns(size);
    double reached = 0;
    int twos = twos();
    for (int i : Arrays.stream(places.rows).distinct().toArray()) {
      Solution start = unitOverMass(i);
      ScaledColumn row = derivatives.column(start.y);
      rows[i] = new ScaledColumn(row.solution.timesExp(start.logScale), row.exponent + twos);
      reached = Math.max(reached, row.solution.relativeError());
    }
    keep(
        ScaledColumn.gather(
            places.count(),
            e -> rows[places.rows[e]].solution,
            e -> places.columns[e],
            e -> rows[places.rows[e]].exponent));
    return reached;
  }
}
