package org.cfmatrix.spectrum;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.basis.Recurrence;
import org.cfmatrix.dense.SingularValue;
import org.cfmatrix.dense.SmallMatrix;
import org.cfmatrix.dense.Vec;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.fraction.ChangedVariable;
import org.cfmatrix.fraction.Formula;
import org.cfmatrix.fraction.Region;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.operator.Grading;
import org.cfmatrix.operator.Operator;
import org.cfmatrix.operator.OperatorBounds;
import org.cfmatrix.scalar.Box;
import org.cfmatrix.scalar.Coefficients;
import org.cfmatrix.scalar.Scalars;
import org.jspecify.annotations.Nullable;

/** Tells when f is not defined at an eigenvalue. */
public final class Domain {
  /** An eigenvalue with a larger condition number is no proof that f is undefined. */
  private static final double MOST_CONDITION = 1e4;

  /** Correlated rows have eigenvalues that are up to so many times below their diagonal. */
  private static final double SMALL_ROWS = 1e4;

  /** The points on each side of an estimate at which a black-box function is tested. */
  private static final int NEIGHBOURS = 8;

  private Domain() {}

  /** The error for an eigenvalue at which f is not defined. */
  public static final class Violation extends CFMatrixException {
    private static final long serialVersionUID = 1;

    /** The estimate, as an eigenvalue of the operator. */
    public final Complex eigenvalue;

    private Violation(Complex eigenvalue, String message) {
      super(Kind.DOMAIN, message);
      this.eigenvalue = eigenvalue;
    }
  }

  /** Eigenvalues of a k by k projection are known no better than this. */
  public static double uncertainty(double norm, int size) {
    return Scalars.EPSILON * norm * (4 + Math.sqrt(size));
  }

  /**
   * The factor by which a decayed result without a digit may be too small, so that it must not pass
   * for an underflow. Rounding changes exp(t z) by exp of t times the uncertainty of z, and
   * scatters Ritz values away from the poles of a reciprocal.
   */
  public static double doubtOfDecay(ScalarFunction function, double logScale, Recurrence basis) {
    Formula formula = function.formula();
    if (formula == null || logScale > -1) {
      return 1;
    }
    double exponent = formula.terms.get(0).scale.abs() * uncertainty(basis.norm(), basis.size());
    return formula.reciprocal ? Double.POSITIVE_INFINITY : Math.exp(exponent);
  }

  /** The nearest known singularity of f: a point of a cut, or a pole. */
  public static @Nullable Complex nearest(ScalarFunction function, Complex z) {
    Complex nearest = function.nearestSingularity(z);
    for (Complex pole : function.poles()) {
      if (nearest == null || Scalars.distance(z, pole) < Scalars.distance(z, nearest)) {
        nearest = pole;
      }
    }
    return nearest;
  }

  /** The distance from z to the nearest known singularity of f. */
  public static double clearance(ScalarFunction function, Complex z) {
    Complex singularity = nearest(function, z);
    return singularity == null ? Double.POSITIVE_INFINITY : Scalars.distance(z, singularity);
  }

  /** Whether 0 is a pole of f or lies on its cut. */
  public static boolean isSingularAtZero(ScalarFunction function) {
    return clearance(function, Complex.ZERO) == 0;
  }

  /** Whether z is so close to a singularity, for its size, that as an estimate it is in doubt. */
  public static boolean isBesideSingularity(ScalarFunction function, Complex z) {
    return clearance(function, z) < z.abs() / 50;
  }

  /** Whether a point is so near 0 that, in a graded matrix, its estimate tells nothing about it. */
  public static boolean isUnresolved(OperatorBounds operator, Complex z, double uncertainty) {
    return z.abs() <= uncertainty && operator.isGraded();
  }

  /**
   * How far down a fraction has to reach where eigenvalues below the uncertainty look like zeros:
   * not at all, which is infinity, unless some rows of A are themselves that small.
   */
  static double leastHidden(Operator operator, double uncertainty) {
    Grading grading = operator.grading();
    return grading != null && grading.least < SMALL_ROWS * uncertainty
        ? Scalars.EPSILON * grading.least
        : Double.POSITIVE_INFINITY;
  }

  /** Whether an eigenvalue estimate is to be taken as an exact zero, at which f vanishes. */
  public static boolean isZero(
      ScalarFunction function, Box enclosure, Complex z, double uncertainty) {
    return function.vanishesAtZero()
        && z.abs() <= Math.max(uncertainty, function.zeroRadius())
        && (function.zeroRadius() > 0 || enclosure.contains(Complex.ZERO));
  }

  /** Whether z may be an ill-conditioned zero eigenvalue, at which f vanishes. */
  public static boolean mayBeBlurredZero(ScalarFunction function, Operator operator, Complex z) {
    if (!function.vanishesAtZero() || operator.isHermitian()) {
      return false;
    }
    Vec x = operator.randomVector();
    return z.abs() <= MOST_CONDITION * uncertainty(operator.magnitudeOn(x), x.size());
  }

  /** Whether an eigenvalue estimate is, to rounding, at a singularity that the enclosure allows. */
  public static boolean isViolated(
      ScalarFunction function, Box enclosure, Complex z, double uncertainty) {
    Complex singularity = nearest(function, z);
    if (singularity == null || Scalars.distance(z, singularity) > uncertainty) {
      return false;
    }
    // A cut is known exactly, a pole only to rounding.
    return (function.poles().isEmpty() ? enclosure : enclosure.widen(uncertainty))
        .contains(singularity);
  }

  /**
   * Whether a point is, to rounding, a well-conditioned eigenvalue of a Hessenberg matrix. Inside
   * the pseudospectrum of a matrix far from normal, points nearby would pass for eigenvalues too.
   *
   * @param below the last entry of one more row, as in a Krylov relation
   */
  static boolean isSimpleEigenvalue(
      SmallMatrix hessenberg, double below, double norm, @Nullable Complex point) {
    if (point == null
        || SingularValue.smallest(hessenberg, below, point)
            > uncertainty(norm, hessenberg.size())) {
      return false;
    }
    double step = 1e-9 * norm;
    Complex nearby = point.add(Complex.ofCartesian(step, step));
    return SingularValue.smallest(hessenberg, below, nearby) > step / MOST_CONDITION;
  }

  /** In the point's own scale, so that overflow does not pass for a pole. */
  static boolean isFiniteAt(ScalarFunction function, Complex z) {
    return function
        .value(z, function.logScale(new Region(Collections.singletonList(z), true)))
        .isFinite();
  }

  /**
   * Throws if f has a pole at one of these eigenvalues; for a black box see {@link
   * #requireDefined}.
   */
  public static void requireFinite(
      OperatorBounds operator, ScalarFunction function, List<Complex> eigenvalues) {
    for (Complex z : function.mayJump() ? Collections.<Complex>emptyList() : eigenvalues) {
      if (!isFiniteAt(function, z) && !isUnresolved(operator, z, 0)) {
        throw violation(function, z);
      }
    }
  }

  /**
   * Throws if a black-box function is not finite, or has a pole, at an eigenvalue. The
   * singularities of any other are known, and it is not tested.
   *
   * @param values f at the estimates
   * @param residual for each estimate, how far from it an eigenvalue lies at most
   */
  public static void requireDefined(
      ScalarFunction function,
      double logScale,
      List<Complex> estimates,
      Coefficients values,
      IntToDoubleFunction residual,
      double uncertainty) {
    if (!function.mayJump()) {
      return;
    }
    double largest = values.largestFinite();
    for (int i = 0; i < estimates.size(); i++) {
      Complex z = estimates.get(i);
      if (!values.isFinite(i)) {
        double radius = residual.applyAsDouble(i);
        long undefined =
            Double.isFinite(radius)
                ? undefinedAround(function, z, Math.max(radius, uncertainty))
                : 0;
        // Rounding may have scattered a defective eigenvalue to where f overflows.
        if (undefined > 1
            && values.get(i).isInfinite()
            && isFiniteAt(function, Scalars.real(z.getReal()))) {
          continue;
        }
        // At the edge of f's domain, the eigenvalue may lie on either side.
        if (undefined == 2 * NEIGHBOURS + 1 || (undefined == 1 && radius <= uncertainty)) {
          throw violation(function, z);
        }
      } else if (largest > 0 && values.modulus(i) == largest) {
        if (isPole(function, logScale, z, uncertainty)
            && residual.applyAsDouble(i) <= uncertainty) {
          throw violation(function, z);
        }
        largest = 0;
      }
    }
  }

  /** At how many of some evenly spaced points f is not finite, z among them. */
  private static long undefinedAround(ScalarFunction function, Complex z, double radius) {
    List<Complex> points = new ArrayList<>();
    for (int k = -NEIGHBOURS; k <= NEIGHBOURS; k++) {
      points.add(z.add(k * radius / NEIGHBOURS));
    }
    Coefficients values = function.values(points, 0);
    return IntStream.range(0, points.size()).filter(i -> !values.isFinite(i)).count();
  }

  /**
   * Whether |f| falls on both sides, over a few uncertainties and again over many, as from a pole.
   */
  private static boolean isPole(
      ScalarFunction function, double logScale, Complex z, double uncertainty) {
    // Beside a removable singularity, noise passes for a pole until it is mended.
    function.noise(Collections.singletonList(z), logScale);
    double near = 32 * uncertainty;
    double far = 32 * near;
    Coefficients f =
        function.values(
            Arrays.asList(z, z.add(near), z.subtract(near), z.add(far), z.subtract(far)), logScale);
    return f.modulus(0) > 8 * Math.max(f.modulus(1), f.modulus(2))
        && Math.min(f.modulus(1), f.modulus(2)) > 8 * Math.max(f.modulus(3), f.modulus(4));
  }

  public static CFMatrixException violation(ScalarFunction function, Complex eigenvalue) {
    Complex z = ChangedVariable.eigenvalueOfA(function, eigenvalue);
    Formula formula = function.formula();
    boolean negative =
        formula != null && formula.terms.stream().allMatch(Formula.Term::hasCut) && z.getReal() < 0;
    return new Violation(
        eigenvalue,
        "A has an eigenvalue at about "
            + Scalars.format(z)
            + (function.isBlackBox()
                ? ", at which, to working precision, fn is NaN or Inf. "
                : ", which to working precision is on a pole or branch cut of the function. ")
            + (negative
                ? "To take a negative eigenvalue from above, as sqrtm and logm do, set 'Cut' to 'above'. Or shift"
                : "Shift")
            + " A, or remove that eigenvalue's part from A and the vector."
            + (function.vanishesAtZero() && Scalars.isZero(z)
                ? ""
                : " If the eigenvalue is zero, 'NullSpace', 'ignore' takes the function for 0 there."));
  }
}
