package org.cfmatrix;

import java.util.Arrays;
import java.util.Locale;
import java.util.logging.Logger;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.problem.Obstacle;
import org.cfmatrix.quantity.Evaluation;
import org.cfmatrix.sparse.Places;

/** The columns of f(A)v with the record of how they were computed. Immutable. */
public final class Result {
  private final Columns value;
  private final Evaluation evaluation;
  private final Places places;

  Result(int rows, Evaluation evaluation) {
    this(rows, Places.diagonal(0), evaluation);
  }

  Result(Places places, Evaluation evaluation) {
    this(places.count(), places, evaluation);
  }

  private Result(int rows, Places places, Evaluation evaluation) {
    this.places = places;
    value = new Columns(rows, Arrays.asList(evaluation.columns));
    this.evaluation = evaluation;
  }

  /** Returns the columns, which are the best found even if they miss the tolerance. */
  public Columns value() {
    return value;
  }

  /**
   * Returns, for a result that is a sparse matrix, the row of each entry of its one column, from 0.
   * The entries stand column after column. For any other result it is empty.
   */
  public int[] rowIndices() {
    return places.rows.clone();
  }

  /** Like {@link #rowIndices}, for the columns. */
  public int[] columnIndices() {
    return places.columns.clone();
  }

  /** Returns a result that is one real number, as a trace or a form may be. */
  public double asDouble() {
    Complex number = asComplex();
    if (number.getImaginary() != 0) {
      throw CFMatrixException.invalidInput("The result is complex. Use asComplex instead.");
    }
    return number.getReal();
  }

  /** Returns a result that is one number. */
  public Complex asComplex() {
    if (value.rows() != 1 || value.count() != 1) {
      throw CFMatrixException.invalidInput(
          "The result is "
              + value.rows()
              + "x"
              + value.count()
              + ", not one number. Use value instead.");
    }
    return value.vector(0).get(0);
  }

  /**
   * Returns the natural logarithm of the norm that each column had before {@link
   * Options#withNormalize}, with minus infinity for a zero column. Without that option it is empty.
   */
  public double[] logNorms() {
    return evaluation.logNorms.clone();
  }

  /** Returns whether every column meets the tolerance. */
  public boolean converged() {
    return errorEstimate() <= evaluation.tolerance;
  }

  /** Returns whether the tolerance is missed only because the caller's n is too small. */
  public boolean degreeTooLow() {
    return !converged() && evaluation.obstacle() == Obstacle.DEGREE;
  }

  /**
   * Returns the largest estimated relative error of a column: fraction, solver and rounding. A
   * column counts as no shorter than the absolute tolerance over the relative one.
   */
  public double errorEstimate() {
    return evaluation.error();
  }

  /** Returns the method that produced the least accurate column; never {@link Method#AUTO}. */
  public Method method() {
    return evaluation.method();
  }

  /**
   * Returns the algorithm that produced the least accurate column, such as {@code chebyshev} or
   * {@code shift-invert}. Later releases may add names, or take another route for the same call.
   */
  public String route() {
    return evaluation.route();
  }

  /** Returns the length of the longest fraction used. */
  public int degree() {
    return evaluation.degree();
  }

  /**
   * Returns the iterations of all solves for all columns. That includes solves that were abandoned,
   * and those that only served an estimate, which the limit on iterations does not count.
   */
  public int iterations() {
    return evaluation.work.iterations();
  }

  /** Returns all products with A, solves with a factorisation and multigrid cycles of the call. */
  public long products() {
    return evaluation.work.products();
  }

  /**
   * Returns the convergence history: for a Krylov basis the estimated relative error at each check,
   * for the other methods the relative residual after each iteration.
   */
  public double[] residuals() {
    return evaluation.work.residuals();
  }

  /** Returns the iteration count at each entry of {@link #residuals}. */
  public int[] residualIterations() {
    return evaluation.work.residualIterations();
  }

  /** Returns why the tolerance is missed and what to do; empty if it is met. */
  public String message() {
    if (converged()) {
      return "";
    }
    return String.format(
        Locale.ROOT,
        "The estimated relative error %.2g exceeds the tolerance %.2g (method %s, n = %d, %d"
            + " iterations). %s",
        errorEstimate(),
        evaluation.tolerance,
        method(),
        degree(),
        iterations(),
        evaluation.advice());
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "Result[%s, %s, estimated error %.1e, route %s, %d products]",
        value,
        converged() ? "converged" : "NOT converged",
        errorEstimate(),
        route(),
        products());
  }

  Evaluation evaluation() {
    return evaluation;
  }

  /** The one real column, for callers that get no record and so must not get a doubtful vector. */
  double[] trustedColumn() {
    if (degreeTooLow()) {
      Logger.getLogger(Result.class.getPackage().getName()).warning(message());
    } else if (!converged()) {
      throw new NotConvergedException(this);
    }
    if (!value.isReal()) {
      throw CFMatrixException.invalidInput(
          "The result is complex, and apply returns real vectors. Use solve instead.");
    }
    return value.vector(0).re();
  }
}
