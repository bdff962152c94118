package org.cfmatrix.function;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.fraction.ContinuedFraction;
import org.cfmatrix.fraction.Family;
import org.cfmatrix.fraction.Formula;
import org.cfmatrix.fraction.Pencil;
import org.cfmatrix.fraction.Region;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.scalar.Scalars;
import org.jspecify.annotations.Nullable;

/**
 * The exponential and its relatives phi_k(z) = sum over j of z^j / (j + k)!; phi_0 is exp. The
 * contracted C-fraction of exp is that of Frommer, Kahl and Tsolakis, arXiv:2109.03527.
 */
public final class Exponential implements ScalarFunction {
  /** The best approximants of exp on the negative axis gain this factor with each level. */
  private static final double HALPHEN = 9.289;

  /** Here the interpolants reach double precision. */
  private static final int LONGEST_INTERPOLANT = 17;

  /** Constants of mathematics, at most 17 for each k, that are too slow to build on each call. */
  private static final Map<Integer, Pencil> INTERPOLANTS = new ConcurrentHashMap<>();

  /** One object for each k, by which routes find what they have set up for it. */
  private static final Map<Integer, Exponential> PHI = new ConcurrentHashMap<>();

  /** The index of phi_k. */
  public final int k;

  private final double factorial;

  public static Exponential phi(int k) {
    return PHI.computeIfAbsent(k, Exponential::new);
  }

  private Exponential(int k) {
    this.k = k;
    factorial = Scalars.factorial(k);
  }

  /** The length of the Pade fraction of exp with the error exp(-accuracy) max(1, |exp z|) at z. */
  static double padeDegree(Complex z, double accuracy) {
    double radius = z.abs();
    double oscillating = radius / 2 + 0.6 * Math.cbrt(radius * accuracy * accuracy);
    double decaying = radius * Math.sqrt(accuracy / (2 * Math.abs(z.getReal())));
    double nearZero = accuracy / (2 * Math.log(6 + 8 / radius));
    return radius == 0 ? 1 : Math.max(nearZero, Math.min(oscillating, decaying));
  }

  @Override
  public Complex value(Complex z, double logScale) {
    if (k == 0) {
      return z.subtract(logScale).exp();
    }
    double unit = Math.exp(-logScale);
    if (z.abs() < k + 1) {
      Complex sum = Complex.ONE;
      Complex term = Complex.ONE;
      for (int j = 1; term.norm() > 1e-36; j++) {
        term = term.multiply(z).divide(k + j);
        sum = sum.add(term);
      }
      return sum.multiply(unit / factorial);
    }
    Complex value = z.subtract(logScale).exp();
    for (int j = 1; j <= k; j++) {
      value = value.subtract(unit).divide(z);
      unit /= j;
    }
    return value;
  }

  /** The fractions are accurate in absolute terms, so the region's right end is moved to 0. */
  @Override
  public double logScale(Region region) {
    double right = region.max(Complex::getReal);
    return k == 0 || right > k ? right : 0;
  }

  @Override
  public List<Family> families(Region region, double logScale) {
    double right = logScale(region);
    List<Family> families;
    if (k == 0) {
      double top = region.max(Complex::getImaginary);
      double bottom = region.min(Complex::getImaginary);
      // A region of a real matrix is symmetric but for rounding, and should get a real fraction.
      double middle = Math.abs(top + bottom) > 1e-6 * (1 + top - bottom) ? (top + bottom) / 2 : 0;
      families = shifted(region, Complex.ofCartesian(right, middle));
    } else if (right == 0) {
      families = shifted(region, Complex.ZERO);
    } else {
      families = byDifferences(region);
    }
    if (k > 0 && region.min(Complex::abs) > 2 * k + 8) {
      families.add(farFromZero(region, right));
    }
    families.replaceAll(family -> family.times(Scalars.real(Math.exp(right - logScale))));
    return families;
  }

  /** Families for f(z - shift) exp(i Im shift), which for k = 0 is exp(z - Re shift). */
  private List<Family> shifted(Region region, Complex shift) {
    Region moved = region.map(z -> z.subtract(shift));
    List<Family> families = new ArrayList<>();
    families.add(pade(moved));
    if (moved.isNormal() && moved.max(z -> Math.abs(z.getImaginary())) == 0) {
      double excess = Math.max(0, moved.max(Complex::getReal));
      if (excess <= 1e-3) {
        families.add(
            new Family(
                this::interpolant,
                accuracy -> (accuracy + 1) / Math.log(HALPHEN),
                LONGEST_INTERPOLANT,
                Complex.ZERO));
      }
    }
    Complex phase = Complex.ofCis(shift.getImaginary());
    families.replaceAll(family -> family.substitute(Complex.ONE, shift.negate()).times(phase));
    return families;
  }

  /** phi_k is the k-th divided difference of exp at 0, and unlike phi_k, exp can be shifted. */
  private List<Family> byDifferences(Region region) {
    Exponential exp = phi(0);
    Region withZero = region.with(Complex.ZERO);
    List<Family> families = exp.families(withZero, exp.logScale(withZero));
    families.replaceAll(
        family ->
            family.map(
                pencil -> {
                  Pencil difference = pencil;
                  for (int j = 0; j < k; j++) {
                    difference = difference.dividedDifference(Complex.ZERO);
                  }
                  return difference;
                },
                family.centre));
    return families;
  }

  /** Away from 0, (exp z - Taylor polynomial) / z^k needs a fraction for the region alone. */
  private Family farFromZero(Region region, double logScale) {
    List<Family> exps = phi(0).families(region, logScale);
    Family exp = exps.get(exps.size() - 1);
    if (Math.exp(region.max(Complex::getReal) - logScale) == 0) {
      exp = Family.only(Pencil.constant(Complex.ZERO), k, exp.centre);
    }
    return exp.map(
        pencil -> {
          Pencil quotient = pencil;
          double term = Math.exp(-logScale);
          for (int j = 1; j <= k; j++) {
            quotient = quotient.minusOverZ(term);
            term /= j;
          }
          return quotient;
        },
        exp.centre);
  }

  @Override
  public Family pade(Region region) {
    return new Family(
        n -> reciprocalFraction(n).inverse().pencil().times(Scalars.real(1 / factorial)),
        accuracy -> region.max(z -> padeDegree(z, accuracy)),
        Family.LONGEST,
        Complex.ZERO);
  }

  /** The contracted C-fraction of 1 / (k! phi_k(z)); for k = 0 the one of exp(-z). */
  private ContinuedFraction reciprocalFraction(int n) {
    return ContinuedFraction.regular(
            1,
            2 * n,
            i -> {
              int j = i / 2;
              double pair = (double) (k + i) * (k + i - 1);
              if (i == 1) {
                return -1.0 / (k + 1);
              }
              return i % 2 == 0 ? j / pair : -(k + j) / pair;
            })
        .contracted();
  }

  /**
   * The fraction that interpolates on the negative axis. The nodes are Chebyshev points mapped to
   * the half line; the map's two constants were tuned at n = 12, and keep the error for exp within
   * a factor 4 of 9.289^-n down to 1e-15.
   */
  private Pencil interpolant(int n) {
    return INTERPOLANTS.computeIfAbsent(
        k * (LONGEST_INTERPOLANT + 1) + n,
        key -> {
          double[] nodes = new double[2 * n + 1];
          for (int j = 0; j < nodes.length; j++) {
            double sine = Math.sin(Math.PI / 2 * (j + 0.5) / nodes.length);
            double square = sine * sine;
            nodes[j] = -1.28 * n * square / ((1 - square) * (1 + 1.52 * square));
          }
          return Thiele.through(nodes, z -> Extended.normalizedPhi(k, z))
              .pencil()
              .times(Scalars.real(1 / factorial));
        });
  }

  @Override
  public @Nullable Complex exponent() {
    return k == 0 ? Complex.ONE : null;
  }

  @Override
  public double decayRate() {
    return 1;
  }

  @Override
  public Formula formula() {
    return Formula.of(Formula.Kind.PHI, k);
  }

  @Override
  public double polynomialDegree(double low, double high, double accuracy) {
    return Math.sqrt(accuracy * (high - low)) + accuracy / 4;
  }
}
