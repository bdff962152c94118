package org.cfmatrix.sweep.edge;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;
import org.cfmatrix.Drive;
import org.cfmatrix.Options;
import org.cfmatrix.Result;
import org.cfmatrix.sweep.arithmetic.Wide;
import org.cfmatrix.sweep.arithmetic.WideMatrix;
import org.cfmatrix.sweep.dense.DenseFunctions;
import org.cfmatrix.sweep.problem.Reference;
import org.cfmatrix.sweep.quantity.Quantity;
import org.cfmatrix.sweep.request.Scalar;

/**
 * The system y' = R B R' y, where R(t) turns the first half of y into the second at a rate that may
 * jump. In the turning frame it has constant coefficients between the jumps.
 */
public final class DrivenEdge extends Edge {
  private final int half = dice.between(1, 4);
  private final String kind =
      dice.pick("unitary", "general", "stiff", "stiff", "stiff oscillating");
  private final double stiffness =
      kind.startsWith("stiff") ? Math.scalb(1.0, dice.between(6, 16)) : 0;

  /** The larger has rows of zeros, which keep dense steps out. */
  private final int size = dice.pick(2 * half, 48);

  private final double frequency =
      kind.endsWith("oscillating") ? Math.scalb(1.0, dice.between(4, size < 48 ? 14 : 8)) : 0;
  private final double[] rates = {dice.between(0, 8) / 2.0, dice.between(-8, 8) / 2.0};
  private final double jump = dice.between(1, 255) / 128.0;
  private final double[] times =
      dice.pick(
          new double[] {0, 2},
          new double[] {0, 0.0009765625, 0.5, 0.515625, 2},
          IntStream.rangeClosed(0, 32).mapToDouble(i -> i / 16.0).toArray());
  private final WideMatrix turn =
      WideMatrix.of(
          2 * half,
          2 * half,
          (i, j) -> Wide.of(Math.abs(i - j) == half ? Integer.signum(i - j) : 0));
  private final WideMatrix b = drawMatrix();
  private final WideMatrix y0 = WideMatrix.gaussian(2 * half, dice, false).map(Wide::rounded);

  public DrivenEdge(int index) {
    super(index);
    trial.size = size;
    trial.entire = true;
    trial.tolerance = dice.pick(1e-4, 1e-6, 1e-8, 1e-8, 1e-10);
    trial.function = "evolve";
    trial.matrix = kind;
    trial.description =
        String.format(
            Locale.ROOT,
            "#%d %s n=%d stiffness=%s frequency=%s rates=%s jump=%s times=%d tol=%.0e",
            index,
            kind,
            trial.size,
            stiffness,
            frequency,
            Arrays.toString(rates),
            jump,
            times.length,
            trial.tolerance);
  }

  private WideMatrix drawMatrix() {
    WideMatrix random =
        WideMatrix.of(
            2 * half,
            2 * half,
            (i, j) ->
                Wide.of(
                    dice.between(-8, 8) / 4.0 - (i == j && i < half ? stiffness : 0),
                    kind.equals("unitary")
                        ? dice.between(-20, 20)
                        : i == j && i == half ? frequency : 0));
    return kind.equals("unitary") ? random.minus(random.adjoint()) : random;
  }

  private static WideMatrix exp(WideMatrix a, double time) {
    return DenseFunctions.evaluate(Scalar.of(Scalar.Family.EXP, 0), a.times(time));
  }

  private WideMatrix padded(WideMatrix a, int columns) {
    return WideMatrix.of(
        size, columns, (i, j) -> Math.max(i, j) < 2 * half ? a.get(i, j) : Wide.ZERO);
  }

  private double angle(double t) {
    return rates[0] * Math.min(t, jump) + rates[1] * Math.max(0, t - jump);
  }

  @Override
  public Reference[] references() {
    return Arrays.stream(times)
        .mapToObj(
            t -> {
              WideMatrix flow =
                  exp(turn, angle(t))
                      .times(exp(b.minus(turn.times(rates[1])), Math.max(0, t - jump)))
                      .times(exp(b.minus(turn.times(rates[0])), Math.min(t, jump)));
              WideMatrix y = padded(flow.times(y0), 1);
              return new Reference(y, y.jittered(dice), 10 * b.norm() * flow.norm() * y0.norm(), 0);
            })
        .toArray(Reference[]::new);
  }

  @Override
  public Result solve() {
    WideMatrix turned = turn.times(b).times(turn);
    return Drive.of(t -> new double[] {0.5, Math.cos(2 * angle(t)) / 2, Math.sin(2 * angle(t)) / 2})
        .evolve(
            Arrays.asList(
                Mixing.stored(padded(b.minus(turned), size)),
                Mixing.stored(padded(b.plus(turned), size)),
                Mixing.stored(padded(turn.times(b).minus(b.times(turn)), size))),
            Quantity.columns(new WideMatrix[] {padded(y0, 1)}, new int[1]),
            times,
            Options.defaults().withTolerance(trial.tolerance));
  }
}
