package org.cfmatrix;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiConsumer;
import no.uib.cipr.matrix.DenseVector;
import no.uib.cipr.matrix.Vector;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.analysis.GivenMatrix;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.operator.SparseMatrix;
import org.cfmatrix.quantity.Call;
import org.cfmatrix.quantity.ColumnSolver;
import org.cfmatrix.quantity.Evaluation;
import org.cfmatrix.quantity.Evaluator;
import org.cfmatrix.quantity.PhiSums;
import org.cfmatrix.quantity.Transposition;
import org.cfmatrix.quantity.derivative.Derivatives;
import org.cfmatrix.quantity.diagonal.DiagonalEvaluator;
import org.cfmatrix.quantity.form.Forms;
import org.cfmatrix.quantity.gradient.Gradients;
import org.cfmatrix.runtime.Checks;
import org.cfmatrix.sparse.Places;
import org.jspecify.annotations.Nullable;

/**
 * The operator f(A), for many vectors in turn. A is analysed once, and factorisations are kept
 * until the object is garbage or the heap is short. It may be shared between threads.
 */
public final class PreparedFunction {
  private final PreparedMatrix matrix;
  private final Evaluator evaluator;
  private final MatrixFunction function;
  private final ScalarFunction scalar;
  private final Transposition transposition;
  private final @Nullable ProgressListener progress;

  PreparedFunction(PreparedMatrix matrix, MatrixFunction function, Options options) {
    this.matrix = matrix;
    this.function = function;
    scalar = matrix.scalarOf(function);
    evaluator = matrix.call(scalar, options);
    transposition = evaluator.transposed ? Transposition.PLAIN.transpose() : Transposition.PLAIN;
    progress = options.progress();
  }

  private PreparedFunction(
      PreparedFunction other,
      MatrixFunction function,
      Transposition transposition,
      @Nullable ProgressListener progress) {
    matrix = other.matrix;
    evaluator = other.evaluator;
    this.function = function;
    scalar = matrix.scalarOf(function);
    this.transposition = transposition;
    this.progress = progress;
  }

  /** Returns the number of rows, and of columns. */
  public int size() {
    return evaluator.size();
  }

  /** Returns whether the mass matrix is singular, so that the operator projects its vectors. */
  public boolean hasSingularMass() {
    return evaluator.engine != null && evaluator.engine.hasSingularMass();
  }

  /** Returns A with its mass matrix, for further functions that share the analysis. */
  public PreparedMatrix matrix() {
    return matrix;
  }

  /** Applies the operator to each column. A missed tolerance is reported in the result. */
  public Result solve(Columns v) {
    return atTimes(v, Collections.singletonList(function.time()));
  }

  /** Like {@link #solve(Columns)}, with a listener in place of the one in the options. */
  public Result solve(Columns v, ProgressListener listener) {
    return with(listener).solve(v);
  }

  /**
   * Computes u' f(A) v, where u' is the conjugate transpose. The result has a row for each column
   * of u and a column for each column of v, and the tolerance is relative to it. For a Hermitian A
   * and one column u = v, that takes about half the products of f(A)v, and stores no basis.
   */
  public Result form(Columns u, Columns v) {
    requireRows("u", Checks.present(u, "u").count() == 0 ? size() : u.rows());
    List<Vec> left = u.vectorsFor(size());
    List<Vec> right = Checks.present(v, "v").vectorsFor(size());
    return quantity(
        u.count(), right.size(), (call, result) -> new Forms(call).fill(result, left, right));
  }

  /**
   * Computes the derivative of f(A + s D) v at s = 0 for each column of v, where D is the
   * direction. The tolerance is relative to the derivative. A mass matrix stays fixed.
   */
  public Result frechet(SquareMatrix direction, Columns v) {
    requireRows("D", Checks.present(direction, "D").size());
    List<Vec> vectors = Checks.present(v, "v").vectorsFor(size());
    GivenMatrix change = evaluator.direction(direction.given());
    return quantity(
        size(),
        vectors.size(),
        (call, result) -> new Derivatives(call, change).fill(result, vectors));
  }

  /**
   * Computes the derivative of u' f(A) v with respect to each stored entry of A, as a rule at the
   * cost of 2 to 20 products with f(A). For several columns it is that of the sum of u_j' f(A) v_j.
   * Nothing is conjugated: a change D of A changes the form by the sum of G(i, j) D(i, j). The
   * result has the form of {@link #entries}. A mass matrix stays fixed.
   */
  public Result gradient(Columns u, Columns v) {
    return gradient(u, v, placesOf(matrix, "A"));
  }

  /** Like {@link #gradient(Columns, Columns)}, at the places where a pattern stores an entry. */
  public Result gradient(Columns u, Columns v, SquareMatrix pattern) {
    return gradient(u, v, placesOf(pattern, "Pattern"));
  }

  private Result gradient(Columns u, Columns v, Places places) {
    requireRows("u", Checks.present(u, "u").count() == 0 ? size() : u.rows());
    List<Vec> right = Checks.present(v, "v").vectorsFor(size());
    if (u.count() != v.count()) {
      throw CFMatrixException.invalidInput(
          "u has " + u.count() + " columns and v has " + v.count() + ". Make them equal.");
    }
    Places own = evaluator.transposed ? places.transpose() : places;
    return new Result(
        places,
        quantity(
                places.count(),
                1,
                (call, result) ->
                    Gradients.fill(call, result, u.vectorsFor(size()), right, own, evaluator.scale))
            .evaluation());
  }

  /** Computes the operator's diagonal, as {@link Diagonals#diagonal} does. */
  public Result diagonal() {
    return new Result(size(), transposition.ofDiagonal(diagonals().diagonal(scalar, time())));
  }

  /** Like {@link #diagonal()}, with a listener in place of the one in the options. */
  public Result diagonal(ProgressListener listener) {
    return with(listener).diagonal();
  }

  /** Computes the operator's trace, as {@link Diagonals#trace} does. */
  public Result trace() {
    return new Result(1, transposition.ofDiagonal(diagonals().trace(scalar, time())));
  }

  /** Like {@link #trace()}, with a listener in place of the one in the options. */
  public Result trace(ProgressListener listener) {
    return with(listener).trace();
  }

  /**
   * Computes the operator's entries at the places where the pattern stores one, as one column. The
   * tolerance is for its 2-norm. {@link Result#rowIndices} and {@link Result#columnIndices} give
   * the places.
   */
  public Result entries(SquareMatrix pattern) {
    Places places = placesOf(pattern, "S");
    Places own = transposition.isTransposed() ? places.transpose() : places;
    return new Result(places, transposition.ofDiagonal(diagonals().entries(scalar, time(), own)));
  }

  private Places placesOf(SquareMatrix pattern, String name) {
    requireRows(name, Checks.present(pattern, name).size());
    SparseMatrix stored = pattern.pattern();
    if (stored == null) {
      throw CFMatrixException.invalidInput(name + " is an operator. Pass a stored matrix.");
    }
    return Places.of(stored.rows);
  }

  private PreparedFunction with(ProgressListener listener) {
    return new PreparedFunction(this, function, transposition, listener);
  }

  private Complex time() {
    return evaluator.scaled(function.time());
  }

  private List<Complex> scaled(List<Complex> times) {
    List<Complex> scaled = new ArrayList<>(times);
    scaled.replaceAll(evaluator::scaled);
    return scaled;
  }

  private Result quantity(int rows, double columns, BiConsumer<Call, Evaluation> fill) {
    return new Result(
        rows,
        evaluator.evaluate(rows, columns, scalar, time(), transposition, observer(progress), fill));
  }

  Result logDeterminant() {
    return new Result(1, diagonals().logDeterminant());
  }

  private DiagonalEvaluator diagonals() {
    return new DiagonalEvaluator(evaluator, observer(progress));
  }

  private void requireRows(String name, int rows) {
    if (rows != size()) {
      throw CFMatrixException.invalidInput(
          name
              + " has "
              + rows
              + " rows, but A is "
              + size()
              + "x"
              + size()
              + ". Make them match.");
    }
  }

  Result atTimes(Columns v, List<Complex> times) {
    List<Vec> vectors = Checks.present(v, "v").vectorsFor(size());
    return quantity(
        size(),
        (double) vectors.size() * times.size(),
        (call, result) -> ColumnSolver.fill(call, result, scaled(times), vectors));
  }

  Result phiSums(Columns b, List<Complex> times) {
    List<Vec> vectors = Checks.present(b, "v").vectorsFor(size());
    Checks.within(b.count(), 1, 31, "The number of columns of B");
    return quantity(
        size(),
        times.size(),
        (call, result) -> {
          call.shareAbsoluteTolerance(vectors.size());
          PhiSums.fill(call, result, times, evaluator.scale, scaled(times), vectors);
        });
  }

  static ProgressListener observer(@Nullable ProgressListener listener) {
    return listener == null ? (method, iterations, residual) -> {} : listener;
  }

  /**
   * Applies a real operator to a vector.
   *
   * @param v the vector, which is not changed
   * @return a new array
   * @throws NotConvergedException if the result misses the tolerance for any reason but a small n
   */
  public double[] apply(double[] v) {
    if (evaluator.normalizes()) {
      throw CFMatrixException.invalidInput(
          "Normalize does not suit apply, which is linear and returns no norm. Use solve instead.");
    }
    return solve(Columns.adopt(new double[][] {Checks.present(v, "v")}, null)).trustedColumn();
  }

  /** Like {@link #apply(double[])}, for any MTJ vector; the result is dense. */
  public Vector apply(Vector v) {
    double[] entries = new DenseVector(Checks.present(v, "v")).getData();
    return new DenseVector(apply(entries), false);
  }

  /** Returns the inverse of this operator, which shares the analysis of A. */
  public PreparedFunction inverse() {
    return new PreparedFunction(this, function.inverse(), transposition, progress);
  }

  /** Returns the conjugate transpose of this operator. */
  public PreparedFunction adjoint() {
    return new PreparedFunction(this, function, transposition.adjoint(), progress);
  }

  /** Returns the transpose of this operator. */
  public PreparedFunction transpose() {
    return new PreparedFunction(this, function, transposition.transpose(), progress);
  }
}
