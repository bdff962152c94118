package org.cfmatrix.bridge;

import org.cfmatrix.CFMatrixFunction;
import org.cfmatrix.Columns;
import org.cfmatrix.MatrixFunction;
import org.cfmatrix.runtime.Checks;
import org.jspecify.annotations.Nullable;

/**
 * f(A) for a small full A, in one call from the host. The entries cross column by column, as their
 * real parts and their imaginary parts, if any. The function is a name or a {@link MatrixFunction},
 * and null options are the defaults.
 */
public final class PlainMatrices {
  private PlainMatrices() {}

  /** Returns what a {@link BriefCall} does. */
  public static Object entries(
      @Nullable Object re, @Nullable Object im, Object fn, @Nullable HostOptions options) {
    Columns a = columns(re, im);
    return BriefCall.run(
        listener ->
            new HostResult(CFMatrixFunction.funm(a, function(fn), HostOptions.resolve(options))));
  }

  /** Returns the job, for a host that has to serve the values of f or wants the record. */
  public static Job job(
      @Nullable Object re, @Nullable Object im, Object fn, @Nullable HostOptions options) {
    Columns a = columns(re, im);
    return new Job(
        listener ->
            new HostResult(
                CFMatrixFunction.funm(
                    a, function(fn), HostOptions.resolve(options).withProgress(listener))));
  }

  private static MatrixFunction function(Object fn) {
    return fn instanceof MatrixFunction ? (MatrixFunction) fn : MatrixFunction.named(fn.toString());
  }

  private static Columns columns(@Nullable Object re, @Nullable Object im) {
    double[] real = HostArrays.doubles(re);
    double[] imaginary = HostArrays.doubles(im);
    int size = (int) Math.sqrt(real.length);
    requireFinite(real, size);
    requireFinite(imaginary, size);
    return HostArrays.columns(size, real, imaginary.length == 0 ? null : imaginary);
  }

  private static void requireFinite(double[] entries, int size) {
    for (int at = 0; at < entries.length; at++) {
      if (!Double.isFinite(entries[at])) {
        throw Checks.notFinite("A(" + (at % size + 1) + "," + (at / size + 1) + ")", entries[at]);
      }
    }
  }
}
