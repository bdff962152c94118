package org.cfmatrix.function;

import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.fraction.Family;
import org.cfmatrix.fraction.Region;
import org.cfmatrix.fraction.ScalarFunction;
import org.jspecify.annotations.Nullable;

/**
 * A function with a singularity at 0, but 0 within a radius of it. Its fractions are those of f,
 * and miss that value, so it suits only vectors that have no part in the null space.
 */
public final class ZeroAtZero implements ScalarFunction {
  private final ScalarFunction f;
  private final double radius;

  public ZeroAtZero(ScalarFunction f, double radius) {
    this.f = f;
    this.radius = radius;
  }

  @Override
  public Complex value(Complex z, double logScale) {
    return z.abs() <= radius ? Complex.ZERO : f.value(z, logScale);
  }

  @Override
  public double logScale(Region region) {
    return f.logScale(region.beyond(radius));
  }

  @Override
  public List<Family> families(Region region, double logScale) {
    return f.families(region.beyond(radius), logScale);
  }

  @Override
  public Family pade(Region region) {
    return f.pade(region.beyond(radius));
  }

  @Override
  public @Nullable Complex nearestSingularity(Complex z) {
    return f.nearestSingularity(z);
  }

  @Override
  public boolean vanishesAtZero() {
    return true;
  }

  @Override
  public double zeroRadius() {
    return radius;
  }

  @Override
  public @Nullable ScalarFunction rescaled(int twos) {
    ScalarFunction rescaled = f.rescaled(twos);
    return rescaled == null ? null : new ZeroAtZero(rescaled, Math.scalb(radius, -twos));
  }

  @Override
  public double polynomialDegree(double low, double high, double accuracy) {
    return f.polynomialDegree(low, high, accuracy);
  }
}
