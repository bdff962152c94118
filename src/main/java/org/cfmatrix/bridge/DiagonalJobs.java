package org.cfmatrix.bridge;

import java.util.function.Function;
import org.cfmatrix.Diagonals;
import org.cfmatrix.MatrixFunction;
import org.cfmatrix.Options;
import org.cfmatrix.PreparedFunction;
import org.cfmatrix.Result;

/** The calls of {@link Diagonals}, as jobs. */
public final class DiagonalJobs {
  private DiagonalJobs() {}

  /** Returns the job of the diagonal of f(A). */
  public static Job diagonal(MatrixSource a, MatrixFunction fn, HostOptions options) {
    return job(options, resolved -> Diagonals.diagonal(a.take(), fn, resolved));
  }

  /** Returns the job of the trace of f(A). */
  public static Job trace(MatrixSource a, MatrixFunction fn, HostOptions options) {
    return job(options, resolved -> Diagonals.trace(a.take(), fn, resolved));
  }

  /** Returns the job of the logarithm of the determinant. */
  public static Job logDeterminant(MatrixSource a, HostOptions options) {
    return job(options, resolved -> Diagonals.logDeterminant(a.take(), resolved));
  }

  /** Returns the job of the diagonal of a prepared function. */
  public static Job diagonalOf(PreparedFunction f) {
    return new Job(listener -> new HostResult(f.diagonal(listener)));
  }

  /** Returns the job of its trace. */
  public static Job traceOf(PreparedFunction f) {
    return new Job(listener -> new HostResult(f.trace(listener)));
  }

  private static Job job(HostOptions options, Function<Options, Result> call) {
    return new Job(
        listener -> new HostResult(call.apply(options.toOptions().withProgress(listener))));
  }
}
