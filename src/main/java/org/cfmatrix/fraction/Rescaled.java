package org.cfmatrix.fraction;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.scalar.Scalars;
import org.jspecify.annotations.Nullable;

/**
 * The function w to f(2^twos w), written as exp(logWeight) g(w) + offset. So it never forms 2^twos
 * w, whose square or reciprocal may be out of range, and which has few digits if it is subnormal.
 */
public final class Rescaled implements ScalarFunction {
  /** Up to this power of two, f is as safe at its true argument. */
  public static final int MODERATE = 300;

  /** The largest power of two for the weight of a formula, and for its scale. */
  private static final int HEAVIEST = 600;

  private static final int WIDEST = 900;

  /** Below 2 to minus this power, the first term of a series is all of it. */
  private static final int LINEAR = 200;

  final int twos;
  private final ScalarFunction f;
  private final ScalarFunction g;
  private final double logWeight;
  private final Complex offset;
  private final Formula formula;

  public Rescaled(ScalarFunction f, int twos, ScalarFunction g, double logWeight, Formula formula) {
    this(f, twos, g, logWeight, 0, formula);
  }

  private Rescaled(
      ScalarFunction f,
      int twos,
      ScalarFunction g,
      double logWeight,
      double offset,
      Formula formula) {
    this.f = f;
    this.twos = twos;
    this.g = g;
    this.logWeight = logWeight;
    this.offset = Scalars.real(offset);
    this.formula = formula;
  }

  /** Null if the scale is moderate, or f has no such form. */
  static @Nullable ScalarFunction of(ScalarFunction f, int twos) {
    Formula formula = Math.abs(twos) > MODERATE ? f.formula() : null;
    if (formula == null) {
      return null;
    }
    return formula.isSumOf(Formula.Kind.POWER, Formula.Kind.SIGN, Formula.Kind.LOG)
        ? ofScaleFree(f, twos, formula)
        : twos < 0 ? ofOdd(f, twos, formula) : null;
  }

  /** So close to 0, sin, sinh and tanh are z to all digits, and their reciprocals 1 / z. */
  private static @Nullable ScalarFunction ofOdd(ScalarFunction f, int twos, Formula formula) {
    Complex tiny = Scalars.real(Math.scalb(1.0, -LINEAR));
    int power = formula.reciprocal ? -1 : 1;
    return Math.abs(Math.pow(f.value(tiny, 0).getReal(), power) / tiny.getReal() - 1) < 1e-15
        ? new Rescaled(
            f,
            twos,
            ChangedVariable.scaled(f, tiny),
            power * (twos + LINEAR) * Math.log(2),
            formula.transformed(Complex.ONE, Scalars.real(Math.scalb(1.0, twos))))
        : null;
  }

  private static ScalarFunction ofScaleFree(ScalarFunction f, int twos, Formula unscaled) {
    Formula.Term term = unscaled.terms.get(0);
    double log = twos * Math.log(2);
    // A formula keeps most of a large scale, which holds a graded matrix's small end in range.
    double most = HEAVIEST / Math.abs(term.parameter);
    int moved = (int) Math.max(-most, Math.min(most, twos < 0 ? twos : Math.max(0, twos - WIDEST)));
    Complex weight = Scalars.real(Math.pow(Math.scalb(1.0, moved), term.parameter));
    Formula formula = unscaled.transformed(weight, Scalars.real(Math.scalb(1.0, twos - moved)));
    return term.kind == Formula.Kind.LOG
        ? new Rescaled(f, twos, f, 0, log, formula.plus(Scalars.real(moved * Math.log(2))))
        : new Rescaled(f, twos, f, term.parameter * log, formula);
  }

  @Override
  public Complex value(Complex w, double logScale) {
    return g.value(w, logScale - logWeight).add(offset);
  }

  /** Only the logarithm has an offset, and its scale is always 0. */
  @Override
  public double logScale(Region region) {
    return g.logScale(region) + logWeight;
  }

  @Override
  public List<Family> families(Region region, double logScale) {
    List<Family> families = new ArrayList<>(g.families(region, logScale - logWeight));
    families.replaceAll(family -> family.plus(offset));
    return families;
  }

  @Override
  public Family pade(Region region) {
    return ChangedVariable.scaled(f, Scalars.real(Math.scalb(1.0, twos))).pade(region);
  }

  @Override
  public @Nullable Complex nearestSingularity(Complex w) {
    return g.nearestSingularity(w);
  }

  @Override
  public List<Complex> poles() {
    return g.poles();
  }

  @Override
  public boolean vanishesAtZero() {
    return g.vanishesAtZero();
  }

  @Override
  public boolean isReal() {
    return g.isReal();
  }

  @Override
  public Formula formula() {
    return formula;
  }

  @Override
  public double polynomialDegree(double low, double high, double accuracy) {
    return g.polynomialDegree(low, high, accuracy);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Rescaled
        && f.equals(((Rescaled) other).f)
        && twos == ((Rescaled) other).twos;
  }

  @Override
  public int hashCode() {
    return Objects.hash(f, twos);
  }
}
