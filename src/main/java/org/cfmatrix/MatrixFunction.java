package org.cfmatrix;

import java.util.Arrays;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.error.CFMatrixException;
import org.cfmatrix.fraction.ContinuedFraction;
import org.cfmatrix.fraction.ScalarFunction;
import org.cfmatrix.function.BlackBox;
import org.cfmatrix.function.Exponential;
import org.cfmatrix.function.Hyperbolic;
import org.cfmatrix.function.Logarithm;
import org.cfmatrix.function.Power;
import org.cfmatrix.function.Rational;
import org.cfmatrix.function.Reciprocal;
import org.cfmatrix.function.Sign;
import org.cfmatrix.function.Tanh;
import org.cfmatrix.pencil.PoleFinder;
import org.cfmatrix.runtime.Checks;
import org.cfmatrix.scalar.Scalars;
import org.jspecify.annotations.Nullable;

/** The function f of f(A)v. Roots, powers and the logarithm are the principal ones. Immutable. */
public final class MatrixFunction {
  private static final Exponential EXP = Exponential.phi(0);
  private static final int HIGHEST_PHI = 30;
  private static final int HIGHEST_POWER = 50;

  private final String name;
  private final ScalarFunction scalar;

  /** The function is scalar(time z). */
  private final Complex time;

  private final Supplier<MatrixFunction> inverse;

  private MatrixFunction(
      String name,
      ScalarFunction scalar,
      Complex time,
      @Nullable Supplier<MatrixFunction> inverse) {
    this.name = name;
    this.scalar = scalar;
    this.time = time;
    this.inverse =
        inverse != null
            ? inverse
            : () -> new MatrixFunction("1/" + name, new Reciprocal(scalar), time, () -> this);
  }

  /**
   * Returns one of exp, sqrt, invsqrt, inv, log, sign, cos, sin, cosh, sinh, tanh, phi1, phi2 and
   * so on, named in any letter case. {@code exp} means exp(A).
   */
  public static MatrixFunction named(String name) {
    String lower = Checks.present(name, "fn").toLowerCase(Locale.ROOT);
    switch (lower) {
      case "exp":
        return exp(Complex.ONE);
      case "sqrt":
        return power(0.5);
      case "invsqrt":
        return power(-0.5);
      case "inv":
        return power(-1);
      case "log":
        return plain(lower, new Logarithm());
      case "sign":
        return new MatrixFunction(lower, new Sign(), Complex.ONE, () -> named(lower));
      case "cos":
        return plain(lower, Hyperbolic.cos());
      case "sin":
        return plain(lower, Hyperbolic.sin());
      case "cosh":
        return plain(lower, Hyperbolic.cosh());
      case "sinh":
        return plain(lower, Hyperbolic.sinh());
      case "tanh":
        return plain(lower, new Tanh());
      default:
        if (lower.matches("phi[0-9]{1,6}")) {
          return phi(Integer.parseInt(lower.substring(3)));
        }
        throw CFMatrixException.invalidInput(
            "fn '"
                + name
                + "' is not known. Use exp, sqrt, invsqrt, inv, log, sign, cos, sin, cosh, sinh,"
                + " tanh, phi1, phi2 and so on, or a fraction of your own.");
    }
  }

  /** Returns exp(t A). */
  public static MatrixFunction exp(double t) {
    return exp(Scalars.real(t));
  }

  /** Like {@link #exp(double)}, for a complex time. */
  public static MatrixFunction exp(Complex t) {
    boolean unit = Checks.finite(t, "t").equals(Complex.ONE);
    String name = unit ? "exp" : "exp(" + Scalars.format(t) + " z)";
    return new MatrixFunction(name, EXP, t, () -> exp(Complex.ZERO.subtract(t)));
  }

  /** Returns the power of A with a real exponent from -50 to 50. */
  public static MatrixFunction power(double alpha) {
    if (!(Math.abs(alpha) <= HIGHEST_POWER)) {
      throw CFMatrixException.invalidInput(
          "alpha is " + alpha + ". Use a number from -50 to 50, repeatedly for higher powers.");
    }
    String name = alpha == 0.5 ? "sqrt" : alpha == -0.5 ? "invsqrt" : "z^" + alpha;
    return new MatrixFunction(name, new Power(alpha), Complex.ONE, () -> power(-alpha));
  }

  /** Returns phi_k, the sum over j of z^j / (j + k)!, for k from 0 to 30. */
  public static MatrixFunction phi(int k) {
    Checks.within(k, 0, HIGHEST_PHI, "The index k of phi_k");
    return k == 0 ? exp(Complex.ONE) : plain("phi" + k, Exponential.phi(k));
  }

  /** Returns the fraction itself as the function: the result is g(A)v, not its inverse. */
  public static MatrixFunction of(Fraction g) {
    return rational("fraction", Checks.present(g, "fn").terms());
  }

  /**
   * Returns the function with these values. It has to be smooth on the spectrum of a Hermitian
   * matrix, and analytic around that of any other. It is also called beyond the spectrum, and
   * returns NaN where it has no value. What it throws ends the call, except that it may refuse
   * complex arguments if the matrix is Hermitian. At a removable singularity its limit is taken.
   */
  public static MatrixFunction elementwise(UnaryOperator<Complex> f) {
    Checks.present(f, "fn");
    return vectorized(points -> Arrays.stream(points).map(f).toArray(Complex[]::new));
  }

  /** Like {@link #elementwise}, for a function that takes many points and returns their values. */
  public static MatrixFunction vectorized(UnaryOperator<Complex[]> f) {
    return blackBox("fn", new BlackBox(Checks.present(f, "fn"), PoleFinder::locate));
  }

  private static MatrixFunction blackBox(String name, BlackBox f) {
    return new MatrixFunction(
        name,
        f,
        Complex.ONE,
        () ->
            new MatrixFunction("1/" + name, f.reciprocal(), Complex.ONE, () -> blackBox(name, f)));
  }

  private static MatrixFunction rational(String name, ContinuedFraction g) {
    return new MatrixFunction(
        name,
        new Rational(g, PoleFinder::locate),
        Complex.ONE,
        () -> rational("1/" + name, g.inverse()));
  }

  private static MatrixFunction plain(String name, ScalarFunction scalar) {
    return new MatrixFunction(name, scalar, Complex.ONE, null);
  }

  /** A function of values learns about them within a call, and may have others in the next. */
  MatrixFunction afresh() {
    return scalar instanceof BlackBox ? blackBox(name, ((BlackBox) scalar).afresh()) : this;
  }

  /** Whether the name tells the function. */
  boolean isBuiltIn() {
    return !(scalar instanceof Rational || scalar instanceof BlackBox);
  }

  ScalarFunction scalar() {
    return scalar;
  }

  Complex time() {
    return time;
  }

  /** The function 1/f. */
  MatrixFunction inverse() {
    return inverse.get();
  }

  @Override
  public String toString() {
    return name;
  }
}
