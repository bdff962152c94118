package org.cfmatrix.function;

import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.fraction.ContinuedFraction;
import org.cfmatrix.fraction.Family;
import org.cfmatrix.fraction.Formula;
import org.cfmatrix.fraction.Polynomial;
import org.cfmatrix.fraction.Region;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.scalar.Scalars;

/** The principal logarithm. */
public final class Logarithm implements ScalarFunction {
  /** The contracted C-fraction of log(1 + z), the (n, n) Pade approximant at 0. */
  public static ContinuedFraction fraction(int n) {
    return ContinuedFraction.regular(
            0,
            2 * n,
            i -> {
              int j = i / 2;
              return i == 1 ? 1 : j / (2.0 * (i % 2 == 0 ? i - 1 : i));
            })
        .contracted();
  }

  @Override
  public Complex value(Complex z, double logScale) {
    return z.log();
  }

  @Override
  public List<Family> families(Region region, double logScale) {
    Sector sector = new Sector(region);
    Complex centre = sector.centre;
    return sector.families(
        Logarithm::fraction,
        Extended::log,
        log ->
            log.plus(Polynomial.ofComplex(centre.log()))
                .pencil()
                .substitute(Complex.ONE.divide(centre), Complex.ZERO),
        centre);
  }

  @Override
  public Family pade(Region region) {
    Sector sector = new Sector(region);
    return new Family(
        n -> fraction(n).pencil().substitute(Complex.ONE, Scalars.real(-1)),
        accuracy -> sector.padeDegree(Complex.ONE, accuracy),
        Family.LONGEST,
        Complex.ONE);
  }

  @Override
  public Complex nearestSingularity(Complex z) {
    return Sector.nearestOnCut(z);
  }

  @Override
  public Complex nearestZero(Complex z) {
    return Complex.ONE;
  }

  @Override
  public Formula formula() {
    return Formula.of(Formula.Kind.LOG, 0);
  }

  @Override
  public ScalarFunction withCutTurnedBy(double angle) {
    return new TurnedCut(this, angle, Complex.ONE, Complex.ofCartesian(0, angle));
  }

  @Override
  public double polynomialDegree(double low, double high, double accuracy) {
    return Sector.polynomialDegree(low, high, accuracy);
  }
}
