package org.cfmatrix.sweep.edge;

import java.util.Locale;
import org.cfmatrix.CFMatrixFunction;
import org.cfmatrix.MatrixFunction;
import org.cfmatrix.NullSpace;
import org.cfmatrix.Options;
import org.cfmatrix.Result;
import org.cfmatrix.sweep.arithmetic.Wide;
import org.cfmatrix.sweep.arithmetic.WideMatrix;
import org.cfmatrix.sweep.problem.Reference;
import org.cfmatrix.sweep.quantity.Quantity;

/** A function that ignores the null space of a matrix whose eigenvalues are known exactly. */
public final class NullSpaceEdge extends Edge {
  private final int size = dice.pick(1, 3, 8, 8, 30, 30, 120);
  private final boolean normal = dice.chance(0.6);
  private final Mixing mixing = new Mixing(size, size, normal, dice);
  private final double exponent = dice.pick(-1.0, -1.0, -0.5, -0.5, -2.0, -1.5, 0.5, 0.0);
  private final int spread = dice.between(1, 16);
  private final int twos = dice.pick(0, 0, -200, 200);
  private final boolean complex = dice.chance(0.2);
  private final WideMatrix eigenvalues =
      WideMatrix.vector(
          size,
          i ->
              i == 0 || (i > 1 && dice.chance(0.15))
                  ? Wide.ZERO
                  : Wide.of(dice.between(4, 7), complex ? dice.between(-3, 3) : 0)
                      .scalb(twos - dice.between(0, spread)));
  private final WideMatrix a =
      mixing.matrix.times(Mixing.diagonal(eigenvalues)).times(mixing.inverse);
  private final WideMatrix v = WideMatrix.gaussian(size, dice, false).map(Wide::rounded);

  public NullSpaceEdge(int index) {
    super(index);
    trial.size = size;
    trial.function = exponent == 0 ? "log" : "power";
    trial.matrix = normal ? "normal" : "nonnormal";
    trial.description =
        String.format(
            Locale.ROOT,
            "#%d f=%s(%s) n=%d %s complex=%b spread=2^%d scale=2^%d",
            index,
            trial.function,
            exponent,
            size,
            trial.matrix,
            complex,
            spread,
            twos);
  }

  @Override
  public Reference[] references() {
    WideMatrix values =
        eigenvalues.map(z -> z.isZero() ? z : exponent == 0 ? z.log() : z.power(exponent));
    WideMatrix y = mixing.matrix.times(Mixing.diagonal(values).times(mixing.inverse.times(v)));
    double sensitivity =
        Math.pow(mixing.condition(), 2) * Math.scalb(values.largestEntry() * v.norm(), spread + 2);
    return Mixing.fitsDouble(a)
        ? new Reference[] {new Reference(y, y.jittered(dice), sensitivity, 0)}
        : new Reference[0];
  }

  @Override
  public Result solve() {
    return CFMatrixFunction.solve(
        Mixing.stored(a),
        Quantity.columns(new WideMatrix[] {v}, new int[1]),
        exponent == 0 ? MatrixFunction.named("log") : MatrixFunction.power(exponent),
        Options.defaults().withNullSpace(NullSpace.IGNORE));
  }
}
