package org.cfmatrix.fraction;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.numbers.complex.Complex;
import org.cfmatrix.scalar.Scalars;

/**
 * An immutable finite continued fraction with polynomial terms.
 *
 * <pre>
 *                     c1(z)
 * g(z) = b0(z) + ----------------        c_i = -alpha_i gamma_i
 *                         c2(z)
 *                b1(z) + --------
 *                        b2(z) + ...
 * </pre>
 *
 * <p>The tridiagonal T(z) with diagonal b, subdiagonal alpha and superdiagonal gamma has 1/g(z) as
 * the first entry of its inverse. Each numerator is kept as its two factors, because a quadratic
 * one that is split evenly leaves T linear in z.
 */
public final class ContinuedFraction {
  private static final Polynomial MINUS_ONE = Polynomial.of(-1);

  /** One partial fraction c/b. */
  public static final class Level {
    public final Polynomial alpha;
    public final Polynomial gamma;
    public final Polynomial denominator;

    /** The level with numerator -alpha gamma. */
    public Level(Polynomial alpha, Polynomial gamma, Polynomial denominator) {
      this.alpha = alpha;
      this.gamma = gamma;
      this.denominator = denominator;
    }

    public static Level of(Polynomial numerator, Polynomial denominator) {
      return new Level(numerator, MINUS_ONE, denominator);
    }

    /** The level c/b with the powers of z in c shared evenly, so that c z^2 keeps T linear. */
    public static Level split(Polynomial numerator, Polynomial denominator) {
      int shared = Math.min(numerator.lowestPower(), Math.max(0, numerator.degree()) / 2);
      if (shared == 0 && numerator.degree() > 1) {
        // In the column of its denominator, it needs no unknowns for higher powers of its own.
        return new Level(Polynomial.ONE, numerator.negate(), denominator);
      }
      if (shared == 0) {
        return numerator.degree() > 0
            ? new Level(numerator.negate(), Polynomial.ONE, denominator)
            : of(numerator, denominator);
      }
      // A power of two near the square root balances the factors without rounding them.
      double half = Math.scalb(1.0, Math.getExponent(numerator.largest()) / 2);
      return new Level(
          numerator.overPower(shared).times(Scalars.real(1 / half)),
          Polynomial.monomial(shared).times(Scalars.real(-half)),
          denominator);
    }

    public Polynomial numerator() {
      return alpha.times(gamma).negate();
    }
  }

  /** The term b0. */
  public final Polynomial head;

  /** The levels 1 to n. */
  public final List<Level> levels;

  public ContinuedFraction(Polynomial head, List<Level> levels) {
    this.head = head;
    this.levels = Collections.unmodifiableList(new ArrayList<>(levels));
  }

  public static ContinuedFraction of(Polynomial head) {
    return new ContinuedFraction(head, Collections.emptyList());
  }

  /** The regular C-fraction b0 + K(c(i) z / 1), for i from 1 to the length. */
  public static ContinuedFraction regular(
      double head, int length, IntToDoubleFunction coefficient) {
    List<Level> levels = new ArrayList<>(length);
    for (int i = 1; i <= length; i++) {
      levels.add(Level.of(Polynomial.of(0, coefficient.applyAsDouble(i)), Polynomial.ONE));
    }
    return new ContinuedFraction(Polynomial.of(head), levels);
  }

  public int length() {
    return levels.size();
  }

  /** The fraction cut off after level n. */
  public ContinuedFraction approximant(int n) {
    return new ContinuedFraction(head, levels.subList(0, n));
  }

  /** The fraction with further levels below its last one. */
  public ContinuedFraction followedBy(List<Level> more) {
    List<Level> longer = new ArrayList<>(levels);
    longer.addAll(more);
    return new ContinuedFraction(head, longer);
  }

  /** The fraction with terms d(i-1) d(i) c(i) and d(i) b(i), where the factors are d(1) to d(n). */
  public ContinuedFraction equivalent(Complex... factors) {
    List<Level> expanded = new ArrayList<>(levels.size());
    for (int i = 0; i < levels.size(); i++) {
      Level level = levels.get(i);
      expanded.add(
          new Level(
              level.alpha.times(factors[i]),
              i == 0 ? level.gamma : level.gamma.times(factors[i - 1]),
              level.denominator.times(factors[i])));
    }
    return new ContinuedFraction(head, expanded);
  }

  public boolean isFinite() {
    return head.isFinite()
        && levels.stream().allMatch(l -> l.numerator().isFinite() && l.denominator.isFinite());
  }

  /**
   * Returns g(z), which is infinite at a pole. Each tail is kept as a ratio p/q, so one that is
   * zero or infinite does no harm.
   */
  public Complex value(Complex z) {
    Complex p = denominator(length()).value(z);
    Complex q = Complex.ONE;
    for (int i = length() - 1; i >= 0; i--) {
      double size = Math.max(p.abs(), q.abs());
      if (size == 0) {
        return limit(z);
      }
      double scale = Math.scalb(1.0, -Math.getExponent(size));
      Level level = levels.get(i);
      Complex below = level.alpha.value(z).multiply(q.multiply(scale));
      q = p.multiply(scale);
      p = denominator(i).value(z).multiply(q).subtract(level.gamma.value(z).multiply(below));
    }
    return Scalars.isZero(p) && Scalars.isZero(q) ? limit(z) : quotient(p, q);
  }

  /** The value where a tail is 0/0: the same recurrence in powers of h, at z + h. */
  private Complex limit(Complex z) {
    ContinuedFraction local = compose(Polynomial.ofComplex(z, Complex.ONE));
    Polynomial p = local.denominator(length());
    Polynomial q = Polynomial.ONE;
    for (int i = length() - 1; i >= 0; i--) {
      Polynomial numerator = local.levels.get(i).numerator();
      // A numerator that is zero everywhere ends the fraction, whatever stands below it.
      Polynomial below = numerator.isZero() ? Polynomial.ONE : p;
      Polynomial above = local.denominator(i).times(below).plus(numerator.times(q));
      Complex scale =
          Scalars.real(Math.scalb(1.0, -Math.getExponent(above.largest() + below.largest())));
      p = above.times(scale);
      q = below.times(scale);
    }
    int power = q.isZero() ? p.lowestPower() : q.lowestPower();
    power = p.isZero() ? power : Math.min(power, p.lowestPower());
    return quotient(p.coefficient(power), q.coefficient(power));
  }

  private static Complex quotient(Complex p, Complex q) {
    return Scalars.isZero(q) && !p.isNaN() ? Scalars.real(Double.POSITIVE_INFINITY) : p.divide(q);
  }

  /** The term b(i), for i from 0 to the length. */
  public Polynomial denominator(int i) {
    return i == 0 ? head : levels.get(i - 1).denominator;
  }

  /** Returns 1/g, which is one level longer unless g itself has the form 1/h. */
  public ContinuedFraction inverse() {
    if (isReciprocal()) {
      Complex factor = Complex.ONE.divide(levels.get(0).numerator().coefficient(0));
      return tail().times(Polynomial.ofComplex(factor));
    }
    List<Level> longer = new ArrayList<>(levels);
    longer.add(0, Level.of(Polynomial.ONE, head));
    return new ContinuedFraction(Polynomial.ZERO, longer);
  }

  public ContinuedFraction times(Polynomial factor) {
    List<Level> scaled = new ArrayList<>(levels);
    if (!levels.isEmpty()) {
      Level first = levels.get(0);
      scaled.set(0, new Level(first.alpha.times(factor), first.gamma, first.denominator));
    }
    return new ContinuedFraction(head.times(factor), scaled);
  }

  public ContinuedFraction plus(Polynomial term) {
    return new ContinuedFraction(head.plus(term), levels);
  }

  /** For g and each of its tails, about the binary exponent of its value where |z| is 2^twos. */
  public int[] exponentsAt(int twos) {
    int[] exponents = new int[length() + 1];
    double below = Double.NEGATIVE_INFINITY;
    for (int i = length(); i >= 0; i--) {
      double largest = Math.max(denominator(i).exponentAt(twos), below);
      exponents[i] = Double.isFinite(largest) ? (int) largest : 0;
      if (i > 0) {
        Level level = levels.get(i - 1);
        below = level.alpha.exponentAt(twos) + level.gamma.exponentAt(twos) - exponents[i];
      }
    }
    return exponents;
  }

  /**
   * Returns g(2^twos z), with itself and each tail divided by the power of {@link #exponentsAt}.
   */
  public ContinuedFraction rescaled(int twos) {
    int[] exponents = exponentsAt(twos);
    List<Level> scaled = new ArrayList<>(levels.size());
    for (int i = 0; i < levels.size(); i++) {
      Level level = levels.get(i);
      int ofGamma = level.gamma.isZero() ? 0 : (int) level.gamma.exponentAt(twos);
      scaled.add(
          new Level(
              level.gamma.isZero()
                  ? level.gamma
                  : level.alpha.rescaled(twos, exponents[i] + exponents[i + 1] - ofGamma),
              level.gamma.rescaled(twos, ofGamma),
              level.denominator.rescaled(twos, exponents[i + 1])));
    }
    return new ContinuedFraction(head.rescaled(twos, exponents[0]), scaled);
  }

  /** Returns g(inner(z)). */
  public ContinuedFraction compose(Polynomial inner) {
    List<Level> composed = new ArrayList<>(levels.size());
    for (Level level : levels) {
      composed.add(
          new Level(
              level.alpha.compose(inner),
              level.gamma.compose(inner),
              level.denominator.compose(inner)));
    }
    return new ContinuedFraction(head.compose(inner), composed);
  }

  /**
   * Returns the even part, whose k-th approximant is this fraction's 2k-th. An odd length is first
   * padded with the level 0/1, so the value never changes. The even denominators must not vanish.
   */
  public ContinuedFraction contracted() {
    List<Level> merged = new ArrayList<>();
    Polynomial previousEvenNumerator = MINUS_ONE;
    Polynomial previousEven = Polynomial.ONE;
    Polynomial evenBeforePrevious = Polynomial.ONE;
    for (int i = 0; i < levels.size(); i += 2) {
      Level odd = levels.get(i);
      Level even =
          i + 1 < levels.size() ? levels.get(i + 1) : Level.of(Polynomial.ZERO, Polynomial.ONE);
      Polynomial evenNumerator = even.numerator();
      Polynomial alpha = odd.numerator().times(even.denominator);
      Polynomial pair = evenNumerator.plus(odd.denominator.times(even.denominator));
      Polynomial denominator = i == 0 ? pair : alpha.plus(previousEven.times(pair));
      merged.add(new Level(alpha, previousEvenNumerator.times(evenBeforePrevious), denominator));
      previousEvenNumerator = evenNumerator;
      evenBeforePrevious = previousEven;
      previousEven = even.denominator;
    }
    return new ContinuedFraction(head, merged);
  }

  /** Returns a pencil whose value is g(z) itself. For g = 1/h it is T(z) of h. */
  public Pencil pencil() {
    PencilBuilder builder = new PencilBuilder();
    if (isReciprocal()) {
      tail().addTridiagonal(builder, 0);
      builder.addRightHandSide(0, levels.get(0).numerator());
    } else {
      // y - c1 x1 = b0 v on top of the tail's system T x = e1 v keeps the diagonal nonzero.
      builder.add(0, 0, Polynomial.ONE);
      builder.addRightHandSide(0, head);
      if (!levels.isEmpty()) {
        builder.add(0, 1, levels.get(0).numerator().negate());
        tail().addTridiagonal(builder, 1);
        builder.addRightHandSide(1, Polynomial.ONE);
      }
    }
    return builder.build();
  }

  /** Whether the fraction is a constant over its tail. */
  private boolean isReciprocal() {
    return head.isZero() && !levels.isEmpty() && levels.get(0).numerator().degree() == 0;
  }

  private ContinuedFraction tail() {
    return new ContinuedFraction(levels.get(0).denominator, levels.subList(1, levels.size()));
  }

  private void addTridiagonal(PencilBuilder builder, int offset) {
    builder.add(offset, offset, head);
    for (int i = 0; i < levels.size(); i++) {
      Level level = levels.get(i);
      int row = offset + i + 1;
      builder.add(row, row - 1, level.alpha);
      builder.add(row - 1, row, level.gamma);
      builder.add(row, row, level.denominator);
    }
  }
}
