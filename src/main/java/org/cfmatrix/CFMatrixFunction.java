package org.cfmatrix;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import no.uib.cipr.matrix.Matrix;
import no.uib.cipr.matrix.Vector;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.dense.DenseMatrix;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.operator.SparseMatrix;
import org.cfmatrix.quantity.WholeMatrix;
import org.cfmatrix.runtime.Checks;
import org.cfmatrix.scalar.Scalars;

/**
 * Computes f(A)v for a large sparse A, by writing f as a continued fraction and solving one block
 * tridiagonal linear system.
 *
 * <pre>{@code
 * double[] y = CFMatrixFunction.apply(a, v, "exp");
 * }</pre>
 *
 * <p>The {@code apply} methods take and return real vectors, and throw {@link
 * NotConvergedException} rather than return one that misses its tolerance. The others also take
 * complex data, operators and several columns, and report a miss in their {@link Result}. All throw
 * {@link org.cfmatrix.error.CFMatrixException} for bad input, and if the thread is interrupted.
 * None changes its arguments, only a prepared matrix or function keeps anything, and all may be
 * called from many threads at once.
 */
public final class CFMatrixFunction {
  private CFMatrixFunction() {}

  /**
   * Returns f(A)v with a relative error of at most 1e-10.
   *
   * @param a any square MTJ matrix
   * @param v the vector
   * @param fn a name that {@link MatrixFunction#named} knows, such as {@code exp}
   * @return a new array
   */
  public static double[] apply(Matrix a, double[] v, String fn) {
    return apply(a, v, MatrixFunction.named(fn), Options.defaults());
  }

  /** Like {@link #apply(Matrix, double[], String)}, for any MTJ vector; the result is dense. */
  public static Vector apply(Matrix a, Vector v, String fn) {
    return apply(a, v, MatrixFunction.named(fn), Options.defaults());
  }

  /**
   * Returns f(A)v from a fraction of length n, by MTJ's GMRES and ILU(0) on the CF-matrix. If n is
   * too small for an error of 1e-10, that is logged as a warning to {@code org.cfmatrix}.
   *
   * @param a any square MTJ matrix
   * @param v the vector
   * @param fn a name that {@link MatrixFunction#named} knows, such as {@code exp}
   * @param n the length of the fraction
   * @return a new array
   */
  public static double[] apply(Matrix a, double[] v, String fn, int n) {
    return apply(a, v, MatrixFunction.named(fn), Options.defaults().withDegree(n));
  }

  /** Like {@link #apply(Matrix, double[], String, int)}, for any MTJ vector. */
  public static Vector apply(Matrix a, Vector v, String fn, int n) {
    return apply(a, v, MatrixFunction.named(fn), Options.defaults().withDegree(n));
  }

  /** Returns f(A)v for any real function, with options. */
  public static double[] apply(Matrix a, double[] v, MatrixFunction fn, Options options) {
    return prepare(SquareMatrix.of(a), fn, options).apply(v);
  }

  /** Returns f(A)v for any real function and any MTJ vector, with options. */
  public static Vector apply(Matrix a, Vector v, MatrixFunction fn, Options options) {
    return prepare(SquareMatrix.of(a), fn, options).apply(v);
  }

  /** Computes f(A)v for each column of v. */
  public static Result solve(SquareMatrix a, Columns v, MatrixFunction fn, Options options) {
    return prepare(a, fn, options).solve(v);
  }

  /**
   * Computes the whole of f(A) for a small dense A, which is given by its columns. The result is as
   * a rule accurate to rounding, whatever the tolerance. It suits up to a few hundred rows.
   */
  public static Result funm(Columns a, MatrixFunction fn, Options options) {
    int size = Checks.present(a, "A").count();
    if (a.rows() != size) {
      throw CFMatrixException.invalidInput(
          "A is " + a.rows() + "x" + size + ". It must be square.");
    }
    SparseMatrix mass = Checks.present(options, "options").massFor(size);
    ScalarFunction f = Checks.present(fn, "fn").scalar();
    if (size == 0) {
      return solve(a.toMatrix(), a, fn, options);
    }
    WholeMatrix.Products products =
        (v, tolerance) ->
            solve(a.toMatrix(), new Columns(size, v), fn, options.withTolerance(tolerance))
                .evaluation();
    DenseMatrix m = mass == null ? null : mass.dense();
    return new Result(
        size, WholeMatrix.of(a.toDense(), m, f, fn.time(), options.settings(), products));
  }

  /**
   * Computes exp(t A) b for times in any order, which share their work. Column j + i * b.count() of
   * the result belongs to column j of b and to times[i].
   */
  public static Result expmv(SquareMatrix a, Columns b, Complex[] times, Options options) {
    return prepare(a, MatrixFunction.exp(Complex.ONE), options).atTimes(b, checked(times));
  }

  /** Like {@link #expmv(SquareMatrix, Columns, Complex[], Options)}, for real times. */
  public static Result expmv(SquareMatrix a, Columns b, double[] times, Options options) {
    return expmv(a, b, complex(times), options);
  }

  /** Computes exp(t A) b for one real time. */
  public static Result expmv(SquareMatrix a, Columns b, double t, Options options) {
    return expmv(a, b, complex(t), options);
  }

  /**
   * Computes the sum over k of t^k phi_k(t A) b_k, where b_k is column k of b, counted from 0. The
   * result has one column for each time.
   */
  public static Result phimv(SquareMatrix a, Columns b, Complex[] times, Options options) {
    return prepare(a, MatrixFunction.exp(Complex.ONE), options).phiSums(b, checked(times));
  }

  /** Like {@link #phimv(SquareMatrix, Columns, Complex[], Options)}, for real times. */
  public static Result phimv(SquareMatrix a, Columns b, double[] times, Options options) {
    return phimv(a, b, complex(times), options);
  }

  /** Computes that sum for one real time. */
  public static Result phimv(SquareMatrix a, Columns b, double t, Options options) {
    return phimv(a, b, complex(t), options);
  }

  /** Analyses A once and returns the operator f(A), for use with many vectors. */
  public static PreparedFunction prepare(SquareMatrix a, MatrixFunction fn, Options options) {
    MatrixFunction own = Checks.present(fn, "fn").afresh();
    return new PreparedFunction(PreparedMatrix.forCall(a, options), own, options);
  }

  /**
   * Analyses A once, for use with any function. Of the options it takes the mass matrix and the
   * threads; the others belong to each call.
   */
  public static PreparedMatrix prepare(SquareMatrix a, Options options) {
    return PreparedMatrix.forCall(a, options).learning(options);
  }

  private static Complex[] complex(double... times) {
    return Arrays.stream(Checks.present(times, "t"))
        .mapToObj(Scalars::real)
        .toArray(Complex[]::new);
  }

  private static List<Complex> checked(Complex[] times) {
    List<Complex> list = new ArrayList<>();
    for (Complex time : Checks.present(times, "t")) {
      // Adding zero turns -0 into 0, so that equal times compare equal.
      list.add(Checks.finite(time, "An entry of t").add(Complex.ZERO));
    }
    return list;
  }
}
