package org.cfmatrix.analysis;

import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.fraction.ChangedVariable;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.function.BlackBox;
import org.cfmatrix.operator.MassOperator;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.operator.Operator;
import org.cfmatrix.operator.ProbedOperator;
import org.cfmatrix.operator.SparseMatrix;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Box;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.sparse.Compressed;
import org.cfmatrix.spectrum.Domain;
import org.jspecify.annotations.Nullable;

/**
 * A matrix, with its mass matrix if any, in the form that the solvers want: inv(M) A is factor
 * times an operator whose norm is far from overflow, and which is Hermitian if it can be made so.
 */
public final class Analysis {
  /** A product such as Q D Q' is Hermitian but for this share of its norm. */
  private static final double ROUNDED_HERMITIAN = 4 * Scalars.EPSILON;

  /** The operator's norm stays below 2 to this power. */
  private static final int LARGEST_NORM = 1000;

  /** Krylov processes take the products of an operator below 2 to minus this power for zeros. */
  private static final int LEAST_NORM = 400;

  /** Up to this size, the dense route needs no products. */
  private static final int SMALL = 12;

  private final Operator matrix;
  public final @Nullable MassOperator quotient;

  /** The stored matrices, or null if A is known only by its products. */
  public final @Nullable MatrixPair pair;

  public final Complex factor;
  private final boolean real;
  private final AtomicInteger uncountedProducts = new AtomicInteger();
  private BlackBoxSpectrum blackBox = new BlackBoxSpectrum();

  // Set only on a fresh analysis of the caller's matrices.
  private @Nullable GivenMatrix given;
  private @Nullable SparseMatrix givenMass;

  private Analysis(Operator matrix, @Nullable SparseMatrix mass, Complex factor, boolean real) {
    this.matrix = matrix;
    this.factor = factor;
    this.real = real;
    quotient = mass == null ? null : new MassOperator(matrix, mass);
    pair = matrix instanceof SparseMatrix ? new MatrixPair((SparseMatrix) matrix, quotient) : null;
  }

  /** Analyses a matrix that is not empty, for a function and its inverse. */
  public static Analysis of(GivenMatrix a, @Nullable SparseMatrix mass, ScalarFunction function) {
    Analysis analysis =
        a.stored != null ? ofEntries(a.stored, mass, function) : ofProducts(a, mass, function);
    if (function.isBlackBox()) {
      // Rounding in forming A must not hand a function of real numbers complex ones.
      if (analysis.isNearlyHermitian(ROUNDED_HERMITIAN) && !analysis.matrix.isGraded()) {
        analysis = analysis.withMatrix(analysis.plusAdjoint(1, 0).takenForHermitian());
      }
      analysis.uncountedProducts.addAndGet(analysis.blackBox.find(analysis.operator()));
    }
    analysis.given = a;
    analysis.givenMass = mass;
    analysis.admit(function);
    return analysis;
  }

  /** Equal for functions that one analysis serves. */
  public static Object kindFor(ScalarFunction function) {
    return Arrays.asList(mayTurn(function), function.isBlackBox());
  }

  /** Readies a further function of the same kind, or refuses it. */
  public void admit(ScalarFunction function) {
    if (quotient != null
        && matrix.size() > SMALL
        && Domain.isSingularAtZero(function)
        && factor.abs() < Double.MIN_NORMAL
        && norm() < Math.scalb(1.0, -LEAST_NORM)) {
      throw CFMatrixException.invalidInput(
          "A divided by Mass is far below 2e-308, the least normal double. Scale A up or Mass down.");
    }
    if (function instanceof BlackBox && RealFits.areNeeded(this, function)) {
      ((BlackBox) function).allowRealOnly();
    }
  }

  private static Analysis ofEntries(
      SparseMatrix a, @Nullable SparseMatrix mass, ScalarFunction function) {
    int exponent = scalingExponent(a);
    SparseMatrix stored = scaled(a, exponent);
    boolean turned = mayTurn(function) && stored.isSkewHermitian();
    if (turned) {
      stored = SparseMatrix.ofRows(stored.rows.times(Complex.I.conj()));
    }
    return of(stored, exponent, turned, a.isReal(), mass);
  }

  private static Analysis ofProducts(
      GivenMatrix a, @Nullable SparseMatrix mass, ScalarFunction function) {
    ProbedOperator probed = a.probe(mayTurn(function));
    Analysis analysis = of(probed, probed.exponent(), probed.isTurned(), a.real, mass);
    analysis.uncountedProducts.set(probed.probes());
    return analysis;
  }

  /** For an operator that is A over 2^exponent, and over i if it is turned. */
  private static Analysis of(
      Operator operator, int exponent, boolean turned, boolean real, @Nullable SparseMatrix mass) {
    int massExponent = mass == null ? 0 : scalingExponent(mass);
    // The factor has to be a double, so the mass matrix keeps what is beyond that.
    massExponent = Math.max(exponent - 1023, Math.min(exponent + 1023, massExponent));
    double size = Math.scalb(1.0, exponent - massExponent);
    return new Analysis(
        operator,
        mass == null ? null : scaled(mass, massExponent),
        turned ? Complex.ofCartesian(0, size) : Scalars.real(size),
        real && (mass == null || mass.isReal()));
  }

  /**
   * A skew-Hermitian matrix is i times a Hermitian one, and the i can go into a function that is
   * smooth along the imaginary axis, except perhaps at 0.
   */
  private static boolean mayTurn(ScalarFunction function) {
    Complex singularity = function.nearestSingularity(Complex.I);
    return singularity == null || Scalars.isZero(singularity);
  }

  /** It lets no entry underflow, unless all of the diagonal is large enough to swamp that. */
  private static int scalingExponent(SparseMatrix matrix) {
    double norm = matrix.enclosure().radius();
    int exponent = Scalars.scalingExponent(norm);
    if (exponent <= 0
        || Arrays.stream(matrix.rows.diagonal())
            .allMatch(d -> Math.abs(d) > Scalars.EPSILON * norm)) {
      return exponent;
    }
    int exact = Math.getExponent(matrix.rows.leastEntry()) - Double.MIN_EXPONENT;
    return Math.max(Math.max(0, exponent - LARGEST_NORM), Math.min(exponent, exact));
  }

  private static SparseMatrix scaled(SparseMatrix matrix, int exponent) {
    return exponent == 0
        ? matrix
        : SparseMatrix.ofRows(matrix.rows.times(Scalars.real(Math.scalb(1.0, -exponent))));
  }

  /** A as the caller gave it. */
  public GivenMatrix given() {
    return Objects.requireNonNull(given);
  }

  public @Nullable SparseMatrix givenMass() {
    return givenMass;
  }

  /** The products that the analysis took, for the first call that asks; then 0. */
  public int takeProducts() {
    return uncountedProducts.getAndSet(0);
  }

  /** A copy of the settings, with their box around the spectrum of the operator. */
  public Settings scaled(Settings given) {
    Settings settings = given.copy();
    Box box = given.spectrum;
    if (box != null) {
      Complex lower = Complex.ofCartesian(box.left, box.bottom).divide(factor);
      Complex upper = Complex.ofCartesian(box.right, box.top).divide(factor);
      settings.spectrum = Box.around(Arrays.asList(lower, upper));
    }
    return settings;
  }

  /** The analysis of the transposes of A and M. */
  public Analysis transpose() {
    if (operator().isHermitian()
        && operator().isReal()
        && (pair == null || pair.matrix.isSymmetric())) {
      return this;
    }
    Operator transposed =
        matrix instanceof SparseMatrix
            ? ((SparseMatrix) matrix).transpose()
            : ((ProbedOperator) matrix).transpose();
    return withEigenvalues(
        new Analysis(
            transposed, quotient == null ? null : quotient.mass.transpose(), factor, real));
  }

  /** The analysis of a matrix-free A from its columns; null if they are inexact or too full. */
  public @Nullable Analysis stored(Work work) {
    Compressed columns = ((ProbedOperator) matrix).columns(work);
    return columns == null ? null : withMatrix(SparseMatrix.ofColumns(columns));
  }

  /** Whether a matrix-free A may have genuine eigenvalues below the rounding of its norm. */
  public boolean hidesEigenvalues(Work work) {
    return matrix instanceof ProbedOperator && ((ProbedOperator) matrix).hasTinyEntries(work);
  }

  /** The analysis of the Hermitian part of A, if A is within this share of its norm of that. */
  public Analysis hermitianIfWithin(double share) {
    return isNearlyHermitian(share) ? withMatrix(plusAdjoint(0.5, 0.5)) : this;
  }

  private boolean isNearlyHermitian(double share) {
    return pair != null
        && !matrix.isHermitian()
        && plusAdjoint(0.5, -0.5).enclosure().radius() <= share * matrix.enclosure().radius();
  }

  /** Returns a A + b A', with the pattern of both. */
  private SparseMatrix plusAdjoint(double a, double b) {
    Compressed rows = Objects.requireNonNull(pair).matrix.rows;
    Compressed adjoint = rows.transpose().conjugate();
    return SparseMatrix.ofRows(rows.times(Scalars.real(a)).plus(adjoint.times(Scalars.real(b))));
  }

  private Analysis withMatrix(SparseMatrix other) {
    return withEigenvalues(
        new Analysis(other, quotient == null ? null : quotient.mass, factor, real));
  }

  private Analysis withEigenvalues(Analysis similar) {
    similar.blackBox = blackBox;
    return similar;
  }

  /** About the norm of the operator with the moduli of its entries. */
  public double norm() {
    double own =
        pair == null ? matrix.magnitudeOn(matrix.randomVector()) : matrix.enclosure().radius();
    return quotient == null ? own : own * quotient.inverseNorm;
  }

  /** The analysed A without its mass matrix. */
  public Operator matrix() {
    return matrix;
  }

  public Operator operator() {
    return quotient == null ? matrix : quotient;
  }

  /** Whether the caller's matrices are real; the operator may be complex all the same. */
  public boolean isReal() {
    return real;
  }

  /** The function to apply to the operator for f(t A). */
  public ScalarFunction functionAt(ScalarFunction function, Complex time) {
    Complex scale = time.multiply(factor).add(Complex.ZERO);
    if (function instanceof BlackBox) {
      return blackBox.at((BlackBox) function, scale, operator());
    }
    int twos = Math.getExponent(scale.abs());
    ScalarFunction rescaled = Scalars.isZero(scale) ? null : function.rescaled(twos);
    return rescaled == null
        ? ChangedVariable.scaled(function, scale)
        : ChangedVariable.scaled(rescaled, scale.multiply(Math.scalb(1.0, -twos)));
  }
}
