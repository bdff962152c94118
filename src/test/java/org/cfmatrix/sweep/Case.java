package org.cfmatrix.sweep;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import org.cfmatrix.Method;

/** One problem of the sweep, which follows from its index alone. */
final class Case {
  /** The product treats larger matrices differently. */
  static final int SMALL = 256;

  private static final Method[] FORCED = {
    Method.GMRES,
    Method.KRYLOV,
    Method.MULTIGRID,
    Method.DIRECT,
    Method.JACOBI,
    Method.GAUSS_SEIDEL,
    Method.PFE
  };

  final int index;
  final Target target;
  final Kind kind;
  final Method method;
  final double tolerance;
  final boolean matrixFree;
  final boolean hasAdjoint;
  final boolean prepared;
  final Shape shape;
  final Placement placement;
  final Entries matrix;

  /** The product gets vector j times 2^exponents[j]. */
  final WideMatrix[] vectors;

  final int[] exponents;
  private final String vectorKind;

  Case(int index) {
    this.index = index;
    Dice dice = new Dice(index);
    target =
        dice.chance(0.12)
            ? dice.pick(Target.EXP, Target.EXP, Target.SQRT, Target.INVSQRT, Target.LOG)
            : dice.pick(Target.values());
    kind = drawKind(dice);
    method = dice.chance(0.79) ? Method.AUTO : dice.pick(FORCED);
    tolerance = dice.chance(0.2) ? 1e-10 : Double.parseDouble("1e-" + dice.between(4, 13));
    matrixFree = (method == Method.AUTO || method == Method.KRYLOV) && dice.chance(0.2);
    hasAdjoint = dice.chance(0.3);
    prepared = dice.chance(0.15);
    boolean complex = kind != Kind.MARKOV && dice.chance(0.3);
    int size = drawSize(dice);
    boolean withMass = dice.chance(0.08);
    // Iterations cannot find the roots of a singular matrix, so those need a closed form.
    boolean dense =
        size <= DenseShape.LARGEST
            && dice.chance(0.85)
            && !(kind == Kind.SINGULAR && !target.family.isEntire() && target != Target.TANH);
    Shape drawn;
    Placement placed;
    Entries moved;
    do {
      drawn =
          dense
              ? DenseShapes.draw(kind, size, complex, withMass, dice)
              : Grids.draw(
                  kind,
                  size,
                  complex && !(kind == Kind.INDEFINITE && target.family.hasCut()),
                  withMass,
                  dice);
      placed = new Placement(target, kind, drawn, complex, dice);
      moved = drawn.moved(placed.scale, placed.shift);
    } while (!dense && !moved.fitsDouble());
    shape = drawn;
    placement = placed;
    matrix = moved;
    vectorKind =
        placement.outsideDomain
            ? "random"
            : dice.pick(
                "random", "random", "random", "positive", "ones", "unit", "graded", "eigenvector");
    vectors =
        new WideMatrix
            [target == Target.PHIMV ? dice.between(1, 5) : dice.pick(1, 1, 1, 1, 1, 1, 1, 1, 2, 3)];
    exponents = new int[vectors.length];
    boolean complexVector = dice.chance(complex ? 0.5 : 0.1);
    for (int j = 0; j < vectors.length; j++) {
      vectors[j] = drawVector(complexVector, dice).map(Case::representable);
      int exponent = dice.chance(0.7) ? 0 : dice.pick(-830, 830, dice.between(-830, 830));
      exponents[j] = target == Target.PHIMV && j > 0 ? exponents[0] : exponent;
    }
  }

  private Kind drawKind(Dice dice) {
    Kind drawn = dice.chance(0.1) ? Kind.DEFINITE : dice.pick(Kind.values());
    boolean undefined =
        (drawn == Kind.INDEFINITE && target.family.hasCut())
            || (drawn == Kind.SINGULAR
                && Arrays.asList(Target.LOG, Target.INVSQRT, Target.SIGN).contains(target));
    if (undefined && dice.chance(0.7)) {
      return target == Target.SIGN ? Kind.INDEFINITE : Kind.DEFINITE;
    }
    return drawn;
  }

  private int drawSize(Dice dice) {
    double share = dice.nextDouble();
    if (share < 0.38) {
      return (int) dice.logUniform(1, 17);
    }
    if (share < 0.65) {
      return (int) dice.logUniform(17, SMALL);
    }
    // The forced methods solve systems as large as the matrix times the fraction.
    return (int) dice.logUniform(290, share > 0.9 && method == Method.AUTO ? 5000 : 1000);
  }

  private WideMatrix drawVector(boolean complex, Dice dice) {
    int size = matrix.size;
    switch (vectorKind) {
      case "positive":
        return WideMatrix.vector(size, i -> Wide.of(dice.nextDouble()));
      case "ones":
        return WideMatrix.vector(size, i -> Wide.ONE);
      case "unit":
        int position = dice.pick(0, size - 1, dice.nextInt(size));
        return WideMatrix.vector(size, i -> i == position ? Wide.ONE : Wide.ZERO);
      case "graded":
        return WideMatrix.gaussian(size, dice, complex)
            .map(z -> z.times(dice.logUniform(1e-20, 1)));
      case "eigenvector":
        WideMatrix exact = shape.eigenvector(dice).normalized();
        WideMatrix real = exact.map(Wide::realPart);
        double distance = dice.chance(0.25) ? 0 : dice.logUniform(1e-15, 1e-2);
        WideMatrix noise = WideMatrix.gaussian(size, dice, complex).normalized();
        return (complex || real.norm() < 0.1 ? exact : real).plus(noise.times(distance));
      default:
        return WideMatrix.gaussian(size, dice, complex);
    }
  }

  /** Rounds to a double that stays exact when it is scaled by 2^-830. */
  private static Wide representable(Wide z) {
    return Wide.of(Dice.onGrid(z.re.hi, -100), Dice.onGrid(z.im.hi, -100));
  }

  /** Whether the matrix is real, has a mass matrix, and how it is passed. */
  String form() {
    return (matrix.isReal() ? "real" : "complex")
        + (matrixFree ? " matrix-free" : " explicit")
        + (shape.hasMass ? " with mass" : "");
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "#%d f=%s%s t=%s kind=%s n=%d method=%s tol=%.0e %s%s%s radius=%.2g A=%s*[%s]%s"
            + " v=%s%s*2^%s",
        index,
        label(target),
        target == Target.POWER || target == Target.PHI ? "(" + placement.parameter + ")" : "",
        Arrays.stream(placement.times).map(Wide::toString).collect(Collectors.joining(",")),
        label(kind),
        matrix.size,
        method,
        tolerance,
        form(),
        matrixFree && hasAdjoint ? " with adjoint" : "",
        placement.outsideDomain ? " outside-domain" : "",
        placement.spectrum().largestEntry(),
        placement.scale,
        shape,
        placement.shift.isZero() ? "" : "+(" + placement.shift + ")",
        vectors[0].isReal() ? "" : "complex-",
        vectorKind,
        Arrays.toString(exponents));
  }

  static String label(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
