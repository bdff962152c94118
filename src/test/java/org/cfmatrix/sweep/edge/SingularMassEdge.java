package org.cfmatrix.sweep.edge;

import java.util.Arrays;
import java.util.Locale;
import org.cfmatrix.CFMatrixFunction;
import org.cfmatrix.Options;
import org.cfmatrix.Result;
import org.cfmatrix.sweep.arithmetic.Wide;
import org.cfmatrix.sweep.arithmetic.WideMatrix;
import org.cfmatrix.sweep.problem.Reference;
import org.cfmatrix.sweep.quantity.Quantity;

/** A differential-algebraic system of index 1 or 2, from its canonical form. */
public final class SingularMassEdge extends Edge {
  private final int size = dice.pick(3, 5, 8, 8, 30, 30, 120);
  private final int finite = dice.between(1, size - 1);
  private final boolean indexTwo = dice.chance(0.4);
  private final Mixing rows = new Mixing(size, dice.pick(0, size / 2, size), false, dice);
  private final Mixing columns = new Mixing(size, dice.pick(0, size / 2, size), false, dice);
  private final int stiffness = dice.between(0, dice.pick(2, 14));
  private final int k = dice.pick(0, 0, 0, 1, 2);
  private final double time = dice.pick(1.0, 1.0, 0.125, -0.5, 0.0);
  private final boolean oscillates = dice.chance(0.2);
  private final WideMatrix eigenvalues =
      WideMatrix.vector(
          size,
          i ->
              i >= finite
                  ? Wide.ONE
                  : Wide.of(
                          -Math.scalb(
                              dice.between(4, 7) / 4.0, i == 0 ? 0 : dice.between(0, stiffness)),
                          oscillates ? dice.between(-20, 20) : 0)
                      .times(time < 0 ? -1 : 1));
  private final WideMatrix v = WideMatrix.gaussian(size, dice, false).map(Wide::rounded);

  public SingularMassEdge(int index) {
    super(index);
    trial.size = size;
    trial.entire = true;
    trial.function = "phi" + k;
    trial.matrix = indexTwo ? "index 2" : "index 1";
    trial.description =
        String.format(
            Locale.ROOT,
            "#%d f=%s t=%s n=%d finite=%d %s stiffness=2^%d oscillates=%b",
            index,
            trial.function,
            time,
            size,
            finite,
            trial.matrix,
            stiffness,
            oscillates);
  }

  @Override
  public Reference[] references() {
    WideMatrix values =
        WideMatrix.vector(
            size,
            i ->
                i < finite
                    ? eigenvalues.get(i).times(time).phi(k).times(Math.pow(time, k))
                    : Wide.ZERO);
    // The algebraic unknowns follow the force t^(k - 1) / (k - 1)!.
    double force = k == 0 ? 0 : Math.pow(time, k - 1);
    WideMatrix canonical =
        WideMatrix.of(
            size,
            size,
            (i, j) ->
                i == j ? values.get(i) : isChained(i, j) ? Wide.ONE.times(-force) : Wide.ZERO);
    WideMatrix y = columns.inverse.times(canonical.times(columns.matrix.times(v)));
    double sensitivity =
        Math.scalb(
            rows.condition() * Math.pow(columns.condition(), 2) * v.norm(),
            (indexTwo ? 2 : 1) * stiffness);
    return new Reference[] {new Reference(y, y.jittered(dice), sensitivity, 0)};
  }

  private boolean isChained(int i, int j) {
    return indexTwo && i >= finite && j == i + 1 && (i - finite) % 2 == 0;
  }

  @Override
  public Result solve() {
    WideMatrix mass =
        WideMatrix.of(
            size, size, (i, j) -> (i < finite ? j == i : isChained(i, j)) ? Wide.ONE : Wide.ZERO);
    WideMatrix[] terms = new WideMatrix[k + 1];
    Arrays.setAll(terms, j -> v.times(j == k ? 1 : 0));
    return CFMatrixFunction.phimv(
        Mixing.stored(rows.matrix.times(Mixing.diagonal(eigenvalues)).times(columns.matrix)),
        Quantity.columns(terms, new int[k + 1]),
        time,
        Options.defaults().withMass(Mixing.stored(rows.matrix.times(mass).times(columns.matrix))));
  }
}
