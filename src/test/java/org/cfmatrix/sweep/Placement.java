package org.cfmatrix.sweep;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.cfmatrix.sweep.Scalar.Family;

/** Draws the scale, shift and times that put a shape's spectrum where a function is of interest. */
final class Placement {
  /** Every known method needs a product for each radian, so few large cases oscillate more. */
  private static final double RADIANS_IF_LARGE = 2000;

  Wide scale;
  Wide shift = Wide.ZERO;
  Wide[] times = {Wide.ONE};

  /** The power, or the index of phi. */
  final double parameter;

  /** Whether the function is not analytic at an eigenvalue, so that it may be refused. */
  boolean outsideDomain;

  private final Target target;
  private final Kind kind;
  private final Shape shape;
  private final Dice dice;

  Placement(Target target, Kind kind, Shape shape, boolean complex, Dice dice) {
    this.target = target;
    this.kind = kind;
    this.shape = shape;
    this.dice = dice;
    parameter = drawParameter();
    double norm = dice.chance(0.55) ? dice.logUniform(0.1, 1e3) : dice.logUniform(1e-12, 1e8);
    double radius = shape.spectrum.largestEntry();
    scale = Dice.shortened(Wide.of(radius > 1e-20 ? norm / radius : norm), 7);
    if (target.family.hasCut()) {
      avoidCut(complex);
    } else if (target.family.isEntire()) {
      limitGrowth();
    } else {
      straddleImaginaryAxis();
    }
  }

  WideMatrix spectrum() {
    return shape.spectrum.map(z -> z.times(scale).plus(shift));
  }

  /** The largest real part of t z over the spectrum. */
  double growth(Wide time) {
    return largest(z -> z.times(time).re.hi);
  }

  private double largest(ToDoubleFunction<Wide> measure) {
    WideMatrix spectrum = spectrum();
    return IntStream.range(0, spectrum.rows)
        .mapToDouble(i -> measure.applyAsDouble(spectrum.get(i)))
        .max()
        .orElse(0);
  }

  private double drawParameter() {
    switch (target) {
      case SQRT:
        return 0.5;
      case INVSQRT:
        return -0.5;
      case POWER:
        return dice.chance(0.6)
            ? dice.uniform(-1, 1)
            : dice.pick(1.5, -1.5, 2.0, -1.0, 1e-3, 0.999, dice.uniform(-3, 4));
      case PHI:
        return dice.pick(0, 1, 1, 1, 2, 2, 3, 4, 6);
      default:
        return 0;
    }
  }

  /** Adds a multiple of the identity to K, on a grid that keeps the entries exact. */
  private void shiftShape(double amount) {
    shift = scale.times(Dice.onGrid(amount, -34));
  }

  private double smallShift() {
    return Math.max(
        0x1p-34, dice.chance(0.75) ? dice.logUniform(1e-4, 2) : dice.logUniform(1e-10, 1e-4));
  }

  /** Shifts zero into a gap between the real parts of the eigenvalues, if there is one. */
  private void splitSpectrum() {
    WideMatrix spectrum = shape.spectrum;
    double[] parts =
        IntStream.range(0, spectrum.rows)
            .mapToDouble(i -> spectrum.get(i).re.hi)
            .sorted()
            .toArray();
    int[] gaps =
        IntStream.range(1, parts.length).filter(i -> parts[i] - parts[i - 1] > 1e-8).toArray();
    if (gaps.length == 0) {
      shiftShape(dice.sign() * smallShift() - parts[0]);
    } else {
      int gap = gaps[dice.nextInt(gaps.length)];
      shiftShape(-dice.uniform(0.2, 0.8) * (parts[gap] - parts[gap - 1]) - parts[gap - 1]);
    }
  }

  private void avoidCut(boolean complex) {
    if (complex && kind != Kind.SINGULAR && kind != Kind.INDEFINITE && dice.chance(0.4)) {
      double angle = dice.uniform(-1, 1) * (kind == Kind.DEFINITE ? 3 : 1.4);
      scale = Dice.shortened(scale.times(Wide.of(0, angle).exp()), 5);
    }
    if (kind == Kind.INDEFINITE) {
      splitSpectrum();
      outsideDomain = true;
    } else if (kind == Kind.SINGULAR) {
      // A semidefinite matrix has positive powers.
      outsideDomain = parameter <= 0;
    } else if (kind == Kind.SKEW) {
      boolean offAxis = scale.isReal() && -largest(z -> -z.abs()) > 1e-9 * scale.abs();
      shiftShape(offAxis ? dice.pick(-1, 0, 1) * smallShift() : smallShift());
    } else if (kind == Kind.MARKOV || dice.chance(0.4)) {
      shiftShape(smallShift());
    }
  }

  private void straddleImaginaryAxis() {
    scale = scale.times(dice.sign());
    boolean onlyBoundsKnown = kind == Kind.MARKOV && !shape.hasClosedForm();
    if (kind == Kind.SINGULAR) {
      outsideDomain = target == Target.SIGN;
    } else if (onlyBoundsKnown || kind == Kind.DEFINITE) {
      shiftShape(smallShift());
    } else {
      splitSpectrum();
    }
  }

  private void limitGrowth() {
    drawTimes();
    Wide longest = Arrays.stream(times).reduce(Wide.ZERO, (s, t) -> t.abs() > s.abs() ? t : s);
    if ((longest.re.hi > 0) == dice.chance(0.85)) {
      scale = scale.negate();
    }
    if (kind == Kind.INDEFINITE) {
      splitSpectrum();
    }
    Wide[] rates = rates();
    double growth = Arrays.stream(rates).mapToDouble(this::growth).max().orElse(0);
    double allowed =
        dice.chance(0.8)
            ? dice.logUniform(1, 40)
            : dice.uniform(40, target.family == Family.EXP ? 1200 : 300);
    double excess = growth / allowed;
    if (shape.matrix.size > Case.SMALL && dice.chance(0.98)) {
      excess =
          Math.max(
              excess,
              Arrays.stream(rates).mapToDouble(this::radians).max().orElse(0)
                  / dice.uniform(0.1, 1)
                  / RADIANS_IF_LARGE);
    }
    if (excess > 1) {
      int halvings = Math.getExponent(excess) + 1;
      scale = scale.scalb(-halvings);
      shift = shift.scalb(-halvings);
    }
    boolean mayMove = kind != Kind.INDEFINITE && kind != Kind.SINGULAR && kind != Kind.SKEW;
    if (target.family == Family.EXP
        && mayMove
        && longest.isReal()
        && !longest.isZero()
        && dice.chance(0.3)) {
      // The result is far smaller than v, or underflows.
      shift = Dice.shortened(Wide.of(-dice.logUniform(5, 1000) / longest.re.hi), 8);
    }
  }

  /** The factors c of the exponentials exp(c z) that the function is made of. */
  private Wide[] rates() {
    switch (target.family) {
      case COS:
      case SIN:
        return new Wide[] {Wide.I, Wide.I.negate()};
      case COSH:
      case SINH:
        return new Wide[] {Wide.ONE, Wide.ONE.negate()};
      default:
        return times;
    }
  }

  /** How far exp(rate z) turns over the eigenvalues at which it has not died away. */
  private double radians(Wide rate) {
    double alive = growth(rate) - 40;
    return largest(z -> z.times(rate).re.hi > alive ? Math.abs(z.times(rate).im.hi) : 0);
  }

  private void drawTimes() {
    double length = dice.chance(0.4) ? 1 : dice.logUniform(0.01, 100);
    Wide complex = Wide.of(length * dice.uniform(-1, 1), length * dice.uniform(-1, 1));
    switch (target) {
      case EXP:
        times[0] = Wide.of(length);
        break;
      case EXP_NEGATIVE_TIME:
        times[0] = Wide.of(-length);
        break;
      case EXP_IMAGINARY_TIME:
        times[0] = Wide.of(0, dice.sign() * length);
        break;
      case EXP_COMPLEX_TIME:
        times[0] = complex;
        break;
      case EXP_MANY_TIMES:
      case PHIMV:
        Wide real = Wide.of(length);
        Wide direction = dice.pick(real, real, real, real.negate(), Wide.of(0, length), complex);
        int count = target == Target.PHIMV ? dice.pick(1, 1, 3) : dice.pick(2, 3, 4, 5, 6, 16);
        drawGridOfTimes(direction, count);
        break;
      default:
        break;
    }
  }

  /** Even from zero, descending far from zero, graded, repeated, of both signs, or scattered. */
  private void drawGridOfTimes(Wide direction, int count) {
    int pattern = dice.nextInt(6);
    times = new Wide[count];
    for (int k = 0; k < count; k++) {
      Wide[] byPattern = {
        Wide.of(count == 1 ? 1 : k / (count - 1.0)),
        Wide.of(1 - 0.01 * k),
        Wide.of(dice.logUniform(1e-5, 1)),
        Wide.of(dice.between(1, 3) / 3.0),
        Wide.of(dice.uniform(-1, 1)),
        Wide.of(dice.uniform(0, 1), dice.uniform(-1, 1))
      };
      times[k] = direction.times(byPattern[pattern]).rounded();
    }
  }
}
