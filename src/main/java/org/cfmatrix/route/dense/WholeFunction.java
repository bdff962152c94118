package org.cfmatrix.route.dense;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.Method;
import org.cfmatrix.dense.DenseEigenvalues;
import org.cfmatrix.dense.DenseMatrix;
import org.cfmatrix.dense.HermitianEigen;
import org.cfmatrix.dense.Pattern;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.fraction.ChangedVariable;
import org.cfmatrix.fraction.Formula;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.operator.Balancing;
import org.cfmatrix.precise.DenseFunction;
import org.cfmatrix.precise.DoubleEvaluation;
import org.cfmatrix.precise.Numbers;
import org.cfmatrix.precise.PreciseMatrix;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.problem.Solution;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.spectrum.Domain;
import org.jspecify.annotations.Nullable;

/**
 * All columns of f(A) for a small dense A, by the methods of the dense routes but without their
 * analysis. It takes the cheapest that is accurate to rounding, which for order n means about n
 * units in the last place. What is doubtful, such as an eigenvalue near a cut, it leaves unsolved.
 */
public final class WholeFunction {
  /** Up to this size, double-double takes less time than the host needs to call. */
  static final int TINY = 8;

  /** From this size on, a product in slices takes less time than one in double-double. */
  private static final int SMALLEST_SLICED = 20;

  /** The bound of scaling and squaring is at least so many times the error, for all but tiny n. */
  private static final double SLACK_OF_BOUND = 1000;

  /** A product such as S C S is Hermitian but for this share of its norm. */
  private static final double ASYMMETRY = 8 * Scalars.EPSILON;

  /** Norms within this factor of 1 keep products and their errors far from underflow. */
  private static final double RANGE = 1e100;

  /** Beside the norm, the angle of a smaller eigenvalue is in doubt. */
  private static final double LEAST_EIGENVALUE = 1e-8;

  /** Eigenvalues at a smaller angle from the cut may be defective ones that lie on it. */
  private static final double LEAST_GAP = 1e-3;

  private final DenseMatrix a;
  private final @Nullable DenseMatrix mass;
  private final ScalarFunction function;
  private final Complex time;
  private final Formula formula;
  private final Settings settings;
  private final Threads threads;
  private final int size;
  private final boolean real;
  private final double rounding;
  private final @Nullable Solution[] columns;

  private WholeFunction(
      DenseMatrix a,
      @Nullable DenseMatrix mass,
      ScalarFunction function,
      Complex time,
      Settings settings,
      Threads threads,
      @Nullable Solution[] columns) {
    this.a = a;
    this.mass = mass;
    this.function = function;
    this.time = time;
    formula = Objects.requireNonNull(function.formula()).transformed(Complex.ONE, time);
    this.settings = settings;
    this.threads = threads;
    size = a.size();
    real = !isComplex(a) && !isComplex(mass) && function.isReal() && time.getImaginary() == 0;
    rounding = size * Scalars.EPSILON;
    this.columns = columns;
  }

  /** The columns of f(time inv(mass) a) that meet the tolerance, and null for the others. */
  public static @Nullable Solution[] columns(
      DenseMatrix a,
      @Nullable DenseMatrix mass,
      ScalarFunction function,
      Complex time,
      Settings settings,
      Threads threads) {
    @Nullable Solution[] columns = new Solution[a.size()];
    if (function.formula() == null
        || new WholeFunction(a, mass, function, time, settings, threads, columns).trySolving()) {
      return columns;
    }
    double turn = mass == null && settings.cutAbove && !settings.singleData ? turnOfCut(a) : 0;
    ScalarFunction above = turn == 0 ? function : function.withCutTurnedBy(turn);
    if (!above.equals(function)) {
      new WholeFunction(a, null, above, time, settings, threads, columns).trySolving();
    }
    return columns;
  }

  /**
   * The angle that takes the cut halfway from the negative eigenvalues to those below them; 0 if
   * there are none, or if rounding may have blurred the two kinds.
   */
  private static double turnOfCut(DenseMatrix a) {
    double norm = a.oneNorm();
    if (!isInRange(norm)) {
      return 0;
    }
    boolean negative = false;
    double gap = Math.PI / 2;
    DenseMatrix unit = a.times(Math.scalb(1.0, -Math.getExponent(norm)));
    for (Complex z : DenseEigenvalues.of(unit, Pattern.isHermitian(a, 1))) {
      if (z.abs() < LEAST_EIGENVALUE) {
        return 0;
      } else if (Math.abs(z.getImaginary()) <= Domain.uncertainty(1, a.size())) {
        negative |= z.getReal() < 0;
      } else if (z.getImaginary() < 0) {
        gap = Math.min(gap, Math.PI + z.arg());
      }
    }
    return negative && gap > LEAST_GAP ? gap / 2 : 0;
  }

  /** False near a singularity of f, and on overflow. */
  private boolean trySolving() {
    try {
      solve();
      return true;
    } catch (ArithmeticException e) {
      return false;
    }
  }

  private static boolean isComplex(@Nullable DenseMatrix matrix) {
    return matrix != null && matrix.isComplex();
  }

  private void solve() {
    boolean plain = mass == null && time.equals(Complex.ONE);
    if (plain && takeEigenvectors()) {
      return;
    }
    // Each entry of a triangular matrix's function is as a rule well determined.
    boolean normwise = size > TINY && !settings.entrywise && !Pattern.isTriangular(a);
    boolean series = formula.isSumOf(Formula.Kind.PHI);
    if (normwise && plain && !series && takeSpectral()) {
      return;
    }
    DoubleEvaluation first = tryRun(a, 1);
    if (first == null) {
      // Near a singularity of f, longer arithmetic would take long to fail too.
      if (mass != null || (tryRun(wellScaled(), 1) == null && !isRightOfCut())) {
        throw new ArithmeticException("Near a singularity");
      }
    } else if (normwise
        && (takeRuns(first, 1) || (plain && series && takeSpectral()) || takeSliced())) {
      return;
    }
    takeDoubleDoubles();
  }

  private @Nullable DoubleEvaluation tryRun(DenseMatrix matrix, int slices) {
    try {
      return run(matrix, slices, 0);
    } catch (ArithmeticException e) {
      return null;
    }
  }

  private DoubleEvaluation run(DenseMatrix matrix, int slices, int number) {
    DoubleEvaluation.Argument argument = new DoubleEvaluation.Argument(matrix, mass, null);
    return new DoubleEvaluation(formula, argument, slices, number, 0, threads);
  }

  /** Whether f has a cut, and the Hermitian part of A is positive definite beyond its rounding. */
  private boolean isRightOfCut() {
    double norm = a.oneNorm();
    return formula.terms.get(0).hasCut()
        && isInRange(norm)
        && DenseEigenvalues.of(a.adjoint().add(1, a).times(0.5 / norm), true).stream()
            .allMatch(z -> z.getReal() > Domain.uncertainty(1, size));
  }

  /** A matrix without the scales of A, with eigenvalues as far from the singularities of f. */
  private DenseMatrix wellScaled() {
    // A cut begins at 0, so only the arguments of the eigenvalues matter.
    boolean conic = formula.terms.get(0).isSingularAtZero();
    boolean triangular = Pattern.isTriangular(a);
    if (!conic || !(triangular || Pattern.isHermitian(a, 1))) {
      return a.similar(Balancing.scalesOf(a));
    }
    double[] scales = new double[size];
    Arrays.setAll(scales, j -> 1 / Math.sqrt(a.column(j).modulus(j)));
    return DenseMatrix.ofColumns(
        size,
        j -> {
          double[] factors = new double[size];
          Arrays.setAll(factors, i -> triangular && i != j ? 0 : scales[i] * scales[j]);
          return Balancing.scaled(a.column(j), factors);
        });
  }

  /** Takes the columns that are multiples of their unit vectors, and tells whether all are. */
  private boolean takeEigenvectors() {
    boolean all = true;
    for (int j = 0; j < size; j++) {
      if (columns[j] == null && Pattern.isDiagonal(a.column(j), j)) {
        columns[j] = timesValue(j);
      }
      all &= columns[j] != null;
    }
    return all;
  }

  private @Nullable Solution timesValue(int j) {
    Formula.Term term = formula.terms.get(0);
    Vec y = a.column(j).as(true).copy();
    // Adding zero turns -0 into 0, which lies above the cut.
    Complex z = Complex.ofCartesian(y.re()[j], y.part(1)[j]).add(Complex.ZERO);
    boolean defined =
        Domain.clearance(function, z) > 0
            || (Scalars.isZero(z)
                ? function.vanishesAtZero()
                : term.hasCut() && settings.cutAbove && !settings.singleData);
    // The values of the others cancel near their zeros.
    boolean accurate =
        term.kind != Formula.Kind.FRACTION
            && (term.kind != Formula.Kind.PHI || term.parameter == 0);
    Complex value = function.value(z, 0);
    if (!defined || !accurate || !value.isFinite()) {
      return null;
    }
    y.re()[j] = value.getReal();
    y.part(1)[j] = value.getImaginary();
    double[] errors = new double[size];
    errors[j] = Scalars.EPSILON * value.abs();
    Solution column = solution(y.as(value.getImaginary() != 0), 0);
    return accepted(column.withEntryErrors(errors, Obstacle.ROUNDING), Solution.SCALAR);
  }

  /**
   * For an A that is (skew-)Hermitian to rounding, unless some columns are far smaller than others.
   */
  private boolean takeSpectral() {
    boolean skew = !isRoundedHermitian(1);
    if ((skew && !isRoundedHermitian(-1)) || !isInRange(a.oneNorm())) {
      return false;
    }
    HermitianEigen eigen = new HermitianEigen(skew ? a.times(Complex.I.conj()) : a, null, threads);
    ScalarFunction f = skew ? ChangedVariable.scaled(function, Complex.I) : function;
    SpectralFunction spectral = SpectralFunction.ofValues(f, eigen, threads);
    boolean negative = !skew && eigen.values[0] < 0 && formula.terms.get(0).hasCut();
    if (spectral == null && negative) {
      throw new ArithmeticException("On the cut");
    }
    return spectral != null
        && takeAll(
            "eigen",
            j -> {
              Solution column = spectral.column(j, !real);
              return column.gain <= size * column.norm ? column : null;
            });
  }

  /** The remainder of the decomposition holds the asymmetry too, and its effect is added. */
  private boolean isRoundedHermitian(int sign) {
    return Pattern.isHermitian(a, sign)
        || a.adjoint().add(-sign, a).oneNorm() <= ASYMMETRY * a.oneNorm();
  }

  private boolean takeSliced() {
    DoubleEvaluation first = size >= SMALLEST_SLICED ? tryRun(a, 2) : null;
    return first != null && takeRuns(first, 2);
  }

  /** By its bound, or else by the distance from a second run. */
  private boolean takeRuns(DoubleEvaluation first, int slices) {
    if (!DoubleEvaluation.takes(formula)
        || first.amplification() * DoubleEvaluation.unit(slices) > 2 * rounding) {
      return false;
    }
    double bound = first.errorBound();
    IntFunction<@Nullable Solution> bounded =
        j -> {
          Vec y = first.column(j).as(!real);
          Solution column = solution(y, bound + (slices > 1 ? Scalars.EPSILON * y.norm() : 0));
          double most = Math.min(SLACK_OF_BOUND * rounding, settings.tolerance);
          return isInRange(column.norm) && column.relativeError() <= most ? column : null;
        };
    if (takeAll("dense-double", bounded)) {
      return true;
    }
    DoubleEvaluation second = run(a, slices, 1);
    Vec unit = Vec.wrap(new double[] {1}, null);
    return takeAll(
        "dense-double",
        j -> {
          Vec y = first.column(j).as(!real);
          Vec difference = second.column(j).as(!real).copy();
          difference.add(-1, 0, y);
          double error = difference.norm() + Scalars.EPSILON * first.cancelled(unit, y) / 2;
          double norm = y.norm();
          return isInRange(norm) && error <= rounding * norm
              ? solution(y, MeasuredFunction.SINGLE_MARGIN * (error + Scalars.EPSILON * norm))
              : null;
        });
  }

  /** Compares them with the same method in doubles, as {@link DenseRoute} does. */
  private void takeDoubleDoubles() {
    double norm = time.abs() * a.oneNorm() / (mass == null ? 1 : mass.oneNorm());
    if (DenseFunction.exceedsRange(norm, Pattern.leastEntry(a) / a.oneNorm())
        || (mass != null && !isInRange(mass.oneNorm()))) {
      return;
    }
    List<Vec> lower = evaluate(DenseRoute.FIRST_BITS);
    List<Vec> higher = evaluate(2 * DenseRoute.FIRST_BITS);
    double largest = 1;
    for (Vec y : higher) {
      largest = Math.max(largest, y.norm());
    }
    for (int j = 0; j < size; j++) {
      Vec y = higher.get(j);
      Vec difference = lower.get(j);
      difference.add(-1, 0, y);
      // A zero may have underflowed, unless no path leads to it.
      boolean structural =
          settings.entrywise
              && Pattern.isClosed(a, y, j)
              && (mass == null || Pattern.isClosed(mass, y, j));
      double[] errors = new double[size];
      for (int i = 0; i < size; i++) {
        double modulus = y.modulus(i);
        errors[i] =
            DenseFunction.errorOfEntry(modulus, difference.modulus(i))
                + Scalars.EPSILON / 2 * modulus
                + (modulus == 0 && structural ? 0 : DenseFunction.UNDERFLOW * Math.sqrt(largest));
      }
      if (columns[j] == null) {
        columns[j] = accepted(solution(y, 0).withEntryErrors(errors, Obstacle.ROUNDING), "dense");
      }
    }
  }

  private List<Vec> evaluate(int bits) {
    boolean complex = isComplex(a) || isComplex(mass) || !DenseFunction.isReal(formula);
    DenseFunction dense = new DenseFunction(Numbers.ofPrecision(bits), size, complex, threads);
    PreciseMatrix whole = dense.evaluate(formula, a, mass, null);
    List<Vec> result = new ArrayList<>();
    for (int j = 0; j < size; j++) {
      result.add(dense.column(whole, j).as(!real));
    }
    return result;
  }

  /** Takes the missing columns if all of them are there and meet the tolerance. */
  private boolean takeAll(String route, IntFunction<@Nullable Solution> source) {
    @Nullable Solution[] found = columns.clone();
    for (int j = 0; j < size; j++) {
      found[j] = found[j] == null ? accepted(source.apply(j), route) : found[j];
      if (found[j] == null) {
        return false;
      }
    }
    System.arraycopy(found, 0, columns, 0, size);
    return true;
  }

  private @Nullable Solution accepted(@Nullable Solution column, String route) {
    if (column == null) {
      return null;
    }
    double error =
        settings.entrywise
            ? column.entrywiseError(Math.log(Double.MIN_NORMAL))
            : column.relativeError();
    return error <= settings.tolerance ? column.foundBy(route, Method.DIRECT, false) : null;
  }

  private static Solution solution(Vec y, double error) {
    return new Solution(y, 0, error, 0, 0, Obstacle.ROUNDING);
  }

  private static boolean isInRange(double norm) {
    return norm < RANGE && norm > 1 / RANGE;
  }
}
