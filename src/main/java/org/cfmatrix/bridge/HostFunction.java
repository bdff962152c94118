package org.cfmatrix.bridge;

import java.util.Arrays;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.CFMatrix;
import org.cfmatrix.MatrixFunction;
import org.cfmatrix.Options;
import org.cfmatrix.scalar.Coefficients;

/**
 * A function handle of the host as the function f. Each batch of points waits, as a {@link
 * Product}, until the host has served it.
 */
public final class HostFunction {
  private HostFunction() {}

  /** Returns the function, which works only within a job. */
  public static MatrixFunction create() {
    return MatrixFunction.vectorized(HostFunction::values);
  }

  /** Returns the job whose value is the CF-matrix of a fraction that is fitted to A. */
  public static Job fitted(MatrixSource a, MatrixFunction fn, Options options) {
    return new Job(listener -> CFMatrix.fitted(a.take(), fn, options));
  }

  private static Complex[] values(Complex[] points) {
    double[] re = new double[points.length];
    double[] im = new double[points.length];
    boolean real = true;
    for (int i = 0; i < points.length; i++) {
      re[i] = points[i].getReal();
      im[i] = points[i].getImaginary();
      real &= im[i] == 0;
    }
    Coefficients found = new Coefficients(points.length);
    Job.askHostForValues(
        new Product(points.length, false, re, real ? null : im, found.re, found.im));
    Complex[] values = new Complex[points.length];
    Arrays.setAll(values, found::get);
    return values;
  }
}
