package org.cfmatrix.sweep.quantity;

import org.cfmatrix.Result;
import org.cfmatrix.sweep.arithmetic.Entries;
import org.cfmatrix.sweep.arithmetic.Wide;
import org.cfmatrix.sweep.arithmetic.WideMatrix;
import org.cfmatrix.sweep.grid.Grid;
import org.cfmatrix.sweep.problem.Call;
import org.cfmatrix.sweep.problem.Case;
import org.cfmatrix.sweep.problem.Reference;
import org.cfmatrix.sweep.problem.Trial;
import org.cfmatrix.sweep.request.Request;
import org.cfmatrix.sweep.request.Scalar;

/** The slope of u' f(A) v in one entry of A, which is u' times the derivative in its direction. */
public final class GradientQuantity extends DerivativeQuantity {
  private final WideMatrix u =
      WideMatrix.gaussian(problem.matrix.size, dice, dice.chance(0.2)).map(Wide::rounded);

  public GradientQuantity(Case problem, boolean asHandle) {
    super(problem, asHandle);
    int place = dice.nextInt(d.size);
    d = new Entries(d.size);
    d.add(place, dice.pick(place, Math.min(place + 1, d.size - 1)), Wide.ONE);
    exponent = 0;
  }

  @Override
  Reference[] trueColumns() {
    boolean suits =
        !(problem.shape instanceof Grid)
            && !problem.matrixFree
            && problem.request == Request.PLAIN
            && problem.vectors.length == 1
            && placement.function(placement.times[0], 0).family != Scalar.Family.SIGN;
    return suits ? super.trueColumns() : new Reference[0];
  }

  @Override
  Reference referenceFor(WideMatrix value, WideMatrix noisy, double sensitivity, int scale) {
    return new Reference(
        u.adjoint().times(value), u.adjoint().times(noisy), u.norm() * sensitivity, scale);
  }

  @Override
  void complete(Trial trial) {
    trial.call = "gradient";
  }

  @Override
  public Result solve() {
    return operator(Call.options(problem))
        .gradient(
            columns(new WideMatrix[] {u}, new int[1]),
            columns(problem.vectors, problem.exponents),
            passed(d, false));
  }

  @Override
  public String toString() {
    return "gradient";
  }
}
