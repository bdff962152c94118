package org.cfmatrix.bridge;

import java.util.Arrays;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.CFMatrixFunction;
import org.cfmatrix.Columns;
import org.cfmatrix.MatrixFunction;
import org.cfmatrix.Options;
import org.cfmatrix.PreparedFunction;
import org.cfmatrix.Result;
import org.cfmatrix.SquareMatrix;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.runtime.Heap;
import org.jspecify.annotations.Nullable;

/**
 * Products in one {@link BriefCall} from the host, where a dozen calls would take about as long as
 * the solver. Vectors come one after the other, as their real parts and any imaginary ones. If one
 * is not finite the result is null, since only the host knows the name for the message.
 */
public final class SmallCalls {
  private SmallCalls() {}

  /**
   * Computes f(A)v, exp(tA)v or a sum of phi functions, for A as the output of {@code find}.
   *
   * @param task the method of {@link Jobs} that would do the same
   * @param parameter the function, or the real and then the imaginary parts of the times
   * @param options null for the defaults
   */
  public static @Nullable Object onEntries(
      String task,
      int n,
      @Nullable Object i,
      @Nullable Object j,
      @Nullable Object re,
      @Nullable Object im,
      Object vRe,
      @Nullable Object vIm,
      Object parameter,
      @Nullable HostOptions options) {
    CompressedColumns a = new CompressedColumns(n, HostArrays.doubles(re).length, im != null);
    a.append(0, i, j, re, im);
    return onSource(task, n, a::toMatrix, vRe, vIm, parameter, options);
  }

  /** The same for a matrix that Java holds already. */
  public static @Nullable Object onSource(
      String task,
      int n,
      MatrixSource source,
      Object vRe,
      @Nullable Object vIm,
      Object parameter,
      @Nullable HostOptions options) {
    Columns v = finiteColumns(n, vRe, vIm);
    if (v == null) {
      return null;
    }
    SquareMatrix a;
    try {
      a = source.take();
    } catch (OutOfMemoryError e) {
      throw Heap.exhausted();
    }
    Options own = HostOptions.resolve(options);
    return BriefCall.run(listener -> new HostResult(solve(task, a, v, parameter, own)));
  }

  /** Multiplies by a prepared function of a matrix whose entries Java holds. */
  public static @Nullable Object multiply(PreparedFunction f, Object re, @Nullable Object im) {
    Columns v = finiteColumns(f.size(), re, im);
    return v == null ? null : BriefCall.run(listener -> new HostResult(f.solve(v, listener)));
  }

  /** The tolerance of a call that sets none. */
  public static double defaultTolerance() {
    return new Settings().tolerance;
  }

  private static Result solve(
      String task, SquareMatrix a, Columns v, Object parameter, Options options) {
    if (parameter instanceof MatrixFunction) {
      return CFMatrixFunction.solve(a, v, (MatrixFunction) parameter, options);
    }
    double[] t = (double[]) parameter;
    Complex[] times = new Complex[t.length / 2];
    Arrays.setAll(times, k -> Complex.ofCartesian(t[k], t[times.length + k]));
    return task.equals("expmv")
        ? CFMatrixFunction.expmv(a, v, times, options)
        : CFMatrixFunction.phimv(a, v, times, options);
  }

  private static @Nullable Columns finiteColumns(int n, Object re, @Nullable Object im) {
    try {
      return HostArrays.columns(
          n, HostArrays.doubles(re), im == null ? null : HostArrays.doubles(im));
    } catch (CFMatrixException notFinite) {
      return null;
    }
  }
}
