package org.cfmatrix.operator;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.PowerMethod;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.factor.Factorization;
import org.cfmatrix.factor.Ordering;
import org.cfmatrix.factor.Pivoting;
import org.cfmatrix.runtime.Threads;
import org.cfmatrix.runtime.Work;
import org.cfmatrix.scalar.Box;
import org.cfmatrix.scalar.Scalars;
import org.cfmatrix.sparse.Compressed;
import org.jspecify.annotations.Nullable;

/** The operator inv(M) A, by one sparse factorisation of M. */
public final class MassOperator implements Operator {
  /** A mass matrix with this condition number counts as singular. */
  private static final double SINGULAR = 1e30;

  /** Below this condition number, rounding cannot have hidden a null vector. */
  private static final double CLEAR = 1e11;

  private static final int MOST_PASSES = 5;

  /** The error for a mass matrix that has no inverse. */
  public static final class Singular extends CFMatrixException {
    private static final long serialVersionUID = 1;

    public Singular() {
      super(
          Kind.INVALID_INPUT,
          "Mass is singular. Only exp and the phi functions of a stored A allow that, and not for a"
              + " Mass of zeros. Remove the unknowns that have no mass, such as constrained nodes.");
    }
  }

  private final Operator matrix;
  public final SparseMatrix mass;
  private final Factorization factor;
  private final boolean definite;

  /** An estimate of the norm of inv(M). */
  public final double inverseNorm;

  /** An estimate of the condition number of M. */
  public final double condition;

  public MassOperator(Operator matrix, SparseMatrix mass) {
    this.matrix = matrix;
    this.mass = mass;
    if (Arrays.stream(mass.rows.largestInRows()).anyMatch(x -> x == 0)) {
      // A factorisation would delay all such rows to one dense front.
      throw new Singular();
    }
    Threads one = new Threads(1);
    // With its whole diagonal stored, zeros included.
    Compressed rows = mass.rows.plus(Compressed.identity(mass.size()).times(Complex.ZERO));
    Ordering ordering = new Ordering(rows, mass.isHermitian(), one);
    Factorization cholesky =
        mass.isHermitian() ? Factorization.of(rows, ordering, Pivoting.definite(1), one) : null;
    definite = cholesky != null;
    Pivoting general = Pivoting.general(Pivoting.USUAL_THRESHOLD);
    Factorization any = definite ? cholesky : Factorization.of(rows, ordering, general, one);
    inverseNorm =
        any == null ? Double.POSITIVE_INFINITY : estimateNorm(mass, x -> any.solve(x, x, one));
    condition = Math.max(1, inverseNorm * estimateNorm(mass, x -> mass.multiply(x.copy(), x, one)));
    if (any == null || !(condition < SINGULAR)) {
      throw new Singular();
    }
    factor = any;
  }

  private static double estimateNorm(SparseMatrix mass, Consumer<Vec> operator) {
    return PowerMethod.largestGain(Vec.random(mass.size(), !mass.isReal(), 1), 6, operator);
  }

  /** An estimate of the condition number of M once its rows and columns have a unit diagonal. */
  public double scaledCondition() {
    double[] roots = Arrays.stream(mass.rows.diagonal()).map(d -> Math.sqrt(Math.abs(d))).toArray();
    Consumer<Vec> scale = x -> x.scale(roots);
    return definite ? estimateNorm(mass, scale.andThen(this::divide).andThen(scale)) : condition;
  }

  /** Whether rounding the entries of M may change an entry of a solution, whatever their scales. */
  public boolean isSingularToRounding() {
    if (condition < CLEAR) {
      return false;
    }
    Vec x = Vec.random(size(), !mass.isReal(), 3);
    divide(x);
    Vec change = responseToEntries(x);
    return IntStream.range(0, size()).anyMatch(i -> !(change.modulus(i) <= CLEAR * x.modulus(i)));
  }

  /** A sample of how a solution x changes, for each unit of relative change in the entries of M. */
  public Vec responseToEntries(Vec x) {
    Vec change = Vec.random(size(), x.isComplex(), 4);
    change.scale(mass.moduliTimes(x));
    divide(change);
    return change;
  }

  /** Returns inv(M) b, refined to its last digits. */
  public Vec divideAccurately(Vec b, Work work) {
    Vec x = b.zerosLike();
    double change = Double.POSITIVE_INFINITY;
    for (int pass = 0; pass < MOST_PASSES && change > Scalars.EPSILON * x.norm(); pass++) {
      Vec excess = b.zerosLike();
      mass.multiplyAccurately(x, excess, work.threads);
      excess.add(-1, 0, b);
      divide(excess);
      x.add(-1, 0, excess);
      change = excess.norm();
    }
    return x;
  }

  /** Overwrites b with inv(M) b. */
  public void divide(Vec b) {
    factor.solve(b, b, new Threads(1));
  }

  @Override
  public int size() {
    return mass.size();
  }

  @Override
  public boolean isReal() {
    return matrix.isReal() && mass.isReal();
  }

  @Override
  public boolean isHermitian() {
    return definite && matrix.isHermitian();
  }

  /** A definite M does not change the signs of the eigenvalues. */
  @Override
  public Box enclosure() {
    if (!isHermitian()) {
      return Box.PLANE;
    }
    Box box = matrix.enclosure();
    double slack = 1e-14 * Math.min(box.radius(), Double.MAX_VALUE);
    double far = Double.POSITIVE_INFINITY;
    return new Box(box.left >= -slack ? 0 : -far, box.right <= slack ? 0 : far, 0, 0);
  }

  @Override
  public void multiply(Vec x, Vec y, Work work) {
    matrix.multiply(x, y, work);
    work.spend(x.partCount() * factor.cost());
    factor.solve(y, y, work.threads);
  }

  @Override
  public @Nullable SparseMatrix metric() {
    return isHermitian() ? mass : null;
  }

  /** Of a matrix-free A nothing is known, but a mesh that grades M grades A the other way. */
  @Override
  public @Nullable Grading grading() {
    double[] masses = Grading.diagonalOf(mass.rows);
    return matrix instanceof SparseMatrix
        ? Grading.of(((SparseMatrix) matrix).rows, masses)
        : Grading.of(Arrays.stream(masses).map(entry -> 1 / entry).toArray(), masses);
  }

  @Override
  public double distortion() {
    return isHermitian() ? Math.sqrt(condition) : 1;
  }

  @Override
  public double magnitudeOn(Vec x) {
    return inverseNorm * matrix.magnitudeOn(x);
  }

  @Override
  public double noise() {
    return matrix.noise() * (1 + Math.sqrt(condition));
  }

  @Override
  public double cost() {
    return matrix.cost() + 2 * mass.cost() + factor.cost();
  }

  @Override
  public double bytes() {
    return matrix.bytes() + mass.bytes() + factor.bytes();
  }
}
