package org.cfmatrix.linalg;

import java.util.Arrays;
import java.util.function.Consumer;
import org.cfmatrix.error.CFMatrixException;
import org.jspecify.annotations.Nullable;

/** The operator inv(M) A, by one sparse factorisation of M. */
public final class MassOperator implements Operator {
  /** A mass matrix with this condition number counts as singular. */
  private static final double SINGULAR = 1e30;

  private final Operator matrix;
  private final SparseMatrix mass;
  private final Factorization factor;
  private final boolean definite;
  private final double inverseNorm;
  private final double condition;
  private boolean gradingKnown;
  private @Nullable Grading grading;

  public MassOperator(Operator matrix, SparseMatrix mass, Team team) {
    this.matrix = matrix;
    this.mass = mass;
    Ordering ordering = new Ordering(mass.rows().plus(Compressed.identity(mass.size())));
    Factorization cholesky =
        mass.isHermitian() ? Factorization.cholesky(mass.rows(), ordering) : null;
    definite = cholesky != null;
    Factorization any = definite ? cholesky : Factorization.lu(mass.rows(), ordering);
    inverseNorm = any == null ? Double.POSITIVE_INFINITY : estimateNorm(mass, any::solve);
    condition =
        Math.max(1, inverseNorm * estimateNorm(mass, x -> mass.multiply(x.copy(), x, team)));
    if (any == null || !(condition < SINGULAR)) {
      throw CFMatrixException.invalidInput(
          "Mass is singular. Remove the unknowns that have no mass, such as constrained nodes.");
    }
    factor = any;
  }

  /** A few steps of the power method. */
  private static double estimateNorm(SparseMatrix mass, Consumer<Vec> operator) {
    Vec x = Vec.random(mass.size(), !mass.isReal(), 1);
    for (int step = 0; step < 6; step++) {
      x.scale(1 / x.norm());
      operator.accept(x);
    }
    return x.norm();
  }

  /** An estimate of the norm of inv(M). */
  public double inverseNorm() {
    return inverseNorm;
  }

  public SparseMatrix mass() {
    return mass;
  }

  /** An estimate of the condition number of M. */
  public double condition() {
    return condition;
  }

  /** Overwrites b with inv(M) b. */
  public void divide(Vec b) {
    factor.solve(b);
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
  public void multiply(Vec x, Vec y, Team team) {
    matrix.multiply(x, y, team);
    factor.solve(y);
  }

  @Override
  public @Nullable SparseMatrix metric() {
    return isHermitian() ? mass : null;
  }

  @Override
  public synchronized @Nullable Grading grading() {
    if (!gradingKnown) {
      double[] masses = mass.rows().diagonal();
      grading = Grading.of(diagonal(masses), masses);
      gradingKnown = true;
    }
    return grading;
  }

  /** Of a matrix-free A nothing is known, but a mesh that grades M grades A the other way. */
  private double[] diagonal(double[] masses) {
    return matrix instanceof SparseMatrix
        ? ((SparseMatrix) matrix).rows().diagonal()
        : Arrays.stream(masses).map(entry -> 1 / entry).toArray();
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
    return matrix.cost() + 2 * mass.cost() + factor.bytes() / 3;
  }

  @Override
  public double bytes() {
    return matrix.bytes() + mass.bytes() + factor.bytes();
  }
}
