package org.cfmatrix.bridge;

import java.util.function.Function;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.CFMatrixFunction;
import org.cfmatrix.Diagonals;
import org.cfmatrix.MatrixFunction;
import org.cfmatrix.Options;
import org.cfmatrix.PreparedFunction;
import org.cfmatrix.PreparedMatrix;
import org.cfmatrix.Result;
import org.cfmatrix.runtime.Heap;
import org.jspecify.annotations.Nullable;

/** The calls of the public interface, as jobs. Null options are the defaults. */
public final class Jobs {
  private Jobs() {}

  /** Returns the job of f(A)v. */
  public static Job funmv(
      MatrixSource a, HostColumns v, MatrixFunction fn, @Nullable HostOptions options) {
    return job(options, own -> CFMatrixFunction.solve(a.take(), v.toColumns(), fn, own));
  }

  /** Returns the job of exp(tA)b for each time. */
  public static Job expmv(
      MatrixSource a, HostColumns b, HostColumns times, @Nullable HostOptions options) {
    return job(
        options, own -> CFMatrixFunction.expmv(a.take(), b.toColumns(), times.toNumbers(), own));
  }

  /** Returns the job of a sum of phi functions for each time. */
  public static Job phimv(
      MatrixSource a, HostColumns b, HostColumns times, @Nullable HostOptions options) {
    return job(
        options, own -> CFMatrixFunction.phimv(a.take(), b.toColumns(), times.toNumbers(), own));
  }

  /** Returns the job of u' f(A) v. */
  public static Job form(
      MatrixSource a,
      HostColumns u,
      HostColumns v,
      MatrixFunction fn,
      @Nullable HostOptions options) {
    return job(
        options,
        own -> CFMatrixFunction.prepare(a.take(), fn, own).form(u.toColumns(), v.toColumns()));
  }

  /** Returns the job of the derivative of f(A + sD)v at s = 0. */
  public static Job frechet(
      MatrixSource a,
      MatrixSource d,
      HostColumns v,
      MatrixFunction fn,
      @Nullable HostOptions options) {
    if (d instanceof HostOperator) {
      ((HostOperator) d).markAsDirection();
    }
    return job(
        options,
        own -> CFMatrixFunction.prepare(a.take(), fn, own).frechet(d.take(), v.toColumns()));
  }

  /** Returns the job of the gradient of u' f(A) v on a pattern. */
  public static Job gradient(
      MatrixSource a,
      HostColumns u,
      HostColumns v,
      MatrixSource pattern,
      MatrixFunction fn,
      @Nullable HostOptions options) {
    return job(
        options,
        own ->
            CFMatrixFunction.prepare(a.take(), fn, own)
                .gradient(u.toColumns(), v.toColumns(), pattern.take()));
  }

  /** Returns the job of the diagonal of f(A). */
  public static Job diagonal(MatrixSource a, MatrixFunction fn, @Nullable HostOptions options) {
    return job(options, own -> Diagonals.diagonal(a.take(), fn, own));
  }

  /** Returns the job of the entries of f(A) on a pattern. */
  public static Job entries(
      MatrixSource a, MatrixSource pattern, MatrixFunction fn, @Nullable HostOptions options) {
    return job(options, own -> CFMatrixFunction.prepare(a.take(), fn, own).entries(pattern.take()));
  }

  /** Returns the job of the trace of f(A). */
  public static Job trace(MatrixSource a, MatrixFunction fn, @Nullable HostOptions options) {
    return job(options, own -> Diagonals.trace(a.take(), fn, own));
  }

  /** Returns the job of the logarithm of the determinant. */
  public static Job logDeterminant(MatrixSource a, @Nullable HostOptions options) {
    return job(options, own -> Diagonals.logDeterminant(a.take(), own));
  }

  /** Returns the job whose value is the prepared A. */
  public static Job prepareMatrix(MatrixSource a, HostOptions options) {
    return new Job(listener -> CFMatrixFunction.prepare(a.take(), options.toOptions()));
  }

  /**
   * Returns a prepared matrix as an argument: turned, and then times a complex number. The heap
   * must have room for so many real vectors.
   */
  public static MatrixSource multiple(
      PreparedMatrix a,
      boolean transposed,
      boolean conjugated,
      double re,
      double im,
      double vectors) {
    Heap.require(vectors * a.size() * Double.BYTES, "Holding the vectors and the result");
    PreparedMatrix turned = transposed ? a.transpose() : a;
    return () -> (conjugated ? turned.conjugate() : turned).times(Complex.ofCartesian(re, im));
  }

  /** Returns the job whose value is the prepared f(A). A stored A learns from its products. */
  public static Job prepare(MatrixSource a, MatrixFunction fn, HostOptions options) {
    MatrixSource source =
        a instanceof HostMatrix ? () -> CFMatrixFunction.prepare(a.take(), Options.defaults()) : a;
    return new Job(listener -> CFMatrixFunction.prepare(source.take(), fn, options.toOptions()));
  }

  /** Returns the job of a product with a prepared f(A), or with its inverse or its adjoint. */
  public static Job multiply(PreparedFunction f, HostColumns v) {
    return new Job(listener -> new HostResult(f.solve(v.toColumns(), listener)));
  }

  /** Returns the job of its diagonal. */
  public static Job diagonalOf(PreparedFunction f) {
    return new Job(listener -> new HostResult(f.diagonal(listener)));
  }

  /** Returns the job of its trace. */
  public static Job traceOf(PreparedFunction f) {
    return new Job(listener -> new HostResult(f.trace(listener)));
  }

  static Job job(@Nullable HostOptions options, Function<Options, Result> call) {
    return new Job(
        listener ->
            new HostResult(
                call.apply(
                    options == null
                        ? Options.defaults()
                        : options.toOptions().withProgress(listener))));
  }
}
