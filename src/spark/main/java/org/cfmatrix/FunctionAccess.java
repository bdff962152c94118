package org.cfmatrix;

import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.fraction.ScalarFunction;

/** Internal to cfmatrix-spark: the parts of a {@link MatrixFunction} that the API hides. */
public final class FunctionAccess {
  private FunctionAccess() {}

  /** Returns g, where the function is g(time z). */
  public static ScalarFunction scalar(MatrixFunction fn) {
    return fn.scalar();
  }

  /** Returns the factor of the function's argument. */
  public static Complex time(MatrixFunction fn) {
    return fn.time();
  }

  /** Computes g(t A) v for each t, where g is the {@link #scalar} of the prepared function. */
  public static Result atTimes(PreparedFunction prepared, Columns v, List<Complex> times) {
    return prepared.atTimes(v, times);
  }
}
