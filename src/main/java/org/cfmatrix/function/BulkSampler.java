package org.cfmatrix.function;

import java.util.function.UnaryOperator;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.scalar.Coefficients;

/** The values of a black-box function in flat arrays, which spares a scan millions of objects. */
public final class BulkSampler implements UnaryOperator<Complex[]> {
  private final UnaryOperator<Coefficients> values;

  /** The operator returns a value for each point, which is not finite where f is undefined. */
  public BulkSampler(UnaryOperator<Coefficients> values) {
    this.values = values;
  }

  Coefficients at(Coefficients points) {
    return values.apply(points);
  }

  @Override
  public Complex[] apply(Complex[] points) {
    return at(Coefficients.of(points)).toArray();
  }
}
